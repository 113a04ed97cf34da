from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from rest_framework import serializers

from core.models import Worksheet
from core.models.worksheet import BULKY
from reports.lineage.drawing import Drawing
from reports.lineage.graph import ON_A_CARD, lineage_of
from reports.models import Report

LAST_PAGE = 1_000_000


class LineagePageSerializer(serializers.Serializer[None]):
    page = serializers.IntegerField(default=1, min_value=1, max_value=LAST_PAGE, help_text="Of what rests on it")


def record_of(kind: str, pk: int) -> Worksheet | Report:
    if kind == Report.noun:
        return get_object_or_404(Report.objects.defer("content"), pk=pk)
    return get_object_or_404(Worksheet.objects.defer(*BULKY), pk=pk, kind=kind)


def lineage_page(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    """With `?card`, this gives the shorter drawing that the record's own page loads."""
    record = record_of(kind, pk)
    if "card" in request.GET:
        lineage = lineage_of(record, size=ON_A_CARD)
        return render(request, "lineage/_drawing.html", {"lineage": lineage, "drawing": Drawing(lineage)})
    asked = LineagePageSerializer(data=request.GET)
    if not asked.is_valid():
        raise Http404
    page = asked.validated_data["page"]
    lineage = lineage_of(record, page)
    return render(request, "lineage/page.html", {"lineage": lineage, "drawing": Drawing(lineage), "page": page})
