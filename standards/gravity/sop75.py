"""SOP 75's combined sheet. It averages with the gravel's oven-dry bulk value, where D854 takes the apparent one.

6.0   The specimens' masses       _advise_on_mass, aggregate.check_mass
7.1   The dry soil, and deairing  _dry_soil, equations.oven_dry_mass, flask.check_deairing
7.2   The soak and the water      aggregate.check_soak, aggregate.check_water
8.1   Flask and water             flask_routes.flask_and_water, which takes one of three routes
8.1   The fines                   equations.gravity_at_test, equations.corrected_to_20
8.2   The gravel                  equations.relative_density_od
8.3   Their average               equations.average_gravity
10.0  One balance throughout      flask.check_same_balance
"""

from dataclasses import replace
from decimal import Decimal

from standards.calibrations.balance import Weighs
from standards.common_readings import CLASSIFICATION, OVEN, REMARKS, TESTED_ON
from standards.declaration import Choice, EquipmentLink, Group, Method, Number, Output, Section, Table
from standards.families import COMBINED_GRAVITY
from standards.gravity import aggregate, equations, flask
from standards.gravity.curve_suspects import doubt_curve
from standards.gravity.flask_routes import ROUTES, flask_and_water
from standards.gravity.sop75_suspects import doubt_readings
from standards.rounding import HUNDREDTH, TENTH, THOUSANDTH, Step, plain, within
from standards.sheet import Sheet
from standards.water import water_in
from standards.water_content.constant_mass import EARLIER_DRY, FURTHER_LOSS, check_constant_mass
from standards.water_content.tins import TIN, TIN_MASSES, weigh_tin

SAND_MASS = 100  # g of dry soil, for sands and gravels, 6.0
SILT_OR_CLAY_MASS = 50  # g of dry soil, 6.0
MASS_LEEWAY = Decimal("0.25")  # of that mass either way, which is our own limit


def compute(sheet: Sheet) -> None:
    sheet.needed_for_result("flask_water_soil")
    water = water_in(sheet)
    solids = _dry_soil(sheet)
    worked = flask_and_water(sheet, water)
    coarse = _coarse(sheet)
    fine = None
    with_water = None
    if worked is not None:
        with_water, formula = worked
        sheet.put_number("flask_and_water", with_water, formula, "8.1")
        if water is not None and solids is not None:
            fine = flask.gravity_at_20(
                sheet, "flask_water_soil", solids=solids, with_water=with_water, water=water, clause="8.1"
            )
    route = sheet.text("flask_route")
    if route == "curve":
        doubt_curve(sheet, fitted=with_water)
    elif route == "expansion" and not sheet.given("expansion_volume"):
        doubt_curve(sheet, fitted=None)
    doubt_readings(sheet, with_water, fine, has_gravel=coarse is not None)
    flask.check_deairing(sheet, "7.1")
    flask.check_same_balance(sheet, "10.0")
    if fine is not None and coarse is not None and not sheet.has_errors:
        flask.put_average(sheet, fine=fine, coarse=coarse, clause="8.3")


def _dry_soil(sheet: Sheet) -> Decimal | None:
    """Give the dry mass in g as weighed after the test, which 7.1 prefers, or else from the air-dry mass."""
    hygroscopic = sheet.number("hygroscopic_water_content")
    if sheet.given("hygroscopic") and sheet.given("hygroscopic_water_content"):
        sheet.given_twice("hygroscopic_water_content", "the tin's masses")
    elif sheet.given("hygroscopic"):
        hygroscopic = weigh_tin(sheet.group("hygroscopic"), "hygroscopic_water_content", "Appendix 1", into=sheet)
        check_constant_mass([sheet.group("hygroscopic")], into=sheet)
    if sheet.given("dry_soil") or not sheet.given("air_dry_soil"):
        solids = sheet.needed_number("dry_soil")
        formula = "As weighed"
    else:
        if not sheet.given("hygroscopic"):
            sheet.needed_for_result("hygroscopic_water_content")
        air_dry = sheet.number("air_dry_soil")
        if air_dry is None or hygroscopic is None:
            return None
        solids = equations.oven_dry_mass(air_dry=air_dry, hygroscopic_water=hygroscopic)
        formula = f"{plain(air_dry)} / (1 + {plain(hygroscopic)} / 100)"
    if solids is not None:
        sheet.put_number("dry_soil", solids, formula, "7.1")
        _advise_on_mass(sheet, solids)
    return solids


def _advise_on_mass(sheet: Sheet, solids: Decimal) -> None:
    group = sheet.text("classification")
    if not group:
        return
    advised = SILT_OR_CLAY_MASS
    if group.startswith(("S", "G")):
        advised = SAND_MASS
    if not within(solids, advised * (1 - MASS_LEEWAY), advised * (1 + MASS_LEEWAY)):
        message = f"{HUNDREDTH(solids)} g of dry soil was used, where about {advised} g is asked for."
        sheet.note("specimen-mass", "6.0", "dry_soil", message)


def _coarse(sheet: Sheet) -> Decimal | None:
    """Give the gravel's oven-dry bulk specific gravity, which 8.2 does not correct for temperature."""
    if not sheet.given("coarse"):
        flask.note_missing_gravel(sheet, "coarse.oven_dry", "1.0")
        return None
    gravel = sheet.group("coarse")
    sheet.needed_for_result("passing_no4")
    sheet.needed_to_submit("coarse_balance")
    gravel.needed_to_submit("nominal_max_size")
    size = gravel.number("nominal_max_size")
    if size is not None:
        aggregate.check_mass(gravel, aggregate.least_mass(size), "6.0")
    aggregate.check_water(gravel, "7.2")
    aggregate.check_soak(gravel, "7.2")
    weighed = aggregate.weigh_gravel(gravel)
    if weighed is None:
        return None
    bulk = equations.relative_density_od(
        oven_dry=weighed.dry, surface_dry=weighed.surface_dry, in_water=weighed.in_water
    )
    a, b, c = map(plain, weighed)
    sheet.put_number("coarse_specific_gravity", bulk, f"{a} / ({b} − {c})", "8.2")
    return bulk


FINE_BALANCE = flask.WeighsFlasks(readability="0.01", masses=("flask_water_soil",), volumes="pycnometer_volume")
CURVE_POINTS = Table(
    "flask_calibration",
    "Flask calibration",
    "Point",
    (
        Number("temperature", "Temperature", "°C", "1", "40"),
        Number("flask_and_water", "Flask and water", "g", "30", "3500"),
    ),
    count=5,
    most=12,
)

SOP_75 = Method(
    id="sop-75",
    name="Specific gravity, combined",
    title="Specific gravity of fine and coarse fractions",
    standard="SOP 75",
    family=COMBINED_GRAVITY,
    sections=(
        Section("Soil and method", (TESTED_ON, CLASSIFICATION, flask.PASSING_NO4, flask.EXCLUDED, *flask.DEAIRING)),
        Section(
            "Equipment",
            (
                flask.flask_link(
                    least=flask.LARGE_FLASK,
                    clause="5.0",
                    expansion_volume="expansion_volume",
                    flask_calibration="curve",
                ),
                EquipmentLink(
                    "balance", "Balance for fines", "balance", needed=True, requirement=FINE_BALANCE, clause="5.0"
                ),
                EquipmentLink(
                    "coarse_balance",
                    "Balance for gravel",
                    "balance",
                    requirement=Weighs(readability="0.5", masses=("coarse.ssd",)),
                    clause="5.0",
                    weighs=("coarse.*",),
                ),
                flask.THERMOMETER,
                OVEN,
                *flask.FLASK_VALUES,
                Number("expansion_volume", "Volume with air term", "mL", "25", "2500", printed=False),
            ),
        ),
        Section(
            "Passing No. 4",
            (
                Choice("flask_route", "Flask and water found", ROUTES, "volume"),
                Number("flask_water_soil", "Flask, water and soil", "g", "30", "3500"),
                Number("temperature", "Test temperature", "°C", "1", "40"),
                Number("dry_soil", "Dry soil", "g", "5", "500", printed=False),
            ),
        ),
        Section("Flask calibration", (CURVE_POINTS,), shown_when=("flask_route", "curve")),
        Section(
            "Air-dry soil and hygroscopic moisture",
            (
                Number("air_dry_soil", "Air-dry soil", "g", "5", "500", help="Used if dry soil is blank"),
                Number("hygroscopic_water_content", "Hygroscopic water, given", "%", "0", "30", help="Or weigh a tin"),
                Group("hygroscopic", "Tin", (replace(TIN, label="Number"), *TIN_MASSES, EARLIER_DRY)),
            ),
            folded=True,
        ),
        Section(
            "Retained on No. 4",
            (
                Group(
                    "coarse",
                    "Gravel",
                    (
                        *aggregate.MASSES,
                        replace(aggregate.NOMINAL_MAX_SIZE, label="Largest size"),
                        aggregate.SOAK_TIME,
                        aggregate.WATER_TEMPERATURE,
                    ),
                ),
            ),
        ),
        REMARKS,
    ),
    results=(
        Output("specific_gravity", "Specific gravity of fines at 20 °C", "", HUNDREDTH, key=True, short="Gs"),
        Output(
            "coarse_specific_gravity",
            "Oven-dry bulk specific gravity of gravel",
            "",
            HUNDREDTH,
            key=True,
            short="gravel",
        ),
        Output("average_specific_gravity", "Average specific gravity", "", HUNDREDTH, key=True, short="average"),
        Output("hygroscopic_water_content", "Hygroscopic water content", "%", TENTH),
        Output("dry_soil", "Dry soil", "g", HUNDREDTH),
        Output("flask_and_water", "Mass of flask and water", "g", HUNDREDTH),
        Output("specific_gravity_at_test", "Specific gravity of fines at test temperature", "", THOUSANDTH),
        Output("k", "Temperature coefficient, K", "", Step("0.00001")),
        replace(FURTHER_LOSS, label="Tin's loss on further drying"),
    ),
    sample_mass={"": "0.1"},
    compute=compute,
)
