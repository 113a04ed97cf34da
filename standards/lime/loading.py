"""From a specimen's loads and deformations to its strength: D5102 section 14."""

import hashlib
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from standards.declaration import BySystem, Log, Number, Output
from standards.lime import equations
from standards.lime.contact import (
    MOST_TRAVEL_BEFORE_CONTACT,
    Moment,
    contact_among,
    is_untared,
    rate_while_moving,
    time_out_of_order,
)
from standards.lime.load_shape import Point, Stray, strays_among, two_peaks_among
from standards.logs import SHORT, Entry, Fault, read_log, thinned
from standards.rounding import TENTH, Digits, settled
from standards.shape import Readings
from standards.sheet import FetchLog
from standards.units import INCH, POUND_FORCE, Quantity, Units

STRESS_UNIT = BySystem(inch_pound="lbf/in.²", si="kPa")
PER_MEGAPASCAL = BySystem(inch_pound=INCH**2 / POUND_FORCE, si=Decimal(1000))
PRINTED_ROWS = 30  # of a long record
LEFT_OUT_ROWS = 6  # that are shown of a long record
PLOTTED_ROWS = 150  # of a long record
STRAIN_NOISE = Decimal("0.002")  # a gauge's jitter, as strain
LOAD_NOISE = Decimal("0.01")  # a load cell's jitter, as a share of the highest load
FEWEST_TO_COMPARE = 4  # different loads, since two records with fewer may agree by chance

# These names were released from this module.
STRAIN_LIMIT = equations.STRAIN_LIMIT
AREA_CORRECTION = equations.AREA_CORRECTION

LOADING = Log(
    "loading",
    "Loading",
    (
        Number("time", "Time", "s", "0", "86400"),
        # A gauge at rest may show a little below zero.
        Number("deformation", "Deformation", Quantity.LENGTH, "-0.5", "60"),
        Number("load", "Load", Quantity.FORCE, "-50", "300000"),
    ),
    (Output("strain", "Strain", "%", TENTH), Output("stress", "Stress", STRESS_UNIT, Digits(3))),
)


class Step(NamedTuple):
    entry: Entry
    strain: Decimal  # as a fraction
    force: Decimal  # the load in N times (1 − k ε), which over A₀ is the stress


class Edits(NamedTuple):
    """What the technician has decided about a record, by places in it as it is stored."""

    left_out: frozenset[int] = frozenset()
    zero: int | None = None


NO_EDITS = Edits()


@dataclass(frozen=True)
class Curve:
    count: int
    faults: list[Fault]
    shown: list[Step]
    plotted: list[Step]
    # The step with the highest stress up to 5 % strain, or the two that 5 % lies between if that is higher.
    peak: tuple[Step, ...]
    reached_limit: bool
    still_rising: bool
    rate: Decimal | None  # % of strain a minute, from contact to failure
    stored_rows: int = 0
    first: Entry | None = None  # of those that are not left out
    is_untared: bool = False
    odd_time: Entry | None = None
    left_out: list[Entry] = field(default_factory=list)  # those to show, with texts that need not be numbers
    zero: Entry | None = None  # from which strain counts, where that is not the gauge's own zero
    strays: list[Stray] = field(default_factory=list)
    two_peaks: tuple[Step, ...] = ()  # the first peak, the trough and the second peak
    fingerprint: str = ""  # the same for two records with the same loads

    @property
    def is_logged(self) -> bool:
        """A short record was read by hand, so it is shown whole and has no jitter to allow for."""
        return self.stored_rows > SHORT

    @property
    def strain_at_failure(self) -> Decimal:
        if len(self.peak) == 1:
            return self.peak[0].strain
        return STRAIN_LIMIT

    @property
    def force_at_failure(self) -> Decimal:
        if len(self.peak) == 1:
            return self.peak[0].force
        return _at_limit(*self.peak)


def _at_limit(below: Step, above: Step) -> Decimal:
    return equations.force_at_strain_limit(
        force_below=below.force, strain_below=below.strain, force_above=above.force, strain_above=above.strain
    )


def curve_of(rows: list[Readings], units: Units, height: Decimal, shape: str, edits: Edits = NO_EDITS) -> Curve:
    """Read a load record, for a specimen of this height in mm, and find where it failed."""
    in_use = [{} if place in edits.left_out else row for place, row in enumerate(rows)]
    entries, faults = read_log(LOADING, in_use, units, ("deformation", "load"))
    left_out = [Entry(place, {}, row) for place, row in enumerate(rows) if place in edits.left_out]
    curve = Curve(
        count=len(entries) + len(left_out),
        faults=faults,
        shown=[],
        plotted=[],
        peak=(),
        reached_limit=False,
        still_rising=False,
        rate=None,
        stored_rows=len(rows),
        left_out=[left_out[index] for index in thinned(len(left_out), SHORT if len(rows) <= SHORT else LEFT_OUT_ROWS)],
    )
    if not entries:
        return curve

    loads = [entry.values["load"] for entry in entries]
    contact = contact_among(loads)
    chosen = _chosen_zero(entries, edits)
    zero = chosen
    if zero is None and contact is not None:
        travel = settled(entries[contact].values["deformation"] / height)
        if travel > MOST_TRAVEL_BEFORE_CONTACT:
            zero = contact
    origin = Decimal(0) if zero is None else entries[zero].values["deformation"]
    steps = [_step(entry, height, shape, origin) for entry in entries]
    points = [Point(each.place, float(each.values["deformation"]), float(each.values["load"])) for each in entries]
    curve = replace(
        curve,
        # The gauge may have been zeroed again at the row that was chosen.
        faults=faults or _out_of_order(steps[chosen:]),
        zero=None if zero is None else entries[zero],
        first=entries[0],
        is_untared=is_untared(entries, height),
        odd_time=time_out_of_order(entries[chosen:]),
        strays=strays_among(points[chosen:], is_logged=curve.is_logged),
        fingerprint=_fingerprint(loads),
    )
    if chosen is not None:
        contact = chosen
    return _with_failure(curve, steps, start=zero or 0, contact=contact or 0)


def _chosen_zero(entries: list[Entry], edits: Edits) -> int | None:
    """Give the index of the row that the technician chose, unless it is not there or no higher load follows it."""
    chosen = next((index for index, entry in enumerate(entries) if entry.place == edits.zero), None)
    if chosen is None or all(entry.values["load"] <= entries[chosen].values["load"] for entry in entries[chosen:]):
        return None
    return chosen


def _with_failure(curve: Curve, steps: list[Step], *, start: int, contact: int) -> Curve:
    """Find the strength among the steps from `start`, and the rate from `contact` up to it."""
    count = len(steps)
    past_limit = (index for index in range(start, count) if settled(steps[index].strain) > STRAIN_LIMIT)
    first_past_limit = next(past_limit, count)
    if first_past_limit == start:
        return replace(curve, shown=[steps[index] for index in thinned(count, PRINTED_ROWS)])

    highest_stress = max(range(start, first_past_limit), key=lambda index: steps[index].force)
    peak = [highest_stress]
    if first_past_limit < count:
        at_limit = _at_limit(steps[first_past_limit - 1], steps[first_past_limit])
        if settled(at_limit) > settled(steps[highest_stress].force):
            peak = [first_past_limit - 1, first_past_limit]
    highest_load = max(range(start, count), key=lambda index: steps[index].entry.values["load"])
    strays = {stray.places[0] for stray in curve.strays}
    always_shown = {highest_stress, highest_load, start, *peak}
    always_shown |= {index for index, step in enumerate(steps) if step.entry.place in strays}

    if curve.is_logged:
        most_shown = PRINTED_ROWS
        noise = LOAD_NOISE
    else:
        most_shown = SHORT
        noise = Decimal(0)
    to_failure = steps[contact : peak[-1] + 1]
    timed = [Moment(step.entry.values["time"], step.strain) for step in to_failure if "time" in step.entry.values]
    plotted = thinned(count - start, PLOTTED_ROWS, *(index - start for index in always_shown if index >= start))
    return replace(
        curve,
        shown=[steps[index] for index in thinned(count, most_shown, *always_shown)],
        plotted=[steps[start + index] for index in plotted],
        peak=tuple(steps[index] for index in peak),
        reached_limit=first_past_limit < count or settled(steps[-1].strain) == STRAIN_LIMIT,
        still_rising=steps[-1].entry.values["load"] >= steps[highest_load].entry.values["load"] * (1 - noise),
        rate=rate_while_moving(timed, is_logged=curve.is_logged),
        two_peaks=_two_peaks(curve, steps[start : max(first_past_limit, peak[-1] + 1)]),
    )


def _two_peaks(curve: Curve, steps: list[Step]) -> tuple[Step, ...]:
    """A spike is no peak, and a logger's dropout is no drop. One low row among few may well be a real one."""
    strays = {place for stray in curve.strays if curve.is_logged or stray.excess > 0 for place in stray.places}
    steps = [step for step in steps if step.entry.place not in strays]
    found = two_peaks_among([float(step.force) for step in steps])
    return tuple(steps[index] for index in found or ())


def _fingerprint(loads: list[Decimal]) -> str:
    if len(set(loads)) < FEWEST_TO_COMPARE:
        return ""
    return hashlib.sha256(" ".join(f"{load:.3f}" for load in loads).encode()).hexdigest()[:16]


def _step(entry: Entry, height: Decimal, shape: str, origin: Decimal) -> Step:
    """`origin` is the deformation at the zero, in mm. Until the failure's shape is known, the area is not corrected."""
    k = AREA_CORRECTION.get(shape, Decimal(0))
    strain = equations.axial_strain(deformation=entry.values["deformation"] - origin, height=height)
    force = equations.corrected_force(load=entry.values["load"], strain=strain, k=k)
    return Step(entry, strain, force)


def _out_of_order(steps: list[Step]) -> list[Fault]:
    """Deformation may fall only at the end, as the platen draws back. Elsewhere a fall is a slip of the hand."""
    loads = [step.entry.values["load"] for step in steps]
    furthest = max(range(len(steps)), key=lambda index: steps[index].strain, default=0)
    if len(steps) > 1 and max(loads) > 0 and not any(step.strain for step in steps):
        return [Fault(steps[-1].entry.place, "deformation", "impossible-reading", "every deformation is zero.")]
    before: Step | None = None
    for index, step in enumerate(steps):
        if before is None or step.strain >= before.strain:
            before = step
        elif step.strain < before.strain - STRAIN_NOISE:
            if index > furthest and max(loads[index:]) <= loads[furthest]:
                break
            advice = f"it is more than the {step.entry.texts['deformation']} that follows it. Check both."
            return [Fault(before.entry.place, "deformation", "impossible-reading", advice)]
    return []


@lru_cache(maxsize=64)
def stored_curve(
    fetch: FetchLog, reference: str, units: Units, height: Decimal, shape: str, edits: Edits = NO_EDITS
) -> Curve:
    """A stored record never changes, so typing elsewhere on its sheet need not read it again."""
    rows = fetch(reference)
    if rows is None:
        raise LookupError(reference)
    return curve_of(rows, units, height, shape, edits)
