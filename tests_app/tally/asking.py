"""What an address asks of a tally. Pages and the API read it in the same way."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.shortcuts import get_object_or_404

from core.records.refusals import Refused
from core.web.converters import LARGEST_ID
from core.web.forms import DateBox
from samples.models import Project
from standards.registry import methods_of_kind
from tests_app.tally.counting import entries
from tests_app.tally.periods import Period

# What a row of the tests behind a tally shows.
SHOWN = (
    *("kind", "number", "revision", "method", "performed_on"),
    *("sample__number", "sample__client_reference", "sample__location"),
    *("project__number", "project__name", "project__reference", "project__client__name"),
)


def project_or_lab(pk: int | None) -> Project | None:
    """An address that names no project is about the whole lab."""
    if pk is None:
        return None
    return get_object_or_404(Project.objects.select_related("client"), pk=pk)


def _date_field(label: str) -> forms.DateField:
    return forms.DateField(
        label=label,
        required=False,
        widget=DateBox(format="%Y-%m-%d"),
        input_formats=["%Y-%m-%d"],
        error_messages={"invalid": "Write a real date as YYYY-MM-DD."},
    )


class PeriodForm(forms.Form):
    hides_optional = True

    def __init__(self, data: QueryDict | None = None) -> None:
        super().__init__(data)
        # `from` is a word of Python's own, so it cannot be declared on the class.
        self.fields["from"] = _date_field("From")
        self.fields["to"] = _date_field("To")

    def clean(self) -> dict[str, Any]:
        first = self.cleaned_data.get("from")
        last = self.cleaned_data.get("to")
        if first and last and last < first:
            self.add_error("to", f"The period cannot end before it starts, on {first}.")
        return self.cleaned_data

    def asked(self) -> dict[str, Any]:
        """Give its values, or refuse."""
        if not self.is_valid():
            faults = {name: [str(text) for text in texts] for name, texts in self.errors.items()}
            raise Refused(" ".join(f"{name}: {' '.join(texts)}" for name, texts in faults.items()), faults)
        return self.cleaned_data

    @property
    def period(self) -> Period:
        return Period(self.asked()["from"], self.asked()["to"])


class EntriesForm(PeriodForm):
    """Picks out the tests behind one count."""

    project = forms.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)
    method = forms.ChoiceField(required=False, choices=lambda: [(each.id, each.id) for each in methods_of_kind("test")])
    withdrawn = forms.ChoiceField(required=False, choices=[("true", "true"), ("false", "false")])

    def clean_project(self) -> Project | None:
        if self.cleaned_data["project"] is None:
            return None
        project = Project.objects.filter(pk=self.cleaned_data["project"]).first()
        if project is None:
            raise forms.ValidationError("There is no such project.")
        return project

    @property
    def wants_withdrawn(self) -> bool:
        return bool(self.asked()["withdrawn"] == "true")

    def entries(self) -> QuerySet[Any]:
        asked = self.asked()
        found = entries(self.period, asked["project"]).filter(is_withdrawn=self.wants_withdrawn)
        if asked["method"]:
            found = found.filter(method=asked["method"])
        return found.select_related("sample", "project__client").only(*SHOWN).order_by("counted_at", "pk")
