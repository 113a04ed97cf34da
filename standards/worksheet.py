"""A bare calculation: a worksheet as JSON in, an answer out."""

import difflib
from collections.abc import Iterator, Mapping
from itertools import islice

from pydantic import ValidationError

from standards.answer import Answer, Finding
from standards.brevity import LONGEST_NAME, MOST_LISTED
from standards.declaration import Method
from standards.parsing import quoted
from standards.registry import METHODS
from standards.shape import as_stored, cleaned, more_errors
from standards.sheet import FetchLog, Sheet
from standards.units import Units

MOST_WORKSHEETS = 1000


class NotAWorksheet(ValueError):
    """The method or the units are not known, so the readings cannot be looked at."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field
        self.message = message

    def as_answer(self) -> Answer:
        return Answer(findings=[Finding(code="not-a-worksheet", level="error", field=self.field, message=self.message)])


def method_named(name: object) -> Method:
    if isinstance(name, str) and name in METHODS:
        return METHODS[name]
    known = difflib.get_close_matches(str(name)[:60].lower(), METHODS, n=3) or METHODS
    start = "Name the method" if name is None else f"There is no method {quoted(str(name))}"
    raise NotAWorksheet("method", f"{start}. Try {', '.join(known)}.")


def units_from(given: object) -> Units:
    if isinstance(given, dict):
        # Only the first fault is told, and there is sure to be one among this many names.
        given = dict(islice(given.items(), len(Units.model_fields) + 1))
    try:
        return Units.model_validate({} if given is None else given)
    except ValidationError as invalid:
        first = invalid.errors()[0]
        field = ".".join(["units", *(str(name)[:LONGEST_NAME] for name in first["loc"])])
        advice = first["msg"] if first["type"] == "literal_error" else f"The units are {', '.join(Units.model_fields)}"
        raise NotAWorksheet(field, f"{field}: {advice}.") from None


def open_sheet(
    method: Method,
    units: Units,
    readings: object,
    supplied: Mapping[str, str] | None = None,
    fetch_log: FetchLog | None = None,
) -> Sheet:
    stored, faults = as_stored(method, readings)
    sheet = Sheet(method, units, cleaned(stored), supplied or {}, fetch_log)
    sheet.answer.findings[:0] = faults
    return sheet


def calculate(worksheet: object) -> Answer:
    """The answer to `{"method": …, "units": …, "readings": …}`. Faults in the readings come back as findings."""
    if not isinstance(worksheet, dict):
        raise NotAWorksheet("worksheet", "A worksheet is an object with a method and its readings.")
    for key in worksheet:
        if key not in ("method", "units", "readings"):
            raise NotAWorksheet(str(key)[:60], f"A worksheet has method, units and readings, not {quoted(str(key))}.")
    method = method_named(worksheet.get("method"))
    units = units_from(worksheet.get("units"))
    answer = open_sheet(method, units, worksheet.get("readings")).work_out()
    # The errors are sorted to the front.
    if (error_count := len(answer.errors)) > MOST_LISTED:
        answer.findings[MOST_LISTED:error_count] = [more_errors(error_count - MOST_LISTED)]
    return answer


def calculate_each(worksheets: list[object]) -> list[Answer]:
    """An answer for each, so that one bad worksheet does not cost the others theirs."""
    return list(calculate_in_turn(worksheets))


def calculate_in_turn(worksheets: list[object]) -> Iterator[Answer]:
    """The same answers one at a time, for a caller that need not hold them all."""
    if len(worksheets) > MOST_WORKSHEETS:
        raise NotAWorksheet("worksheet", f"Send at most {MOST_WORKSHEETS:,} worksheets at a time.")
    for worksheet in worksheets:
        try:
            yield calculate(worksheet)
        except NotAWorksheet as fault:
            yield fault.as_answer()
