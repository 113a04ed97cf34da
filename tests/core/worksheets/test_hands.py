"""Whoever submitted any revision of a worksheet cannot sign it."""

import pytest

from core.records.refusals import Forbidden
from core.worksheets import signoff
from tests.lab import PASSWORD, markup


def amended(lab, record):
    return signoff.submit(lab.tech, signoff.amend(lab.tech, record, "Typo"))


def is_marked_as_own(lab, person):
    return "Your own work" in markup(lab.browser(person).get("/review/"))


def test_the_submitter_of_an_earlier_revision_cannot_sign_by_any_way(lab):
    first = signoff.approve(lab.supervisor, signoff.submit(lab.manager, lab.draft()), PASSWORD)
    third = amended(lab, signoff.approve(lab.supervisor, amended(lab, first), PASSWORD))
    with pytest.raises(Forbidden, match="or an earlier revision"):
        signoff.approve(lab.manager, third, PASSWORD)
    api = lab.api(lab.manager)
    assert api.post(f"/api/v1/tests/{third.pk}/approve/", {"password": PASSWORD}).status_code == 403
    several = {"password": PASSWORD, "records": [{"id": third.pk, "version": third.version}]}
    assert api.post("/api/v1/review/approve/", several).status_code == 403
    assert is_marked_as_own(lab, lab.manager)
    assert not is_marked_as_own(lab, lab.supervisor)
    assert not signoff.approve(lab.supervisor, third, PASSWORD).signature.is_own_work


def test_having_it_returned_and_submitted_by_another_changes_nothing(lab):
    returned = signoff.send_back(lab.supervisor, signoff.submit(lab.manager, lab.draft()), "Check the tares")
    first = signoff.submit(lab.tech, returned)
    with pytest.raises(Forbidden):
        signoff.approve(lab.manager, first, PASSWORD)
    second = amended(lab, signoff.approve(lab.supervisor, first, PASSWORD))
    with pytest.raises(Forbidden):
        signoff.approve(lab.manager, second, PASSWORD)


def test_asking_for_the_amendment_or_submitting_another_test_is_no_bar(lab):
    second = signoff.submit(lab.tech, signoff.amend(lab.manager, lab.approved(), "Typo"))
    signoff.approve(lab.supervisor, signoff.submit(lab.manager, lab.draft()), PASSWORD)
    assert not is_marked_as_own(lab, lab.manager)
    assert signoff.approve(lab.manager, second, PASSWORD).status == "approved"
