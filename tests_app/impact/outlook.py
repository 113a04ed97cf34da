"""How a forecast is put to a supervisor: each result and each pass or fail, as reported and as it would be."""

from collections.abc import Iterator

from pydantic import BaseModel

from core.models import Worksheet
from standards.answer import Answer, Value
from standards.declaration import Method, Output, Verdict
from tests_app.impact.printed_details import EditedDetail


class Shift(BaseModel):
    name: str  # a result's name, or a cell's path such as `tests.0.verdict`
    label: str
    reported: Value
    would_be: Value | None
    turns: bool = False  # a pass would fail, or a failure would pass


class Outlook(BaseModel):
    # Empty when no new value is to be had, as from a rammer or from a test that was withdrawn.
    shifts: list[Shift]
    unfit_because: list[str]
    details: list[EditedDetail] = []
    remarks: list[str] = []


class Forecast(Outlook):
    """The outlook in a review of an item, with the calibration that gives the new values."""

    calibration: int
    calibration_label: str


def shifts_between(record: Worksheet, would_be: Worksheet) -> list[Shift]:
    """Compare the key results, and the key lines of every row that is given a verdict."""
    method = record.declaration
    reported = record.as_stored().answer
    new = would_be.as_stored().answer
    shifts = [
        _shift(name, output.label, output, reported.results[name], new.results.get(name))
        for name, output in method.outputs.items()
        if output.key and name in reported.results
    ]
    return [*shifts, *_shifts_in_rows(method, reported, new)]


def _shifts_in_rows(method: Method, reported: Answer, new: Answer) -> Iterator[Shift]:
    for name, table in method.tables.items():
        if not any(isinstance(output, Verdict) for output in table.outputs.values()):
            continue
        new_rows = {cells["row"].value: cells for cells in new.tables.get(name, [])}
        for cells in reported.tables.get(name, []):
            row = f"{name}.{int(cells['row'].value) - 1}"
            new_cells = new_rows.get(cells["row"].value, {})
            for line, output in table.outputs.items():
                if output.key and line in cells:
                    label = f"{method.label_of(row)}, {output.label.lower()}"
                    yield _shift(f"{row}.{line}", label, output, cells[line], new_cells.get(line))


def _shift(name: str, label: str, output: Output, reported: Value, would_be: Value | None) -> Shift:
    turns = would_be is not None and output.fails(reported.value) != output.fails(would_be.value)
    return Shift(name=name, label=label, reported=reported, would_be=would_be, turns=turns)
