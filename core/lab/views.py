"""The lab's settings, logo and seal."""

from functools import partial
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from core.accounts.permissions import MANAGE
from core.audit.history import history_of
from core.documents import files, seal
from core.documents.uploads import uploaded_bytes
from core.lab import services
from core.mail.transport import require_mail
from core.mail.trial import send_test_message
from core.models import Lab
from core.web.downloads import file_response
from core.web.forms import form_for
from core.web.pages import actor, bound, edit_page, form_page
from core.worksheets.edition_fields import Editions, WithheldMethods


def lab_settings(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))
    editions = Editions(label="Usual editions", unchosen="the first that is offered")
    form_class = form_for(Lab, services.LAB_FIELDS, usual_editions=editions, withheld_methods=WithheldMethods())
    service = partial(services.edit_lab, actor(request))
    context = {
        "title": "Lab settings",
        "back": "",
        "history": history_of("lab", [1]),
        "seal": seal.describe(),
        "mail_is_set_up": settings.MAIL_IS_SET_UP,
        "mail_from": settings.DEFAULT_FROM_EMAIL,
        "seal_notice": seal.notice(),
    }
    return edit_page(request, Lab.get(), form_class, service, template="accounts/settings.html", **context)


class LogoForm(forms.Form):
    file = forms.FileField(label="Logo", required=False, help_text="JPEG, PNG or WebP. Send none to take the logo off.")


class SealForm(forms.Form):
    file = forms.FileField(label="Certificate and key", help_text="A .p12 or .pfx file")
    password = forms.CharField(label="The file's password", required=False, strip=False, widget=forms.PasswordInput)


def change_logo(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))

    def act(file: Any) -> Lab:
        return services.set_logo(actor(request), uploaded_bytes(file) if file else None)

    return form_page(
        request, bound(request, LogoForm), act, title="The lab's logo", button="Save", back=reverse("lab-page")
    )


@login_not_required
def logo(request: HttpRequest) -> HttpResponse:
    """Anyone may fetch it, since the login page and the public check show it."""
    if not (digest := Lab.get().logo):
        raise Http404
    return file_response(files.read(digest, "The logo"), "logo.png", "image/png")


def change_seal(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))
    return form_page(
        request,
        bound(request, SealForm),
        lambda file, password: services.set_seal(actor(request), uploaded_bytes(file), password),
        title="Seal reports with the lab's own certificate",
        button="Use it",
        intro="Reports that are already issued keep the seal that they have.",
        done="New reports will carry this seal.",
        back=reverse("lab-page"),
    )


class BuiltInSealForm(forms.Form):
    is_sure = forms.BooleanField(label="Delete the present certificate and its key from this server")


def use_built_in_seal(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))
    return form_page(
        request,
        bound(request, BuiltInSealForm),
        lambda is_sure: services.use_built_in_seal(actor(request)),
        title="Seal reports with a new built-in seal",
        button="Switch to it",
        intro=(
            "Subgrade makes a certificate in the lab's name. It shows that a report is unchanged, but a PDF reader "
            "will not know its issuer. Reports that are already issued keep the seal that they have."
        ),
        done="New reports will carry the built-in seal.",
        back=reverse("lab-page"),
    )


def try_timestamp_authority(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))
    return form_page(
        request,
        bound(request, forms.Form),
        partial(services.try_timestamp_authority, actor(request)),
        title="Test the timestamp authority",
        button="Ask for a timestamp",
        intro="This uses the saved address. If the answer is good, any reports that wait for their seal are issued.",
        done="The timestamp authority gave a good timestamp.",
        back=reverse("lab-page"),
    )


class MailTestForm(forms.Form):
    email = forms.EmailField(label="Send it to")


def try_mail(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))
    require_mail()

    def act(email: str) -> str:
        answer = send_test_message(actor(request), email)
        messages.success(request, f"The test message to {email} was accepted. The answer was: {answer}")
        return reverse("lab-page")

    return form_page(
        request,
        bound(request, MailTestForm, {"email": actor(request).email}),
        act,
        title="Send a test message",
        button="Send",
        intro=f"You will see the mail server's answer within {settings.EMAIL_TIMEOUT} seconds.",
        back=reverse("lab-page"),
    )
