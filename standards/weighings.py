"""Which of a sheet's balances each mass is weighed on, and which masses came with a unit of their own."""

from collections.abc import Mapping
from fnmatch import fnmatchcase

from standards.declaration import EquipmentLink, Method
from standards.shape import Readings, flatten
from standards.typed import meanings


def balance_for(method: Method, path: str) -> EquipmentLink | None:
    """Give the box that names the balance for the mass at `path`. A sheet with no such box gives None."""
    balances = [link for link in method.entries.values() if isinstance(link, EquipmentLink) and link.kind == "balance"]
    for link in balances:
        if any(fnmatchcase(path, pattern) for pattern in link.weighs):
            return link
    return next((link for link in balances if not link.weighs), None)


def lines_read(readings: Readings, read_as: Mapping[str, str]) -> dict[str, str]:
    """Give, by path, each reading that is a balance's line or has a unit. `read_as` has the number for each."""
    if not read_as:
        return {}
    texts = ((path, str(text).strip()) for path, text in flatten(readings) if path in read_as)
    return {path: text for path, text in texts if not meanings(text) and meanings(read_as[path])}
