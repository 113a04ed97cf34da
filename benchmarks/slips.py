"""How often a harmful slip in a Proctor is named, and how often good work is doubted.

Usage: python -m benchmarks.slips [--count N] [--seed N] [--curves CURVES.jsonl]

A slip is harmful when it moves the peak beyond D698's single-operator range. One that is refused as an error is left
out. The file of real curves is the one that `benchmarks/curve_agreement.py` reads.
"""

import argparse
import random
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from benchmarks.curve_agreement import DENSITY_RANGE, WATER_RANGE, read_curves
from benchmarks.simulated_proctors import Readings, as_weighed, good_sheet, with_a_slip
from standards.answer import Answer
from standards.sheet import Sheet
from standards.units import BASE_UNITS
from standards.worksheet import calculate, method_named, open_sheet

METHOD = "d698-00a"


class Slipped(NamedTuple):
    readings: Readings
    point: int
    name: str


def answer_to(readings: Readings) -> Answer:
    return calculate({"method": METHOD, "readings": readings})


def _peak(readings: Readings) -> tuple[Decimal, Decimal] | None:
    sheet: Sheet = open_sheet(method_named(METHOD), BASE_UNITS, readings)
    # Only the peak is wanted here, and a trial sheet does not look for slips.
    sheet.is_trial = True
    answer = sheet.work_out()
    if answer.errors:
        return None
    return Decimal(answer.unrounded["optimum_water_content"]), Decimal(answer.unrounded["max_dry_density"])


def good_sheets(chance: random.Random, count: int) -> list[Readings]:
    sheets: list[Readings] = []
    while len(sheets) < count:
        readings = good_sheet(chance)
        if _peak(readings):
            sheets.append(readings)
    return sheets


def harmful_slips(chance: random.Random, sheets: list[Readings]) -> Iterator[Slipped]:
    """As many as there are sheets."""
    peaks = [_peak(readings) for readings in sheets]
    found = 0
    while found < len(sheets):
        index = chance.randrange(len(sheets))
        slipped = Slipped(*with_a_slip(chance, sheets[index]))
        right = peaks[index]
        wrong = _peak(slipped.readings)
        if right and wrong and (abs(wrong[0] - right[0]) > WATER_RANGE or abs(wrong[1] - right[1]) > DENSITY_RANGE):
            found += 1
            yield slipped


def doubted_points(readings: Readings) -> list[str]:
    return [".".join(finding.field.split(".")[:2]) for finding in answer_to(readings).suspects]


def share_doubted(sheets: Iterable[Readings]) -> float:
    doubted = [bool(answer_to(readings).suspects) for readings in sheets]
    return sum(doubted) / len(doubted)


def shares_named(slips: Iterable[Slipped]) -> tuple[float, float]:
    """The share in which the right point, and no other, is named; and the share in which another is."""
    named = [(doubted_points(slip.readings), [f"points.{slip.point}"]) for slip in slips]
    right = sum(points == wanted for points, wanted in named)
    wrong = sum(points not in ([], wanted) for points, wanted in named)
    return right / len(named), wrong / len(named)


def real_sheets(path: Path, chance: random.Random) -> tuple[list[Readings], list[Readings]]:
    """Each real curve as its laboratory gave it, and as masses that would give it."""
    given = []
    weighed = []
    for curve in read_curves(path):
        points = [{"water_content": water, "dry_density": density} for water, density in curve["points"]]
        given.append({"procedure": "A", "points": points})
        weighed.append(as_weighed(chance, [(float(water), float(density)) for water, density in curve["points"]]))
    return given, weighed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--curves", type=Path)
    asked = parser.parse_args()
    chance = random.Random(asked.seed)
    sheets = good_sheets(chance, asked.count)
    right, wrong = shares_named(harmful_slips(chance, sheets))
    print(f"Harmful slips, right point named  {right:6.1%} of {asked.count}")
    print(f"Harmful slips, other point named  {wrong:6.1%}")
    print(f"Good sheets doubted               {share_doubted(sheets):6.1%} of {asked.count}")
    if asked.curves:
        given, weighed = real_sheets(asked.curves, chance)
        print(f"Real curves doubted, as given     {share_doubted(given):6.1%} of {len(given)}")
        print(f"Real curves doubted, as masses    {share_doubted(weighed):6.1%}")


if __name__ == "__main__":
    main()
