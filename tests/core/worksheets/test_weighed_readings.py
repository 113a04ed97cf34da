"""A stored sheet keeps a balance's line, and shows its number."""

import pytest

from core.worksheets.suspects import as_suspect
from samples.models import typed_mass
from standards.answer import SUSPECT, Finding
from tests.lab import markup

LINE = "ST,+0004.218 kg\r\n"


def test_the_line_is_stored_as_sent_and_the_signed_sheet_shows_its_number(lab):
    test = lab.approved(mold_mass=LINE)
    test.refresh_from_db()
    assert test.readings["mold_mass"] == LINE
    assert test.answer["read_as"] == {"mold_mass": "4218"}
    report = lab.report_text(test)
    assert "4218 g" in report
    assert "ST," not in report
    assert "4218" in markup(lab.browser(lab.tech).get(test.get_absolute_url()))


def test_a_suspect_line_is_quoted_with_its_own_unit_alone(lab):
    suspect = as_suspect(lab.draft(mold_mass=LINE), Finding.of("note", SUSPECT, "mold_mass", "It is odd."))
    assert [reading.text for reading in suspect.readings] == ["ST,+0004.218 kg"]


@pytest.mark.parametrize(("text", "kg"), [("S S    24500 g", "24.500"), ("50 lb", "22.6796185"), ("24,5", "24.5")])
def test_a_samples_mass_is_kept_in_kilograms(text, kg):
    assert typed_mass(text) == kg


def test_a_samples_mass_is_not_taken_while_it_moves():
    with pytest.raises(ValueError, match="still moving"):
        typed_mass("S D    24500 g")
