"""Which of a project's tests a summary covers."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.http import urlencode
from pydantic import BaseModel

from core.models import Status
from core.records import clock
from core.records.refusals import Refused
from core.web.forms import DateBox
from samples.models import Project, Sample
from standards.declaration import Method
from standards.registry import METHODS, methods_of_kind
from tests_app.models import LabTest


class Scope(BaseModel):
    """A part that is left empty narrows nothing."""

    methods: list[str] = []
    tested_from: date | None = None
    tested_to: date | None = None

    @property
    def is_narrowed(self) -> bool:
        return bool(self.methods or self.tested_from or self.tested_to)

    def among(self, tests: QuerySet[LabTest]) -> QuerySet[LabTest]:
        """Keep the current signed tests that it covers. A day of field tests has no sample, and is never among them."""
        tests = tests.filter(status=Status.APPROVED, sample__isnull=False)
        if self.methods:
            tests = tests.filter(method__in=self.methods)
        if self.tested_from:
            tests = tests.filter(performed_on__gte=self.tested_from)
        if self.tested_to:
            tests = tests.filter(performed_on__lte=self.tested_to)
        return tests

    def tests_of(self, project: Project) -> QuerySet[LabTest]:
        return self.among(project.tests.all())

    def samples_of(self, project: Project) -> QuerySet[Sample]:
        """The whole project lists every sample. A narrower summary lists those that have one of its tests."""
        if not self.is_narrowed:
            return project.samples.all()
        return project.samples.filter(Exists(self.among(LabTest.objects.filter(sample=OuterRef("pk")))))

    @property
    def query(self) -> str:
        """The query string that asks for it."""
        named: dict[str, Any] = {"method": self.methods, "tested_from": self.tested_from, "tested_to": self.tested_to}
        given: dict[str, Any] = {name: value for name, value in named.items() if value}
        return urlencode(given, doseq=True)

    @property
    def in_words(self) -> str:
        what = ", ".join(name_of(METHODS[method]) for method in self.methods) or "All laboratory tests"
        if self.tested_from and self.tested_from == self.tested_to:
            return f"{what}, tested on {clock.written(self.tested_from)}"
        limits = []
        if self.tested_from:
            limits.append(f"from {clock.written(self.tested_from)}")
        if self.tested_to:
            limits.append(f"up to {clock.written(self.tested_to)}")
        if limits:
            return f"{what}, tested {' '.join(limits)}"
        return what


def name_of(method: Method) -> str:
    return f"{method.name} ({method.standard})"


def _method_choices() -> list[tuple[str, str]]:
    return [(method.id, name_of(method)) for method in methods_of_kind("test") if not method.on_site]


def _day_field(label: str) -> forms.DateField:
    return forms.DateField(
        label=label,
        required=False,
        widget=DateBox(format="%Y-%m-%d"),
        input_formats=["%Y-%m-%d"],
        error_messages={"invalid": "Write the date as YYYY-MM-DD."},
    )


class ScopeForm(forms.Form):
    method = forms.MultipleChoiceField(
        choices=_method_choices,
        required=False,
        error_messages={"invalid_choice": "Name a method that tests a sample, by its id, such as d2216-19."},
    )
    tested_from = _day_field("Tested from")
    tested_to = _day_field("Tested up to")

    def clean(self) -> None:
        first = self.cleaned_data.get("tested_from")
        last = self.cleaned_data.get("tested_to")
        if first and last and last < first:
            self.add_error("tested_to", "The last day is before the first.")

    def scope(self) -> Scope:
        if not self.is_valid():
            faults = {name: [str(text) for text in texts] for name, texts in self.errors.items()}
            raise Refused(" ".join(text for texts in faults.values() for text in texts), faults)
        given = self.cleaned_data
        return Scope(
            methods=sorted(set(given["method"])), tested_from=given["tested_from"], tested_to=given["tested_to"]
        )


def scope_from(given: Mapping[str, Any]) -> Scope:
    return ScopeForm(given).scope()
