"""Each compacted specimen's water content and dry unit weight (D698 11.3 and 11.4, D558 9.2 and 9.3)."""

from dataclasses import dataclass
from decimal import Decimal

from standards.compaction import equations, point_tins
from standards.compaction.edition import Edition, Procedure
from standards.compaction.fits import Point
from standards.compaction.point_molds import ask_for_own_mold, has_own_mold, mold_of
from standards.compaction.readings import DENSEST, LIGHTEST, POINTS
from standards.declaration import Tin
from standards.rounding import HUNDREDTH, plain, within
from standards.sheet import Row, Sheet
from standards.water_content.tins import moist_mass

DENSEST_MOIST = Decimal("3.6")  # Mg/m³: no compacted soil is denser, moist
PARTS_OF_A_PORTION = 3  # each of two tins holds at least one, which is our own limit


@dataclass(frozen=True)
class Specimen:
    row: Row
    point: Point
    left_out: bool


def named(rows: list[Row]) -> str:
    """Name rows for a message, as "Point 2" or "Points 1, 2 and 4"."""
    *others, last = (str(row.position) for row in rows)
    if others:
        return f"Points {', '.join(others)} and {last}"
    return f"Point {last}"


def reduce_specimens(sheet: Sheet, edition: Edition) -> list[Specimen]:
    """The specimens whose readings are complete, in the order of entry."""
    sheet.needed_for_result("points")
    rows = sheet.rows("points")
    weighed = [row for row in rows if not _is_reduced(row)]
    if not all(map(has_own_mold, weighed)) or not rows:
        sheet.needed_for_result("mold_mass")
        sheet.needed_for_result("mold_volume")
    if weighed or not rows:
        sheet.needed_to_submit("balance")
    if any(row.given(*point_tins.ANY_MASS) for row in rows) or not rows:
        sheet.needed_to_submit("tin_balance")
    specimens = []
    for row in rows:
        point = _reduce(row, edition)
        if point:
            specimens.append(Specimen(row, point, left_out=row.is_left_out))
        if row.is_left_out:
            row.excuse()
            if row.needed_for_result(POINTS.name_of("left-out-reason")):
                sheet.remark("Left out", f"{row.label}: {row.why_left_out}")
    point_tins.check_drying(rows)
    for name, what in (("water_content", "water content"), ("dry_density", "dry density")):
        given = [row for row in rows if row.given(name)]
        if given:
            sheet.remark("Given values", f"{named(given)}: {what} as given, not from masses on this sheet")
    return specimens


def _is_reduced(row: Row) -> bool:
    """Whether the point gives its dry density outright, in place of masses."""
    return row.given("dry_density")


def _reduce(row: Row, edition: Edition) -> Point | None:
    if _is_reduced(row):
        return _given_point(row, edition)
    moist = _moist_density(row, edition)
    water_content = _water_content(row, edition)
    if moist is None or water_content is None:
        return None
    point = Point(water_content, equations.dry_density(moist, water_content))
    return _put_point(row, edition, point, formula=f"{plain(moist)} / (1 + {plain(water_content)} / 100)")


def _given_point(row: Row, edition: Edition) -> Point | None:
    water_content = _water_content(row, edition)
    dry = row.number("dry_density")
    if row.given("mold_and_specimen"):
        row.given_twice("dry_density", "the mass of mold and specimen")
    if dry is None or water_content is None:
        return None
    return _put_point(row, edition, Point(water_content, dry), formula="")


def _put_point(row: Row, edition: Edition, point: Point, formula: str) -> Point | None:
    """Show the point's dry density and unit weight, unless no soil could have them."""
    if not within(point.density, Decimal(LIGHTEST), Decimal(DENSEST)):
        _implausible(row, f"a dry density of {HUNDREDTH(point.density)} Mg/m³")
        return None
    row.put_number("dry_density", point.density, formula, edition.density_clause)
    _put_unit_weight(row, edition, "dry_unit_weight", point.density)
    return point


def _put_unit_weight(row: Row, edition: Edition, name: str, density: Decimal) -> None:
    factor = edition.unit_weight_factor.of(row.sheet.units)
    row.put_number(name, equations.unit_weight(density, factor), f"{factor} × {plain(density)}", edition.density_clause)


def _moist_density(row: Row, edition: Edition) -> Decimal | None:
    ask_for_own_mold(row)
    total = row.needed_number("mold_and_specimen")
    mold = mold_of(row).number("mold_mass")
    volume = mold_of(row).number("mold_volume")
    if total is not None and mold is not None and total <= mold:
        row.impossible("mold_and_specimen", "this is not heavier than the empty mold. Check both masses.")
        return None
    if total is None or mold is None or volume is None:
        return None
    density = equations.moist_density(total, mold, volume)
    if not within(density, Decimal(LIGHTEST), DENSEST_MOIST):
        _implausible(row, f"a moist density of {HUNDREDTH(density)} Mg/m³")
        return None
    formula = f"({plain(total)} − {plain(mold)}) / {plain(volume)}"
    row.put_number("moist_density", density, formula, edition.density_clause)
    _put_unit_weight(row, edition, "moist_unit_weight", density)
    return density


def _water_content(row: Row, edition: Edition) -> Decimal | None:
    if _is_reduced(row) and not row.given("water_content", *point_tins.ANY_MASS):
        return row.needed_number("water_content")
    return point_tins.water_content(row, edition.water_clause)


def _implausible(row: Row, what: str) -> None:
    row.sheet.error(
        "implausible-result",
        "",
        row.field("mold_and_specimen"),
        f"{row.label} gives {what}, which no soil has.",
        "Check the unit of mass, the mold's mass and the mold's size.",
    )


def check_tins(sheet: Sheet, edition: Edition, procedure: Procedure) -> None:
    """A point's tins must hold enough moist soil. That is known on the first day, when more can still be taken."""
    least = procedure.least_tin_mass
    light = []
    for row in sheet.rows("points"):
        masses = _soil_in_tins(row)
        if row.is_left_out or not masses:
            continue
        # Two tins share the portion that was taken from the specimen.
        if edition.as_judged(sum(masses.values(), Decimal(0)), least) < least:
            light.append(row)
        else:
            _check_each_tin(row, masses, least, procedure.tin_clause)
    _report_light_tins(sheet, light, least, procedure.tin_clause)


def _soil_in_tins(row: Row) -> dict[Tin, Decimal]:
    """Give the moist soil in each tin that has any, in g."""
    masses = {tin: moist_mass(row, tin.prefix) for tin in point_tins.TINS}
    return {tin: mass for tin, mass in masses.items() if mass is not None and mass > 0}


def _check_each_tin(row: Row, masses: dict[Tin, Decimal], least: Decimal, clause: str) -> None:
    """A tin counts for half of the mean, so it must hold a fair part of the `least` portion, in g."""
    for tin, mass in masses.items():
        if mass * PARTS_OF_A_PORTION < least:
            message = f"{row.label}: one of its two tins has only {mass:f} g of moist soil, of {least:,} g for both."
            row.sheet.deviation("water-specimen-too-small", clause, row.field(tin.wet), message, "Take more.")


def check_tin_masses(sheet: Sheet, least: Decimal, clause: str, specimens: list[Specimen]) -> None:
    """Check only these specimens' tins, against `least` g of moist soil."""
    masses = ((specimen.row, moist_mass(specimen.row)) for specimen in specimens)
    _report_light_tins(sheet, [row for row, mass in masses if mass is not None and mass < least], least, clause)


def _report_light_tins(sheet: Sheet, light: list[Row], least: Decimal, clause: str) -> None:
    if light:
        message = f"{named(light)}: under {least:,} g of moist soil was taken for the water content."
        tin = next(tin for tin in point_tins.TINS if light[0].given(tin.wet))
        sheet.deviation("water-specimen-too-small", clause, light[0].field(tin.wet), message, "Take more.")
