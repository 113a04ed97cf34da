"""What the register exports. Its rows are standings."""

from core.spreadsheets.exports import Columns

REGISTER: Columns = {
    "Number": "item.number",
    "Kind": "item.get_kind_display",
    "Description": "item.name",
    "Place": "item.place",
    "Today": lambda standing: standing.summary[1],
    "Calibration": "calibration",
    "Result": "calibration.headline",
    "Calibrated on": "calibrated_on",
    "Due on": "due_on",
    "Specimens since": lambda standing: standing.specimens if standing.most_specimens else None,
}
