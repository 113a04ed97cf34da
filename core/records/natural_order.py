"""The order in which people expect names with numbers in them: B-2 before B-10."""

import re
import unicodedata

# PostgreSQL refuses to index a much longer value. An ordinary name of 100 characters fits.
LONGEST_KEY = 800

_PARTS = re.compile(r"(?P<whole>\d+)(?:\.(?P<fraction>\d+))?|(?P<word>[^\W\d_]+)")


def natural_key(text: str) -> str:
    """Give a key that sorts numbers by their value, and words whatever their case and accents.

    Spaces and punctuation only separate the parts, so B-2 and B2 have the same key. Text with no letter or digit has an
    empty one. The key is written in digits alone, which the collations of SQLite and PostgreSQL all order alike.
    """
    decomposed = unicodedata.normalize("NFKD", text).casefold()
    plain = "".join(character for character in decomposed if not unicodedata.combining(character))
    return "".join(_part_key(part) for part in _PARTS.finditer(plain))[:LONGEST_KEY]


def _part_key(part: re.Match[str]) -> str:
    """A number's key begins with 1 and a word's with 2. Each ends in zeros, so a short part precedes a longer one."""
    if part["word"]:
        letters = "".join(f"{byte:03}" for byte in part["word"].encode())
        return f"2{letters}000"
    whole = "".join(str(int(digit)) for digit in part["whole"]).lstrip("0")
    fraction = "".join(f"1{int(digit)}" for digit in part["fraction"] or "")
    return f"1{len(whole):03}{whole}{fraction}0"
