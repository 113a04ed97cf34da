"""A specimen's load record on the worksheet: its table, its strength, and the checks on how it was loaded."""

from decimal import Decimal

from standards.answer import ShownLog
from standards.lime import equations, report_units
from standards.lime.equations import AREA_CORRECTION
from standards.lime.load_edits import edits_of, state_edits
from standards.lime.loading import LOADING, PER_MEGAPASCAL, Curve, curve_of, stored_curve
from standards.rounding import HUNDREDTH, TENTH, Digits, plain, settled, within
from standards.sheet import Row

SLOWEST = Decimal("0.5")  # % a minute, 13.2
FASTEST = Decimal("2.0")  # % a minute, 13.2
MOST_OFF_SETTING = Decimal("0.2")  # of the rate that the frame was set to, 6.10
MOST_STRAIN_UNLOADED = Decimal("0.001")  # as a fraction at the first reading, which is our own limit
LEFT_OUT = "left out"  # in place of a row's stress
BEFORE_CONTACT = "no contact"
STRONGEST = Decimal(40)  # MPa, beyond any soil-lime


def read_curve(row: Row, height: Decimal) -> Curve | None:
    """Read the load record, whether it is typed on the sheet or stored apart, and report its faults."""
    sheet = row.sheet
    rows = row.log("loading")
    shape = row.text("failure_shape")
    edits = edits_of(row)
    try:
        if isinstance(rows, list):
            curve = curve_of(rows, sheet.units, height, shape, edits)
        elif sheet.fetch_log:
            curve = stored_curve(sheet.fetch_log, rows, sheet.units, height, shape, edits)
        else:
            raise LookupError
    except LookupError:
        sheet.error(
            "unknown-log",
            "",
            row.field("loading"),
            f"{row.label}: that load record is not stored here.",
            "Give its rows.",
        )
        return None
    for fault in curve.faults:
        field = f"{row.field('loading')}.{fault.place}.{fault.column}"
        sheet.error(fault.code, "", field, f"{sheet.method.label_of(field)}: {fault.advice}")
    if curve.count == 0:
        return None
    state_edits(row, edits, curve)
    if curve.first is None:
        return None
    return curve


def show_curve(row: Row, curve: Curve, per_newton: Decimal) -> None:
    """Tabulate strain and stress (15.1.10). `per_newton` is the stress of 1 N, in the report's unit."""
    strain, stress = LOADING.outputs
    rows = {entry.place: {**entry.texts, "strain": "", "stress": LEFT_OUT} for entry in curve.left_out}
    for step in curve.shown:
        computed = {"strain": "", "stress": BEFORE_CONTACT}
        if curve.zero is None or step.entry.place >= curve.zero.place:
            computed["strain"] = row.sheet.shown(strain, 100 * step.strain).value
            computed["stress"] = row.sheet.shown(stress, step.force * per_newton).value
        rows[step.entry.place] = step.entry.texts | computed
    in_order = [{"row": str(place + 1), **rows[place]} for place in sorted(rows)]
    row.sheet.answer.logs[row.field("loading")] = ShownLog(count=curve.count, rows=in_order)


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
        message = f"{row.label} had not failed when its record ends."
        advice = "Add the later readings, or tick that it broke there."
        sheet.error("no-failure", "13.4", row.field("loading"), message, advice)
        return None
    megapascals = equations.stress(force=curve.force_at_failure, area=area)
    if megapascals > STRONGEST:
        message = f"{row.label} gives {Digits(3)(megapascals)} MPa."
        sheet.error("implausible-result", "", row.field("loading"), message, "Check the unit of load.")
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
    if len(curve.peak) == 1:
        report_units.put_load(row, curve.peak[0].entry.values["load"])
    return strength


def is_allowed_rate(rate: Decimal) -> bool:
    """13.2: a rate in %/min is rounded to its limits' last digit before it is judged."""
    return within(Decimal(TENTH(rate)), SLOWEST, FASTEST)


def check_loading(row: Row, curve: Curve, height: Decimal) -> None:
    """13.2: the gauge is zeroed at contact, and the specimen is strained at a steady rate. The height is in mm."""
    sheet = row.sheet
    if curve.faults or not curve.peak or curve.first is None:
        return
    at_start = equations.axial_strain(deformation=curve.first.values["deformation"], height=height)
    is_first_row = not curve.left_out or curve.left_out[0].place > curve.first.place
    if is_first_row and curve.first.values["load"] <= 0 and at_start > MOST_STRAIN_UNLOADED:
        message = f"{row.label}: the gauge showed {TENTH(100 * at_start)} % strain before there was any load."
        sheet.deviation("gauge-not-zeroed", "13.2", row.field("loading"), message, "Zero the gauge at contact.")
    if curve.rate is None:
        sheet.needed_to_submit("strain_rate")
        return
    formula = "Strain from contact to failure, over the time in which the platen moved"
    row.put_number("strain_rate", curve.rate, formula, "13.2")
    setting = sheet.number("strain_rate")
    strained = f"{row.label} was strained at {HUNDREDTH(curve.rate)} %/min"
    if not is_allowed_rate(curve.rate):
        sheet.deviation("strain-rate", "13.2", row.field("loading"), f"{strained}, outside 0.5 to 2.0.")
    elif setting and _is_off_setting(curve.rate, setting):
        message = f"{strained}, over 20 % off the setting of {setting:f}."
        sheet.deviation("rate-off-setting", "6.10", "strain_rate", message)


def _is_off_setting(rate: Decimal, setting: Decimal) -> bool:
    """Rounding may excuse a rate, but never faults one."""
    apart = min(abs(rate - setting), abs(Decimal(TENTH(rate)) - setting))
    return settled(apart) > setting * MOST_OFF_SETTING
