from functools import partial

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.history import history_of
from core.permissions import RECORD
from core.views.pages import actor, bound, edit_page, form_for, form_page, list_page
from equipment import filters, services
from equipment.models import Item
from standards.registry import methods_of_kind


def register(request: HttpRequest) -> HttpResponse:
    rows = Item.objects.order_by("kind", "number")
    return list_page(request, "equipment/register.html", filters.ItemFilter(request.GET, rows))


def item_page(request: HttpRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(Item, pk=pk)
    context = {
        "item": item,
        "calibrations": item.calibrations.select_related("author").order_by("-id"),
        "methods": [method for method in methods_of_kind("calibration") if item.kind in method.calibrates],
        "history": history_of("equipment", [pk]),
    }
    return render(request, "equipment/item.html", context)


def new_item(request: HttpRequest) -> HttpResponse:
    RECORD.require(actor(request))
    form = bound(request, form_for(Item, (*services.IDENTITY_FIELDS, *services.ITEM_FIELDS)), request.GET.dict())
    form.fields["rammer_type"].widget.attrs["data-only-when"] = "kind=rammer"
    act = partial(services.add_item, actor(request))
    return form_page(request, form, act, title="Add equipment", button="Add", back=reverse("equipment-index"))


def edit_item(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    item = get_object_or_404(Item, pk=pk)
    return edit_page(
        request, item, form_for(Item, services.ITEM_FIELDS), partial(services.edit_item, actor(request), item)
    )


@require_POST
def calibrate(request: HttpRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(Item, pk=pk)
    return redirect(services.start_calibration(actor(request), item, request.POST.get("method", "")))
