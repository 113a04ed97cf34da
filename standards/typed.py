"""Numbers as people type them."""

import re
from decimal import Decimal

LONGEST = 24

_PLAIN = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")
_COMMA_GROUPS = re.compile(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?")
_OTHER_GROUPS = re.compile(r"[1-9][0-9]{0,2}((\.[0-9]{3})+,[0-9]*|([\s'’][0-9]{3})+([.,][0-9]*)?)")


def meanings(text: str) -> list[Decimal]:
    """Every number that the text could mean: none for `1.2.3`, one for `12,5`, two for `4,218`."""
    text = text.strip().replace("−", "-")
    if len(text) > LONGEST:
        return []
    sign = "-" if text.startswith("-") else ""
    digits = text[1:] if text.startswith(("-", "+")) else text
    found = []
    if _PLAIN.fullmatch(digits):
        found.append(digits.replace(",", "."))
    if _COMMA_GROUPS.fullmatch(digits):
        found.append(digits.replace(",", ""))
    if _OTHER_GROUPS.fullmatch(digits):
        whole = digits.replace(".", "") if "," in digits else digits
        found.append(re.sub(r"[\s'’]", "", whole).replace(",", "."))
    return [Decimal(sign + number) for number in found]


def listed(text: str) -> list[str]:
    """Several numbers in one box: "2, 4, 6" is three, and "2,5" is one."""
    return re.split(r"[;,]?\s+|;", text.strip(" ,;"))
