"""What the standards ask of ovens, thermometers, load frames and deformation gauges, whatever the lab's tolerance.

D698 6.5, D558 5.5, D854 5.3, C127 6.5   An oven holds 110 ± 5 °C                     _oven
D698 A1.2.1.4, D854 5.4                  A thermometer's divisions                    _thermometer, ReadsToATenth
D5102 6.10.1                             A load frame is good to 0.25 % of its range  _load_frame
D5102 6.10.1                             Its range and divisions suit the loads       SuitsTheLoads
D5102 6.11                               A gauge's divisions and its travel           _gauge, TravelsFarEnough

The texts give thermometers and gauges a division and no accuracy. That the error may be no more than the coarsest
division that they allow is our own limit.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from standards.calibrations.fitness import number
from standards.declaration import EquipmentLink, Method, Requirement
from standards.faults import Fault
from standards.rounding import plain, settled
from standards.sheet import Sheet
from standards.units import INCH, POUND_FORCE

DRYING_TEMPERATURE = Decimal(110)  # °C, D698 6.5
OVEN_EITHER_WAY = Decimal(5)  # °C, D698 6.5
THERMOMETER_DIVISION = Decimal("0.5")  # °C, D698 A1.2.1.4
FINE_THERMOMETER_DIVISION = Decimal("0.1")  # °C, D854 5.4
WARMEST_WATER = Decimal(57)  # °C, the top of the thermometer's range in D854 5.4
FRAME_ACCURACY = Decimal("0.25")  # % of the full range, D5102 6.10.1
FEWEST_DIVISIONS = 100  # in a load that is read to three significant digits, D5102 6.10.1
GAUGE_DIVISION = Decimal("0.001") * INCH  # mm: the coarser of 0.02 mm and 0.001 in., D5102 6.11
GAUGE_TRAVEL = Decimal(6)  # % of the specimen's height, D5102 6.11
# These are our own limits.
OTHER_SETTING = Decimal(10)  # °C from the drying temperature, from which an oven is taken to have been set otherwise
LARGEST_FRAME = Decimal(500_000)  # N, the most that a frame's range is taken to be when nothing shows it

# In a strength test's `measured`, the least and the greatest of its loads at failure, in N.
LEAST_LOAD = "least_load"
GREATEST_LOAD = "greatest_load"


class Scale(NamedTuple):
    """A unit of a check. The base units are °C, mm and N."""

    size: Decimal
    zero: Decimal = Decimal(0)  # what it shows at zero of the base unit


TEMPERATURES = {"°C": Scale(Decimal(1)), "°F": Scale(Decimal(5) / 9, zero=Decimal(32))}
LENGTHS = {"mm": Scale(Decimal(1)), "µm": Scale(Decimal("0.001")), "in.": Scale(INCH)}
FORCES = {"N": Scale(Decimal(1)), "kN": Scale(Decimal(1000)), "lbf": Scale(POUND_FORCE)}
SCALES = TEMPERATURES | LENGTHS | FORCES
UNITS_OF_KIND: dict[str, tuple[str, ...]] = {
    "oven": tuple(TEMPERATURES),
    "thermometer": tuple(TEMPERATURES),
    "caliper": tuple(LENGTHS),
    "sieve": tuple(LENGTHS),
    "load-frame": tuple(FORCES),
    "gauge": tuple(LENGTHS),
    "nuclear-gauge": ("kg/m³", "lb/ft³"),
}


class Comparison(NamedTuple):
    field: str
    reference: Decimal
    indicated: Decimal

    @property
    def error(self) -> Decimal:
        return abs(self.indicated - self.reference)


@dataclass(frozen=True, kw_only=True)
class Instrument:
    """What a check or a certificate found, in its own unit. A certificate has no comparisons."""

    unit: str
    largest_error: Decimal
    comparisons: Sequence[Comparison] = ()
    readability: Decimal | None = None
    full_range: Decimal | None = None

    def step_in_base(self, step: Decimal) -> Decimal:
        """Convert a difference, such as an error or a division."""
        return settled(step * SCALES[self.unit].size)

    def in_base(self, value: Decimal) -> Decimal:
        return self.step_in_base(value - SCALES[self.unit].zero)

    def written(self, value: Decimal) -> str:
        return f"{plain(value)} {self.unit}"


class Breach(NamedTuple):
    field: str
    sentence: str


class InstrumentLimit(NamedTuple):
    clause: str
    text: str  # the limit, as a record prints it
    breaches: Callable[[Instrument], Iterator[Breach]]


def _errors_over(found: Instrument, comparisons: Sequence[Comparison], most: Decimal) -> Iterator[Breach]:
    """`most` is in the base unit."""
    if not found.comparisons and found.step_in_base(found.largest_error) > most:
        yield Breach("largest_error", f"its largest error is {found.written(found.largest_error)}")
    for each in comparisons:
        if found.step_in_base(each.error) > most:
            yield Breach(each.field, f"it is out by {found.written(each.error)} at {found.written(each.reference)}")


def _coarser_than(found: Instrument, division: Decimal) -> Iterator[Breach]:
    if found.readability is not None and found.step_in_base(found.readability) > division:
        yield Breach("readability", f"it reads to {found.written(found.readability)}")


def _oven(found: Instrument) -> Iterator[Breach]:
    """Labs differ in which column holds the setting, so both are held to the drying temperature."""
    drying = []
    steady = []
    for each in found.comparisons:
        away = {value: abs(found.in_base(value) - DRYING_TEMPERATURE) for value in (each.reference, each.indicated)}
        if min(away.values()) > OVEN_EITHER_WAY and max(away.values()) >= OTHER_SETTING:
            continue
        drying.append(each)
        furthest = max(away, key=away.__getitem__)
        if away[furthest] > OVEN_EITHER_WAY:
            yield Breach(each.field, f"it was at {found.written(furthest)}")
        else:
            steady.append(each)
    if found.comparisons and not drying:
        yield Breach("comparisons", "no comparison found it at that temperature")
    yield from _errors_over(found, steady, OVEN_EITHER_WAY)


def _thermometer(found: Instrument) -> Iterator[Breach]:
    """An error at an oven's heat does not count against one that was also checked where water is measured."""
    in_water = [each for each in found.comparisons if found.in_base(each.reference) <= WARMEST_WATER]
    yield from _errors_over(found, in_water or found.comparisons, THERMOMETER_DIVISION)
    yield from _coarser_than(found, THERMOMETER_DIVISION)


def _load_frame(found: Instrument) -> Iterator[Breach]:
    """Where the full range is not given, it is taken to be the highest load that was checked."""
    highest = max((each.reference for each in found.comparisons), default=None)
    full_range = found.full_range or highest or LARGEST_FRAME / SCALES[found.unit].size
    allowed = (full_range * FRAME_ACCURACY / 100).normalize()
    basis = f"where a range of {found.written(full_range)} allows {found.written(allowed)}"
    if not (found.full_range or highest):
        basis = "which is too much for any frame that tests soil"
    for breach in _errors_over(found, found.comparisons, found.step_in_base(allowed)):
        yield Breach(breach.field, f"{breach.sentence}, {basis}")


def _gauge(found: Instrument) -> Iterator[Breach]:
    yield from _errors_over(found, found.comparisons, GAUGE_DIVISION)
    yield from _coarser_than(found, GAUGE_DIVISION)


LIMITS = {
    "oven": InstrumentLimit("D698 6.5, D558 5.5, D854 5.3, C127 6.5", "110 ± 5 °C (230 ± 9 °F)", _oven),
    "thermometer": InstrumentLimit(
        "D698 A1.2.1.4", "0.5 °C (0.9 °F) for its divisions, and so for its error", _thermometer
    ),
    "load-frame": InstrumentLimit("D5102 6.10.1", "0.25 % of its full range for its error", _load_frame),
    "gauge": InstrumentLimit("D5102 6.11", "0.001 in. (0.0254 mm) for its divisions, and so for its error", _gauge),
}


@dataclass(frozen=True)
class ReadsToATenth:
    """D854 5.4 asks more of a thermometer than D698 does."""

    def faults(self, measured: Mapping[str, str], sheet: object = None) -> list[str]:
        readability = number(measured, "readability")
        if readability is None or readability <= FINE_THERMOMETER_DIVISION:
            return []
        sentence = f"it reads to {plain(readability, 2)} °C, where D854 5.4 needs {FINE_THERMOMETER_DIVISION} °C"
        return [Fault("readability", sentence)]


@dataclass(frozen=True)
class TravelsFarEnough:
    """D5102 6.11 asks that the gauge can follow the tallest specimen to 6 % strain."""

    def faults(self, measured: Mapping[str, str], sheet: Sheet) -> list[str]:
        travel = number(measured, "full_range")
        needed = max(sheet.numbers_at("specimens.height"), default=Decimal(0)) * GAUGE_TRAVEL / 100
        if travel is None or travel >= settled(needed):
            return []
        sentence = f"it travels {plain(travel, 4)} mm, where {GAUGE_TRAVEL} % strain takes {plain(needed, 4)} mm"
        return [Fault("travel", sentence)]


@dataclass(frozen=True)
class SuitsTheLoads:
    """D5102 6.10 asks that the frame can break each specimen, and shows three significant digits when it does."""

    def faults(self, measured: Mapping[str, str], sheet: Sheet) -> list[str]:
        faults: list[str] = []
        capacity = number(measured, "full_range")
        greatest = number(sheet.answer.measured, GREATEST_LOAD)
        if capacity and greatest and settled(greatest) > capacity:
            sentence = f"its range is {plain(capacity, 5)} N, and a specimen failed at {plain(greatest, 5)} N"
            faults.append(Fault("capacity", sentence))
        division = number(measured, "readability")
        least = number(sheet.answer.measured, LEAST_LOAD)
        if division and least and settled(least / division) < FEWEST_DIVISIONS:
            sentence = (
                f"it reads to {plain(division, 3)} N, which is under three significant digits of {plain(least, 4)} N"
            )
            faults.append(Fault("readability", sentence))
        return faults


_BY_METHOD_AND_KIND: dict[tuple[str, str], Requirement] = {
    ("d854-02", "thermometer"): ReadsToATenth(),
    ("pycnometer-calibration", "thermometer"): ReadsToATenth(),
    ("d5102-09", "load-frame"): SuitsTheLoads(),
    ("d5102-09", "gauge"): TravelsFarEnough(),
}


def requirement_of(method: Method, link: EquipmentLink) -> Requirement | None:
    """Give what a method asks of an item. Several methods share one link, and ask different things of it."""
    return link.requirement or _BY_METHOD_AND_KIND.get((method.id, link.kind))
