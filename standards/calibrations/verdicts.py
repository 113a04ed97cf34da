"""What a signed calibration is good for. Those of version 0.1.0 are held to today's rules by what they stored."""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from standards.calibrations.fitness import UNSOUND
from standards.calibrations.instrument_limits import LIMITS, UNITS_OF_KIND, Instrument
from standards.calibrations.mold_limits import allowed_apart
from standards.calibrations.rammer_limits import D1557_RAMMERS, T_180_RAMMERS, WITH_A_DEVIATION, limits_for
from standards.faults import refusals

# The findings that show a calibration's own trials to be no good, with the reason for each.
_UNSOUND_BY_CODE = {
    "replicates-disagree": "its trials disagree",
    "too-few-trials": "it has too few trials",
    "pycnometer-mass-scatter": "its weighings disagree",
    "pycnometer-volume-scatter": "its fillings disagree",
}
# Version 0.1.0 did not keep these, although it had the readings that they come from.
_NOT_IN_0_1_0 = ("taper", "item_kind")

Cells = Mapping[str, Mapping[str, str]]  # by name, a value and its unit


class Verdict(NamedTuple):
    has_failed: bool
    is_sound: bool = True  # its values are true, even if they leave the item unfit
    reason: str = ""


def verdict_on(
    kind: str, *, measured: Mapping[str, str], reported: Cells, codes: Collection[str], fillings: Sequence[Cells]
) -> Verdict:
    """Judge a calibration by its stored values, its findings' codes and the rows of its table of fillings."""
    reasons = [measured.get(UNSOUND, ""), *(reason for code, reason in _UNSOUND_BY_CODE.items() if code in codes)]
    if kind == "mold" and _disagree(fillings, measured):
        reasons.append("its fillings disagree")
    if reason := next(filter(None, reasons), ""):
        return Verdict(has_failed=True, is_sound=False, reason=reason)
    if breach := _breach_of_old_check(kind, measured, reported):
        return Verdict(has_failed=True, reason=breach)
    if kind == "rammer" and "certificate-failed" not in codes and _serves_modified_effort(measured):
        return Verdict(has_failed=False)
    return Verdict(has_failed=bool(measured) and not measured.get("fit_for"))


def _disagree(fillings: Sequence[Cells], measured: Mapping[str, str]) -> bool:
    """The stored volumes are rounded, so their spread may be overstated by one in the last place."""
    volumes = [Decimal(row["volume"]["value"]) for row in fillings if "volume" in row]
    if not volumes or "size" not in measured:
        return False
    last_place = Decimal(1).scaleb(max(volumes).adjusted() - 3)
    return max(volumes) - min(volumes) - last_place > allowed_apart(measured["size"])


def _breach_of_old_check(kind: str, measured: Mapping[str, str], reported: Cells) -> str:
    """A check that does not know its item's kind was judged by the lab's tolerance alone."""
    error = reported.get("largest_error")
    if kind not in LIMITS or "item_kind" in measured or not error or error["unit"] not in UNITS_OF_KIND[kind]:
        return ""
    found = Instrument(unit=error["unit"], largest_error=Decimal(error["value"]))
    limit = LIMITS[kind]
    return next((f"{breach.sentence}, and the limit is {limit.text}" for breach in limit.breaches(found)), "")


def _serves_modified_effort(measured: Mapping[str, str]) -> bool:
    """Version 0.1.0 failed a rammer for D1557's limits, which we have only at second hand."""
    if "mass" not in measured or D1557_RAMMERS not in limits_for(Decimal(measured["mass"])):
        return False
    return not refusals(D1557_RAMMERS.faults(measured))


def standards_lost(before: Collection[str], after: Collection[str]) -> set[str]:
    """Give what an item was fit for and no longer is. A rammer that meets D1557 meets T 180 as well."""
    lost = set(before) - set(after) - {WITH_A_DEVIATION}
    if D1557_RAMMERS.standard in after:
        lost.discard(T_180_RAMMERS.standard)
    return lost


def has_same_values(before: Mapping[str, Any], after: Mapping[str, Any]) -> bool:
    """Say whether an amendment measured the same, but for what the revision before it could not have kept."""
    return before == {name: value for name, value in after.items() if name in before or name not in _NOT_IN_0_1_0}
