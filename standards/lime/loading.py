"""From a specimen's loads and deformations to its strength: D5102 section 14."""

from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from standards.declaration import BySystem, Log, Number, Output
from standards.logs import SHORT, Entry, Fault, read_log, thinned
from standards.rounding import TENTH, Digits, settled
from standards.shape import Readings
from standards.sheet import FetchLog
from standards.units import INCH, POUND_FORCE, Quantity, Units

STRESS_UNIT = BySystem("lbf/in.²", "kPa")
PER_MEGAPASCAL = BySystem(INCH**2 / POUND_FORCE, Decimal(1000))
STRAIN_LIMIT = Decimal("0.05")
# A = A₀ / (1 − k ε), by the shape of the failure (14.2).
AREA_CORRECTION = {"brittle": Decimal(0), "cylindrical": Decimal(1), "barrel": Decimal("0.6")}
PRINTED_ROWS, PLOTTED_ROWS = 30, 150
# A gauge's jitter, as strain, and a load cell's, as a share of the highest load.
STRAIN_NOISE, LOAD_NOISE = Decimal("0.002"), Decimal("0.01")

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
        return self.peak[0].strain if len(self.peak) == 1 else STRAIN_LIMIT

    @property
    def force_at_failure(self) -> Decimal:
        return self.peak[0].force if len(self.peak) == 1 else _at_limit(*self.peak)


def _at_limit(below: Step, above: Step) -> Decimal:
    """14.4.1: the stress at 5 % strain lies on the line between its neighbours."""
    return below.force + (above.force - below.force) * (STRAIN_LIMIT - below.strain) / (above.strain - below.strain)


def curve_of(rows: list[Readings], units: Units, height: Decimal, shape: str) -> Curve:
    entries, faults = read_log(LOADING, rows, units, ("deformation", "load"))
    k, steps = AREA_CORRECTION.get(shape, Decimal(0)), []
    for entry in entries:
        strain = entry.values["deformation"] / height
        steps.append(Step(entry, strain, entry.values["load"] * (1 - k * strain)))
    faults = faults or _out_of_order(steps)
    past = next((index for index, step in enumerate(steps) if settled(step.strain) > STRAIN_LIMIT), len(steps))
    if past == 0:
        return Curve(
            len(steps), faults, [steps[i] for i in thinned(len(steps), PRINTED_ROWS)], [], (), False, False, None
        )
    top = max(range(past), key=lambda index: steps[index].force)
    peak: tuple[Step, ...] = (steps[top],)
    keep = [top, max(range(len(steps)), key=lambda index: entries[index].values["load"])]
    if past < len(steps) and settled(_at_limit(steps[past - 1], steps[past])) > settled(steps[top].force):
        peak, keep = (steps[past - 1], steps[past]), [*keep, past - 1, past]
    noise = LOAD_NOISE if len(rows) > SHORT else 0
    most_shown = SHORT if len(rows) <= SHORT else PRINTED_ROWS
    return Curve(
        count=len(steps),
        faults=faults,
        shown=[steps[index] for index in thinned(len(steps), most_shown, *keep)],
        plotted=[steps[index] for index in thinned(len(steps), PLOTTED_ROWS, *keep)],
        peak=peak,
        reached_limit=past < len(steps) or settled(steps[-1].strain) == STRAIN_LIMIT,
        still_rising=entries[-1].values["load"] >= entries[keep[1]].values["load"] * (1 - noise),
        rate=_rate([step for step in steps[: steps.index(peak[-1]) + 1] if "time" in step.entry.values]),
    )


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


def _rate(timed: list[Step]) -> Decimal | None:
    if not timed or (seconds := timed[-1].entry.values["time"] - timed[0].entry.values["time"]) <= 0:
        return None
    return 100 * (timed[-1].strain - timed[0].strain) * 60 / seconds


@lru_cache(maxsize=64)
def stored_curve(fetch: FetchLog, reference: str, units: Units, height: Decimal, shape: str) -> Curve:
    """A stored record never changes, so typing elsewhere on its sheet need not read it again."""
    rows = fetch(reference)
    if rows is None:
        raise LookupError(reference)
    return curve_of(rows, units, height, shape)
