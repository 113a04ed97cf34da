"""What the tally and the manager's charts need: prices, and the dates that were promised for signed work."""

from datetime import timedelta

from core.models import Status
from core.records import clock
from labsite.demo.lab import DemoLab
from tests_app.models import LabTest
from tests_app.tally.prices import set_prices
from tests_app.work.planning import plan_tests

PROMISED_AFTER = timedelta(days=5)
# Soil-cement is left with no price.
PRICES = {
    "d698-00a": "185.00",
    "d698-12": "185.00",
    "t99": "185.00",
    "d1557-12": "215.00",
    "t180": "215.00",
    "d2216-19": "14.50",
    "d854-02": "95.00",
    "c127-04": "110.00",
    "sop-75": "40.00",
    "d5102-09": "160.00",
    "d6938": "22.50",
    "d1556": "55.00",
}


def add_prices(lab: DemoLab) -> None:
    with lab.at(44, 10):
        set_prices(lab.manager, None, 0, PRICES, "USD")
        set_prices(lab.manager, lab.road, 0, {"d698-00a": "170.00"})


def add_past_promises(lab: DemoLab) -> None:
    """A lime study's specimens cure for weeks, so they were promised no date."""
    signed = LabTest.objects.filter(status=Status.APPROVED, revision=1, study=None, promised_on=None)
    with lab.at(1, 23):
        for pk, received_at in list(signed.exclude(sample=None).values_list("pk", "sample__received_at")):
            plan_tests(lab.manager, [pk], promised_on=clock.date_of(received_at) + PROMISED_AFTER)
