"""A chart, described once. Plotly draws it on the page and a template draws it in the PDF."""

import math
from collections.abc import Container, Iterable
from decimal import Decimal
from typing import Literal

from pydantic import BaseModel, field_serializer


class Tick(BaseModel):
    """A grid line. One without a label is drawn all the same."""

    at: float
    label: str = ""


class Axis(BaseModel):
    title: str
    low: float
    high: float
    step: float  # between ticks; on a logarithmic axis, in powers of ten
    labels: list[str] = []  # for each step from `low`, where the numbers themselves mean nothing to people
    scale: Literal["linear", "log"] = "linear"
    reversed: bool = False  # `high` is at the left, or at the foot
    # A method may give its own, such as sieves' names. Otherwise they are worked out when the axis is written.
    ticks: list[Tick] = []

    @field_serializer("ticks")
    def _written_ticks(self, given: list[Tick]) -> list[Tick]:
        return self.all_ticks()

    def all_ticks(self) -> list[Tick]:
        if self.ticks:
            return self.ticks
        if self.labels:
            return [Tick(at=self.low + index * self.step, label=label) for index, label in enumerate(self.labels)]
        return self._log_ticks() if self.scale == "log" else self._linear_ticks()

    def _linear_ticks(self) -> list[Tick]:
        step = Decimal(str(self.step)).normalize()
        indexes = range(round(self.low / self.step), round(self.high / self.step) + 1)
        return [Tick(at=float(step * index), label=f"{step * index:f}") for index in indexes]

    def _log_ticks(self) -> list[Tick]:
        """A line at 1 to 9 times each power of ten. The fewer the decades, the more of them are labelled."""
        decades = math.log10(self.high / self.low)
        labelled: Container[int] = (1,)
        if decades <= 1:
            labelled = range(1, 10)
        elif decades <= 2:
            labelled = (1, 2, 5)
        ticks = []
        for power in range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1):
            for times in range(1, 10):
                value = Decimal(times).scaleb(power)
                if self.low <= float(value) <= self.high:
                    ticks.append(Tick(at=float(value), label=f"{value:f}" if times in labelled else ""))
        return ticks

    def share_at(self, value: float) -> float:
        """How far along the axis a value lies: 0 at the left or the foot, and 1 at the other end."""
        if self.scale == "log":
            share = math.log(value / self.low) / math.log(self.high / self.low)
        else:
            share = (value - self.low) / (self.high - self.low)
        return 1 - share if self.reversed else share


class Series(BaseModel):
    name: str
    style: Literal[
        "curve",
        "provisional",
        "reference",
        "guide",
        "range",
        "points",
        "left-out",
        "peak",
        "field",
        "failed",
        "suspect",
        "bars",  # only on pages
    ]
    x: list[float]
    y: list[float]
    labels: list[str] = []
    group: int | None = None  # where several tests share a chart, each has its own colour and marker


class Caption(BaseModel):
    text: str
    x: float
    y: float
    style: Literal["peak", "reference"]


class Chart(BaseModel):
    summary: str
    x: Axis
    y: Axis
    series: list[Series]
    captions: list[Caption] = []
    # Where a standard suggests scales for paper: how much of x and of y go to an inch, and those words.
    per_inch: tuple[float, float] | None = None
    scale: str = ""


def axis_for(title: str, values: Iterable[float], *, least_span: float, below: float, above: float) -> Axis:
    """An axis on round numbers, with a share of the values' span left free below and above them."""
    numbers = list(values)
    span = max(max(numbers) - min(numbers), least_span)
    middle = (max(numbers) + min(numbers)) / 2
    low, high = middle - span * (0.5 + below), middle + span * (0.5 + above)
    if min(numbers) >= 0:
        low = max(low, 0)
    power = 10 ** math.floor(math.log10((high - low) / 8))
    step = next(power * times for times in (1, 2, 5, 10) if (high - low) / (power * times) <= 8.5)
    return Axis(
        title=title,
        low=round(math.floor(low / step) * step, 9),
        high=round(math.ceil(high / step) * step, 9),
        step=round(step, 9),
    )


def log_axis_for(title: str, values: Iterable[float], *, reversed: bool = False) -> Axis:
    """A logarithmic axis of whole decades. The values must be above zero."""
    numbers = list(values)
    first = math.floor(math.log10(min(numbers)))
    last = max(math.ceil(math.log10(max(numbers))), first + 1)
    return Axis(title=title, low=float(f"1e{first}"), high=float(f"1e{last}"), step=1, scale="log", reversed=reversed)
