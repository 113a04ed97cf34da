"""An item's calibrated value over time, as a chart."""

from datetime import date

from core.records.clock import written
from equipment.models import Calibration, Item
from standards.chart import Axis, Chart, Series, axis_for
from standards.equipment_kinds import EQUIPMENT_KINDS

WATCHED = {name: kind.watched for name, kind in EQUIPMENT_KINDS.items() if kind.watched}


def _months(day: date) -> float:
    return round(day.year * 12 + day.month - 1 + (day.day - 1) / 31, 3)


def trend(item: Item, calibrations: list[Calibration]) -> Chart | None:
    """Chart the approved calibrations, oldest first. Those in another unit than the latest are left off."""
    name = WATCHED.get(item.kind, "largest_error")
    found = [
        (each, each.performed_on, each.reported[name])
        for each in calibrations
        if each.performed_on and name in each.reported
    ]
    if not found:
        return None
    unit = found[-1][2]["unit"]
    title = name.replace("_", " ").capitalize()
    found = [point for point in found if point[2]["unit"] == unit]
    x = [_months(day) for _, day, _ in found]
    y = [float(result["value"]) for *_, result in found]
    labels = [f"{each}, {written(day)}: {result['value']} {unit}" for each, day, result in found]
    series = [Series(name=title, style="curve", x=x, y=y)]
    for failed in (False, True):
        chosen = [index for index, (each, *_) in enumerate(found) if each.verdict.has_failed is failed]
        across = [x[i] for i in chosen]
        up = [y[i] for i in chosen]
        texts = [labels[i] for i in chosen]
        series.append(Series(name=title, style="left-out" if failed else "points", x=across, y=up, labels=texts))
    least_span = max(y) * (0.004 if item.kind in WATCHED else 1) or 1
    return Chart(
        summary=f"{title} of {item} at each calibration",
        x=_calendar(x[0], x[-1]),
        y=axis_for(f"{title}, {unit}", y, least_span=least_span, below=0.2, above=0.2),
        series=series,
    )


def _calendar(first: float, last: float) -> Axis:
    step = next((months for months in (3, 6, 12, 24, 60) if (last - first) / months <= 4), 240)
    low = int((first - 0.5) // step) * step
    high = int((last + 0.5) // step + 1) * step
    labels = [f"{date(month // 12, month % 12 + 1, 1):%b %Y}" for month in range(low, high + 1, step)]
    return Axis(title="", low=low, high=high, step=step, labels=labels)
