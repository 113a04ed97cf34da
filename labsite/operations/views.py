from functools import partial

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.accounts.permissions import MANAGE
from core.lab import operations
from core.models import Counter, Job
from core.web.pages import actor, bound, form_page
from labsite.operations.state import state


class CounterForm(forms.Form):
    counter = forms.ModelChoiceField(Counter.objects.order_by("prefix"), label="Counter", empty_label="Choose…")
    last = forms.IntegerField(label="Last number used")


def operations_page(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))

    def act(counter: Counter, last: int) -> str:
        operations.advance_counter(actor(request), counter.prefix, last)
        return reverse("operations")

    page = partial(form_page, title="Operations", button="Move it forward", done="The counter was moved forward.")
    context = {**state(), "backups_folder": settings.BACKUPS_FOLDER}
    return page(request, bound(request, CounterForm), act, template="operations.html", **context)


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    operations.retry_job(actor(request), get_object_or_404(Job, pk=pk))
    messages.info(request, "It will be tried again in a moment.")
    return redirect("operations")
