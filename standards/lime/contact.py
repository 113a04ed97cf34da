"""Where the platen met the specimen, and how fast it moved from there (D5102 13.2)."""

from decimal import Decimal
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from standards.lime import equations
from standards.logs import Entry

# All these limits are our own.
CONTACT_LOAD = Decimal("0.02")  # of the peak load
MOST_TRAVEL_BEFORE_CONTACT = Decimal("0.002")  # as strain, beyond which the zero is moved
REAL_LOAD = Decimal("0.25")  # of the highest load, which is more than seating takes
STANDING_STILL = Decimal("0.0001")  # as strain
MOST_UNEXPLAINED = Decimal("0.7")  # of the first load, that is left when the curve is carried back to no deformation
LONGEST_DWELL = 3  # times the usual wait for a logger's gauge to move on


class Moment(NamedTuple):
    seconds: Decimal
    strain: Decimal  # as a fraction


def contact_among(loads: list[Decimal]) -> int | None:
    """Give the index of the last load before the peak that is no more than 2 % of it, if there is one."""
    loads = _before_collapse(loads)
    peak = max(loads)
    before_peak = range(loads.index(peak))
    return next((index for index in reversed(before_peak) if loads[index] <= peak * CONTACT_LOAD), None)


def _before_collapse(loads: list[Decimal]) -> list[Decimal]:
    """A load that falls to nothing once the specimen has borne a real one is a failure, and not a new contact."""
    highest = max(loads)
    has_borne_load = False
    for index in range(1, len(loads)):
        if has_borne_load and loads[index] <= highest * CONTACT_LOAD:
            return loads[:index]
        if min(loads[index - 1], loads[index]) > highest * REAL_LOAD:
            has_borne_load = True
    return loads


def is_untared(entries: list[Entry], height: Decimal) -> bool:
    """A load that shows before the specimen is deformed enough to bear it, or that stays level, is not on it."""
    loads = [entry.values["load"] for entry in entries]
    slight = CONTACT_LOAD * max(loads)
    if abs(loads[0]) <= slight or (loads[0] > 0 and contact_among(loads) is not None):
        return False
    start = entries[0].values["deformation"]
    if start <= STANDING_STILL * height:
        return True
    further = start + MOST_TRAVEL_BEFORE_CONTACT * height
    later = next((entry.values for entry in entries if entry.values["deformation"] > further), None)
    if later is None:
        return False
    gain = later["load"] - loads[0]
    if start <= MOST_TRAVEL_BEFORE_CONTACT * height:
        at_zero = loads[0] - gain * start / (later["deformation"] - start)
        if at_zero > max(slight, MOST_UNEXPLAINED * loads[0]):
            return True
    return abs(gain) <= min(slight, abs(loads[0]) / 10)


def time_out_of_order(entries: list[Entry]) -> Entry | None:
    """Where time first runs backward, give the one of those two rows that does not fit the row before them."""
    timed = [entry for entry in entries if "time" in entry.values]
    for index, (earlier, later) in enumerate(pairwise(timed)):
        if later.values["time"] < earlier.values["time"]:
            if index and later.values["time"] < timed[index - 1].values["time"]:
                return later
            return earlier
    return None


def rate_while_moving(moments: list[Moment], *, is_logged: bool) -> Decimal | None:
    """Give the rate in %/min from the first moment to the last, without the time in which the platen stood still."""
    if not moments:
        return None
    seconds = moments[-1].seconds - moments[0].seconds
    strain = moments[-1].strain - moments[0].strain
    dwells = _dwells(moments)
    longest = Decimal(0)
    if is_logged and len(dwells) > 1:
        # A logger reads faster than its gauge counts, so a moving platen also repeats its readings.
        usual = seconds / len(dwells)
        waits = [dwells[index + 1][0].seconds - dwells[index][0].seconds for index in range(len(dwells) - 1)]
        longest = LONGEST_DWELL * (median(waits) or usual)
    for first, last in dwells:
        if last.seconds - first.seconds > longest:
            seconds -= last.seconds - first.seconds
            strain -= last.strain - first.strain
    if seconds <= 0:
        return None
    return equations.strain_rate(strain=strain, seconds=seconds)


def _dwells(moments: list[Moment]) -> list[tuple[Moment, Moment]]:
    """Divide the moments into runs in which the platen got no further, and give the first and last of each."""
    dwells = [(moments[0], moments[0])]
    for moment in moments[1:]:
        first = dwells[-1][0]
        if moment.strain - first.strain <= STANDING_STILL:
            dwells[-1] = (first, moment)
        else:
            dwells.append((moment, moment))
    return dwells
