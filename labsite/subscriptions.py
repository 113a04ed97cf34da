"""Everything that one app does because of another's event."""

from core.audit import subscribe
from reports.services import open_report, retire_report
from tests_app.services import refresh_drafts


def connect() -> None:
    subscribe(open_report, "test.approved", "calibration.approved")
    subscribe(retire_report, "test.superseded", "test.withdrawn", "calibration.superseded", "calibration.withdrawn")
    subscribe(refresh_drafts, "calibration.approved", "calibration.withdrawn")
