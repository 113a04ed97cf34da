from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from core.accounts import tokens
from core.accounts.permissions import MANAGE
from core.models import ApiToken, User
from core.web.pages import actor, bound


class TokenForm(forms.Form):
    person = forms.ModelChoiceField(
        User.objects.filter(is_active=True).order_by("name"), label="Acts as", empty_label="Choose…"
    )
    name = forms.CharField(label="What it is for", max_length=100)
    days = forms.IntegerField(label="Lasts, days", initial=tokens.USUAL_DAYS, min_value=1, max_value=tokens.MOST_DAYS)
    read_only = forms.BooleanField(label="Read-only", required=False)


@never_cache
def token_list(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))
    form = bound(request, TokenForm)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        context = {"form": TokenForm(), "issued": tokens.issue_token(actor(request), **form.cleaned_data)}
    rows = ApiToken.objects.select_related("user").order_by("-id")
    return render(request, "accounts/tokens.html", {**context, "rows": rows})


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    MANAGE.require(actor(request))
    tokens.revoke_token(actor(request), get_object_or_404(ApiToken, pk=pk))
    messages.success(request, "The token no longer works.")
    return redirect("token-index")
