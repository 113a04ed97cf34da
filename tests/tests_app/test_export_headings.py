"""A program finds a result's column by its heading, so the released headings stay."""

from pathlib import Path

from standards.registry import methods_of_kind
from standards.units import Units
from tests_app.columns import heading_of

RELEASED = Path(__file__).with_name("headings-0.1.0.txt").read_text(encoding="utf-8").splitlines()


def test_every_released_heading_is_still_exported():
    headings = {
        heading_of(method, output, output.symbol(Units(report=system)))
        for method in methods_of_kind("test")
        for output in method.results
        for system in ("si", "inch-pound")
    }
    assert "Soil-lime strength: Lowest (kPa)" in RELEASED
    assert set(RELEASED) - headings == set()
