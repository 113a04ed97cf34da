"""Routes that answer with a file."""

from collections.abc import Iterable

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from core.spreadsheets.exports import XLSX

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
SPREADSHEET = {(200, "text/csv"): OpenApiTypes.BINARY, (200, XLSX): OpenApiTypes.BINARY}
EXPORT = OpenApiParameter("export", str, enum=["xlsx", "csv"], default="xlsx")
STOCK = OpenApiParameter("stock", str, enum=["sheet", "roll"], default="sheet")


class AnyAccept(DefaultContentNegotiation):
    """The file is sent whatever `Accept` says, and an error is still JSON."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
