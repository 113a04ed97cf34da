from datetime import datetime

from django import forms

from core.models import Lab, User
from core.web.forms import LongSelect
from samples.importing.receipts import typed_receipt
from samples.models import Client, Project
from samples.promises import assignable


class ProjectChoice(forms.ModelChoiceField[Project]):
    widget = LongSelect

    def label_from_instance(self, project: Project) -> str:
        return f"{project.name} · {project.client.name}"


class ReceiptField(forms.Field):
    """A date, or a date and time, as a spreadsheet shows it."""

    def to_python(self, value: str | None) -> datetime | None:
        text = (value or "").strip()
        if not text:
            return None
        try:
            return typed_receipt(text, Lab.get().zone)
        except ValueError as fault:
            raise forms.ValidationError(str(fault)) from None


def project_field(blank: str = "Choose…", *, required: bool = True) -> ProjectChoice:
    return ProjectChoice(Project.objects.select_related("client").order_by("-id"), empty_label=blank, required=required)


def person_field(already: int | None = None, blank: str = "Nobody") -> forms.ModelChoiceField[User]:
    """Offer those who can be assigned work, and whoever has it `already`."""
    return forms.ModelChoiceField(assignable(already), label="Assigned to", empty_label=blank, required=False)


def client_field() -> forms.ModelChoiceField[Client]:
    return forms.ModelChoiceField(Client.objects.order_by("name"), empty_label="Choose…", widget=LongSelect)
