"""The headings of a list's columns, which sort it when they are clicked."""

from django.template import Context
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from core.web.list_address import changed_address


def column_heading(context: Context, align: str = "", **lines: str) -> SafeString:
    """Give a `<th>`. Each keyword is the name of a sort, with its words. A second one heads the cells' small print.

    The words are plain where the table is part of another page.
    """
    in_force = next(iter(context.get("ordering") or ()), "")
    first, *others = [_line(context, name, words, in_force) for name, words in lines.items()]
    attributes = {"scope": "col"}
    if align:
        attributes["class"] = align
    if in_force.removeprefix("-") in lines:
        attributes["aria-sort"] = _direction(in_force)
    return format_html(
        "<th{}>{}{}</th>",
        format_html_join("", ' {}="{}"', attributes.items()),
        first,
        format_html_join("", " <small>{}</small>", ([line] for line in others)),
    )


def _direction(term: str) -> str:
    return "descending" if term.startswith("-") else "ascending"


def _line(context: Context, name: str, words: str, in_force: str) -> str:
    if not context.get("is_sortable"):
        return words
    address = changed_address(context["request"], ordering=f"-{name}" if in_force == name else name)
    style = f"sort {_direction(in_force)}" if in_force.removeprefix("-") == name else "sort"
    return format_html('<a class="{}" href="{}">{}</a>', style, address, words)
