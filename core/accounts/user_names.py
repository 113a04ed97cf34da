"""Making a user name from a person's name."""

import re
import unicodedata
from collections.abc import Container
from itertools import count

LONGEST = 50
TITLES = {"dr", "mr", "mrs", "ms", "miss", "prof"}
SUFFIXES = {"jr", "sr", "ii", "iii", "iv", "pe", "eit", "pg", "phd"}


def _words(text: str) -> list[str]:
    """Give its words in lower case, without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    words = (unicodedata.normalize("NFC", "".join(filter(str.isalnum, word))) for word in letters.split())
    return [word for word in words if word]


def _names_in_order(name: str) -> list[str]:
    """Give the given names and then the surname, also where a list has put the surname first."""
    before, _, after = re.sub(r"\(.*?\)", " ", name).partition(",")
    names = [word for word in _words(after) if word not in SUFFIXES] + _words(before)
    while len(names) > 1 and names[0] in TITLES:
        names.pop(0)
    while len(names) > 2 and names[-1] in SUFFIXES:
        names.pop()
    return names


def user_name_for(name: str, taken: Container[str]) -> str:
    """Give the first initial and the surname, with a number after them if that is taken."""
    names = _names_in_order(name) or ["user"]
    stem = names[-1]
    if len(names) > 1:
        stem = names[0][0] + stem
    stem = stem[:LONGEST]
    if stem not in taken:
        return stem
    return next(f"{stem}{number}" for number in count(2) if f"{stem}{number}" not in taken)
