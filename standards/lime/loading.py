"""From a specimen's loads and deformations to its strength: D5102 section 14."""

from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from standards.declaration import BySystem, Log, Number, Output
from standards.lime import equations
from standards.logs import SHORT, Entry, Fault, read_log, thinned
from standards.rounding import TENTH, Digits, settled
from standards.shape import Readings
from standards.sheet import FetchLog
from standards.units import INCH, POUND_FORCE, Quantity, Units

STRESS_UNIT = BySystem(inch_pound="lbf/in.²", si="kPa")
PER_MEGAPASCAL = BySystem(inch_pound=INCH**2 / POUND_FORCE, si=Decimal(1000))
PRINTED_ROWS = 30  # of a long record
PLOTTED_ROWS = 150  # of a long record
STRAIN_NOISE = Decimal("0.002")  # a gauge's jitter, as strain
LOAD_NOISE = Decimal("0.01")  # a load cell's jitter, as a share of the highest load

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
    rate: Decimal | None  # % of strain a minute, up to failure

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


def curve_of(rows: list[Readings], units: Units, height: Decimal, shape: str) -> Curve:
    """Read a load record, for a specimen of this height in mm, and find where it failed."""
    entries, faults = read_log(LOADING, rows, units, ("deformation", "load"))
    steps = [_step(entry, height, shape) for entry in entries]
    faults = faults or _out_of_order(steps)
    count = len(steps)
    first_past_limit = next((index for index, step in enumerate(steps) if settled(step.strain) > STRAIN_LIMIT), count)
    if first_past_limit == 0:
        shown = [steps[index] for index in thinned(count, PRINTED_ROWS)]
        return Curve(
            count=count,
            faults=faults,
            shown=shown,
            plotted=[],
            peak=(),
            reached_limit=False,
            still_rising=False,
            rate=None,
        )

    loads = [entry.values["load"] for entry in entries]
    highest_stress = max(range(first_past_limit), key=lambda index: steps[index].force)
    peak = [highest_stress]
    if first_past_limit < count:
        at_limit = _at_limit(steps[first_past_limit - 1], steps[first_past_limit])
        if settled(at_limit) > settled(steps[highest_stress].force):
            peak = [first_past_limit - 1, first_past_limit]
    always_shown = [highest_stress, loads.index(max(loads)), *peak]

    # A short record was read by hand, so it is shown whole and has no jitter to allow for.
    if len(rows) <= SHORT:
        most_shown = SHORT
        noise = Decimal(0)
    else:
        most_shown = PRINTED_ROWS
        noise = LOAD_NOISE
    return Curve(
        count=count,
        faults=faults,
        shown=[steps[index] for index in thinned(count, most_shown, *always_shown)],
        plotted=[steps[index] for index in thinned(count, PLOTTED_ROWS, *always_shown)],
        peak=tuple(steps[index] for index in peak),
        reached_limit=first_past_limit < count or settled(steps[-1].strain) == STRAIN_LIMIT,
        still_rising=loads[-1] >= max(loads) * (1 - noise),
        rate=_rate(steps[: peak[-1] + 1]),
    )


def _step(entry: Entry, height: Decimal, shape: str) -> Step:
    """Until the shape of the failure is known, the area is not corrected."""
    k = AREA_CORRECTION.get(shape, Decimal(0))
    strain = equations.axial_strain(deformation=entry.values["deformation"], height=height)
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


def _rate(steps: list[Step]) -> Decimal | None:
    """Give the rate in %/min between the first and the last of these steps that have a time."""
    timed = [step for step in steps if "time" in step.entry.values]
    if not timed:
        return None
    seconds = timed[-1].entry.values["time"] - timed[0].entry.values["time"]
    if seconds <= 0:
        return None
    return equations.strain_rate(strain=timed[-1].strain - timed[0].strain, seconds=seconds)


@lru_cache(maxsize=64)
def stored_curve(fetch: FetchLog, reference: str, units: Units, height: Decimal, shape: str) -> Curve:
    """A stored record never changes, so typing elsewhere on its sheet need not read it again."""
    rows = fetch(reference)
    if rows is None:
        raise LookupError(reference)
    return curve_of(rows, units, height, shape)
