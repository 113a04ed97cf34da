"""An edit page that warns before it changes what signed records printed."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from core.models import Record
from core.records import editing
from core.records.refusals import Refused, given_reason
from core.web.forms import reason_field, version_field
from core.web.pages import actor, bound, edit_page, frame_for
from core.worksheets.printed_edits import MOST_AMENDED, Edit, Outdated, outdated_by, save_and_amend

TEMPLATE = "printed_edit.html"


class AmendmentForm(forms.Form):
    amendment_reason = reason_field("Reason for amending", help_text="Only if you amend. Each revised report prints it")

    def clean_amendment_reason(self) -> str:
        try:
            return given_reason(self.cleaned_data["amendment_reason"])
        except Refused as refusal:
            raise forms.ValidationError(refusal.message) from None


class _NotConfirmed(Exception):
    def __init__(self, outdated: Outdated, amendment: AmendmentForm) -> None:
        self.outdated = outdated
        self.amendment = amendment


def printed_edit_page(
    request: HttpRequest,
    record: Record,
    form_class: type[forms.Form],
    service: Callable[..., Record],
    foresee: Callable[[Mapping[str, Any]], Sequence[Edit]] | None = None,
    title: str = "",
) -> HttpResponse:
    """As `edit_page`. `foresee` takes the form's values, if `service` does more than give them to the record."""

    def act(version: int, **values: Any) -> Record:
        save = partial(service, version=version, **values)
        if version != record.version:
            return save()  # which refuses it as stale
        edits = foresee(values) if foresee else [Edit(record, editing.as_edited(record, values))]
        outdated = outdated_by(edits)
        if not outdated.records:
            return save()
        return _save_if_confirmed(request, record, save, outdated)

    context = {"title": title or f"Edit {record}", "back": record.get_absolute_url()}
    try:
        return edit_page(request, record, form_class, act, template=TEMPLATE, **context)
    except _NotConfirmed as stop:
        form = bound(request, form_class)
        form.fields["version"] = version_field()
        warning = {"outdated": stop.outdated, "amendment": stop.amendment, "most_amended": MOST_AMENDED}
        page = {"form": form, "frame": frame_for(request), "is_kept": True}
        return render(request, TEMPLATE, {**context, **page, **warning})


def _save_if_confirmed(request: HttpRequest, record: Record, save: Callable[[], Record], outdated: Outdated) -> Record:
    """The boxes stay open under the warning, so a change that it did not show is warned of afresh."""
    if request.POST.get("warned_of") != outdated.fingerprint:
        reason = request.POST.get("amendment_reason") or request.POST.get("reason")
        initial = {"amendment_reason": reason or f"The {record.noun}'s details were corrected."}
        raise _NotConfirmed(outdated, AmendmentForm(initial=initial, use_required_attribute=False))
    if "amend" not in request.POST:
        return save()
    amendment = AmendmentForm(request.POST, use_required_attribute=False)
    if not amendment.is_valid():
        raise _NotConfirmed(outdated, amendment)
    drafts = save_and_amend(actor(request), save, outdated, amendment.cleaned_data["amendment_reason"])
    if drafts:
        messages.info(request, f"Amendments started, to be submitted and signed: {', '.join(map(str, drafts))}.")
    return drafts[0] if len(drafts) == 1 else record
