"""Density, relative density and absorption of coarse aggregate: ASTM C127-04."""

from decimal import Decimal

from standards.common_readings import OVEN, REMARKS, TESTED_ON
from standards.declaration import BySystem, EquipmentLink, Flag, Method, Number, Output, Section, Table
from standards.families import COARSE_AGGREGATE
from standards.gravity import aggregate
from standards.precision import ANY_SOIL, Precision
from standards.rounding import HUNDREDTH, TENTH, Rounding, Step, plain
from standards.sheet import Row, Sheet

WATER = BySystem(Decimal("62.27"), Decimal("997.5"))  # lb/ft³ and kg/m³ at 23 °C, 9.2
DENSITY_UNIT = BySystem("lb/ft³", "kg/m³")
DENSITY_STEP: BySystem[Rounding] = BySystem(Step("0.5"), Step("10"))
BASES = {"od": "OD", "ssd": "SSD", "apparent": "apparent"}
SPLIT_SIZE, MOST_UNSPLIT = Decimal("37.5"), 15  # mm and %, 7.3

PRECISION = Precision(
    "C127 Table 1",
    {
        "relative_density_od": {ANY_SOIL: ("0.025", "0.038")},
        "relative_density_ssd": {ANY_SOIL: ("0.020", "0.032")},
        "relative_density_apparent": {ANY_SOIL: ("0.020", "0.032")},
    },
)


def compute(sheet: Sheet) -> None:
    sheet.needed_for_result("fractions")
    rows = sheet.rows("fractions")
    fractions = [values for row in rows if (values := _fraction(row))]
    shares = _shares(sheet, rows)
    _check_sizes(sheet, rows)
    aggregate.check_water(sheet, "8.4")
    if not sheet.flag("kept_wet"):
        aggregate.check_soak(sheet, "8.1")
    if sheet.flag("not_dried") or sheet.flag("kept_wet"):
        wet = ", and was kept wet until it was tested" if sheet.flag("kept_wet") else ""
        sheet.remark("Not dried first", f"The aggregate was not oven-dried before it was soaked{wet} (8.2)")
    if sheet.has_errors:
        return
    water, pairs = WATER.of(sheet.units), list(zip(shares, fractions, strict=True))
    for basis in BASES:
        name = f"relative_density_{basis}"
        average = 1 / sum((share / (100 * values[name]) for share, values in pairs), Decimal(0))
        terms = " + ".join(f"{plain(share)} / (100 × {plain(values[name])})" for share, values in pairs)
        sheet.put_number(name, average, f"1 / ({terms})", "9.3")
        sheet.put_number(f"density_{basis}", water * average, f"{water} × {plain(average)}", "9.2")
    absorption = sum((share * values["absorption"] / 100 for share, values in pairs), Decimal(0))
    terms = " + ".join(f"{plain(share)} × {plain(values['absorption'])} / 100" for share, values in pairs)
    sheet.put_number("absorption", absorption, terms, "9.5")


def _fraction(row: Row) -> dict[str, Decimal] | None:
    weighed = aggregate.weigh_gravel(row)
    if weighed is None:
        return None
    (dry, surface_dry, in_water), (a, b, c) = weighed, map(plain, weighed)
    worked = {
        "relative_density_od": (dry / (surface_dry - in_water), f"{a} / ({b} − {c})", "9.1.1"),
        "relative_density_ssd": (surface_dry / (surface_dry - in_water), f"{b} / ({b} − {c})", "9.1.2"),
        "relative_density_apparent": (dry / (dry - in_water), f"{a} / ({a} − {c})", "9.1.3"),
        "absorption": (100 * (surface_dry - dry) / dry, f"100 × ({b} − {a}) / {a}", "9.4"),
    }
    for name, (value, formula, clause) in worked.items():
        row.put_number(name, value, formula, clause)
    return {name: value for name, (value, *_) in worked.items()}


def _shares(sheet: Sheet, rows: list[Row]) -> list[Decimal]:
    """Each fraction's percentage of the coarse aggregate. They may miss 100 by their own rounding."""
    if len(rows) == 1 and not rows[0].given("percent"):
        return [Decimal(100)]
    shares = [share for row in rows if (share := row.needed_number("percent")) is not None]
    total = sum(shares, Decimal(0))
    if len(shares) < len(rows) or not rows:
        return []
    if abs(total - 100) > 1:
        rows[-1].impossible(
            "percent", f"the fractions add up to {total:f} %. Give shares of the coarse aggregate alone."
        )
        return []
    return [100 * share / total for share in shares]


def _check_sizes(sheet: Sheet, rows: list[Row]) -> None:
    """7.3. A fraction needs the difference between the masses for its largest and its smallest size."""
    sizes = sheet.numbers_at("fractions.nominal_max_size")
    for row in rows:
        row.needed_to_submit("nominal_max_size")
        if (largest := row.number("nominal_max_size")) is None:
            continue
        smallest = row.number("nominal_min_size") or max((size for size in sizes if size < largest), default=None)
        if smallest is not None and smallest >= largest:
            row.impossible("nominal_min_size", "this is not below the maximum size.")
            continue
        least = aggregate.least_mass(largest)
        if len(rows) > 1 and smallest is not None:
            least = least - aggregate.least_mass(smallest) or least
        aggregate.check_mass(row, least, "7.3")
        is_mixed = largest > SPLIT_SIZE and (smallest is None or smallest < SPLIT_SIZE or len(rows) == 1)
        if is_mixed:
            sheet.needed_to_submit("retained_1_1_2")
        if is_mixed and (sheet.number("retained_1_1_2") or 0) > MOST_UNSPLIT:
            message = f"Over {MOST_UNSPLIT} % is retained on 37.5 mm. Test that part as a fraction of its own."
            sheet.deviation("fractions-not-separated", "7.3", "retained_1_1_2", message)


def _gravities() -> tuple[Output, ...]:
    return tuple(
        Output(f"relative_density_{basis}", f"Relative density, {name}", "", HUNDREDTH, key=True, short=name)
        for basis, name in BASES.items()
    )


ABSORPTION = Output("absorption", "Absorption", "%", TENTH, key=True, short="absorption")
FRACTIONS = Table(
    "fractions",
    "Fractions",
    "Fraction",
    (
        aggregate.NOMINAL_MAX_SIZE,
        Number("nominal_min_size", "Smallest size", "mm", "2.36", "125"),
        Number("percent", "Share of the sample", "%", "0.1", "100"),
        *aggregate.MASSES,
        *_gravities(),
        ABSORPTION,
    ),
    count=3,
    most=8,
)
BALANCE = aggregate.WeighsGravel("0.5", ("fractions.oven_dry", "fractions.ssd"))

C127_04 = Method(
    id="c127-04",
    name="Coarse aggregate density",
    title="Density and absorption of coarse aggregate",
    standard="ASTM C127-04",
    family=COARSE_AGGREGATE,
    sections=(
        Section(
            "Set-up",
            (
                TESTED_ON,
                aggregate.SOAK_TIME,
                aggregate.WATER_TEMPERATURE,
                Number("retained_1_1_2", "Over 37.5 mm", "%", "0", "100"),
                Flag("not_dried", "Not oven-dried before soaking", printed=False),
                Flag("kept_wet", "Kept wet until it was tested", printed=False),
            ),
        ),
        Section(
            "Equipment",
            (
                EquipmentLink("balance", "Balance", "balance", needed=True, requirement=BALANCE, clause="6.1"),
                EquipmentLink("thermometer", "Thermometer", "thermometer"),
                OVEN,
            ),
        ),
        Section("Size fractions", (FRACTIONS,)),
        REMARKS,
    ),
    results=(
        *_gravities(),
        ABSORPTION,
        *(Output(f"density_{basis}", f"Density, {name}", DENSITY_UNIT, DENSITY_STEP) for basis, name in BASES.items()),
    ),
    sample_mass={"": "2"},
    compute=compute,
    precision=PRECISION,
)
