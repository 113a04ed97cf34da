"""Writing pcf and psi on pages and PDFs, for a lab that prefers them.

Stored answers keep the standards' symbols, which are replaced in the finished HTML. So a new page needs nothing.

What a person typed is never rewritten. Each record that is read for the page is searched for the symbols, and a symbol
is left alone wherever it has the same words around it as it has there.
"""

import html
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from django.db.models import Model
from django.db.models.signals import post_init
from django.dispatch import receiver

from core.models import Lab

SHORT = {"lbf/ft³": "pcf", "lb/ft³": "pcf", "lbf/in.²": "psi"}
# Subgrade itself writes the fields of these names. Any other may hold what a person typed.
WORKED_OUT = {
    *("answer", "analysis", "headline", "sources", "printed_findings", "suspects", "doubts"),
    *("batch", "content", "forecast", "measured", "reported", "outdated_because"),
}
AROUND = 16  # characters on each side of a typed symbol, by which it is known again

_SYMBOL = re.compile("|".join(map(re.escape, SHORT)))
# What is in a box goes back to the server, and so does the JSON in a script, unless it is a chart.
_PARTS = re.compile(
    r'(?P<opening><script id="chart-data"[^>]*>)(?P<chart>[^<]*)'
    r"|<(?P<kept>script|textarea)\b.*?</(?P=kept)>"
    r"|(?P<tag><[^>]*>)"
    r"|(?P<text>[^<]+)",
    re.DOTALL,
)
_SPOKEN = re.compile(r'\b((?:aria-label|title|alt|data-help)=")([^"]*)')


class _Typed(NamedTuple):
    before: str
    after: str  # from the start of the symbol


# It is None unless the lab prefers the short symbols.
_typed = ContextVar[set[_Typed] | None]("typed", default=None)


@contextmanager
def as_the_lab_prefers() -> Iterator[None]:
    """Read the records for a page or a PDF, and write it, inside this."""
    lab = Lab.get()
    token = _typed.set(set() if lab.prefers_pcf_and_psi else None)
    try:
        _note_record(Lab, lab)
        yield
    finally:
        _typed.reset(token)


def are_short() -> bool:
    return _typed.get() is not None


@receiver(post_init)
def _note_record(sender: type[Model], instance: Model, **_: object) -> None:
    if are_short():
        keep_as_typed([value for name, value in vars(instance).items() if name not in WORKED_OUT])


def keep_as_typed(value: object) -> None:
    """Note the symbols in a text, or in the texts of a list or a dictionary."""
    typed = _typed.get()
    if typed is None:
        return
    if isinstance(value, list | dict):
        for inner in value.values() if isinstance(value, dict) else value:
            keep_as_typed(inner)
    # A symbol that stands alone was chosen from a list.
    elif isinstance(value, str) and "lb" in value and value not in SHORT:
        for line in value.splitlines():
            typed.update(_surroundings(line.strip()))


def _surroundings(line: str) -> Iterator[_Typed]:
    for found in _SYMBOL.finditer(line):
        start = found.start()
        yield _Typed(line[max(start - AROUND, 0) : start], line[start : found.end() + AROUND])


def _was_typed(found: re.Match[str], typed: set[_Typed]) -> bool:
    """A list may have cut the text short, with an ellipsis."""
    before = found.string[max(found.start() - AROUND, 0) : found.start()]
    after, ellipsis, _ = found.string[found.start() : found.end() + AROUND].partition("…")
    return any(
        before.endswith(each.before) and (after.startswith(each.after) or (ellipsis and each.after.startswith(after)))
        for each in typed
    )


def in_text(text: str) -> str:
    typed = _typed.get()
    if typed is None:
        return text
    return _SYMBOL.sub(lambda found: found[0] if _was_typed(found, typed) else SHORT[found[0]], text)


def in_data(value: Any) -> Any:
    """Rewrite each text in JSON data that is only for show."""
    if not are_short():
        return value
    if isinstance(value, dict):
        return {key: in_data(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [in_data(inner) for inner in value]
    return in_text(value) if isinstance(value, str) else value


def in_html(page: str) -> str:
    if not are_short():
        return page
    return _PARTS.sub(_in_part, page)


def _in_part(part: re.Match[str]) -> str:
    if part["kept"] or "lb" not in part[0]:
        return part[0]
    if part["opening"]:
        return part["opening"] + json.dumps(in_data(json.loads(part["chart"]))).replace("<", "\\u003C")
    if part["tag"]:
        return _SPOKEN.sub(lambda spoken: spoken[1] + _in_escaped(spoken[2]), part["tag"])
    return _in_escaped(part["text"])


def _in_escaped(text: str) -> str:
    return html.escape(in_text(html.unescape(text))) if _SYMBOL.search(text) else text
