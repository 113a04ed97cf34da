from functools import partial

from django import forms
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.accounts.permissions import RECORD, REVIEW
from core.audit.history import history_of
from core.lab.starting_units import starting_units
from core.models import Attachment, Lab, Status
from core.models.worksheet import BULKY, bulk_of
from core.records import clock
from core.web.forms import form_for, form_of, reason_field
from core.web.lists import list_page
from core.web.pages import actor, bound, form_page
from core.worksheets.printed_edit_page import printed_edit_page
from core.worksheets.services import known_method
from equipment import columns, filters, services
from equipment.models import Calibration, Item, Upkeep
from equipment.standing import Standing, approved_calibrations, standing_of, standings
from equipment.trend import trend
from standards.registry import methods_of_kind

RECENT = 25


def with_standing(items: list[Item]) -> list[Standing]:
    return standings(items, clock.today())


def register(request: HttpRequest) -> HttpResponseBase:
    items = filters.ItemFilter(request.GET, Item.objects.order_by("kind", "number"))
    return list_page(request, "equipment/register.html", items, columns.REGISTER, prepare=with_standing)


def item_page(request: HttpRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(Item, pk=pk)
    calibrations = list(item.calibrations.defer(*BULKY).order_by("-performed_on", "-pk"))
    approved = approved_calibrations([item])[pk]
    chart = trend(item, approved)
    own = Q(subject_type=Item.noun, subject_id=pk)
    certificates = Q(
        subject_type=Calibration.noun, subject_id__in=[c.pk for c in calibrations if c.status == Status.APPROVED]
    )
    uses = item.uses.select_related("worksheet").defer(*bulk_of("worksheet"))
    context = {
        "item": item,
        "standing": standing_of(item, clock.today()),
        "calibrations": calibrations,
        "failing": [each.pk for each in approved if each.verdict.has_failed],
        "chart": chart and chart.model_dump(),
        "uses": uses.order_by("-worksheet")[:RECENT],
        "attachments": Attachment.objects.filter(own | certificates, removed=False).order_by("-id"),
        "methods": [method for method in methods_of_kind("calibration") if item.kind in method.calibrates],
        "history": history_of("equipment", [pk]),
    }
    return render(request, "equipment/item.html", context)


def upkeep(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    item = get_object_or_404(Item, pk=pk)
    return form_page(
        request,
        bound(request, form_for(Upkeep, ("what", "on", "note")), {"what": Upkeep.REPAIR, "on": clock.today()}),
        partial(services.record_upkeep, actor(request), item),
        title=f"Repair or status of {item}",
        button="Record",
        intro="After a repair, the item must be calibrated before it is used again.",
        back=item.get_absolute_url(),
    )


def endorse(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    item = get_object_or_404(Item, pk=pk)
    waiting = standing_of(item, clock.today()).awaiting_endorsement
    fields = {
        "reason": reason_field("Why the changes are right"),
        "version": forms.IntegerField(widget=forms.HiddenInput, initial=item.version),
    }
    return form_page(
        request,
        bound(request, form_of(fields)),
        partial(services.endorse_changes, actor(request), item),
        title=f"Endorse the changes to {item}",
        button="Endorse",
        intro=" ".join(waiting) or "No change is waiting to be endorsed.",
        back=item.get_absolute_url(),
    )


def new_item(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))
    form = bound(request, form_for(Item, (*services.IDENTITY_FIELDS, *services.ITEM_FIELDS)), request.GET.dict())
    form.fields["rammer_type"].widget.attrs["data-only-when"] = "kind=rammer"
    act = partial(services.add_item, actor(request))
    return form_page(request, form, act, title="Add equipment", button="Add", back=reverse("equipment-index"))


def edit_item(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    item = get_object_or_404(Item, pk=pk)
    return printed_edit_page(
        request, item, form_for(Item, services.ITEM_FIELDS), partial(services.edit_item, actor(request), item)
    )


@require_POST
def calibrate(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    item = get_object_or_404(Item, pk=pk)
    method = known_method(request.POST.get("method", ""), "calibration")
    units = starting_units(actor(request), method, Lab.get().report_units)
    return redirect(services.start_calibration(actor(request), item, method.id, units=units))
