"""A mold's mass is compared with its last signed one."""

from core.worksheets import signoff
from core.worksheets.services import save_readings
from tests.worksheets import readings_of


def doubts(test):
    return [finding for finding in test.as_stored().answer.suspects if finding.field == "mold_mass"]


def test_a_slip_in_the_molds_mass_is_known_before_any_point(lab):
    assert doubts(lab.draft(mold_mass="4418")) == []
    signed = lab.approved()
    (doubt,) = doubts(lab.draft(mold_mass="4418", points=None))
    assert f"M-01 weighed 4218 g in {signed}" in doubt.statement


def test_ordinary_weighings_are_not_doubted(lab):
    lab.approved()
    lab.submitted(mold_mass="4230")
    for changes in ({"mold_mass": "4213"}, {"mold_mass": "0"}, {"mold_mass": "6150", "base_plate": True}):
        assert doubts(lab.draft(points=None, **changes)) == []


def test_the_mass_is_compared_across_units_and_not_with_the_revision_being_amended(lab):
    signed = lab.approved()
    amendment = lab.edit(signoff.amend(lab.tech, signed, "The mold's mass was miscopied"), mold_mass="4235")
    assert doubts(amendment) == []
    draft = lab.draft(points=None)
    for typed, count in (("9.30", 0), ("9.03", 1)):
        draft = save_readings(lab.tech, draft, draft.version, draft.readings | {"mold_mass": typed}, {"mass": "lb"})
        assert len(doubts(draft)) == count


def test_a_suspect_point_is_not_marked_on_the_report(lab):
    points = readings_of("d698-lean-clay")["points"]
    points[2]["mold_and_specimen"] = "6048"
    test = lab.sign_off(lab.draft(points=points), "As found")
    assert test.as_stored().answer.suspects
    assert "Check point" not in lab.report_text(test)
