"""Each reading as a box: what was typed, how it reads, and what it can be changed to."""

from decimal import Decimal
from functools import cached_property

from core.models import Attachment, Worksheet
from core.records import clock
from core.worksheets.layout.parts import Box
from core.worksheets.sources import Evaluation, Options
from standards import parsing
from standards.declaration import Choice, Day, EquipmentLink, Flag, Number, Photo, ProjectLink, Reading, ResultLink
from standards.rounding import plain
from standards.shape import flatten, reading_at
from standards.units import BASE_UNITS, Quantity

_CONTROLS = {
    Number: "number",
    Choice: "choice",
    EquipmentLink: "link",
    ResultLink: "link",
    ProjectLink: "link",
    Flag: "flag",
    Photo: "photo",
    Day: "date",
}


class Boxes:
    def __init__(self, record: Worksheet, evaluation: Evaluation, options: Options) -> None:
        self.record = record
        self.options = options
        self.method = record.declaration
        self.units = record.typed_in
        self._typed = dict(flatten(record.readings))
        # What may be typed over is shown in the sheet's own unit, since that is what would be typed.
        self.offered = {path: self._in_sheet_units(path, value) for path, value in evaluation.offered.items()}
        self._supplied = {path: self.offered.get(path, value) for path, value in evaluation.supplied.items()}
        self._read_as = evaluation.answer.read_as
        self._sources = {source.field: source for source in evaluation.sources}

    def _in_sheet_units(self, path: str, value: str) -> str:
        reading = reading_at(self.method, path)
        if not isinstance(reading, Number) or not isinstance(reading.unit, Quantity):
            return value
        size = self.units.of(reading.unit).size
        return value if size == 1 else plain(Decimal(value) / size, 6)

    def _lead_with_sheet_unit(self, box: Box, reading: Number) -> None:
        """A calibration's volume or density is shown in the sheet's unit, and then as the calibration gave it.

        A table's line has one unit for all its rows, so it has no place for the second.
        """
        if reading.unit not in (Quantity.VOLUME, Quantity.DENSITY):
            return
        unit = self.units.of(Quantity(reading.unit))
        if unit.size != 1:
            as_calibrated = f"({box.text}\N{NO-BREAK SPACE}{box.unit})"
            box.unit = unit.symbol if reading.taken else f"{unit.symbol} {as_calibrated}"
            box.text = unit.written(box.text)

    @cached_property
    def photos(self) -> dict[str, Attachment]:
        """The attached pictures that readings name, by their SHA-256."""
        attached = Attachment.of(self.record) if self.method.readings_of(Photo) else ()
        return {each.sha256: each for each in attached if each.sha256 in self._typed.values()}

    def at(self, reading: Reading, path: str, preset: str = "") -> Box:
        """`preset` is what the box shows while nothing is stored for it."""
        typed = str(self._typed.get(path, preset))
        supplied = self._supplied.get(path)
        text = self._read_as.get(path, typed.strip()) if supplied is None else supplied
        box = Box(reading, path, self.method.label_of(path), _CONTROLS.get(type(reading), "text"), typed, text)
        box.preset = preset
        box.source = self._sources.get(path)
        box.from_equipment = reading.name in self.method.from_equipment
        if isinstance(reading, Number):
            is_theirs = (supplied is not None and path not in self.offered) or (box.from_equipment and not typed)
            box.unit = reading.symbol(BASE_UNITS if is_theirs else self.units)
            if is_theirs and supplied and (reading.taken or path in self.method.from_equipment):
                self._lead_with_sheet_unit(box, reading)
            box.is_word = text in reading.words
        elif isinstance(reading, Choice):
            by_any_case = {option.casefold(): option for option in reading.options}
            box.typed = by_any_case.get(typed.strip().casefold(), typed) or reading.default
            box.text = reading.options.get(supplied or box.typed, text)
            box.options = _including(list(reading.options.items()), box.typed)
        elif isinstance(reading, Photo):
            box.photo = self.photos.get(typed)
            box.text = "Attached" if box.photo else ""
        elif isinstance(reading, Flag):
            box.typed = box.text = "Yes" if text.casefold() in parsing.YES else ""
        elif isinstance(reading, Day) and text:
            try:
                box.text = clock.written(parsing.day(text))
            except parsing.Unreadable:
                box.control = "text"  # a date picker would drop what was typed
        elif reading.name in self.options:
            box.options = _including(self.options[reading.name], typed)
        return box


def _including(options: list[tuple[str, str]], value: str) -> list[tuple[str, str]]:
    """What is stored stays on offer, so that opening a sheet never changes it."""
    return options if not value or value in dict(options) else [*options, (value, value)]
