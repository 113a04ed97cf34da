"""A specimen's load record on the worksheet: its table, its strength, and the checks on how it was loaded."""

from decimal import Decimal

from standards.answer import ShownLog
from standards.lime import equations
from standards.lime.equations import AREA_CORRECTION
from standards.lime.loading import LOADING, PER_MEGAPASCAL, Curve, curve_of, stored_curve
from standards.rounding import HUNDREDTH, TENTH, Digits, beyond, plain, settled, within
from standards.sheet import Row

SLOWEST = Decimal("0.5")  # % a minute, 13.2
FASTEST = Decimal("2.0")  # % a minute, 13.2
MOST_OFF_SETTING = Decimal("0.2")  # of the rate that the frame was set to, 6.10
MOST_STRAIN_UNLOADED = Decimal("0.001")  # as a fraction at the first reading, which is our own limit
STRONGEST = Decimal(40)  # MPa, beyond any soil-lime


def read_curve(row: Row, height: Decimal) -> Curve | None:
    """Read the load record, whether it is typed on the sheet or stored apart, and report its faults."""
    sheet = row.sheet
    rows = row.log("loading")
    shape = row.text("failure_shape")
    try:
        if isinstance(rows, list):
            curve = curve_of(rows, sheet.units, height, shape)
        elif sheet.fetch_log:
            curve = stored_curve(sheet.fetch_log, rows, sheet.units, height, shape)
        else:
            raise LookupError
    except LookupError:
        sheet.error(
            "unknown-log",
            "",
            row.field("loading"),
            f"{row.label}: that load record is not stored here. Give its rows.",
        )
        return None
    for fault in curve.faults:
        field = f"{row.field('loading')}.{fault.place}.{fault.column}"
        sheet.error(fault.code, "", field, f"{sheet.method.label_of(field)}: {fault.advice}")
    if curve.count == 0:
        return None
    return curve


def show_curve(row: Row, curve: Curve, per_newton: Decimal) -> None:
    """Tabulate strain and stress (15.1.10). `per_newton` is the stress of 1 N, in the report's unit."""
    strain, stress = LOADING.outputs
    rows = [
        {
            "row": str(step.entry.place + 1),
            **step.entry.texts,
            "strain": row.sheet.shown(strain, 100 * step.strain).value,
            "stress": row.sheet.shown(stress, step.force * per_newton).value,
        }
        for step in curve.shown
    ]
    row.sheet.answer.logs[row.field("loading")] = ShownLog(count=curve.count, rows=rows)


def put_strength(row: Row, curve: Curve, area: Decimal) -> Decimal | None:
    """Give the highest stress up to 5 % strain (14.4), which need not be at the highest load.

    The area is A₀ in mm², and the strength is in the report's unit.
    """
    sheet = row.sheet
    shape = row.text("failure_shape")
    if curve.faults or not shape:
        return None
    if not curve.peak or curve.force_at_failure <= 0:
        row.impossible(
            "loading", "there is no load up to 5 % strain. Zero the gauge, and give compression as positive."
        )
        return None
    if curve.still_rising and not curve.reached_limit and not row.flag("failed_at_last_reading"):
        message = (
            f"{row.label} had not failed when its record ends. Add the later readings, or tick that it broke there."
        )
        sheet.error("no-failure", "13.4", row.field("loading"), message)
        return None
    megapascals = equations.stress(force=curve.force_at_failure, area=area)
    if megapascals > STRONGEST:
        message = f"{row.label} gives {Digits(3)(megapascals)} MPa. Check the unit of load."
        sheet.error("implausible-result", "", row.field("loading"), message)
        return None
    factor = PER_MEGAPASCAL.of(sheet.units)
    k = AREA_CORRECTION[shape]
    terms = [
        f"{plain(factor)} × {plain(step.entry.values['load'])} × (1 − {k} × {plain(step.strain)}) / {plain(area)}"
        for step in curve.peak
    ]
    if len(curve.peak) == 1:
        formula = terms[0]
        where = f"Reading {curve.peak[0].entry.place + 1}"
    else:
        formula = f"At 5 %, between {' and '.join(terms)}"
        where = "The limit"
    strength = factor * megapascals
    strain = curve.strain_at_failure
    row.put_number("strength", strength, formula, "14.4")
    row.put_number("strain_at_failure", 100 * strain, f"{where}: 100 × {plain(strain)}", "14.1")
    _check_loading(row, curve)
    return strength


def _check_loading(row: Row, curve: Curve) -> None:
    sheet = row.sheet
    first = curve.shown[0]
    if first.entry.values["load"] <= 0 and first.strain > MOST_STRAIN_UNLOADED:
        message = f"{row.label} starts at {TENTH(100 * first.strain)} % strain with no load. Zero the gauge at contact."
        sheet.deviation("gauge-not-zeroed", "13.2", row.field("loading"), message)
    if curve.rate is None:
        sheet.needed_to_submit("strain_rate")
        return
    row.put_number("strain_rate", curve.rate, "Strain up to failure, over the time that it took", "13.2")
    setting = sheet.number("strain_rate")
    if not within(curve.rate, SLOWEST, FASTEST):
        broken_limit = SLOWEST if curve.rate < SLOWEST else FASTEST
        shown = beyond(curve.rate, broken_limit, places=2)
        sheet.deviation(
            "strain-rate",
            "13.2",
            row.field("loading"),
            f"{row.label} was strained at {shown} %/min, outside 0.5 to 2.0.",
        )
    elif setting and settled(abs(curve.rate - setting)) > setting * MOST_OFF_SETTING:
        message = (
            f"{row.label} was strained at {HUNDREDTH(curve.rate)} %/min, over 20 % off the setting of {setting:f}."
        )
        sheet.deviation("rate-off-setting", "6.10", "strain_rate", message)
