"""Moving a sample, and printing its labels and its custody."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from core.accounts.permissions import RECORD
from core.documents.labels import MOST_LABELS, stock_named
from core.models import User
from core.records.refusals import Refused
from core.web.downloads import pdf_response
from core.web.filters import filtered
from core.web.forms import ReasonForm, form_for, reason_field, version_field
from core.web.pages import actor, bound, form_page, site_of
from core.worksheets.printed_edit_page import printed_edit_page
from core.worksheets.printed_edits import Edit
from samples import custody, printing
from samples.filters import SampleFilter
from samples.models import CustodyEntry, Sample
from samples.services import RECEIPT_FIELDS
from standards.typed import listed

Kind = CustodyEntry.Kind


def _when() -> forms.DateTimeField:
    widget = forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")
    return forms.DateTimeField(label="When", required=False, widget=widget, help_text="Now, if blank")


class MoveForm(forms.Form):
    hides_optional = True  # what is needed depends on the kind
    kind = forms.ChoiceField(
        label="What", choices=[(kind.value, kind.label) for kind in (Kind.TRANSFERRED, Kind.RETURNED, Kind.DISPOSED)]
    )
    held_by = forms.CharField(
        label="To whom",
        required=False,
        max_length=200,
        widget=forms.TextInput({"list": "people", "data-only-when": "kind=transferred returned"}),
    )
    place = forms.CharField(
        label="To where",
        required=False,
        max_length=200,
        widget=forms.TextInput({"list": "places", "data-only-when": "kind=transferred"}),
    )
    at = _when()
    note = reason_field("Note", required=False)
    version = version_field()


class SplitForm(forms.Form):
    masses = forms.CharField(label="Masses of the subsamples, kg", max_length=300, help_text="With spaces between")
    at = _when()
    note = reason_field("Note", required=False)
    version = version_field()


def move(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    sample = get_object_or_404(Sample, pk=pk)
    recent = CustodyEntry.objects.order_by("-id").values_list("place", flat=True)[:500]

    def act(**values: Any) -> Sample:
        if values["kind"] == Kind.RETURNED and values["held_by"] == actor(request).name:
            raise Refused.at("held_by", "Say to whom it was returned.")
        return custody.move_sample(actor(request), sample, **values)

    return form_page(
        request,
        bound(request, MoveForm, {"held_by": actor(request).name, "version": sample.version}),
        act,
        title=f"Move {sample}",
        button="Record",
        template="samples/move.html",
        intro=f"{sample.description}. {sample.whereabouts}.",
        done="Recorded for {0}. {0.whereabouts}.",
        sample=sample,
        back=sample.get_absolute_url(),
        people=User.objects.filter(is_active=True, role__in=RECORD.roles).order_by("name"),
        places=sorted(set(recent) - {""}),
    )


def split(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    sample = get_object_or_404(Sample, pk=pk)

    def act(masses: str, **values: Any) -> Sample:
        custody.split_sample(actor(request), sample, listed(masses), **values)
        return sample

    intro = f"It has {sample.mass_left} kg left." if sample.mass else ""
    form = bound(request, SplitForm, {"version": sample.version})
    return form_page(
        request, form, act, title=f"Split {sample}", button="Split", intro=intro, back=sample.get_absolute_url()
    )


def strike_out(request: HttpRequest, pk: int, entry: int) -> HttpResponse:
    RECORD.require(actor(request))
    sample = get_object_or_404(Sample, pk=pk)
    act, intro = (
        partial(custody.strike_out, actor(request), sample, entry),
        "It stays in the record, and no longer counts.",
    )
    form = bound(request, ReasonForm)
    return form_page(
        request,
        form,
        act,
        title="Strike out this entry",
        button="Strike out",
        intro=intro,
        back=sample.get_absolute_url(),
    )


def correct_receipt(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    sample = get_object_or_404(Sample, pk=pk)

    def corrections(values: Mapping[str, Any]) -> dict[str, Any]:
        # The form drops seconds, which is no correction.
        if values.get("received_at") == sample.received_at.replace(second=0, microsecond=0):
            values = {**values, "received_at": sample.received_at}
        return {name: values[name] for name in RECEIPT_FIELDS if name in values}

    def act(reason: str, version: int, **values: Any) -> Sample:
        return custody.correct_receipt(actor(request), sample, reason, version, **corrections(values))

    def foresee(values: Mapping[str, Any]) -> list[Edit]:
        return [Edit(*pair) for pair in custody.foresee_correction(sample, corrections(values))]

    return printed_edit_page(
        request,
        sample,
        form_for(Sample, ["mass"] if sample.parent else RECEIPT_FIELDS, reason=reason_field()),
        act,
        foresee,
        title=f"Correct the receipt of {sample}",
    )


def labels(request: HttpRequest) -> HttpResponse:
    """Of the samples that the list's filters give."""
    chosen = SampleFilter(request.GET, Sample.objects.select_related("project").order_by("id"))
    content = printing.sample_labels_pdf(
        filtered(chosen)[: MOST_LABELS + 1], stock_named(request.GET.get("stock", "sheet")), site_of(request)
    )
    return pdf_response(content, "labels.pdf")


def custody_form(request: HttpRequest, pk: int) -> HttpResponse:
    sample = get_object_or_404(Sample, pk=pk)
    return pdf_response(printing.custody_form_pdf(sample, site_of(request)), f"{sample}-custody.pdf")
