"""Moisture-density relations of soil-cement: ASTM D558, 2011 and 2003.

Clause         Subject                        Carried out by
1.2, 5         Method, mold and rammer        setup_checks.chosen_procedure
7.1.2, 8.1.4   Masses for the batch           cement_batch.plan_batch
7.2.1, 7.2.3   Cement and standing time       _check_mixture
7.2.7, 8.2.4   Mass of soil in each tin       specimens.check_tins
7.2.9, 7.2.10  Steps of water, and their end  _check_series
9.2, 9.3       Each point (Eq 1 to 4)         specimens.reduce_specimens
10.1 to 10.3   The curve and its peak         peak.fit_curve, plot.plot

The formulas themselves are in `equations`. D558 has no saturation line, so that check is D698's.
"""

from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import pairwise

from standards.answer import Analysis
from standards.calibrations.mold_limits import D558_MOLDS
from standards.calibrations.rammer_limits import D558_03_RAMMERS, D558_11_RAMMERS
from standards.common_readings import CLASSIFICATION, REMARKS, TESTED_ON
from standards.compaction import cement_batch, equations, readings, suspect_setup
from standards.compaction.edition import NO_4, THREE_QUARTERS, Edition, Procedure
from standards.compaction.peak import Fitted, fit_curve
from standards.compaction.plot import plot
from standards.compaction.saturation import check_saturation
from standards.compaction.sensitivity import analyse
from standards.compaction.setup_checks import chosen_procedure
from standards.compaction.specimens import check_tins, reduce_specimens
from standards.compaction.suspect_points import doubt_points
from standards.declaration import BySystem, Choice, Method, Number, Output, Section
from standards.families import COMPACTION
from standards.rounding import EXACT, TENTH, Step, settled, within
from standards.sheet import Sheet

SHORTEST_ABSORPTION = Decimal(5)  # min, 7.2.3
LONGEST_ABSORPTION = Decimal(10)  # min, 7.2.3
WIDE_STEP = Decimal(3)  # % of water between points: our own threshold, since 7.2.9 aims at 1 or 2
CEMENTS = {
    **{kind: f"C150 Type {kind}" for kind in ("I", "II", "I/II", "III", "IV", "V")},
    **{kind: f"C595 Type {kind}" for kind in ("IL", "IP", "IS", "IT")},
    "other": "Other",
}
HOW_TREATED = {
    "replace": "replaced by an equal mass of gravel passing ¾ in., as the text of 8.1.4 directs",
    "scalp": "scalped, with the other fractions scaled up, as in the table of D558-11 8.1.4",
}


def compute(edition: Edition, sheet: Sheet) -> None:
    cement_batch.excuse_plan(sheet)
    procedure = chosen_procedure(sheet, edition)
    if procedure:
        cement_batch.plan_batch(sheet, procedure.least_tin_mass)
        _check_mixture(sheet)
    specimens = reduce_specimens(sheet, edition)
    readable = not sheet.has_errors
    fitted = fit_curve(sheet, edition, specimens)
    if readable:
        _check_series(sheet, fitted)
    check_saturation(sheet, edition, specimens, fitted)
    if procedure:
        check_tins(sheet, edition, procedure)
    cement = sheet.number("cement_content")
    if cement is not None:
        sheet.put_number("cement_content", cement, "As batched, by dry mass of soil", "7.2.1")
    sheet.answer.chart = plot(sheet, edition, specimens, fitted)
    doubt_points(sheet, edition, fitted.used)
    suspect_setup.doubt_specific_gravity(sheet)
    suspect_setup.doubt_cement(sheet)


def _analyse(edition: Edition, sheet: Sheet) -> Analysis | None:
    cement_batch.excuse_plan(sheet)
    return analyse(edition, sheet)


def _check_mixture(sheet: Sheet) -> None:
    sheet.needed_to_submit("retained_no4")
    if sheet.text("procedure") == "B":
        if sheet.number("retained_no4") == 0:
            sheet.deviation(
                "wrong-procedure",
                "1.2",
                "procedure",
                "Method B was used, although all of the soil passes No. 4.",
                "Use Method A.",
            )
        oversize = sheet.number("retained_3_4")
        how = HOW_TREATED.get(sheet.text("oversize_treatment"))
        if oversize and how:
            sheet.remark("Oversize", f"{oversize:f} % on ¾ in., {how}")
    if sheet.text("cement_type") == "other":
        message = "The cement is to neither C150 nor C595."
        sheet.deviation("cement-not-specified", "7.2.1", "cement_type", message, "Say what it is.")
    is_clayey = "C" in sheet.text("classification")
    if is_clayey:
        sheet.needed_to_submit("absorption_time")
    minutes = sheet.number("absorption_time")
    # Where the group is not given, a mixture that was left to stand at all is taken to be clayey.
    must_stand = is_clayey or (not sheet.given("classification") and bool(minutes))
    if must_stand and minutes is not None and not within(minutes, SHORTEST_ABSORPTION, LONGEST_ABSORPTION):
        message = (
            f"A clayey mixture stands for {SHORTEST_ABSORPTION} to {LONGEST_ABSORPTION} min, "
            f"and this stood for {minutes:f} min."
        )
        sheet.deviation("absorption-time", "7.2.3", "absorption_time", message)


def _check_series(sheet: Sheet, fitted: Fitted) -> None:
    """Water is added in steps of one or two percent (7.2.9) until the moist mass stops rising (7.2.10)."""
    moist = [settled(equations.moist_density_from_dry(point.density, point.water_content)) for point in fitted.merged]
    if len(moist) > 1 and moist[-1] > moist[-2]:
        message = "The moist mass was still rising at the wettest point."
        sheet.deviation("series-incomplete", "7.2.10", "points", message, "Add water, and compact another specimen.")
    elif len(moist) > 1:
        sheet.passed("7.2.10", "The moist mass had stopped rising")
    steps = [wetter.water_content - drier.water_content for drier, wetter in pairwise(fitted.merged)]
    if steps and max(steps) >= WIDE_STEP:
        message = f"Two points are {TENTH(max(steps))} % apart in water content."
        sheet.note("water-step-wide", "7.2.9", "points", message, "Aim for steps of 1 or 2 %.")


def declare(edition: Edition, year: str) -> Method:
    mixture = (
        TESTED_ON,
        Choice("procedure", "Method", {"A": "A: passing No. 4", "B": "B: passing ¾ in."}),
        Choice("cement_type", "Cement", CEMENTS, needed=True),
        Number("cement_content", "Cement content", "%", "0", "40", needed=True, printed=False, help="Of the dry soil"),
        replace(CLASSIFICATION, needed=False),
        readings.retained_on(NO_4),
        readings.retained_on(THREE_QUARTERS, cement_batch.FOR_B),
        cement_batch.OVERSIZE_TREATMENT,
        Number("absorption_time", "Standing time", "min", "0", "240", help="For a clayey soil"),
    )
    return Method(
        id=f"d558-{year}",
        name="Soil-cement compaction",
        title="Moisture-density relation of soil-cement",
        standard=f"ASTM D558-{year}",
        family=COMPACTION,
        traits={"effort": edition.effort},
        sections=(
            Section("Mixture and method", mixture),
            cement_batch.PLANNER,
            *readings.equipment_and_points(edition),
            Section("Saturation line", readings.specific_gravity(needed=False), folded=True),
            REMARKS,
            readings.CURVE,
        ),
        results=(
            *readings.peak_results(edition),
            Output("cement_content", "Cement content", "%", EXACT, key=True, short="cement", role="additive"),
        ),
        sample_mass={"A": "2.7", "B": "5"},  # kg, 7.1.2 and 8.1.4
        compute=partial(compute, edition),
        analyse=partial(_analyse, edition),
    )


_2011 = Edition(
    procedures={
        "A": Procedure(
            sieve=NO_4,
            most_retained=Decimal(0),
            mold="4in",
            blows=25,
            least_tin_mass=Decimal(100),
            clause="1.2",
            tin_clause="7.2.7",
        ),
        "B": Procedure(
            sieve=THREE_QUARTERS,
            most_retained=Decimal(30),
            mold="4in",
            blows=25,
            least_tin_mass=Decimal(500),
            clause="1.2",
            tin_clause="8.2.4",
        ),
    },
    layers=3,
    molds=D558_MOLDS,
    rammers=D558_11_RAMMERS,
    most_specimens=1000,
    calibration_clause="6.1",
    unit_weight_factor=BySystem(inch_pound=Decimal("62.428"), si=Decimal("9.81")),
    optimum_rounding=Step("0.5"),
    maximum_rounding=BySystem(inch_pound=Step("0.5"), si=TENTH),
    density_clause="9.3",
    water_clause="9.2",
    curve_clause="10.1",
    sector_clause="5.2.3",
    paper_scale=True,
)
# Eq 4 of the 2003 edition misprints 9.087 for 9.807.
_2003 = replace(
    _2011,
    rammers=D558_03_RAMMERS,
    most_specimens=500,
    sector_clause="",
    unit_weight_factor=BySystem(inch_pound=Decimal("62.43"), si=Decimal("9.807")),
)

D558_11 = declare(_2011, year="11")
D558_03 = declare(_2003, year="03")
