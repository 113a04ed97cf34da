from datetime import UTC, date, datetime

import pytest

from core import jobs
from core.models import User
from core.records import clock
from equipment.models import Notice, Use
from equipment.notices import check_calibrations, open_notices
from equipment.services import add_item
from labsite.celery import app
from tests.lab import days_ago


def on(day):
    return clock.pretend(datetime.fromisoformat(f"{day}T06:00").replace(tzinfo=UTC))


@pytest.fixture
def oven(lab):
    """Due on 20 March 2024."""
    with on("2023-03-20"):
        oven = add_item(lab.tech, kind="oven")
        lab.certify(oven, date(2023, 3, 20), unit="°C", largest_error="1")
    jobs.due().update(state="done")
    return oven


def beat(day):
    with on(day):
        app.tasks[app.conf.beat_schedule["daily"]["task"]].apply(throw=True)
        jobs.run_due()
    return [notice.threshold for notice in open_notices()]


def test_one_notice_for_each_threshold(oven):
    days = ("02-18", "02-19", "02-20", "03-12", "03-13", "03-20", "03-21", "03-22")
    expected = [[], ["30-days"], ["30-days"], ["30-days"], ["7-days"], ["7-days"], ["overdue"], ["overdue"]]
    assert [beat(f"2024-{day}") for day in days] == expected
    assert Notice.objects.count() == 3


def test_days_on_which_the_server_was_off_are_caught_up(oven):
    assert (beat("2024-02-01"), beat("2024-03-15")) == ([], ["7-days"])


def test_calibrating_clears_the_notice(lab, oven):
    check_calibrations()
    assert "Oven O-01 must be calibrated" in lab.browser(lab.tech).get("/").text
    lab.certify(oven, days_ago(0), unit="°C", largest_error="1")
    assert open_notices() == []


@pytest.mark.parametrize(("before", "expected"), [(894, []), (895, ["count"]), (995, ["overdue"])])
def test_use_raises_a_notice_at_ninety_percent_of_the_count(lab, before, expected):
    Use.objects.filter(worksheet=lab.draft(), item=lab.mold).update(specimens=before)
    lab.draft()
    jobs.run_due()
    assert [notice.threshold for notice in open_notices()] == expected


def test_the_digest_is_mailed_when_there_is_news(oven, settings, mailoutbox):
    User.objects.filter(username__in=["supervisor", "viewer"]).update(email="lab@example.org")
    beat("2024-02-20")
    assert mailoutbox == []
    settings.MAIL_IS_SET_UP = True
    for day in ("02-21", "02-21", "02-22", "03-14"):
        beat(f"2024-{day}")
    assert [mail.to for mail in mailoutbox] == [["lab@example.org"]] * 2
    assert "Oven O-01 is due for calibration on 20 Mar 2024." in mailoutbox[0].body
