"""One small form for each sign-off action."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from core.accounts.permissions import REVIEW
from core.models import Status, User, Worksheet
from core.records.refusals import Refused
from core.web.forms import form_of, password_field, reason_field, version_field
from core.web.pages import actor, bound, form_page
from core.worksheets import guards
from core.worksheets.actions import ACTIONS, Action
from core.worksheets.briefing import briefing_on
from core.worksheets.evaluation import as_it_stands
from core.worksheets.signoff import check_still_true
from core.worksheets.sources import Evaluation
from core.worksheets.suspects import Suspect


def offered_actions(user: User, record: Worksheet, now: Evaluation | None = None) -> dict[str, Any]:
    """The actions open to this person, and, for a reviewer who cannot sign, why not."""
    offered = [action for action in ACTIONS.values() if guards.why_not(action.guard, user, record) is None]
    cannot_sign = ""
    if record.status == Status.SUBMITTED and REVIEW.held_by(user):
        try:
            guards.may_approve(user, record)
            check_still_true(record, now)
        except Refused as refusal:
            cannot_sign = refusal.message
            offered = [action for action in offered if action.name != "approve"]
    return {"actions": offered, "cannot_sign": cannot_sign}


def _tick_for(suspect: Suspect) -> forms.BooleanField:
    return forms.BooleanField(
        label=f"{suspect.label} agrees with what was recorded at the bench",
        error_messages={"required": "Compare it with the bench and tick this, or correct it."},
    )


def act(request: HttpRequest, model: type[Worksheet], pk: int, action: Action) -> HttpResponse:
    record = get_object_or_404(model, pk=pk)
    action.guard(actor(request), record)
    evaluation = as_it_stands(record)
    # The version comes from the page that the person was reading, not from the moment that this form opened.
    initial = {"version": request.GET.get("version", record.version)}
    fields: dict[str, forms.Field] = {"version": version_field()}
    if action.asks == "password":
        fields["password"] = password_field()
    elif action.name != "submit":
        fields[action.asks] = reason_field(action.asks.capitalize())
    elif evaluation.unexplained and not evaluation.obstacles:
        fields["reason"] = reason_field("Reason for the deviations", help_text="Printed on the report with them")
        initial["reason"] = record.deviation_reason
    briefing = briefing_on(record, evaluation) if action.name in ("submit", "approve") else None
    # A tick is named by its suspect's key, so it counts only for the finding and the readings that were on show.
    to_confirm: dict[str, Suspect] = {}
    if briefing and action.name == "submit" and not evaluation.obstacles:
        to_confirm = {suspect.key: suspect for suspect in briefing.suspects}
    ticks = {key: _tick_for(suspect) for key, suspect in to_confirm.items()}
    form = bound(request, form_of(fields | ticks), initial)

    def perform(**values: Any) -> Any:
        given = {name: values[name] for name in fields}
        if ticks:
            given["confirmed"] = list(ticks)
        return action.service(actor(request), record, **given)

    return form_page(
        request,
        form,
        perform,
        title=f"{action.label}: {record}",
        button=action.label,
        template="worksheet/action.html",
        done=action.done,
        intro=action.explanation,
        back=record.get_absolute_url(),
        record=record,
        action=action,
        evaluation=evaluation,
        briefing=briefing,
        ticks=[(suspect, form[key]) for key, suspect in to_confirm.items()],
        placed_elsewhere=list(ticks),
    )
