"""A chart, described once. Plotly draws it on the page and a template draws it in the PDF."""

import math
from collections.abc import Iterable
from typing import Literal

from pydantic import BaseModel


class Axis(BaseModel):
    title: str
    low: float
    high: float
    step: float
    labels: list[str] = []  # for each step from `low`, where the numbers themselves mean nothing to people


class Series(BaseModel):
    name: str
    style: Literal[
        "curve", "provisional", "reference", "guide", "range", "points", "left-out", "peak", "field", "failed"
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
