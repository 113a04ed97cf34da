"""Density, relative density and absorption of coarse aggregate: ASTM C127-04.

6.1       The balance                        aggregate.WeighsGravel
7.3       The sample's mass and fractions    _check_sizes
8.1, 8.4  The soak and the water             aggregate.check_soak, aggregate.check_water
8.2       Aggregate that was not dried       _remark_on_drying
9.1       Relative densities, Eq 1 to 3      equations.relative_density_od, _ssd and _apparent
9.2       Densities, Eq 4 to 9               equations.density
9.3       Their average, Eq 10               equations.average_relative_density
9.4       Absorption, Eq 11                  equations.absorption
9.5       Its average, Eq 12                 equations.average_absorption
"""

from decimal import Decimal

from standards.common_readings import OVEN, REMARKS, TESTED_ON
from standards.declaration import BySystem, EquipmentLink, Flag, Method, Number, Output, Section, Table
from standards.families import COARSE_AGGREGATE
from standards.gravity import aggregate, equations
from standards.gravity.gravel_suspects import doubt_fractions
from standards.precision import ANY_SOIL, Precision
from standards.rounding import HUNDREDTH, TENTH, Rounding, Step, plain
from standards.sheet import Row, Sheet

WATER = BySystem(inch_pound=Decimal("62.27"), si=Decimal("997.5"))  # lb/ft³ and kg/m³ at 23 °C, 9.2
DENSITY_UNIT = BySystem(inch_pound="lb/ft³", si="kg/m³")
DENSITY_STEP: BySystem[Rounding] = BySystem(inch_pound=Step("0.5"), si=Step("10"))  # 10.1
BASES = {"od": "OD", "ssd": "SSD", "apparent": "apparent"}
BASES_IN_FULL = {"od": "oven-dry", "ssd": "surface-dry (SSD)", "apparent": "apparent"}
SPLIT_SIZE = Decimal("37.5")  # mm, 7.3
MOST_UNSPLIT = 15  # % retained on that size, 7.3
SHARES_LEEWAY = 1  # % by which rounded shares may miss 100, which is our own limit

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
    fractions = [_fraction(row) for row in rows]
    doubt_fractions(sheet, [row for row, fraction in zip(rows, fractions, strict=True) if fraction])
    shares = _shares(sheet, rows)
    _check_sizes(sheet, rows)
    aggregate.check_water(sheet, "8.4")
    if not sheet.flag("kept_wet"):
        aggregate.check_soak(sheet, "8.1")
    _remark_on_drying(sheet)
    if not sheet.has_errors:
        _put_averages(sheet, shares, fractions)


def _remark_on_drying(sheet: Sheet) -> None:
    not_dried = "The aggregate was not oven-dried before it was soaked"
    if sheet.flag("kept_wet"):
        sheet.remark("Not dried first", f"{not_dried}, and was kept wet until it was tested (8.2)")
    elif sheet.flag("not_dried"):
        sheet.remark("Not dried first", f"{not_dried} (8.2)")


def _fraction(row: Row) -> dict[str, Decimal]:
    """Work out one size fraction, and give its unrounded values by name. Masses with an error give none."""
    weighed = aggregate.weigh_gravel(row)
    if weighed is None:
        return {}
    oven_dry, surface_dry, in_water = weighed
    od = equations.relative_density_od(oven_dry=oven_dry, surface_dry=surface_dry, in_water=in_water)
    ssd = equations.relative_density_ssd(surface_dry=surface_dry, in_water=in_water)
    apparent = equations.relative_density_apparent(oven_dry=oven_dry, in_water=in_water)
    absorption = equations.absorption(oven_dry=oven_dry, surface_dry=surface_dry)

    a, b, c = map(plain, weighed)
    row.put_number("relative_density_od", od, f"{a} / ({b} − {c})", "9.1.1")
    row.put_number("relative_density_ssd", ssd, f"{b} / ({b} − {c})", "9.1.2")
    row.put_number("relative_density_apparent", apparent, f"{a} / ({a} − {c})", "9.1.3")
    row.put_number("absorption", absorption, f"100 × ({b} − {a}) / {a}", "9.4")
    return {"od": od, "ssd": ssd, "apparent": apparent, "absorption": absorption}


def _put_averages(sheet: Sheet, shares: list[Decimal], fractions: list[dict[str, Decimal]]) -> None:
    water = WATER.of(sheet.units)
    for basis in BASES:
        gravities = [fraction[basis] for fraction in fractions]
        average = equations.average_relative_density(shares=shares, gravities=gravities)
        terms = [f"{plain(share)} / (100 × {plain(each)})" for share, each in zip(shares, gravities, strict=True)]
        sheet.put_number(f"relative_density_{basis}", average, f"1 / ({' + '.join(terms)})", "9.3")
        density = equations.density(water_density=water, relative_density=average)
        sheet.put_number(f"density_{basis}", density, f"{water} × {plain(average)}", "9.2")

    absorptions = [fraction["absorption"] for fraction in fractions]
    absorption = equations.average_absorption(shares=shares, absorptions=absorptions)
    terms = [f"{plain(share)} × {plain(each)} / 100" for share, each in zip(shares, absorptions, strict=True)]
    sheet.put_number("absorption", absorption, " + ".join(terms), "9.5")


def _shares(sheet: Sheet, rows: list[Row]) -> list[Decimal]:
    """Give each fraction's percentage of the coarse aggregate, scaled so that they add up to exactly 100."""
    if len(rows) == 1 and not rows[0].given("percent"):
        return [Decimal(100)]
    typed = [row.needed_number("percent") for row in rows]
    shares = [share for share in typed if share is not None]
    total = sum(shares, Decimal(0))
    if len(shares) < len(rows) or not rows:
        return []
    if abs(total - 100) > SHARES_LEEWAY:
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
        largest = row.number("nominal_max_size")
        if largest is None:
            continue
        smallest = row.number("nominal_min_size") or max((size for size in sizes if size < largest), default=None)
        if smallest is not None and smallest >= largest:
            row.impossible("nominal_min_size", "this is not below the maximum size.")
            continue
        least = aggregate.least_mass(largest)
        if len(rows) > 1 and smallest is not None:
            difference = least - aggregate.least_mass(smallest)
            if difference > 0:
                least = difference
        aggregate.check_mass(row, least, "7.3")
        is_mixed = largest > SPLIT_SIZE and (smallest is None or smallest < SPLIT_SIZE or len(rows) == 1)
        if is_mixed:
            sheet.needed_to_submit("retained_1_1_2")
        if is_mixed and (sheet.number("retained_1_1_2") or 0) > MOST_UNSPLIT:
            message = f"Over {MOST_UNSPLIT} % is retained on 37.5 mm, and was tested together with finer material."
            advice = "Test that part as a fraction of its own."
            sheet.deviation("fractions-not-separated", "7.3", "retained_1_1_2", message, advice)


def _gravities() -> tuple[Output, ...]:
    return tuple(
        Output(f"relative_density_{basis}", f"Relative density, {name}", "", HUNDREDTH, key=True, short=BASES[basis])
        for basis, name in BASES_IN_FULL.items()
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
BALANCE = aggregate.WeighsGravel(readability="0.5", masses=("fractions.oven_dry", "fractions.ssd"))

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
                Number("retained_1_1_2", "Retained on 37.5 mm", "%", "0", "100"),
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
        *(
            Output(f"density_{basis}", f"Density, {name}", DENSITY_UNIT, DENSITY_STEP)
            for basis, name in BASES_IN_FULL.items()
        ),
    ),
    sample_mass={"": "2"},
    compute=compute,
    precision=PRECISION,
)
