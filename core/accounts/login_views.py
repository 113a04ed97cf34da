"""Logging in, the first set-up, and one's own password."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from core.accounts import people, resets
from core.lab import services as lab
from core.models import User
from core.models.lab import time_zones
from core.web.forms import new_password
from core.web.pages import actor, bound, form_page, open_to_clients, site_of


class Confirmed(forms.Form):
    """For choosing one's own password, where a slip would lock one out."""

    def clean(self) -> dict[str, Any]:
        again = self.cleaned_data.pop("again", None)
        if again and again != self.cleaned_data.get("password"):
            self.add_error("again", "The two passwords differ.")
        return self.cleaned_data


class SetUpForm(Confirmed):
    lab_name = forms.CharField(label="Lab's name", max_length=120)
    time_zone = forms.ChoiceField(choices=time_zones, initial="UTC", widget=forms.Select({"data-guess-zone": ""}))
    name = forms.CharField(label="Your full name", max_length=120)
    username = forms.CharField(label="User name", max_length=60)
    password = new_password()
    again = new_password("Password again", help_text="To be sure of it")


class PasswordForm(Confirmed):
    old_password = forms.CharField(label="Present password", strip=False, widget=forms.PasswordInput)
    password = new_password("New password")
    again = new_password("New password again", help_text="To be sure of it")


class LogIn(auth_views.LoginView):
    template_name = "accounts/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(is_new=not User.objects.exists(), **kwargs)


@login_not_required
def set_up(request: HttpRequest, token: str) -> HttpResponse:
    lab.check_setup_token(token)

    def act(**values: Any) -> str:
        login(request, lab.set_up_lab(token, **values))
        return reverse("home")

    intro = "This creates the lab's manager, who adds everyone else. The link works once."
    return form_page(
        request, bound(request, SetUpForm), act, title="Set up your lab", button="Create the lab", intro=intro
    )


@open_to_clients
def change_password(request: HttpRequest) -> HttpResponse:
    def act(old_password: str, password: str) -> str:
        people.change_password(actor(request), old_password, password)
        update_session_auth_hash(request, actor(request))
        return reverse("home")

    form = bound(request, PasswordForm)
    return form_page(request, form, act, title="Change your password", button="Change it", done="Password changed.")


class AskForResetForm(forms.Form):
    email = forms.EmailField()


class ResetForm(Confirmed):
    password = new_password("New password")
    again = new_password("New password again", help_text="To be sure of it")


@login_not_required
def forgot_password(request: HttpRequest) -> HttpResponse:
    if not settings.MAIL_IS_SET_UP:
        message = "This lab sends no mail. A manager can set a new password under People. "
        message += "For a manager's own, run “subgrade reset-password” on the server."
        return render(request, "refused.html", {"title": "Forgotten password", "message": message})

    def act(email: str) -> str:
        resets.ask_for_reset(email, site_of(request))
        return reverse("login")

    done = "If that address is someone's here, a link is on its way to it."
    return form_page(
        request, bound(request, AskForResetForm), act, title="Forgotten password", button="Mail me a link", done=done
    )


@login_not_required
def reset_password(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    person = resets.person_for(pk, token)

    def act(password: str) -> str:
        resets.reset_password(pk, token, password)
        return reverse("login")

    title, done = f"New password for {person.username}", "Your password is changed. Log in with it."
    return form_page(request, bound(request, ResetForm), act, title=title, button="Set it", done=done)
