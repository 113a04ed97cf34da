"""A price list, with one project's own price for its Proctors. Soil-cement is left with no price."""

from labsite.demo.lab import DemoLab
from tests_app.tally.prices import set_prices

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
