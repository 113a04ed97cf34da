"""The board, and the pages that change a test's date and person."""

from datetime import date
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from core.accounts.permissions import RECORD
from core.models import User
from core.records import clock
from core.records.refusals import Refused
from core.web.converters import LARGEST_ID
from core.web.forms import form_for
from core.web.pages import actor, bound, form_page
from samples.forms import person_field
from samples.promises import assignable
from tests_app.models import LabTest
from tests_app.work import board, planning

NOBODY = "nobody"
MOST_SAMPLES = 50


class BoardQuery(forms.Form):
    by = forms.ChoiceField(choices=[(name, name) for name in board.GROUPINGS], required=False)
    show = forms.ChoiceField(choices=list(board.COLUMNS.items()), required=False)
    # The id of a person or a project. 0 asks for the tests that are not assigned.
    of = forms.IntegerField(min_value=0, max_value=LARGEST_ID, required=False)


class BulkForm(forms.Form):
    promised_on = form_for(LabTest, ["promised_on"]).base_fields["promised_on"]
    clear_date = forms.BooleanField(label="No date", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.people = {str(person.pk): person for person in assignable()}
        choices = [("", "Leave as it is"), *((pk, person.name) for pk, person in self.people.items())]
        self.fields["assigned_to"] = forms.ChoiceField(
            choices=[*choices, (NOBODY, "Nobody")],
            required=False,
            error_messages={"invalid_choice": "That person can no longer be assigned work."},
        )

    def plan(self) -> planning.Plan:
        if not self.is_valid():
            raise Refused(" ".join(str(text) for texts in self.errors.values() for text in texts))
        given = self.cleaned_data
        if given["promised_on"] and given["clear_date"]:
            raise Refused("Give a date or tick “No date”, but not both.")
        plan = planning.Plan()
        if given["promised_on"] or given["clear_date"]:
            plan["promised_on"] = given["promised_on"]
        if given["assigned_to"]:
            plan["assigned_to"] = self.people.get(given["assigned_to"])
        if not plan:
            raise Refused("Give a date or a person for the ticked tests.")
        return plan


def _address(by: str, show: str = "open", of: int | None = None) -> str:
    query: dict[str, object] = {"by": by, "show": show}
    if of is not None:
        query["of"] = of
    return f"{reverse('board')}?{urlencode(query)}"


def _cells(counts: dict[str, int], by: str, of: int | None) -> list[dict[str, object]]:
    return [
        {"column": column, "label": label, "count": counts[column], "address": _address(by, column, of)}
        for column, label in board.COLUMNS.items()
    ]


def _ticked(request: HttpRequest) -> list[int]:
    return [int(text) for text in request.POST.getlist("test") if text.isdecimal() and len(text) < 19]


def _plan_ticked(request: HttpRequest, form: BulkForm) -> None:
    if not _ticked(request):
        raise Refused("Tick the tests to change.")
    count = len({test.number for test in planning.plan_tests(actor(request), _ticked(request), **form.plan())})
    messages.success(request, "1 test was changed." if count == 1 else f"{count} tests were changed.")


def board_page(request: HttpRequest) -> HttpResponse:
    form = BulkForm(request.POST or None)
    refusal = ""
    if request.method == "POST":
        RECORD.require(actor(request))
        try:
            _plan_ticked(request, form)
        except Refused as refused:
            refusal = refused.message
        else:
            return redirect(request.get_full_path())
    asked = BoardQuery(request.GET)
    is_understood = asked.is_valid()
    context = _board(
        by=asked.cleaned_data.get("by") or "person",
        show=asked.cleaned_data.get("show") or "open",
        of=asked.cleaned_data.get("of"),
    )
    context |= {"form": form, "refusal": refusal, "ticked": _ticked(request), "is_understood": is_understood}
    return render(request, "work/board.html", context)


def _board(by: str, show: str, of: int | None) -> dict[str, Any]:
    groups = board.groups(by)
    tests = board.open_tests().filter(board.conditions()[show])
    chosen = groups
    if of is not None:
        tests = tests.filter(**{board.GROUPINGS[by]: of or None})
        chosen = [group for group in groups if group.id == (of or None)]
    return {
        "by": by,
        "show": show,
        "shown_label": board.COLUMNS[show],
        "chosen": chosen[0] if of is not None and chosen else None,
        "is_narrowed": of is not None or show != "open",
        "totals": _cells(board.totals(groups), by, None),
        "groups": [(group, _cells(group.model_dump(), by, group.id or 0)) for group in groups],
        "rows": list(board.soonest_first(tests)[: planning.MOST_AT_ONCE]),
        "count": board.totals(chosen)[show],
        "untested": board.promised_but_untested()[:MOST_SAMPLES],
        "today": clock.today(),
    }


def plan_page(request: HttpRequest, pk: int) -> HttpResponse:
    test = get_object_or_404(LabTest, pk=pk)
    planning.may_plan(actor(request), test)
    form_class = form_for(LabTest, ["promised_on"], assigned_to=person_field(test.assigned_to_id))
    form = bound(request, form_class, {"promised_on": test.promised_on, "assigned_to": test.assigned_to_id})

    def act(promised_on: date | None, assigned_to: User | None) -> LabTest:
        return planning.plan_test(actor(request), test, promised_on=promised_on, assigned_to=assigned_to)

    return form_page(
        request,
        form,
        act,
        title=f"Date and person: {test}",
        button="Save",
        intro="Neither is signed, or printed on the report.",
        back=test.get_absolute_url(),
    )
