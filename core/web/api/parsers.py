from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework import exceptions, parsers

from core.documents.heavy_work import make_room
from standards.json_text import BadJSON, read_json

LARGE_BODY = 250_000  # bytes, which can take thirty times as many once parsed


class ExactJSONParser(parsers.BaseParser):
    """Keeps a number's digits as they were sent."""

    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        body = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        if len(body) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise RequestDataTooBig
        if len(body) > LARGE_BODY:
            make_room()
        try:
            return read_json(body)
        except BadJSON as fault:
            raise exceptions.ParseError(f"The body could not be read. {fault}") from None
