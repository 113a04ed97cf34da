"""The orders of the register. It is short, so those that follow from an item's standing are worked out in Python."""

from collections.abc import Callable
from datetime import date

from django.db.models import QuerySet
from django.db.models.expressions import Combinable

from core.records import clock
from core.web.sorting import Key, Sorts, alphabetical, by_label, numbered, worked_out
from equipment.models import Item, Kind
from equipment.standing import Standing, standings

_WORST_FIRST = ("bad", "warning", "good")


def _by_standing(number_of: Callable[[Standing], int | None]) -> Key:
    def key(items: QuerySet[Item]) -> Combinable:
        return worked_out({each.item.pk: number_of(each) for each in standings(items.all(), clock.today())})

    return key


def _urgency(standing: Standing) -> int:
    """What cannot be used comes first, then what needs attention. Within each, the earliest due date leads."""
    tone, _ = standing.summary
    due_on = standing.due_on or date.min
    return _WORST_FIRST.index(tone) * date.max.toordinal() + due_on.toordinal()


def _day_calibrated(standing: Standing) -> int | None:
    return standing.calibrated_on.toordinal() if standing.calibrated_on else None


def _specimens(standing: Standing) -> int | None:
    return standing.specimens if standing.most_specimens else None


ITEM_SORTS: Sorts = {
    "number": numbered("number"),
    "kind": (by_label("kind", dict(Kind.choices)), *numbered("number")),
    "name": (alphabetical("name"),),
    "place": (alphabetical("place"),),
    "standing": (_by_standing(_urgency),),
    "calibrated_on": (_by_standing(_day_calibrated),),
    "specimens": (_by_standing(_specimens),),
}
