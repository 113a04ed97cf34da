"""Taking out the unseen characters that come with pasted text, and that no PDF or workbook can hold."""

import re

# Word and Excel put these between lines or cells, so each one stands for a gap between words.
_GAPS = re.compile("[\x0b\x0c\x1c-\x1f\x85\u2028\u2029]")
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_BREAKS_AND_TABS = re.compile("[\t\n\r]+")


def without_controls(text: str, gap: str = "\n") -> str:
    """Long text keeps its line breaks and tabs. Any other character that parts words becomes `gap`."""
    if text.isprintable():
        return text
    return _GAPS.sub(gap, _UNSEEN.sub("", text))


def on_one_line(text: str) -> str:
    """Short text, such as a name, has a space in place of each line break or tab."""
    if text.isprintable():
        return text
    return _BREAKS_AND_TABS.sub(" ", without_controls(text)).strip()
