from collections.abc import Iterable

from core import jobs
from core.records import clock
from equipment.models import Item
from equipment.notices import check_calibrations
from equipment.standing import standings


@jobs.job_task
def check_item(item_id: int) -> None:
    check_calibrations(Item.objects.filter(pk=item_id))


def watch_counts(item_ids: Iterable[int]) -> None:
    """When use takes an item near or to its count, check it now rather than tomorrow."""
    for standing in standings(Item.objects.filter(pk__in=item_ids), clock.today()):
        if standing.is_nearly_used_up and standing.calibration:
            stage = "reached" if "count" in standing.faults_for_next_use else "near"
            jobs.enqueue(
                check_item, f"calibration-count:{standing.calibration.number}:{stage}", item_id=standing.item.pk
            )
