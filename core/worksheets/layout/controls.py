"""Boxes as form controls. A sheet has hundreds, which templates would take longer over than all the rest."""

from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from core.models import Worksheet
from core.web.forms import option_tags
from core.worksheets.layout.parts import Box, Line
from standards.declaration import Choice, Text
from standards.shape import LONGEST_TEXT

_KEYBOARDS = {"number": mark_safe(' inputmode="decimal"'), "date": mark_safe(' type="date" max="2099-12-31"')}


def cells(line: Line, record: Worksheet) -> SafeString:
    if line.is_output:
        return format_html_join("", '<td data-text="out:{}">{}</td>', ((cell.path, cell.text) for cell in line.cells))
    cell = '<td>{}<p class="hint" data-hint="{}"></p></td>' if line.cells[0].control == "link" else "<td>{}</td>"
    return format_html_join("", cell, ((control(box, record), box.path) for box in line.cells))


def control(box: Box, record: Worksheet) -> SafeString:
    if box.control == "photo":
        return _photo(box, record)
    named = format_html('id="{0}" name="{0}" aria-label="{1}"', box.path, box.label)
    if box.control == "flag":
        return format_html('<input type="checkbox" {}{}>', named, " checked" * bool(box.typed))
    if box.control in ("choice", "link"):
        return _picker(box, named)
    if isinstance(box.reading, Text) and box.reading.wide:
        # A browser drops the first line break.
        return format_html('<textarea {} maxlength="{}" rows="2">\n{}</textarea>', named, LONGEST_TEXT, box.typed)
    keyboard = _KEYBOARDS.get(box.control, "")
    return format_html(
        '<input {} value="{}" maxlength="{}" enterkeyhint="next"{}>', named, box.typed, LONGEST_TEXT, keyboard
    )


def _picker(box: Box, named: SafeString) -> SafeString:
    default = box.reading.default if isinstance(box.reading, Choice) else ""
    options = option_tags(box.options if default else [("", ""), *box.options], [box.typed])
    return format_html('<select {} data-default="{}">{}</select>', named, default, options)


def _photo(box: Box, record: Worksheet) -> SafeString:
    shown = format_html('<img src="{}" alt="">', box.photo.get_absolute_url()) if box.photo else "Add a photo"
    address = reverse(f"{record.kind}-photo", args=[record.pk, box.path])
    return format_html('<a class="photo" data-dialog href="{}" aria-label="{}">{}</a>', address, box.label, shown)
