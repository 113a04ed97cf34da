from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django import template

from core.documents import files
from core.documents.pdf import data_address
from core.models.worksheet import STATUS_WORDS
from core.records import clock
from core.web.list_headings import column_heading
from core.worksheets.layout.controls import cells, cells_across, control, line_marks

register = template.Library()
register.filter(cells)
register.filter(cells_across)
register.filter(control)
register.filter(line_marks)
register.simple_tag(column_heading, takes_context=True)


@register.filter
def clause(reference: str) -> str:
    """`10.2.1` is shown as §10.2.1, and `D698 6.1` as D698 §6.1."""
    standard, _, last = reference.rpartition(" ")
    is_number = last[:1].isdigit() or last.startswith("A1")
    return f"{standard} §{last}".strip() if is_number and not standard.endswith(("Table", "SOP")) else reference


@register.filter
def status_word(record: Any) -> str:
    """Give the word that pages use for the status of a worksheet, a report or a sample."""
    if record.status in STATUS_WORDS:
        return str(STATUS_WORDS[record.status])
    if hasattr(record, "get_status_display"):
        return str(record.get_status_display())
    return str(record.status).capitalize()


@register.filter
def at(mapping: Mapping[str, Any], key: str) -> Any:
    return mapping.get(key, "")


@register.filter
def in_columns(items: Sequence[Any], count: int) -> list[list[Any]]:
    """Rows of a table whose columns are each read downwards. None fills the last."""
    height = -(-len(items) // count)
    return [[*items[index::height], *[None] * count][:count] for index in range(height)]


@register.filter
def in_rows_of(items: Sequence[Any], count: int) -> list[Sequence[Any]]:
    return [items[index : index + count] for index in range(0, len(items), count)]


@register.filter
def stored_picture(digest: str) -> str:
    return data_address(files.read(digest, "The logo"), "image/png")


@register.filter(expects_localtime=True)
def day(when: date | None) -> str:
    return clock.written(when) if when else ""
