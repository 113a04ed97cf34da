"""Each compacted specimen's water content and dry unit weight (D698 11.3 and 11.4)."""

from dataclasses import dataclass
from decimal import Decimal

from standards.compaction.edition import Edition
from standards.compaction.fits import Point
from standards.compaction.readings import DENSEST, LIGHTEST
from standards.rounding import HUNDREDTH, plain, within
from standards.sheet import Row, Sheet
from standards.water_content.tins import TIN_NAMES, given_or_weighed, moist_mass


@dataclass(frozen=True)
class Specimen:
    row: Row
    point: Point
    left_out: bool


def named(rows: list[Row]) -> str:
    """ "Point 2", or "Points 1, 2 and 4"."""
    *others, last = (str(row.position) for row in rows)
    return f"Points {', '.join(others)} and {last}" if others else f"Point {last}"


def reduce_specimens(sheet: Sheet, edition: Edition) -> list[Specimen]:
    """The specimens whose readings are complete, in the order of entry."""
    sheet.needed_for_result("points")
    rows = sheet.rows("points")
    weighed = [row for row in rows if not _is_reduced(row)]
    if weighed or not rows:
        sheet.needed_for_result("mold_mass")
        sheet.needed_for_result("mold_volume")
        sheet.needed_to_submit("balance")
    if any(row.given(*TIN_NAMES) for row in rows) or not rows:
        sheet.needed_to_submit("tin_balance")
    specimens = []
    for row in rows:
        point = _reduce(row, edition)
        if point:
            specimens.append(Specimen(row, point, row.flag("excluded")))
        if row.flag("excluded"):
            row.excuse()
            if row.needed_for_result("exclusion_reason"):
                sheet.remark("Left out", f"{row.label}: {row.text('exclusion_reason')}")
    for name, what in (("water_content", "water content"), ("dry_density", "dry density")):
        if given := [row for row in rows if row.given(name)]:
            sheet.remark("Given values", f"{named(given)}: {what} as given, not from masses on this sheet")
    return specimens


def _is_reduced(row: Row) -> bool:
    return row.given("dry_density")


def _reduce(row: Row, edition: Edition) -> Point | None:
    factor, clause = edition.unit_weight_factor.of(row.sheet.units), edition.density_clause
    moist = None if _is_reduced(row) else _moist_density(row, edition)
    water_content = _water_content(row, edition)
    if _is_reduced(row):
        dry, formula = row.number("dry_density"), ""
        if row.given("mold_and_specimen"):
            row.given_twice("dry_density", "the mass of mold and specimen")
    elif moist is None or water_content is None:
        return None
    else:
        dry, formula = moist / (1 + water_content / 100), f"{plain(moist)} / (1 + {plain(water_content)} / 100)"
    if dry is None or water_content is None:
        return None
    if not within(dry, Decimal(LIGHTEST), Decimal(DENSEST)):
        _implausible(row, f"a dry density of {HUNDREDTH(dry)} Mg/m³")
        return None
    row.put_number("dry_density", dry, formula, clause)
    row.put_number("dry_unit_weight", dry * factor, f"{factor} × {plain(dry)}", clause)
    return Point(water_content, dry)


def _moist_density(row: Row, edition: Edition) -> Decimal | None:
    """ρm = (Mt − Mmd) / V, in Mg/m³ from g and cm³."""
    sheet = row.sheet
    total, mold, volume = row.needed_number("mold_and_specimen"), sheet.number("mold_mass"), sheet.number("mold_volume")
    if total is not None and mold is not None and total <= mold:
        row.impossible("mold_and_specimen", "this is not heavier than the empty mold. Check both masses.")
        return None
    if total is None or mold is None or volume is None:
        return None
    density, factor = (total - mold) / volume, edition.unit_weight_factor.of(sheet.units)
    if not within(density, Decimal(LIGHTEST), Decimal("3.6")):
        _implausible(row, f"a moist density of {HUNDREDTH(density)} Mg/m³")
        return None
    row.put_number(
        "moist_density", density, f"({plain(total)} − {plain(mold)}) / {plain(volume)}", edition.density_clause
    )
    row.put_number("moist_unit_weight", density * factor, f"{factor} × {plain(density)}", edition.density_clause)
    return density


def _water_content(row: Row, edition: Edition) -> Decimal | None:
    if _is_reduced(row) and not row.given("water_content", *TIN_NAMES):
        return row.needed_number("water_content")
    return given_or_weighed(row, clause=edition.water_clause)


def _implausible(row: Row, what: str) -> None:
    row.sheet.error(
        "implausible-result",
        "",
        row.field("mold_and_specimen"),
        f"{row.label} gives {what}, which no soil has. Check the unit of mass, the mold's mass and the mold's size.",
    )


def check_tin_masses(sheet: Sheet, least: Decimal, clause: str, specimens: list[Specimen]) -> None:
    light = [s.row for s in specimens if (mass := moist_mass(s.row)) is not None and mass < least]
    if light:
        sheet.deviation(
            "water-specimen-too-small",
            clause,
            light[0].field("tare_and_wet"),
            f"{named(light)}: under {least} g of moist soil was dried for the water content. Take more.",
        )
