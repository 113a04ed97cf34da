"""The manager's pages for people."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from core.accounts import people
from core.accounts.permissions import MANAGE
from core.audit.history import history_of
from core.models import User
from core.web.forms import form_for, new_password
from core.web.lists import exported
from core.web.pages import actor, bound, edit_page, form_page


def people_list(request: HttpRequest) -> HttpResponseBase:
    MANAGE.require(actor(request))
    rows = User.objects.order_by("-is_active", "name")
    columns = {"Name": "name", "User name": "username", "Email": "email", "Role": "role", "Active": "is_active"}
    return exported(request, "people", columns, rows) or render(request, "accounts/people.html", {"people": rows})


def add_person(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))
    form = bound(request, form_for(User, people.PERSON_FIELDS[:-1], password=new_password("First password")))

    def act(**values: Any) -> str:
        people.add_person(actor(request), **values)
        return reverse("person-index")

    back = reverse("person-index")
    return form_page(request, form, act, title="Add a person", button="Add", done="Added.", back=back)


def edit_person(request: HttpRequest, pk: int) -> HttpResponse:
    MANAGE.require(actor(request))
    person = get_object_or_404(User, pk=pk)
    password = new_password("New password", required=False, help_text="Leave it blank to keep the present one")

    def act(**values: Any) -> str:
        people.edit_person(actor(request), person, **values)
        return reverse("person-index")

    form_class = form_for(User, people.PERSON_FIELDS, password=password)
    return edit_page(request, person, form_class, act, back=reverse("person-index"), history=history_of("person", [pk]))
