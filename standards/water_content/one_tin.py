"""What one tin comes to, on a sheet of any method."""

from standards.answer import SUSPECT, Answer, Finding
from standards.rounding import TENTH
from standards.shape import Readings, beside, flatten
from standards.sheet import Sheet
from standards.tin_places import TinPlace
from standards.water_content import equations


def _findings_on_masses(answer: Answer, place: TinPlace) -> list[Finding]:
    paths = (place.tare_path, place.wet_path, place.dry_path, beside(place.path, place.tin.earlier_dry))
    return [finding for finding in answer.findings if finding.field in paths]


def water_content_of(sheet: Sheet, place: TinPlace) -> str:
    """Give the tin's own water content in %, or nothing if its masses give none. The sheet has been worked out."""
    if place.tin.filled_by or any(each.level == "error" for each in _findings_on_masses(sheet.answer, place)):
        return ""
    row = sheet.row_at(place.path)
    tare = row.number(place.tin.tare)
    wet = row.number(place.tin.wet)
    dry = row.number(place.tin.dry)
    if tare is None or wet is None or dry is None or not tare < dry <= wet:
        return ""
    return TENTH(equations.water_content(tare=tare, tare_and_wet=wet, tare_and_dry=dry))


def has_constant_mass(answer: Answer, readings: Readings, place: TinPlace) -> bool | None:
    """Say whether two dry weighings agree. It is None without both, or while either is wrong or suspect."""
    weighings = (place.dry_path, beside(place.path, place.tin.earlier_dry))
    typed = dict(flatten(readings))
    if not all(path in typed for path in weighings):
        return None
    findings = _findings_on_masses(answer, place)
    if any(each.code == "mass-not-constant" for each in findings):
        return False
    if any(each.level == "error" or (each.code == SUSPECT and each.field in weighings) for each in findings):
        return None
    return True
