from django.http import HttpResponse
from django.utils.http import content_disposition_header


def file_response(content: bytes, name: str, content_type: str) -> HttpResponse:
    shown = content_type in ("application/pdf", "image/jpeg", "image/png")
    headers = {"Content-Disposition": content_disposition_header(not shown, name), "Cache-Control": "private, no-cache"}
    return HttpResponse(content, content_type=content_type, headers=headers)


def pdf_response(content: bytes, name: str) -> HttpResponse:
    return file_response(content, name, "application/pdf")
