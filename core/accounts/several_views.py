"""The page that takes several people, a row each."""

import re
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from core.accounts.permissions import MANAGE
from core.accounts.several import MOST_PEOPLE, ROLES, Added, add_people
from core.models import Role
from core.records.refusals import Refused
from core.web.forms import form_of
from core.web.pages import actor, bound, mark_accepted, next_address

ROWS = 6
LABELS = {
    "name": "Full name",
    "role": "Role",
    "username": "User name",
    "email": "Email",
    "password": "First password",
}
ROW_BOX = re.compile(r"people\.([0-9]{1,9})\.")


def _row_count(request: HttpRequest) -> int:
    posted = [int(match[1]) + 1 for name in request.POST if (match := ROW_BOX.match(name))]
    count = max([ROWS, *posted])
    if count > 2 * MOST_PEOPLE:
        raise Refused(f"Give from 1 to {MOST_PEOPLE} people.")
    return count


def _role_picker(sent: str) -> forms.Select:
    """A technician is the blank choice, so that an untouched row is empty. A pasted word that is no role is kept."""
    choices = {role.value: str(role.label) for role in ROLES if role != Role.TECHNICIAN}
    choices = {"": str(Role.TECHNICIAN.label), **choices}
    choices.setdefault(sent, sent)
    return forms.Select(choices=list(choices.items()))


def _fields_of(row: int, request: HttpRequest) -> dict[str, forms.Field]:
    widgets: dict[str, forms.Widget] = {
        "name": forms.TextInput(),
        "role": _role_picker(request.POST.get(f"people.{row}.role", "")),
        "username": forms.TextInput({"placeholder": "Automatic", "autocapitalize": "none"}),
        "email": forms.TextInput(),
        "password": forms.PasswordInput({"placeholder": "Generated", "autocomplete": "new-password"}, True),
    }
    fields: dict[str, forms.Field] = {}
    for name, widget in widgets.items():
        widget.attrs.setdefault("autocomplete", "off")
        widget.attrs["aria-label"] = f"Person {row + 1}, {LABELS[name]}"
        fields[f"people.{row}.{name}"] = forms.CharField(
            required=False, max_length=200, strip=name != "password", widget=widget
        )
    return fields


def _add(request: HttpRequest, form: forms.Form, count: int) -> list[Added]:
    """Give those who were added, or put the faults on the form."""
    rows = {row: {name: form.cleaned_data[f"people.{row}.{name}"] for name in LABELS} for row in range(count)}
    try:
        return add_people(actor(request), {row: values for row, values in rows.items() if any(values.values())})
    except Refused as refusal:
        on_boxes = {name: texts for name, texts in refusal.fields.items() if name in form.fields}
        for name, texts in on_boxes.items():
            form.add_error(name, " ".join(texts))
        form.add_error(None, "Nobody was added. Mend what is marked below." if on_boxes else refusal.message)
        return []


@never_cache
@sensitive_post_parameters()
def add_several(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))
    count = _row_count(request)
    fields = {name: field for row in range(count) for name, field in _fields_of(row, request).items()}
    form = bound(request, form_of(fields))
    if form.is_valid() and (added := _add(request, form, count)):
        # The passwords are in this reply alone. A redirect would need them to be stored.
        shown = {"title": "People added", "added": added, "next": next_address(request)}
        return mark_accepted(request, render(request, "accounts/added.html", shown))
    context: dict[str, Any] = {
        "form": form,
        "frame": "form_page.html",
        "is_kept": True,
        "title": "Add people",
        "button": "Add them",
        "back": reverse("person-index"),
        "headings": LABELS.values(),
        "lines": [[form[f"people.{row}.{name}"] for name in LABELS] for row in range(count)],
        "most": MOST_PEOPLE,
    }
    return render(request, "accounts/add_several.html", context)
