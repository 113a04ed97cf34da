"""What a lineage says about each record in it."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from core.models import Status, Worksheet
from core.models.record import page_of
from equipment.models import Calibration, Kind
from reports.models import Report
from standards.registry import METHODS


@dataclass(frozen=True)
class Box:
    kind: str  # "calibration", "test" or "report"
    id: int
    label: str
    title: str  # the item that was calibrated, the test's method, or the kind of report
    status: str
    under_review: bool
    failed: bool = False

    @property
    def key(self) -> str:
        """A report and a worksheet can have the same id, so links name a box by this."""
        return f"{self.kind}:{self.id}"

    @property
    def address(self) -> str:
        return page_of(self.kind, self.id)

    @property
    def tone(self) -> str:
        if self.failed or self.status in (Status.SUPERSEDED, Status.WITHDRAWN):
            return "bad"
        if self.under_review:
            return "warning"
        return ""


def worksheet_boxes(ids: Collection[int]) -> dict[int, Box]:
    """Read them in one query, without their readings and answers."""
    own = ("pk", "kind", "number", "revision", "method", "status", "doubts")
    of_calibration = ("calibration__item__kind", "calibration__item__number", "calibration__measured")
    rows = Worksheet.objects.filter(pk__in=ids).values(*own, *of_calibration)
    return {row["pk"]: _worksheet_box(row) for row in rows}


def _worksheet_box(row: Any) -> Box:
    title = METHODS[row["method"]].name
    failed = False
    if row["kind"] == Calibration.noun:
        title = f"{Kind(row['calibration__item__kind']).label} {row['calibration__item__number']}"
        failed = row["status"] != Status.DRAFT and Calibration(measured=row["calibration__measured"]).has_failed
    return Box(
        kind=row["kind"],
        id=row["pk"],
        label=Worksheet(number=row["number"], revision=row["revision"]).label,
        title=title,
        status=row["status"],
        under_review=bool(row["doubts"]),
        failed=failed,
    )


def report_box(report: Report) -> Box:
    return Box(
        kind=report.noun,
        id=report.pk,
        label=report.label,
        title=report.get_kind_display(),
        status=report.status,
        under_review=report.under_review,
    )
