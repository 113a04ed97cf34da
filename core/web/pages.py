"""A page whose form calls a service, in a dialog or on its own."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.http import HttpResponseClientRedirect

from core.models import Lab, Record, User
from core.records.refusals import Refused, Stale
from core.web.forms import version_field

View = TypeVar("View", bound=Callable[..., Any])


def actor(request: HttpRequest) -> User:
    """The middleware lets no anonymous request reach a view that calls this."""
    return cast(User, request.user)


def site_of(request: HttpRequest) -> str:
    return Lab.get().site(request.build_absolute_uri("/"))


def next_address(request: HttpRequest) -> str:
    """Give the page of this site that the request asks to go on to, or nothing."""
    address = request.GET.get("next", "")
    return address if address.startswith("/") and url_has_allowed_host_and_scheme(address, None) else ""


def open_to_clients(view: View) -> View:
    """A client's login is refused by every other page."""
    view.open_to_clients = True  # type: ignore[attr-defined]
    return view


def in_dialog(request: HttpRequest) -> bool:
    return request.headers.get("HX-Target") == "dialog-body"


def frame_for(request: HttpRequest) -> str:
    return "_dialog.html" if in_dialog(request) else "form_page.html"


def bound(
    request: HttpRequest, form_class: Callable[..., forms.Form], initial: Mapping[str, Any] | None = None
) -> forms.Form:
    posted = request.method == "POST"
    return form_class(
        request.POST.copy() if posted else None, request.FILES if posted else None, initial=dict(initial or {})
    )


def form_page(
    request: HttpRequest,
    form: forms.Form,
    act: Callable[..., Record | str],
    *,
    title: str,
    button: str,
    template: str = "form.html",
    done: str = "",
    **context: Any,
) -> HttpResponse:
    """Call `act` with a valid form's values, and go to the record or address that it returns."""
    if form.is_valid():
        try:
            outcome = act(**form.cleaned_data)
        except Refused as refusal:
            _show(form, refusal)
        else:
            if done:
                messages.success(request, done.format(outcome))
            address = outcome if isinstance(outcome, str) else outcome.get_absolute_url()
            return _accepted(request, address)
    page = {"form": form, "title": title, "button": button, "frame": frame_for(request), "is_kept": _is_kept(form)}
    return render(request, template, page | context)


def _is_kept(form: forms.Form) -> bool:
    """Whether the browser keeps what it sends until it is accepted. A password or a file cannot be brought back."""
    widgets = (field.widget for field in form.fields.values())
    return not any(isinstance(widget, forms.PasswordInput | forms.FileInput) for widget in widgets)


def _accepted(request: HttpRequest, address: str) -> HttpResponse:
    if in_dialog(request):
        return HttpResponseClientRedirect(address)
    return mark_accepted(request, redirect(address))


def mark_accepted(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    """The next page reads this cookie, and lets go of the browser's copy of the form."""
    response.set_cookie("form-accepted", "yes", samesite="Lax", secure=request.is_secure())
    return response


def _show(form: forms.Form, refusal: Refused) -> None:
    if refusal.fields and all(name in form.fields for name in refusal.fields):
        for name, texts in refusal.fields.items():
            for text in texts:
                form.add_error(name, text)
    else:
        form.add_error(None, refusal.message)


def edit_page(
    request: HttpRequest,
    record: Record,
    form_class: type[forms.Form],
    service: Callable[..., Record | str],
    **context: Any,
) -> HttpResponse:
    """`service` takes the version and the values. After a clash, the page keeps what was typed and shows the other."""
    initial = {name: getattr(record, name, None) for name in form_class.base_fields if name != "password"}
    form = bound(request, form_class, {**initial, "version": record.version})
    form.fields["version"] = version_field()

    def act(**values: Any) -> Record | str:
        try:
            return service(**values)
        except Stale:
            form.data["version"] = str(record.version)  # type: ignore[index]
            theirs = (f"{form[name].label}: “{initial[name] or ''}”" for name in initial if name in form.changed_data)
            message = f"Someone changed this while you had it open. It now has {'; '.join(theirs) or 'your values'}."
            raise Refused(f"{message} Save again to keep what you see below.") from None

    context = {"title": f"Edit {record}", "back": record.get_absolute_url(), **context}
    return form_page(request, form, act, button="Save", done="Saved.", **context)
