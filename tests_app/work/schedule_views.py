"""The page on which a client's schedule is mapped to the lab's methods and started."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.accounts.permissions import RECORD
from core.models import User
from core.web.forms import form_of
from core.web.pages import actor, bound, form_page
from samples.forms import person_field
from samples.models import Project
from tests_app.imports.models import Import
from tests_app.imports.services import samples_of
from tests_app.work import schedule

NOT_OURS = "not-ours"


def of_project(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    project = get_object_or_404(Project, pk=pk)
    return _page(request, project, None, f"Scheduled tests: {project}", project.get_absolute_url())


def of_import(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    imported = get_object_or_404(Import, pk=pk)
    project, samples = samples_of(imported)
    return _page(request, project, samples, f"Scheduled tests: {imported.file_name}", imported.get_absolute_url())


def _page(request: HttpRequest, project: Project, only: Collection[int] | None, title: str, back: str) -> HttpResponse:
    lines = {schedule.key_of(line.name): line for line in schedule.read_schedule(project, only)}
    methods = [(method.id, f"{method.name}, {method.standard}") for method in schedule.methods_for(project)]
    fields: dict[str, forms.Field] = {
        key: forms.ChoiceField(label=line.name, choices=[(NOT_OURS, "Not ours"), *methods])
        for key, line in lines.items()
    }
    fields["assigned_to"] = person_field(blank="Each sample's own person, if any")
    initial = {key: line.method or NOT_OURS for key, line in lines.items()}
    form = bound(request, form_of(fields), initial)

    def act(assigned_to: User | None, **chosen: Any) -> str:
        mapping = {lines[key].name: None if method == NOT_OURS else method for key, method in chosen.items()}
        outcome = schedule.start_scheduled(actor(request), project, mapping, only, assigned_to, on_page=True)
        messages.success(request, _told(outcome))
        if outcome.left or not outcome.started:
            return request.path
        return f"{reverse('board')}?by=project&of={project.pk}"

    return form_page(
        request,
        form,
        act,
        title=title,
        button="Start the tests",
        template="work/schedule.html",
        back=back,
        lines=[(line, form[key]) for key, line in lines.items()],
        person=[form["assigned_to"]],
    )


def _told(outcome: schedule.Outcome) -> str:
    count = len(outcome.started)
    if not count:
        return "No test was left to start. Your choices are remembered."
    told = "1 test was started." if count == 1 else f"{count:,} tests were started."
    if outcome.left:
        return f"{told} Press the button again for the other {outcome.left:,}."
    return told
