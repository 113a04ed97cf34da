"""The fields that many forms have, and plain forms made from models."""

import re
from collections.abc import Container, Iterable, Mapping
from typing import Any

from django import forms
from django.db import models
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString


class DateBox(forms.DateInput):
    """A date picker, unless that would drop what was typed."""

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        is_date = re.fullmatch(r"([0-9]{4}-[0-9]{2}-[0-9]{2})?", context["widget"]["value"] or "")
        context["widget"]["type"] = "date" if is_date else "text"
        return context


def _widget_for(field: "models.Field[Any, Any]", **options: Any) -> forms.Field | None:
    if isinstance(field, models.DateTimeField):
        options["widget"] = forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")
    elif isinstance(field, models.DateField):
        # 03/04/2026 is two dates, so only the order that is one is taken.
        options |= {"widget": DateBox(format="%Y-%m-%d"), "input_formats": ["%Y-%m-%d"]}
        options["error_messages"] = {"invalid": "Write the date as YYYY-MM-DD."}
    elif isinstance(field, models.TextField):
        options["widget"] = forms.Textarea({"rows": 2})
    elif isinstance(field, models.URLField):
        options["assume_scheme"] = "https"
    made = field.formfield(**options)
    if made:
        made.show_hidden_initial = False
    return made


def form_of(fields: Mapping[str, forms.Field]) -> type[forms.Form]:
    return type("Form", (forms.Form,), dict(fields))


def form_for(model: type[models.Model], names: Iterable[str], **extra: forms.Field) -> type[forms.Form]:
    """A plain form with a model's fields. It saves nothing: the service does, and checks the rest."""
    fields = forms.fields_for_model(model, list(names), formfield_callback=_widget_for)
    return form_of({**fields, **extra})


def reason_field(label: str = "Reason", *, required: bool = True, help_text: str = "") -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(label=label, max_length=2000, required=required, help_text=help_text, widget=widget)


def password_field() -> forms.CharField:
    return forms.CharField(label="Your password", strip=False, widget=forms.PasswordInput({"autocomplete": "off"}))


def new_password(label: str = "Password", *, required: bool = True, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    help_text = help_text or "Ten characters or more"
    return forms.CharField(
        label=label, required=required, strip=False, max_length=200, widget=widget, help_text=help_text
    )


def version_field() -> forms.IntegerField:
    return forms.IntegerField(widget=forms.HiddenInput)


class ReasonForm(forms.Form):
    reason = reason_field()


def option_tags(options: Iterable[tuple[Any, Any]], chosen: Container[str]) -> SafeString:
    marked = ((value, " selected" * (str(value) in chosen), text) for value, text in options)
    return format_html_join("", '<option value="{}"{}>{}</option>', marked)


class LongSelect(forms.Select):
    """Django renders a template for each option, and ten years bring a thousand projects."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = self.format_value(value) or []
        listed = option_tags(self.choices, chosen)
        return format_html(
            '<select name="{}"{}>{}</select>', name, flatatt(self.build_attrs(self.attrs, attrs)), listed
        )
