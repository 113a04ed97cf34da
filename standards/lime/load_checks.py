"""What a specimen's load record says about how it was loaded, how it failed, and which loads may be slips."""

from decimal import Decimal
from statistics import mean, median

from standards.lime.equations import AREA_CORRECTION
from standards.lime.load_shape import Stray
from standards.lime.loading import STRESS_UNIT, Curve
from standards.lime.specimen_readings import FINAL_DIAMETERS
from standards.logs import Entry, rows_in_words
from standards.rounding import HUNDREDTH, TENTH, WHOLE, Digits, from_float
from standards.sheet import Row
from standards.slips import likeliest_meant
from standards.units import Quantity

# All these limits are our own.
NEAR_ITS_NEIGHBOURS = Decimal("0.1")  # of the expected load, for a value that would fit
LEAST_STRAIN_AT_FAILURE = Decimal("0.0015")  # as a fraction
UNCHANGED_DIAMETER = Decimal("0.1")  # mm, the last digit that 13.6 records
MOST_GROWTH_UNEXPLAINED = Decimal("0.02")  # of the diameter, beyond what the chosen shape gives
MOST_OUT_OF_ROUND = Decimal("0.05")  # of the diameter, between one taken after failure and the others
MOST_NARROWING = Decimal("0.02")  # of the diameter


def check_record(row: Row, curve: Curve, per_newton: Decimal) -> None:
    """These need only the record and the specimen's size. `per_newton` is the stress of 1 N, in the report's unit."""
    if curve.faults or not curve.peak:
        return
    for stray in curve.strays:
        _query_stray(row, curve, stray)
    if curve.first and curve.is_untared:
        _query_tare(row, curve.first)
    if not (curve.strays or curve.still_rising) and 0 < curve.strain_at_failure < LEAST_STRAIN_AT_FAILURE:
        _query_strain(row, curve)
    if curve.odd_time:
        _query_time(row, curve.odd_time)
    if curve.zero and not row.given("zero_row"):
        travel = f"{curve.zero.texts['deformation']} {row.sheet.units.of(Quantity.LENGTH).symbol}"
        statement = f"{row.label}: contact came at {travel}, in row {curve.zero.place + 1}. Strain counts from there."
        advice = "If the platen touched at another row, give that as the zero row."
        row.sheet.note("zero-at-contact", "13.2", row.field("loading"), statement, advice)
    if curve.two_peaks:
        _note_second_peak(row, curve, per_newton)


def _load_field(row: Row, place: int) -> str:
    return row.field(f"loading.{place}.load")


def _load_in_words(row: Row, entry: Entry) -> str:
    return f"{entry.texts['load']} {row.sheet.units.of(Quantity.FORCE).symbol}"


def _query_stray(row: Row, curve: Curve, stray: Stray) -> None:
    entry = next(step.entry for step in curve.shown if step.entry.place == stray.places[0])
    unit = row.sheet.units.of(Quantity.FORCE)
    expected = from_float(stray.expected) / unit.size
    side = "above" if stray.excess > 0 else "below"
    why = (
        f"{row.label}, {rows_in_words(stray.places)}: the load of {_load_in_words(row, entry)} is far {side} "
        f"the rows beside it, which suggest about {Digits(3)(expected)} {unit.symbol}."
    )

    def misfit(load: Decimal) -> Decimal | None:
        apart = abs(load - expected)
        return apart if apart <= NEAR_ITS_NEIGHBOURS * expected else None

    if not curve.is_logged and (meant := likeliest_meant(Decimal(entry.texts["load"]), misfit)):
        why += f" {meant:f} would fit."
    row.sheet.suspect(_load_field(row, entry.place), why, "Correct it, or name it under Rows left out, with a reason.")


def _query_tare(row: Row, first: Entry) -> None:
    why = (
        f"{row.label} shows {_load_in_words(row, first)} before it is deformed. "
        "If the load was not tared, every load is out by that much."
    )
    row.sheet.suspect(_load_field(row, first.place), why, "Check the frame's zero.")


def _query_strain(row: Row, curve: Curve) -> None:
    strain = HUNDREDTH(100 * curve.strain_at_failure)
    why = f"{row.label} failed at {strain} % strain, which is very little for soil-lime."
    row.sheet.suspect(row.field("loading"), why, "Check the unit of deformation.")


def _query_time(row: Row, entry: Entry) -> None:
    why = f"{row.label}, row {entry.place + 1}: the time of {entry.texts['time']} s is out of order."
    row.sheet.suspect(row.field(f"loading.{entry.place}.time"), why)


def _note_second_peak(row: Row, curve: Curve, per_newton: Decimal) -> None:
    first, trough, second = curve.two_peaks
    unit = STRESS_UNIT.of(row.sheet.units)
    statement = (
        f"{row.label} reached {Digits(3)(first.force * per_newton)} {unit} at {TENTH(100 * first.strain)} % strain, "
        f"lost {WHOLE(100 * (1 - trough.force / first.force))} % of that, and rose again to "
        f"{Digits(3)(second.force * per_newton)} {unit}. The strength is the higher of the two."
    )
    advice = ""
    if second.force > first.force:
        advice = f"If it had failed at the first, leave out the rows after row {trough.entry.place + 1}."
    row.sheet.note("second-peak", "3.2.2", row.field("loading"), statement, advice)


def check_failure_shape(row: Row, curve: Curve, diameter: Decimal) -> None:
    """14.2: the shape decides how the area is corrected, and the diameters after failure should bear it out."""
    after = {name: size for name in FINAL_DIAMETERS if (size := row.number(name)) is not None}
    shape = row.text("failure_shape")
    if not after or not shape or curve.faults or not curve.peak or _query_diameters(row, after, diameter):
        return
    growth = mean(after.values()) - diameter
    # At a constant volume, the diameter gains half of what the height loses.
    at_failure = AREA_CORRECTION[shape] * curve.strain_at_failure * diameter / 2
    at_the_end = max(step.strain for step in curve.plotted) * diameter / 2
    unexplained = MOST_GROWTH_UNEXPLAINED * diameter
    widened = f"{row.label} was {TENTH(100 * growth / diameter)} % wider after failure"
    if shape != "brittle" and growth <= UNCHANGED_DIAMETER < at_failure:
        statement = f"{row.label} was no wider after failure, yet its area is corrected for a {shape} shape."
        advice = "Choose Brittle if its diameter did not change."
    elif shape == "brittle" and growth > unexplained:
        statement = f"{widened}, yet its failure is recorded as brittle and its area is not corrected."
        advice = "Choose Cylindrical or Barrel if it bulged."
    elif shape == "cylindrical" and growth > at_the_end + unexplained:
        statement = f"{widened}, which is more than a cylinder would be at its strain."
        advice = "Choose Barrel if it bulged at mid-height."
    else:
        return
    row.sheet.note("shape-contradicted", "14.2.1", row.field("failure_shape"), statement, advice)


def _query_diameters(row: Row, after: dict[str, Decimal], diameter: Decimal) -> bool:
    """Query the diameter after failure that is likeliest to be a slip, and say whether there was one."""
    usual = median([*after.values(), diameter]) if len(after) < len(FINAL_DIAMETERS) else median(after.values())
    name = max(after, key=lambda name: abs(after[name] - usual))
    if len(after) > 1 and abs(after[name] - usual) > MOST_OUT_OF_ROUND * diameter:
        fault = "is unlike the others"
    elif mean(after.values()) < diameter * (1 - MOST_NARROWING):
        name = min(after, key=after.__getitem__)
        fault = "is less than the diameter before loading"
    else:
        return False
    row.sheet.suspect(row.field(name), f"{row.label}: the diameter after failure of {row.as_typed(name):f} {fault}.")
    return True
