"""What a sample's details may be, for the model and for the readers of files alike."""

from datetime import timedelta
from decimal import Decimal

METRES = {"m": Decimal(1), "ft": Decimal("0.3048")}  # in each unit of depth
DEEPEST, HEAVIEST = 1000, 1000
EARLIEST_YEAR = 1950
LONGEST = {"description": 300, "client_reference": 100, "location": 100, "received_from": 200, "condition": 300}
# A tablet's clock may run a little ahead of the server's.
CLOCK_SLACK = timedelta(minutes=5)
