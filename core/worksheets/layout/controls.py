"""Boxes as form controls. A sheet has hundreds, which templates would take longer over than all the rest."""

from typing import Any

from django.forms.utils import flatatt
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from core.models import Worksheet
from core.web.forms import option_tags
from core.worksheets.layout.parts import Box, Line
from standards.declaration import Choice, Number, Output, Text
from standards.shape import LONGEST_TEXT
from standards.weighings import balance_for

_KEYBOARDS = {"number": mark_safe(' inputmode="decimal"'), "date": mark_safe(' type="date" max="2099-12-31"')}


def cells(line: Line, record: Worksheet) -> SafeString:
    """One line of a table that runs across the page."""
    return format_html_join("", "{}", ((_cell(line, each, record),) for each in line.cells))


def cells_across(row: list[tuple[Line, Any]], record: Worksheet) -> SafeString:
    """One row of a table that runs down the page."""
    return format_html_join("", "{}", ((_cell(line, each, record, line_marks(line)),) for line, each in row))


def line_marks(line: Line) -> SafeString:
    """In a table that runs down, a line is a column, so each of its cells says when it is shown."""
    declared = line.declared
    marks: dict[str, str | bool] = {"data-line": line.path, "data-rare": declared.rare}
    if isinstance(declared, Output):
        marks["data-only-if-any"] = declared.only_if_any
        marks["class"] = "computed key" if declared.key else "computed"
    elif declared.shown_when:
        marks["data-shown-when"] = " ".join(declared.shown_when)
    return flatatt(marks)


def _cell(line: Line, cell: Any, record: Worksheet, marks: str = "") -> SafeString:
    if line.is_output:
        return format_html('<td data-text="out:{}"{}>{}</td>', cell.path, marks, cell.text)
    if cell.control == "link":
        return format_html('<td{}>{}<p class="hint" data-hint="{}"></p></td>', marks, control(cell, record), cell.path)
    return format_html("<td{}>{}</td>", marks, control(cell, record))


def control(box: Box, record: Worksheet) -> SafeString:
    if box.control == "photo":
        return _photo(box, record)
    named = format_html('id="{0}" name="{0}" aria-label="{1}"', box.path, box.label)
    if box.control == "flag":
        return format_html('<input type="checkbox" {}{}>', named, " checked" if box.typed else "")
    if box.control in ("choice", "link"):
        return _picker(box, named)
    if isinstance(box.reading, Text) and box.reading.wide:
        # A browser drops the first line break.
        return format_html('<textarea {} maxlength="{}" rows="2">\n{}</textarea>', named, LONGEST_TEXT, box.typed)
    keyboard = _KEYBOARDS.get(box.control, "")
    if isinstance(box.reading, Number) and box.reading.words:
        keyboard = mark_safe(' inputmode="text"')
    elif isinstance(box.reading, Number) and box.reading.whole:
        keyboard = mark_safe(' inputmode="numeric"')
    if isinstance(box.reading, Number) and box.reading.is_mass:
        named = format_html("{}{}", named, _mass_marks(box, record))
    if box.preset:
        named = format_html('{} data-preset data-default="{}"', named, box.preset)
    return format_html(
        '<input {} value="{}" maxlength="{}" enterkeyhint="next"{}>', named, box.typed, LONGEST_TEXT, keyboard
    )


def _mass_marks(box: Box, record: Worksheet) -> SafeString:
    """Mark a box that a balance can be read into, and say where the sheet names that balance."""
    if link := balance_for(record.declaration, box.path):
        return format_html(' data-mass data-balance-from="{}"', link.name)
    return mark_safe(" data-mass")


def _picker(box: Box, named: SafeString) -> SafeString:
    default = box.preset or (box.reading.default if isinstance(box.reading, Choice) else "")
    if box.preset:
        named = format_html("{} data-preset", named)
    options = option_tags(box.options if default else [("", ""), *box.options], [box.typed])
    return format_html('<select {} data-default="{}">{}</select>', named, default, options)


def _photo(box: Box, record: Worksheet) -> SafeString:
    shown = format_html('<img src="{}" alt="">', box.photo.get_absolute_url()) if box.photo else "Add a photo"
    address = reverse(f"{record.kind}-photo", args=[record.pk, box.path])
    return format_html('<a class="photo" data-dialog href="{}" aria-label="{}">{}</a>', address, box.label, shown)
