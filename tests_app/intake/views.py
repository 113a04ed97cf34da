import re
from copy import deepcopy
from functools import cache
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from core.accounts.permissions import RECORD
from core.records import clock
from core.records.refusals import Refused
from core.web.forms import form_for
from core.web.pages import actor, bound, form_page
from samples.forms import ReceiptField, person_field, project_field
from samples.importing.sample_list import COLUMNS
from samples.limits import METRES
from samples.models import Sample
from samples.unit_boxes import start_depth_unit
from tests_app.intake.services import MOST_SAMPLES, register_samples
from tests_app.offered import offers

COMMON = ("received_at", "received_from", "condition", "place", "depth_unit", "promised_on")
EACH = ("client_reference", "location", "depth", "sampled_on", "description", "mass", "received_at")
ROWS = 8
# The page never grows past MOST_SAMPLES. Rows beyond that are shown again with the refusal, up to this many.
MOST_ROWS_KEPT = 2 * MOST_SAMPLES
ROW_BOX = re.compile(r"samples\.([0-9]{1,9})\.")


def _row_count(request: HttpRequest) -> int:
    posted = [int(match[1]) + 1 for name in request.POST if (match := ROW_BOX.match(name))]
    count = max([ROWS, *posted])
    if count > MOST_ROWS_KEPT:
        raise Refused(f"Give from 1 to {MOST_SAMPLES} samples.")
    return count


def _own_values(line: dict[str, Any]) -> dict[str, Any]:
    """A line with no time of receipt takes the form's."""
    return {name: value for name, value in line.items() if value or name not in COMMON}


@cache
def _headings() -> dict[str, tuple[int, str]]:
    """Give, by each heading that a pasted list may have, the place of its column and any unit of depth."""
    known: dict[str, tuple[int, str]] = {}
    for column in COLUMNS:
        if column.name in EACH:
            known |= dict.fromkeys(column.headings, (EACH.index(column.name), ""))
    for heading, (place, _) in list(known.items()):
        if EACH[place] == "depth":
            known |= {heading + unit: (place, unit) for unit in METRES}
        elif EACH[place] == "mass":
            known[f"{heading}kg"] = (place, "")
    return known


def register_many(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))
    count = _row_count(request)
    choices = [(offer.usual.name, offer.usual.name) for offer in offers(None)]
    tests = forms.MultipleChoiceField(
        label="Start these tests on each",
        help_text="In the project's usual editions",
        choices=choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    form_class = form_for(Sample, COMMON, project=project_field(), assigned_to=person_field(), tests=tests)
    form = bound(request, form_class, {"project": request.GET.get("project"), "received_at": clock.now()})
    form.order_fields(["project"])
    start_depth_unit(form, actor(request))
    form.fields["depth_unit"].widget.attrs["aria-label"] = "Depth unit"
    # The unit stands at the head of the depths.
    common = [form[name] for name in form.fields if name != "depth_unit"]
    own_fields = form_for(Sample, EACH, received_at=ReceiptField(label="Received")).base_fields
    for row in range(count):
        for name, field in deepcopy(own_fields).items():
            field.required = False
            field.widget.attrs["aria-label"] = f"Sample {row + 1}, {field.label}"
            form.fields[f"samples.{row}.{name}"] = field

    def act(tests: list[str], **values: Any) -> str:
        tests = [offer.usual.id for offer in offers(values["project"]) if offer.usual.name in tests]
        typed = {row: {name: values.pop(f"samples.{row}.{name}") for name in EACH} for row in range(count)}
        rows = {row: _own_values(line) for row, line in typed.items() if any(line.values())}
        try:
            made = register_samples(
                actor(request), {row: values | own for row, own in rows.items()}, tests, on_page=True
            )
        except Refused as refusal:
            boxes = {f"samples.{row}.{name}" for row, own in rows.items() for name in own}
            fields = {
                name if name in boxes else name.rpartition(".")[2]: texts for name, texts in refusal.fields.items()
            }
            raise Refused(refusal.message, fields) from None
        return f"{reverse('sample-index')}?from_id={made[0].pk}&to_id={made[-1].pk}"

    return form_page(
        request,
        form,
        act,
        title="Register several samples",
        button="Register them",
        template="samples/register_many.html",
        done="They are registered. Print their labels from here.",
        back=reverse("sample-index"),
        common=common,
        lines=[[form[f"samples.{row}.{name}"] for name in EACH] for row in range(count)],
        most=MOST_SAMPLES,
        headings=_headings(),
    )
