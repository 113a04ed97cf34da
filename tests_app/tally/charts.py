"""The months as bar charts. A chart that would have no bar is None."""

from collections.abc import Mapping, Sequence

from standards.chart import Axis, Chart, Series, Tick, axis_for
from tests_app.tally.months import Month

Heights = Sequence[float | None]
# With a shorter axis, its ticks would fall between whole numbers.
LEAST_TOP = 5


def workload_chart(months: Sequence[Month]) -> Chart | None:
    bars = {
        "Samples received": [month.samples_received or None for month in months],
        "Lab tests": [month.lab_tests or None for month in months],
        "Field shots": [month.field_shots or None for month in months],
    }
    return _bar_chart("Samples received, lab tests and field shots, by month", months, bars, _axis_over("Count", bars))


def turnaround_chart(months: Sequence[Month]) -> Chart | None:
    bars = {"Median days": [month.median_days for month in months]}
    summary = "The median days from receipt to first signature, by month"
    return _bar_chart(summary, months, bars, _axis_over("Median days", bars))


def on_time_chart(months: Sequence[Month]) -> Chart | None:
    bars = {"On time, %": [month.on_time_percent for month in months]}
    axis = Axis(title="On time, %", low=0, high=100, step=20)
    return _bar_chart("The share of tests signed by their promised date, by month", months, bars, axis)


def _axis_over(title: str, bars: Mapping[str, Heights]) -> Axis:
    heights = [height for series in bars.values() for height in series if height]
    return axis_for(title, [0, LEAST_TOP, *heights], least_span=LEAST_TOP, below=0, above=0.05)


def _bar_chart(summary: str, months: Sequence[Month], bars: Mapping[str, Heights], y: Axis) -> Chart | None:
    series = []
    for group, (name, heights) in enumerate(bars.items()):
        drawn = {place: height for place, height in enumerate(heights) if height is not None}
        series.append(
            Series(
                name=name,
                style="bars",
                x=list(drawn),
                y=list(drawn.values()),
                labels=[f"{months[place].period}. {name}: {height:g}" for place, height in drawn.items()],
                group=group if len(bars) > 1 else None,
            )
        )
    if not any(each.x for each in series):
        return None
    x = Axis(
        title=f"{months[0].period} to {months[-1].period}",
        low=-0.5,
        high=len(months) - 0.5,
        step=1,
        ticks=[Tick(at=place, label=f"{month.first:%b}") for place, month in enumerate(months)],
    )
    return Chart(summary=summary, x=x, y=y, series=series)
