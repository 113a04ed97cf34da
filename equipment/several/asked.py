"""What is asked of each kind of item. It all follows from the declarations of the certificates."""

from standards.calibrations.instruments import ITEM_KIND
from standards.declaration import Method, Reading
from standards.registry import methods_of_kind

# A blank one is taken from the row above.
CARRIED_DOWN = ("issuer", "calibrated_on")
# The item itself tells its calibrations these.
FROM_THE_ITEM = (ITEM_KIND.name, "rammer_type")


def certificate_methods() -> list[Method]:
    return [method for method in methods_of_kind("calibration") if "certificate_number" in method.entries]


def certificate_method(kind: str) -> Method | None:
    return next((method for method in certificate_methods() if kind in method.calibrates), None)


def paper_readings() -> dict[str, Reading]:
    """Give the readings that every certificate has, such as its issuer."""
    first, *others = certificate_methods()
    return {each.name: each for each in first.all_readings() if all(each.name in other.entries for other in others)}


def values_of(kind: str) -> dict[str, Reading]:
    """Give the readings that a certificate has for this kind of item alone."""
    method = certificate_method(kind)
    if method is None:
        return {}
    not_asked = {*paper_readings(), *FROM_THE_ITEM}
    return {each.name: each for each in method.all_readings() if each.name not in not_asked and _suits(each, kind)}


def _suits(reading: Reading, kind: str) -> bool:
    depends_on_kind = reading.shown_when[:1] == (ITEM_KIND.name,)
    return not depends_on_kind or kind in reading.shown_when[1:]
