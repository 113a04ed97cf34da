"""The method that docs/writing-a-method.md gives as its example needs nothing but its place in the registry."""

import re
from pathlib import Path

from core.records import clock
from standards.registry import METHODS
from tests_app.services import start_test


def test_the_manuals_example_goes_from_its_page_to_a_report(lab, monkeypatch):
    manual, module = Path(__file__).parents[2] / "docs" / "writing-a-method.md", {}
    exec(re.search(r"```python\n(.*?)```", manual.read_text(), re.DOTALL)[1], module)
    monkeypatch.setitem(METHODS, "washing", module["WASHING"])
    assert lab.mold

    readings = {"tested_on": str(clock.today()), "balance": "B-01", "dry_mass": "250,0", "washed_mass": "190.5"}
    test = start_test(lab.tech, lab.sample(), "washing", readings)
    assert 'name="washed_mass"' in lab.browser(lab.tech).get(test.get_absolute_url()).text
    # 100 × 59.5 / 250
    assert "23.8 %" in lab.report_text(lab.sign_off(test))
