import re

from core.lab.services import edit_lab
from core.models import Lab
from core.worksheets import signoff
from tests.lab import days_ago, markup
from tests.tests_app.test_impact import fail


def tickable(lab, person):
    boxes = re.findall(r'<input type="checkbox" name="record" value="(\d+):([^>]*)>', queue_page(lab, person))
    return [int(record) for record, rest in boxes if "disabled" not in rest]


def queue_page(lab, person):
    return markup(lab.browser(person).get("/review/"))


def test_own_work_cannot_be_ticked_unless_the_lab_allows_it(lab):
    theirs = lab.submitted()
    own = signoff.submit(lab.supervisor, lab.draft())
    assert tickable(lab, lab.supervisor) == [theirs.pk]
    assert tickable(lab, lab.manager) == [theirs.pk, own.pk]
    edit_lab(lab.manager, Lab.get().version, may_sign_own_work=True)
    assert tickable(lab, lab.supervisor) == [theirs.pk, own.pk]


def test_a_test_that_waits_for_an_impact_review_cannot_be_ticked(lab):
    held = lab.submitted(tested_on=str(days_ago(5)))
    assert tickable(lab, lab.supervisor) == [held.pk]
    fail(lab)
    assert tickable(lab, lab.supervisor) == []
    assert "Waits for an impact review" in queue_page(lab, lab.supervisor)


def test_a_technician_has_nothing_to_tick(lab):
    lab.submitted()
    assert "checkbox" not in queue_page(lab, lab.tech)
