"""A nuclear gauge's probe depth and offsets, and slips in its standard counts."""

from decimal import Decimal

from standards.field import equations
from standards.field.wording import tests_named
from standards.sheet import Row, Sheet
from standards.slips import likeliest_meant
from standards.units import Quantity

DEEPEST_PROBE = Decimal(305)  # mm, which is 12 in., D6938
# These limits are our own.
SHALLOWEST_PROBE = Decimal(25)  # mm, which is half of a source rod's first notch
TIMES_THE_DRIFT = 3  # beyond which a count is likelier to be a slip than a drift
LEAST_COUNT_RATIO = Decimal("1.2")  # of the density count to the moisture count
MOST_COUNT_RATIO = Decimal(15)


def check_probe(sheet: Sheet) -> None:
    """The depth is carried from test to test, so each depth is judged once."""
    by_depth: dict[Decimal, list[Row]] = {}
    for row in sheet.rows("tests"):
        depth = row.number("probe_depth")
        if depth is not None:
            by_depth.setdefault(depth, []).append(row)
    is_direct = sheet.text("mode") == "direct"
    for depth, rows in by_depth.items():
        field = rows[0].field("probe_depth")
        fact = f"{tests_named(rows)}: the probe's depth is {rows[0].as_typed('probe_depth')} {_unit(sheet)}"
        if depth > DEEPEST_PROBE:
            statement = f"{fact}, and the method goes to 12 in. ({DEEPEST_PROBE} mm)."
            sheet.deviation("probe-too-deep", "D6938", field, statement, "Check the depth and its unit.")
        elif is_direct and depth < SHALLOWEST_PROBE:
            sheet.suspect(field, f"{fact}, too shallow for direct transmission.", "Check its unit, and the mode.")
        elif not is_direct and depth >= SHALLOWEST_PROBE:
            sheet.suspect(field, f"{fact}, but in backscatter the probe stays at the surface.", "Check the mode.")


def _unit(sheet: Sheet) -> str:
    return sheet.units.of(Quantity.LENGTH).symbol


def ask_for_probe_depth(sheet: Sheet) -> None:
    """A stored sheet keeps the depth of each test by direct transmission. A bare calculation does without it."""
    if sheet.method.traits["technique"] != "nuclear" or sheet.text("mode") != "direct":
        return
    lacking = [row for row in sheet.rows("tests") if row.given("wet_density") and not row.given("probe_depth")]
    if lacking:
        statement = f"{tests_named(lacking)}: the probe's depth was not recorded."
        sheet.note("no-probe-depth", "D6938", lacking[0].field("probe_depth"), statement, "Give it if it is known.")


def state_offsets(sheet: Sheet) -> None:
    """The gauge applies an offset itself, so it is recorded and is not applied again."""
    for kind in ("moisture", "trench"):
        rows = [row for row in sheet.rows("tests") if row.number(f"{kind}_offset")]
        if rows:
            text = f"{tests_named(rows)}: it was set in the gauge, so the readings include it"
            sheet.remark(f"{kind.capitalize()} offset", text)


def doubt_count(sheet: Sheet, name: str, count: Decimal, expected: Decimal, most: Decimal) -> None:
    """Doubt a count that is far out, if one slip explains it. `most` is the drift allowed, in %."""

    def misfit(meant: Decimal) -> Decimal | None:
        drift = equations.count_drift(meant, expected)
        return drift if drift <= most else None

    if equations.count_drift(count, expected) <= TIMES_THE_DRIFT * most:
        return
    if meant := likeliest_meant(count, misfit):
        why = f"The {name} standard count of {count:f} is far from the {expected:f} expected. {meant:f} would fit."
        sheet.suspect(f"{name}_count", why, "Check both against the gauge's log.")


def doubt_counts_together(sheet: Sheet) -> None:
    """Gauges count several times more for density than for moisture."""
    density = sheet.number("density_count")
    moisture = sheet.number("moisture_count")
    is_explained = any(finding.field.endswith("_count") for finding in sheet.answer.suspects)
    has_drifted = any(finding.code == "standard-count-drift" for finding in sheet.answer.findings)
    is_as_expected = (
        not has_drifted and sheet.given("expected_density_count") and sheet.given("expected_moisture_count")
    )
    if density is None or moisture is None or is_explained or is_as_expected:
        return
    if not LEAST_COUNT_RATIO <= density / moisture <= MOST_COUNT_RATIO:
        why = (
            f"The standard counts are {density:f} for density and {moisture:f} for moisture, "
            "and the first is usually a few times the second."
        )
        sheet.suspect("density_count", why, "Check both against the gauge's log. Were they swapped?")
