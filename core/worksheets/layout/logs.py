"""A log, such as a specimen's loads, arranged as a table with a row for each reading."""

from dataclasses import dataclass
from typing import NamedTuple

from core.models import Worksheet
from standards.answer import Answer
from standards.declaration import Log, in_sentence
from standards.logs import SHORT

BLANK_ROWS = 10


class LogRow(NamedTuple):
    number: int
    readings: list[tuple[str, str, str]]  # path, label, text
    outputs: list[tuple[str, str]]  # path, text


@dataclass
class LogTable:
    path: str
    row_label: str
    label: str
    headings: list[tuple[str, str, str]]  # name, label, unit
    rows: list[LogRow]
    count: int
    is_long: bool
    most: int
    most_boxes: int = SHORT


def lay_out_log(record: Worksheet, answer: Answer, row_path: str, log: Log, for_entry: bool) -> LogTable:
    table, index = row_path.split(".")
    path = f"{row_path}.{log.name}"
    units = record.typed_in
    stored_rows = record.readings.get(table, [])
    stored = stored_rows[int(index)].get(log.name, []) if int(index) < len(stored_rows) else []
    shown = answer.logs.get(path)
    computed = {int(row["row"]) - 1: row for row in shown.rows} if shown else {}
    is_long = isinstance(stored, str) or len(stored) > SHORT
    typed = computed
    if for_entry and not is_long:
        typed = dict(enumerate([*stored, *[{}] * max(BLANK_ROWS - len(stored), 1)][:SHORT]))
    rows = [
        LogRow(
            place + 1,
            [(f"{path}.{place}.{column.name}", column.label, row.get(column.name, "")) for column in log.columns],
            [(f"{path}.{place}.{output.name}", computed.get(place, {}).get(output.name, "")) for output in log.outputs],
        )
        for place, row in typed.items()
    ]
    row_label = record.declaration.label_of(row_path)
    headings = [(each.name, each.label, each.symbol(units)) for each in log.columns]
    headings += [(each.name, each.label, each.symbol(units)) for each in log.outputs]
    label = f"{row_label}, {in_sentence(log.label)}"
    return LogTable(path, row_label, label, headings, rows, shown.count if shown else 0, is_long, log.most)
