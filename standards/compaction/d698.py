"""Laboratory compaction as ASTM D698-00a has it. Other editions and efforts are data for the same functions.

Clause      Subject                           Carried out by
1.3, 6      Method, mold and rammer           setup_checks.chosen_procedure
1.4         Whether oversize is corrected     oversize.check_oversize
1.5         A free-draining soil              free_draining.way_forward
3.2.1       The oversize fraction             gradation.weigh_fractions
10.2.1      Number and spacing of the points  _check_spacing
10.2.2      Standing time (Table 2)           _check_standing_time
10.4.9      Mass of soil in each tin          specimens.check_tins
11.1        The curve and its peak            peak.fit_curve, oversize.correct_peak
11.2, 11.5  Saturation (Eq 5)                 saturation.check_saturation
11.3, 11.4  Each point (Eq 1 to 4)            specimens.reduce_specimens
12.1.11     The plot                          plot.plot
            Likely slips                      suspect_points, suspect_tins, suspect_setup

The formulas themselves are in `equations`.
"""

from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import pairwise

from standards.calibrations.mold_limits import D698_MOLDS
from standards.calibrations.rammer_limits import D698_RAMMERS
from standards.common_readings import CLASSIFICATION, REMARKS, TESTED_ON
from standards.compaction import free_draining, oversize, readings, suspect_setup
from standards.compaction.edition import NO_4, THREE_EIGHTHS, THREE_QUARTERS, Edition, Procedure
from standards.compaction.fits import Point
from standards.compaction.peak import Fitted, fit_curve
from standards.compaction.plot import plot
from standards.compaction.saturation import check_saturation
from standards.compaction.sensitivity import analyse
from standards.compaction.setup_checks import chosen_procedure
from standards.compaction.specimens import check_tins, reduce_specimens
from standards.compaction.suspect_points import doubt_points
from standards.declaration import BySystem, Choice, Flag, Method, Number, Reading, Section
from standards.families import COMPACTION
from standards.precision import Precision
from standards.rounding import TENTH, beyond, settled
from standards.sheet import Sheet

LEAST_POINTS = 4  # water contents, 10.2.1
LEAST_EACH_SIDE = 2  # points dry of optimum, and as many wet of it, 10.2.1
LARGEST_STEP = Decimal(4)  # % of water between neighbouring points, 10.2.1
# The fit's optimum carries twelve digits, so a point that it lands on is on neither side.
AT_OPTIMUM = Decimal("1e-9")  # % of water
STANDING_HOURS = {"GW": 0, "GP": 0, "SW": 0, "SP": 0, "GM": 3, "SM": 3}  # h, Table 2
FREE_DRAINING = free_draining.FREE_DRAINING
LEAST_WET_IF_FREE_DRAINING = 1  # point, by AASHTO, since such a soil sheds any more water
OTHER_SOILS_HOURS = 16  # h, Table 2
TIN_MASS = Decimal(450)  # g: 10.4.9 asks for about 500, which we take as within a tenth

# Table 3, in lbf/ft³ and %: single-operator, then multilaboratory.
PRECISION = Precision(
    "D698 Table 3",
    {
        "max_dry_unit_weight": {"CH": ("1.3", "3.9"), "CL": ("1.2", "2.3"), "ML": ("1.3", "1.6")},
        "optimum_water_content": {"CH": ("0.7", "1.8"), "CL": ("0.9", "1.5"), "ML": ("0.9", "1.3")},
    },
)


def compute(edition: Edition, sheet: Sheet) -> None:
    procedure = chosen_procedure(sheet, edition)
    if procedure:
        oversize.check_oversize(sheet, procedure, edition)
    specimens = reduce_specimens(sheet, edition)
    readable = not sheet.has_errors
    fitted = fit_curve(sheet, edition, specimens)
    if readable:
        _check_spacing(sheet, edition, fitted)
    check_saturation(sheet, edition, specimens, fitted)
    if edition.goes_by_soil_group:
        _check_standing_time(sheet)
    if procedure:
        check_tins(sheet, edition, procedure)
        if fitted.peak:
            oversize.correct_peak(sheet, edition, procedure, fitted.peak)
    sheet.answer.chart = plot(sheet, edition, specimens, fitted)
    doubt_points(sheet, edition, fitted.used)
    suspect_setup.doubt_specific_gravity(sheet)
    suspect_setup.note_low_saturation(sheet, edition, fitted)
    suspect_setup.doubt_oversize(sheet, fitted)
    suspect_setup.doubt_water_as_received(sheet, fitted)


def _check_spacing(sheet: Sheet, edition: Edition, fitted: Fitted) -> None:
    """10.2.1 asks for enough points, close together, on both sides of optimum. Repeats count as one point."""
    least_wet = LEAST_WET_IF_FREE_DRAINING if _drains_freely(sheet, edition) else LEAST_EACH_SIDE
    least = LEAST_POINTS - (LEAST_EACH_SIDE - least_wet)
    count = len(fitted.merged)
    if count < least:
        message = f"The curve needs {least} water contents or more, and has {count}."
        sheet.deviation("too-few-points", "10.2.1", "points", message, "Compact another specimen.")
    if fitted.peak:
        _check_sides(sheet, fitted.merged, fitted.peak.water_content, least_wet)
    for drier, wetter in pairwise(sorted(fitted.used, key=lambda specimen: specimen.point)):
        step = settled(wetter.point.water_content - drier.point.water_content)
        if edition.as_judged(step, LARGEST_STEP) > LARGEST_STEP:
            message = (
                f"Points {drier.row.position} and {wetter.row.position} are {beyond(step, LARGEST_STEP)} % "
                f"apart in water content, which is over {LARGEST_STEP} %."
            )
            sheet.deviation("water-step-too-large", "10.2.1", "points", message, "Compact a specimen between them.")


def _drains_freely(sheet: Sheet, edition: Edition) -> bool:
    if edition.goes_by_soil_group:
        return False
    return free_draining.is_said_to_drain(sheet)


def _check_sides(sheet: Sheet, points: list[Point], optimum: Decimal, least_wet: int) -> None:
    dry = sum(optimum - point.water_content > AT_OPTIMUM for point in points)
    wet = sum(point.water_content - optimum > AT_OPTIMUM for point in points)
    sides = f"{dry} dry and {wet} wet of optimum"
    if dry >= LEAST_EACH_SIDE and wet >= least_wet:
        sheet.passed("10.2.1", f"Points: {sides}")
        return
    needs = f"each side needs {LEAST_EACH_SIDE}"
    if least_wet < LEAST_EACH_SIDE:
        needs = f"a free-draining soil needs {LEAST_EACH_SIDE} and {least_wet}"
    further = "drier" if dry - LEAST_EACH_SIDE < wet - least_wet else "wetter"
    message = f"The points lie {sides}, and {needs}."
    sheet.deviation("too-few-points-each-side", "10.2.1", "points", message, f"Compact a {further} specimen.")


def _check_standing_time(sheet: Sheet) -> None:
    """10.2.2 lets a wetted soil stand for a time that depends on its group."""
    group = sheet.text("classification")
    hours = sheet.number("standing_time")
    least = STANDING_HOURS.get(group, OTHER_SOILS_HOURS)
    if least:
        sheet.needed_to_submit("standing_time")
    if not (group and least) or hours is None:
        return
    if hours < least:
        message = f"A {group} soil stands for {least} h after water is mixed in, and this stood for {hours:f} h."
        sheet.deviation("standing-time-too-short", "10.2.2", "standing_time", message)
    else:
        sheet.passed("10.2.2", f"Stood for at least {least} h")


def declare(edition: Edition, *, id: str, name: str, title: str, standard: str) -> Method:
    procedures = {letter: f"{letter}: passing {each.sieve.name}" for letter, each in edition.procedures.items()}
    coarser = ("procedure", *edition.letters_on(THREE_EIGHTHS, THREE_QUARTERS))
    setup: tuple[Reading, ...] = (
        TESTED_ON,
        Choice("procedure", "Method", procedures),
        Choice("preparation", "Preparation", {"moist": "Moist", "dry": "Dry"}, needed=True),
        replace(CLASSIFICATION, needed=edition.goes_by_soil_group),
        readings.retained_on(NO_4),
        *(
            readings.retained_on(sieve, coarser)
            for sieve in (THREE_EIGHTHS, THREE_QUARTERS)
            if edition.letters_on(sieve)
        ),
        Number("standing_time", "Standing time", "h", "0", "720"),
        *readings.specific_gravity(needed=edition.goes_by_soil_group, fine=edition.letters_on(NO_4), preselected=True),
        Number("as_received_water_content", "Water as received", "%", "0", "300"),
    )
    beside_points: tuple[Reading, ...] = ()
    if edition.goes_by_soil_group:
        beside_points = (Flag("free_draining", "Water drained from the mold", rare=True),)
    else:
        setup += (Flag("free_draining", "The soil drains freely"),)
    return Method(
        id=id,
        name=name,
        title=title,
        standard=standard,
        family=COMPACTION,
        traits={"effort": edition.effort},
        sections=(
            Section("Soil and method", setup),
            *readings.equipment_and_points(edition, *beside_points),
            oversize.OVERSIZE,
            REMARKS,
            readings.CURVE,
        ),
        results=(*readings.peak_results(edition), *oversize.corrected_results(edition)),
        compute=partial(compute, edition),
        analyse=partial(analyse, edition),
        precision=PRECISION,
        sample_mass={"A": "23", "B": "23", "C": "45"},  # kg, 8.1
    )


EDITION_00A = Edition(
    procedures={
        "A": Procedure(
            sieve=NO_4,
            most_retained=Decimal(20),
            mold="4in",
            blows=25,
            least_tin_mass=TIN_MASS,
            clause="1.3.1",
            tin_clause="10.4.9",
        ),
        "B": Procedure(
            sieve=THREE_EIGHTHS,
            most_retained=Decimal(20),
            mold="4in",
            blows=25,
            least_tin_mass=TIN_MASS,
            clause="1.3.2",
            tin_clause="10.4.9",
        ),
        "C": Procedure(
            sieve=THREE_QUARTERS,
            most_retained=Decimal(30),
            mold="6in",
            blows=56,
            least_tin_mass=TIN_MASS,
            clause="1.3.3",
            tin_clause="10.4.9",
        ),
    },
    layers=3,
    molds=D698_MOLDS,
    rammers=D698_RAMMERS,
    most_specimens=1000,
    calibration_clause="7.1",
    unit_weight_factor=BySystem(inch_pound=Decimal("62.43"), si=Decimal("9.807")),
    optimum_rounding=TENTH,
    maximum_rounding=readings.POINT_ROUNDING,
    density_clause="11.4",
    water_clause="11.3",
    curve_clause="11.1",
    sector_clause="6.2.2.1",
)
D698_00A = declare(
    EDITION_00A,
    id="d698-00a",
    name="Standard Proctor",
    title="Laboratory compaction, standard effort",
    standard="ASTM D698-00a",
)
