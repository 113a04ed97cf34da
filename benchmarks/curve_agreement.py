"""How often each fit finds the peak that a laboratory reported for the same points.

Usage: python benchmarks/curve_agreement.py CURVES.jsonl

Each line is a JSON object with `points` as [water content %, dry density Mg/m³], the laboratory's
`optimum_water_content` and `max_dry_density`, and `water_allowance` and `density_allowance`: half the steps
to which it rounded them. A curve for which we find no peak counts as a disagreement.
"""

import argparse
import json
from decimal import Decimal
from pathlib import Path
from typing import Any

from standards.compaction.fits import FITS
from standards.worksheet import calculate

# D698's single-operator range: 0.9 % of water, and 1.3 lbf/ft³.
WATER_RANGE, DENSITY_RANGE = Decimal("0.9"), Decimal("0.0208")


def agrees(curve: dict[str, Any], fit: str) -> bool:
    points = [{"water_content": water, "dry_density": density} for water, density in curve["points"]]
    results = calculate({"method": "d698-00a", "readings": {"procedure": "A", "fit": fit, "points": points}}).results
    return bool(results) and all(
        abs(Decimal(results[name].value) - Decimal(curve[name])) <= limit + curve[allowance]
        for name, limit, allowance in (
            ("optimum_water_content", WATER_RANGE, "water_allowance"),
            ("max_dry_density", DENSITY_RANGE, "density_allowance"),
        )
    )


def read_curves(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line, parse_float=Decimal) for line in path.read_text().splitlines() if line.strip()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("curves", type=Path)
    curves = read_curves(parser.parse_args().curves)
    for fit in FITS:
        count = sum(agrees(curve, fit) for curve in curves)
        print(f"{fit:10} {count:4} of {len(curves)}  {100 * count / len(curves):.1f} %")


if __name__ == "__main__":
    main()
