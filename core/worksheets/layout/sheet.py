"""One sheet as panels of boxes and grids."""

from dataclasses import replace
from typing import Any

from core.models import Worksheet
from core.worksheets.layout.boxes import Boxes
from core.worksheets.layout.grids import Grids
from core.worksheets.layout.logs import LogTable
from core.worksheets.layout.parts import Box, Grid, Panel
from core.worksheets.sources import Evaluation
from standards.answer import Value
from standards.declaration import (
    Group,
    Output,
    Reading,
    Repeats,
    Section,
    Table,
)
from standards.shape import is_blank
from standards.unit_choices import quantities_chosen_on
from standards.units import Quantity, unit_names


class Layout:
    """For entry, tables have spare columns and pickers have their options. Otherwise only rows in use are laid out."""

    def __init__(self, record: Worksheet, evaluation: Evaluation, *, for_entry: bool = False) -> None:
        self.record = record
        self.evaluation = evaluation
        self.for_entry = for_entry
        self.method = record.declaration
        self.units = record.typed_in
        self.answer = evaluation.answer
        self.boxes = Boxes(record, evaluation, record.options(evaluation) if for_entry else {})
        self._grids = Grids(record, self.answer, self.boxes, for_entry=for_entry)
        self.panels = [
            self._panel(section) for section in self.method.sections if for_entry or self._bears_on_it(section)
        ]

    @property
    def logs(self) -> list[LogTable]:
        return [log for panel in self.panels for grid in panel.grids for log in grid.logs]

    def _bears_on_it(self, section: Section) -> bool:
        """A section for a choice that was not made is left out, unless something was typed in it."""
        if not section.shown_when or any(
            not is_blank(self.record.readings.get(entry.name)) for entry in section.entries
        ):
            return True
        name, *values = section.shown_when
        return str(self.record.readings.get(name, "")).strip().casefold() in map(str.casefold, values)

    @property
    def results(self) -> list[tuple[Output, Value]]:
        found = self.answer.results
        return [(output, found[output.name]) for output in self.method.results if output.name in found]

    @property
    def key_results(self) -> list[tuple[Output, Value | None]]:
        """Before there is a result, the first two stand as placeholders."""
        key = [output for output in self.method.results if output.key]
        shown = [output for output in key if output.name in self.answer.results] or key[:2]
        return [(self._with_scope(output), self.answer.results.get(output.name)) for output in shown]

    def _with_scope(self, output: Output) -> Output:
        """Where a sheet's results are of different things, each label says of which."""
        scope = self.answer.scopes.get(output.name)
        return replace(output, label=f"{output.label}, {scope}") if scope else output

    @property
    def other_results(self) -> list[tuple[Output, Value]]:
        return [pair for pair in self.results if not pair[0].key]

    @property
    def printed_boxes(self) -> list[Box]:
        boxes = (box for panel in self.panels if panel.section.printed for box in panel.boxes)
        return [box for box in boxes if box.text and box.reading.printed and box.control != "link"]

    @property
    def printed_grids(self) -> list[Grid]:
        grids = (grid for panel in self.panels if panel.section.printed for grid in panel.grids)
        return [grid for grid in grids if any(line.is_printed for line in grid.lines)]

    @property
    def unit_pickers(self) -> list[dict[str, Any]]:
        """The choices of unit that matter to this method."""
        return [
            {
                "key": quantity.value,
                "label": "Report in" if quantity is Quantity.UNIT_WEIGHT else f"{quantity.value.capitalize()} in",
                "chosen": getattr(self.units, quantity.value),
                "options": list(unit_names(quantity).items()),
            }
            for quantity in reversed(quantities_chosen_on(self.method))
        ]

    def _panel(self, section: Section) -> Panel:
        entries = section.entries
        boxes = [self.boxes.at(entry, entry.name) for entry in entries if isinstance(entry, Reading)]
        for group in (entry for entry in entries if isinstance(entry, Group)):
            boxes += [self.boxes.at(reading, f"{group.name}.{reading.name}") for reading in group.lines]
        grids = [self._grids.of_table(entry) for entry in entries if isinstance(entry, Table)]
        if repeats := [entry for entry in entries if isinstance(entry, Repeats)]:
            grids.append(self._grids.of_repeats(section.title, repeats))
        return Panel(section, boxes, grids)
