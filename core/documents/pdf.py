"""HTML to PDF."""

import base64
import logging
import re
import threading
from functools import cache
from typing import NamedTuple

from django.template.loader import render_to_string

from core.documents import unit_symbols
from core.records.refusals import Unavailable
from standards.control_characters import without_controls

DOCUMENT_STYLES = "pdf/document.css"
# Pango's font maps are not safe to share between threads.
_one_at_a_time = threading.Lock()


class Rendered(NamedTuple):
    content: bytes
    pages: int
    missing_characters: str  # those that no installed font has, which print as boxes


class _MissingGlyphs(logging.Handler):
    """WeasyPrint tells of a character with no font only in its log."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.characters: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if ".notdef" in (message := record.getMessage()):
            self.characters.update(chr(int(code, 16)) for code in re.findall(r"U\+([0-9A-F]{4,6})", message))


@cache
def _fonts() -> object:
    """One for the process: making one takes time, and its memory is never all given back."""
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


@cache
def _styles(name: str) -> object:
    from weasyprint import CSS

    return CSS(string=render_to_string(name))


def render_pdf(html: str, data: bytes | None = None, styles: str | None = DOCUMENT_STYLES) -> Rendered:
    """This takes a good part of a second, so never call it inside a transaction.

    With `data`, which is JSON, the PDF is an archival one (PDF/A-3b) that carries it as an attachment.
    """
    try:
        from weasyprint import HTML, Attachment, URLFetcher
    except OSError as fault:
        raise Unavailable("PDFs need the Pango library, which is not installed on the server.") from fault

    # An earlier release stored control characters, and one in a title or an author spoils the PDF's metadata.
    html = without_controls(html, gap=" ")
    html = unit_symbols.in_html(html)
    log, missing = logging.getLogger("weasyprint"), _MissingGlyphs()
    with _one_at_a_time:
        log.addHandler(missing)
        try:
            document = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols={"data"})).render(
                font_config=_fonts(), stylesheets=[_styles(styles)] if styles else []
            )
            if data is None:
                content = document.write_pdf()
            else:
                attached = Attachment(
                    string=data, name="data.json", description="Readings and results", relationship="Data"
                )
                content = document.write_pdf(pdf_variant="pdf/a-3b", attachments=[attached])
        finally:
            log.removeHandler(missing)
    return Rendered(content, len(document.pages), "".join(sorted(missing.characters)))


def data_address(content: bytes, content_type: str) -> str:
    """The only kind of address that the renderer will follow."""
    return f"data:{content_type};base64,{base64.b64encode(content).decode()}"


def qr_image(text: str) -> str:
    import segno

    return str(segno.make_qr(text, error="m").png_data_uri(scale=6, border=0))
