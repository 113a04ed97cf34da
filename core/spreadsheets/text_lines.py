"""A text file's lines, counted and measured before anything is made of them."""

import re
from collections.abc import Iterator

from core.spreadsheets.outcome import Unusable

MOST_LINES = 1_100_000  # a spreadsheet may write each of its million rows, however few are filled
LONGEST_LINE = 1_000_000  # characters

_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_LINE_BREAK = re.compile("[\r\n]")


def without_blank_end(text: str, separators: str) -> str:
    """The text up to its last line that has more than separators. It is refused if that has too many lines."""
    last_mark = len(text.rstrip(f" \t\r\n{separators}"))
    if not last_mark:
        return ""
    if line_break := _LINE_BREAK.search(text, last_mark):
        text = text[: line_break.start()] + "\n"
    if text.count("\n") + text.count("\r") - text.count("\r\n") > MOST_LINES:
        raise Unusable(f"The file has over {MOST_LINES:,} lines, counting blank ones. Take the blank ones out.")
    return text


def lines_of(text: str) -> Iterator[str]:
    """Each line with its ending. `io.StringIO` would copy the text, at four bytes to a character."""
    return (line[0] for line in _LINE.finditer(text))
