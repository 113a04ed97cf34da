from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from core.accounts.permissions import MANAGE
from core.models import Delivery, Webhook
from core.web.forms import form_for
from core.web.pages import actor, bound, edit_page, form_page
from core.webhooks import services

SHOWN = 50


def _form(*names: str) -> type[forms.Form]:
    choices = list(Webhook.EVENTS.items())
    events = forms.MultipleChoiceField(label="Send when", choices=choices, widget=forms.CheckboxSelectMultiple)
    return form_for(Webhook, names, events=events)


def webhook_list(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))
    form = bound(request, _form("name", "url"), {"events": ["report.issued"]})
    act, rows = partial(services.add_webhook, actor(request)), Webhook.objects.order_by("-is_active", "name")
    return form_page(request, form, act, title="Webhooks", button="Add", template="webhooks/webhooks.html", rows=rows)


@never_cache
def webhook_page(request: HttpRequest, pk: int) -> HttpResponse:
    MANAGE.require(actor(request))
    webhook = get_object_or_404(Webhook, pk=pk)
    return edit_page(
        request,
        webhook,
        _form("name", "url", "is_active"),
        partial(services.edit_webhook, actor(request), webhook),
        template="webhooks/webhook.html",
        back=reverse("webhook-index"),
        webhook=webhook,
        deliveries=webhook.deliveries.select_related("event", "job").order_by("-id")[:SHOWN],
    )


@require_POST
def resend(request: HttpRequest, pk: int) -> HttpResponse:
    delivery = services.resend(actor(request), get_object_or_404(Delivery, pk=pk))
    messages.info(request, "It will be sent again in a moment.")
    return redirect(delivery.webhook)
