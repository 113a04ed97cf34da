"""Telling the lab, once for each threshold, that an item is coming due."""

from collections.abc import Iterable, Iterator

from core import audit
from core.models import Event
from core.records import clock
from core.records.transactions import writing
from equipment.models import Item, Notice, Service, item_of
from equipment.standing import SOON, Standing, standings

VERY_SOON = 7  # days


def _crossed(standing: Standing) -> Iterator[tuple[str, str, str]]:
    """Threshold, cause and message. Of the thresholds in time only the latest is given, however many were missed."""
    if standing.status != Service.IN_SERVICE:
        return
    name = f"{standing.item.get_kind_display()} {standing.item}"
    spell = standing.calibration.number if standing.calibration else "new"
    if faults := standing.faults_for_next_use:
        yield (
            Notice.Threshold.OVERDUE,
            spell,
            f"{name} must be calibrated before it is used: {'; '.join(faults.values())}.",
        )
        return
    if standing.due_on and (days := (standing.due_on - standing.day).days) <= SOON:
        threshold = Notice.Threshold.WEEK if days <= VERY_SOON else Notice.Threshold.MONTH
        yield threshold, spell, f"{name} is due for calibration on {clock.written(standing.due_on)}."
    if standing.is_nearly_used_up:
        yield (
            Notice.Threshold.COUNT,
            spell,
            f"{name} has made {standing.specimens:,} of its {standing.most_specimens:,} specimens.",
        )


@writing()
def check_calibrations(items: Iterable[Item] | None = None) -> list[Notice]:
    """Raise the notices that are due today and close those that no longer hold. Returns the new ones."""
    raised = []
    for standing in standings(Item.objects.order_by("number") if items is None else items, clock.today()):
        item = standing.item
        holding = []
        for threshold, cause, message in _crossed(standing):
            state = {"message": message[:300], "is_open": True}
            notice, is_new = Notice.objects.update_or_create(
                item=item, threshold=threshold, cause=cause, defaults=state
            )
            holding.append(notice.pk)
            if is_new:
                audit.log(None, "due", item, [audit.change("threshold", None, threshold)], message)
                raised.append(notice)
        item.notices.filter(is_open=True).exclude(pk__in=holding).update(is_open=False)
    return raised


def recheck(event: Event) -> None:
    check_calibrations([item_of(event)])


def open_notices() -> list[Notice]:
    """The most urgent first."""
    order = list(reversed(Notice.Threshold.values))
    notices = Notice.objects.filter(is_open=True).select_related("item").order_by("item__number")
    return sorted(notices, key=lambda notice: order.index(notice.threshold))
