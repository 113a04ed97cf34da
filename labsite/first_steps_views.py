"""The short forms of the first steps. Each asks only for what a first report needs."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from core.accounts.permissions import MANAGE, RECORD
from core.lab.services import edit_lab
from core.models import Lab
from core.web.forms import form_for
from core.web.pages import actor, bound, edit_page, form_page
from core.worksheets.edition_fields import Editions
from labsite.first_steps import next_form
from samples.services import register_project_for

ASKED_OF_THE_LAB = ("report_units", "paper", "prefers_pcf_and_psi", "address")


def go_on(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))
    return redirect(next_form(actor(request)))


def editions_and_units(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))

    def act(**values: Any) -> str:
        edit_lab(actor(request), **values)
        return reverse("first-steps-next")

    editions = Editions(label="Usual editions", unchosen=None, left_out=Lab.get().withheld_methods)
    return edit_page(
        request,
        Lab.get(),
        form_for(Lab, ASKED_OF_THE_LAB, usual_editions=editions),
        act,
        title="Editions and units",
        intro="Projects start with these, and each can have its own. You can change them under Lab settings.",
        back=reverse("home"),
    )


class FirstProjectForm(forms.Form):
    client_name = forms.CharField(label="Client", max_length=200)
    name = forms.CharField(label="Project", max_length=200)


def first_project(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))

    def act(client_name: str, name: str) -> str:
        project = register_project_for(actor(request), client_name, name)
        return f"{reverse('sample-new-several')}?project={project.pk}"

    return form_page(
        request,
        bound(request, FirstProjectForm),
        act,
        title="First client and project",
        button="Add them",
        intro="Their names are enough for now. Addresses and other details can be added under Projects.",
        done="The client and the project are added.",
        back=reverse("home"),
    )
