from django import forms

from core.web.forms import LongSelect
from samples.models import Client, Project


class ProjectChoice(forms.ModelChoiceField[Project]):
    widget = LongSelect

    def label_from_instance(self, project: Project) -> str:
        return f"{project.name} · {project.client.name}"


def project_field(blank: str = "Choose…", *, required: bool = True) -> ProjectChoice:
    return ProjectChoice(Project.objects.select_related("client").order_by("-id"), empty_label=blank, required=required)


def client_field() -> forms.ModelChoiceField[Client]:
    return forms.ModelChoiceField(Client.objects.order_by("name"), empty_label="Choose…", widget=LongSelect)
