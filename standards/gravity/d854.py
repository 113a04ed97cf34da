"""Specific gravity of soil solids by water pycnometer: ASTM D854-02.

1.1.1, 1.2.1  Which soils, and by which method   _check_soil
5.2           The balance                        flask.WeighsFlasks
Table 1       The specimen's mass                _advise_on_mass
9.1           The dry flask on the day           _check_flask
9.5           Deairing                           flask.check_deairing
10.1          Flask and water, Eq 2              equations.flask_and_water
10.2          At the test's temperature, Eq 3    equations.displaced_water, equations.gravity_at_test
10.3          At 20 °C, Eq 4                     equations.corrected_to_20
10.4          With the gravel, Eq 5              equations.average_gravity
Table 3       Agreement of the trials            _check_agreement

Section 8 and its Eq 1 are in `standards.calibrations.pycnometer`, and Table 2 is in `standards.water`.
"""

from dataclasses import replace
from decimal import Decimal
from statistics import mean

from standards.calibrations.pycnometer import nominal_size
from standards.common_readings import CLASSIFICATION, OVEN, REMARKS, TESTED_ON
from standards.declaration import Choice, EquipmentLink, Flag, Method, Number, Output, ResultLink, Section, Table, Tin
from standards.families import COARSE_AGGREGATE, SOLIDS_GRAVITY
from standards.gravity import d854_suspects, equations, flask
from standards.gravity.flask import MOST_DRIFT
from standards.precision import Precision
from standards.rounding import HUNDREDTH, THOUSANDTH, Step, beyond, mean_formula, plain, settled, within
from standards.sheet import Row, Sheet
from standards.water import Water, water_in
from standards.water_content.constant_mass import EARLIER_DRY, FURTHER_LOSS, check_constant_mass

MOST_APART = Decimal("0.02")  # between trials, Table 3
MOST_APART_FOR_CH = Decimal("0.03")  # between trials, Table 3
NEED_METHOD_A = ("CH", "MH", "OL", "OH", "PT")  # 1.2.1: highly plastic or organic
# Table 1: dry mass and its leeway in g, for a 250 mL and a 500 mL flask.
ADVISED_MASS = {
    **dict.fromkeys(("SP", "SP-SM"), ((60, 10), (100, 10))),
    **dict.fromkeys(("SP-SC", "SM", "SC"), ((45, 10), (75, 10))),
    **dict.fromkeys(("ML", "CL", "CL-ML", "MH", "CH"), ((35, 5), (50, 10))),
}
PRECISION = Precision(
    "D854 Table 3",
    {
        "specific_gravity": {
            "CH": ("0.03", "0.08"),
            "CL": ("0.02", "0.06"),
            "ML": ("0.02", "0.06"),
            "SP": ("0.02", "0.02"),
        }
    },
)


def compute(sheet: Sheet) -> None:
    sheet.needed_for_result("procedure")
    sheet.needed_for_result("trials")
    trials = {row: gravity for row in sheet.rows("trials") if (gravity := _trial(row)) is not None}
    _check_flasks_differ(sheet)
    check_constant_mass(sheet.rows("trials"), PAN)
    coarse = _gravel(sheet)
    _check_soil(sheet)
    flask.check_deairing(sheet, "9.5")
    gravities = list(trials.values())
    if len(gravities) > 1:
        _check_agreement(sheet, gravities)
    d854_suspects.doubt_trials(sheet, trials, _most_apart(sheet))
    d854_suspects.doubt_gravel(sheet, trials)
    for row in sheet.rows("trials"):
        d854_suspects.doubt_dry_flask(row, is_vouched_for=row in trials and len(trials) > 1)
    if sheet.has_errors:
        return
    sheet.put_number("specific_gravity", mean(gravities), mean_formula(gravities), "10.3")
    if coarse is not None:
        flask.put_average(sheet, fine=mean(gravities), coarse=coarse, clause="10.4")


def _check_flasks_differ(sheet: Sheet) -> None:
    flasks = [row.text("pycnometer") for row in sheet.rows("trials") if row.text("pycnometer")]
    if len(set(flasks)) < len(flasks):
        advice = "Check them, or say why it was used twice."
        sheet.deviation("same-flask", "", "trials", "Two trials name one flask.", advice)


def _most_apart(sheet: Sheet) -> Decimal:
    if sheet.text("classification") == "CH":
        return MOST_APART_FOR_CH
    return MOST_APART


def _check_agreement(sheet: Sheet, gravities: list[Decimal]) -> None:
    allowed = _most_apart(sheet)
    apart = settled(max(gravities) - min(gravities))
    if apart > allowed:
        message = f"The trials differ by {beyond(apart, allowed, places=3)}, where {allowed} is allowed."
        sheet.deviation("replicates-disagree", "Table 3", "trials", message, "Repeat them.")
    elif len(gravities) == len(sheet.rows("trials")):
        sheet.passed("Table 3", f"The trials agree within {allowed}")


def _trial(row: Row) -> Decimal | None:
    """Work out one trial, and give its specific gravity at 20 °C."""
    for name in ("pycnometer_mass", "pycnometer_volume", "pycnometer_water_soil"):
        row.needed_for_result(name)
    water = water_in(row)
    tare = row.needed_number("tare")
    dry = row.needed_number("tare_and_dry")
    _check_flask(row)
    with_water = _flask_and_water(row, water)
    if tare is None or dry is None:
        return None
    if dry <= tare:
        row.impossible("tare", "the pan is not lighter than the pan with dry soil in it. Check both.")
        return None
    solids = dry - tare
    row.put_number("dry_soil", solids, f"{plain(dry)} − {plain(tare)}", "9.12")
    _advise_on_mass(row, solids)
    if water is None or with_water is None:
        return None
    return flask.gravity_at_20(
        row, "pycnometer_water_soil", solids=solids, with_water=with_water, water=water, clause="10.2"
    )


def _flask_and_water(row: Row, water: Water | None) -> Decimal | None:
    if water is None:
        return None
    worked = flask.by_volume(row, water)
    if worked is None:
        return None
    mass, formula = worked
    row.put_number("pycnometer_and_water", mass, formula, "10.1")
    return mass


def _check_flask(row: Row) -> None:
    flask.check_same_balance(row, "9.1")
    calibrated = row.number("pycnometer_mass")
    today = row.number("pycnometer_check_mass")
    if calibrated is not None and today is not None and abs(today - calibrated) > MOST_DRIFT:
        row.sheet.deviation(
            "pycnometer-mass-drift",
            "9.1",
            row.field("pycnometer_check_mass"),
            f"{row.label}: the flask is {abs(today - calibrated):f} g off its calibrated mass, where {MOST_DRIFT} g is "
            "allowed.",
            "Clean and dry it, or calibrate it again.",
        )


def _advise_on_mass(row: Row, solids: Decimal) -> None:
    advised = ADVISED_MASS.get(row.sheet.text("classification"))
    volume = row.number("pycnometer_volume")
    if advised is None or volume is None:
        return
    for_small_flask, for_large_flask = advised
    if nominal_size(volume) == flask.SMALL_FLASK:
        mass, leeway = for_small_flask
    elif nominal_size(volume) == flask.LARGE_FLASK:
        mass, leeway = for_large_flask
    else:
        return
    if not within(solids, Decimal(mass - leeway), Decimal(mass + leeway)):
        message = f"{row.label} has {solids:f} g of dry soil, where {mass} ± {leeway} g is advised."
        row.sheet.note("specimen-mass", "Table 1", row.field("tare_and_dry"), message)


def _gravel(sheet: Sheet) -> Decimal | None:
    """Give the gravel's apparent specific gravity, corrected to 20 °C (10.4)."""
    if not sheet.given("coarse_specific_gravity", "coarse_temperature"):
        flask.note_missing_gravel(sheet, "coarse_specific_gravity", "1.1")
        return None
    sheet.needed_for_result("passing_no4")
    apparent = sheet.needed_number("coarse_specific_gravity")
    water = water_in(sheet, "coarse_temperature")
    if apparent is None or water is None:
        return None
    at_20 = equations.corrected_to_20(k=water.k, gravity=apparent)
    sheet.put_number("coarse_specific_gravity_20", at_20, f"{water.k} × {plain(apparent)}", "10.4")
    return at_20


def _check_soil(sheet: Sheet) -> None:
    group = sheet.text("classification")
    if group == "PT":
        message = "The method does not cover highly organic soil, which floats."
        sheet.deviation("soil-not-covered", "1.1.1", "classification", message, "Consider a gas pycnometer.")
    if sheet.text("procedure") == "B" and (group in NEED_METHOD_A or sheet.flag("tropical")):
        message = "The soil is organic, highly plastic, tropical or halloysitic, and was oven-dried first."
        sheet.deviation("wrong-procedure", "1.2.1", "procedure", message, "Use Method A.")


PAN = Tin("tin", "Pan number", filled_by="pycnometer_water_soil")
TRIALS = Table(
    "trials",
    "Trials",
    "Trial",
    (
        flask.flask_link(least=flask.SMALL_FLASK, clause="5.1"),
        *flask.FLASK_VALUES,
        Number("pycnometer_check_mass", "Dry flask on the test day", "g", "10", "1000", needed=True),
        Number("pycnometer_water_soil", "Flask, water and soil", "g", "30", "3500"),
        Number("temperature", "Test temperature", "°C", "1", "40"),
        Output("pycnometer_and_water", "Flask and water", "g", HUNDREDTH),
        PAN,
        Number("tare", "Pan", "g", "0", "5000"),
        Number("tare_and_dry", "Pan and dry soil", "g", "5", "5500"),
        replace(EARLIER_DRY, label="Pan and dry soil, earlier", low="5", high="5500"),
        FURTHER_LOSS,
        Output("dry_soil", "Dry soil", "g", HUNDREDTH),
        Output("specific_gravity_at_test", "Specific gravity at test temperature", "", THOUSANDTH),
        Output("k", "Temperature coefficient, K", "", Step("0.00001")),
        Output("specific_gravity", "Specific gravity at 20 °C", "", THOUSANDTH, key=True),
    ),
    count=2,
    most=6,
)
BALANCE = flask.WeighsFlasks(
    readability="0.01",
    masses=("trials.pycnometer_water_soil", "trials.tare_and_dry"),
    volumes="trials.pycnometer_volume",
)

D854_02 = Method(
    id="d854-02",
    name="Specific gravity",
    title="Specific gravity of soil solids",
    standard="ASTM D854-02",
    family=SOLIDS_GRAVITY,
    sections=(
        Section(
            "Soil and method",
            (
                TESTED_ON,
                Choice("procedure", "Method", {"A": "A: moist", "B": "B: oven-dried"}),
                CLASSIFICATION,
                flask.PASSING_NO4,
                flask.EXCLUDED,
                *flask.DEAIRING,
                Flag("tropical", "Tropical, or holds halloysite"),
            ),
        ),
        Section(
            "Equipment",
            (
                EquipmentLink("balance", "Balance", "balance", needed=True, requirement=BALANCE, clause="5.2"),
                flask.THERMOMETER,
                OVEN,
            ),
        ),
        Section("Trials", (TRIALS,)),
        Section(
            "Gravel retained on No. 4",
            (
                ResultLink(
                    "coarse_test",
                    "From C127 test",
                    {
                        COARSE_AGGREGATE.name: lambda test, own: {
                            "coarse_specific_gravity": test["relative_density_apparent"],
                            "coarse_temperature": test.get("water_temperature"),
                        }
                    },
                    preselected=True,
                ),
                Number(
                    "coarse_specific_gravity", "Apparent specific gravity of gravel", "", "1.2", "5", help="By C127"
                ),
                Number("coarse_temperature", "Water temperature for gravel", "°C", "1", "40"),
            ),
            folded=True,
        ),
        REMARKS,
    ),
    results=(
        Output("specific_gravity", "Specific gravity at 20 °C", "", HUNDREDTH, key=True, short="Gs"),
        Output(
            "average_specific_gravity", "Specific gravity with gravel", "", HUNDREDTH, key=True, short="with gravel"
        ),
        Output("coarse_specific_gravity_20", "Specific gravity of gravel at 20 °C", "", HUNDREDTH),
    ),
    sample_mass={"": "0.1"},
    compute=compute,
    precision=PRECISION,
)
