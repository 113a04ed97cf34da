"""Checking a method's declaration, so that a slip in it is found before anyone opens its page."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from standards import families, parsing
from standards.answer import number_in
from standards.declaration import (
    Choice,
    Day,
    Entry,
    EquipmentLink,
    Flag,
    Group,
    Log,
    Method,
    Number,
    Output,
    Photo,
    Reading,
    Repeats,
    ResultLink,
    Stage,
    Table,
)
from standards.equipment_kinds import EQUIPMENT_KINDS
from standards.registry import METHODS
from standards.units import BASE_UNITS

Faults = Iterator[str]
# The entries that stand beside a reading: those of its row or group, or else those of the sheet.
Beside = Mapping[str, Entry]


def declaration_faults(method: Method) -> list[str]:
    """What is wrong with a declaration, in sentences. A sound one has none."""
    return [
        *_sheet_faults(method),
        *_entry_faults(method),
        *_family_faults(method),
        *_precision_faults(method),
        *_ags_faults(method),
    ]


def _sheet_faults(method: Method) -> Faults:
    entries = [entry for section in method.sections for entry in section.entries]
    yield from _repeated_names("The sheet", "entry", entries)
    yield from _repeated_names("The sheet", "result", method.results)
    yield from _repeated_roles("The sheet", [*entries, *method.results])
    if method.kind != "plan" and not isinstance(method.entries.get(method.date_reading), Day):
        yield f"A {method.kind} needs a date named {method.date_reading}."
    if method.kind == "calibration" and not method.calibrates:
        yield "A calibration must name the kinds of equipment that it calibrates."
    for kind in method.calibrates:
        if kind not in EQUIPMENT_KINDS:
            yield f"It calibrates {kind}, which is not a kind of equipment."
    for section in method.sections:
        yield from _condition_faults(f"The section {section.title}", section.shown_when, method.entries)


def _repeated(names: Iterable[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]


def _repeated_names(owner: str, noun: str, declared: Iterable[Entry | Output]) -> Faults:
    for name in _repeated(each.name for each in declared):
        yield f"{owner} has more than one {noun} named {name}."


def _repeated_roles(owner: str, lines: Iterable[object]) -> Faults:
    for role in _repeated(line.role for line in lines if isinstance(line, Reading | Output) and line.role):
        yield f"{owner} gives the role {role} more than once."


def _entry_faults(method: Method) -> Faults:
    for name, entry in method.entries.items():
        if isinstance(entry, Reading):
            yield from _reading_faults(method, name, entry, method.entries)
        elif isinstance(entry, Repeats):
            yield from _count_faults(name, entry)
            yield from _reading_faults(method, name, entry.reading, method.entries)
        else:
            yield from _part_faults(method, entry)
        if isinstance(entry, Table):
            yield from _count_faults(name, entry)
            yield from _table_faults(method, entry)
            yield from _preset_faults(entry)


def _count_faults(name: str, entry: Repeats | Table) -> Faults:
    if not 0 <= entry.count <= entry.most:
        yield f"{name} begins with {entry.count} rows, and may have from 0 to {entry.most}."


def _part_faults(method: Method, part: Table | Group) -> Faults:
    """A reading and a computed line may share a name, as a water content that is either given or weighed does."""
    readings = [line for line in part.lines if isinstance(line, Reading)]
    yield from _repeated_names(part.name, "reading", readings)
    yield from _repeated_names(part.name, "computed line", [line for line in part.lines if isinstance(line, Output)])
    yield from _repeated_roles(part.name, part.lines)
    for reading in readings:
        yield from _reading_faults(method, f"{part.name}.{reading.name}", reading, part.readings)


def _table_faults(method: Method, table: Table) -> Faults:
    for name in table.summary:
        if name not in table.readings and name not in table.outputs:
            yield f"The summary of {table.name} names {name}, which is not one of its lines."
    for line in table.lines:
        if isinstance(line, Stage) and not isinstance(method.entries.get(line.dates), Day):
            yield f"The stage {line.label} fills in {line.dates}, which is not a date on the sheet."
        if table.down and isinstance(line, Stage | Log | Photo):
            yield f"{table.name} runs down the page, so it cannot hold the {type(line).__name__} {line.label}."
        if table.down and isinstance(line, Reading) and line.carried:
            yield f"{table.name} runs down the page, so it cannot carry {line.name} from row to row."


def _preset_faults(table: Table) -> Faults:
    if len(table.presets) > table.most:
        yield f"{table.name} has {len(table.presets)} preset rows, and may have at most {table.most}."
    for preset in table.presets:
        for name, text in preset.items():
            if name not in table.readings:
                yield f"A preset row of {table.name} gives {name}, which is not one of its readings."
            elif advice := _why_unreadable(table.readings[name], text):
                yield f"A preset row of {table.name} has a {name} that cannot be read: {advice}"


def _why_unreadable(reading: Reading, text: str) -> str:
    try:
        if isinstance(reading, Number) and _has_range(reading) and not parsing.word(reading, text):
            parsing.number(reading, text, BASE_UNITS)
        elif isinstance(reading, Choice):
            parsing.choice(reading, text)
        elif isinstance(reading, Flag):
            parsing.flag(text)
        elif isinstance(reading, Day):
            parsing.day(text)
    except parsing.Unreadable as fault:
        return fault.advice
    return ""


def _has_range(reading: Number) -> bool:
    low = number_in(reading.low)
    high = number_in(reading.high)
    return low is not None and high is not None and low < high


def _reading_faults(method: Method, path: str, reading: Reading, beside: Beside) -> Faults:
    yield from _condition_faults(path, reading.shown_when, {**method.entries, **beside})
    if isinstance(reading, Number) and not _has_range(reading):
        yield f"{path} runs from {reading.low} to {reading.high}. Give two numbers, the lower first."
    if isinstance(reading, Choice) and not reading.options:
        yield f"{path} has no options."
    if isinstance(reading, Choice) and reading.default and reading.default not in reading.options:
        yield f"The default of {path} is {reading.default}, which is not one of its options."
    if isinstance(reading, Log):
        yield from _repeated_names(path, "column", [*reading.columns, *reading.outputs])
        for column in reading.columns:
            yield from _reading_faults(method, f"{path}.{column.name}", column, beside)
    if isinstance(reading, EquipmentLink | ResultLink):
        for name in reading.supplies:
            if name not in beside:
                yield f"{path} supplies {name}, which is not a reading beside it."
    if isinstance(reading, EquipmentLink):
        yield from _equipment_faults(method, path, reading)
    if isinstance(reading, ResultLink):
        yield from _offer_faults(method, path, reading)


def _condition_faults(owner: str, shown_when: tuple[str, ...], entries: Beside) -> Faults:
    if not shown_when:
        return
    name, *values = shown_when
    deciding = entries.get(name)
    if not isinstance(deciding, Reading):
        yield f"{owner} is shown by {name}, which is not a reading."
        return
    if not values:
        yield f"{owner} is shown by {name}, but for no value of it."
    for value in values:
        is_no_option = isinstance(deciding, Choice) and value not in deciding.options
        if is_no_option or _why_unreadable(deciding, value):
            yield f"{owner} is shown when {name} is {value}, which it cannot be."


def _equipment_faults(method: Method, path: str, link: EquipmentLink) -> Faults:
    if link.kind not in EQUIPMENT_KINDS:
        yield f"{path} asks for a {link.kind}, which is not a kind of equipment."
    if not isinstance(method.entries.get(link.used_on), Day):
        yield f"{path} is used on {link.used_on}, which is not a date on the sheet."
    if link.counts and link.counts not in method.tables:
        yield f"{path} counts the rows of {link.counts}, which is not a table."
    for place in getattr(link.requirement, "masses", ()):
        if not _is_number(method, place):
            yield f"{path} must weigh {place}, which is not a number on the sheet."


def _is_number(method: Method, place: str) -> bool:
    """Whether a place such as `mold_mass` or `points.tare` holds a number."""
    owner, _, name = place.rpartition(".")
    if not owner:
        return isinstance(method.entries.get(name), Number)
    part = method.entries.get(owner)
    return isinstance(part, Table | Group) and isinstance(part.readings.get(name), Number)


def _offer_faults(method: Method, path: str, link: ResultLink) -> Faults:
    known = {family.name for family in vars(families).values() if isinstance(family, families.Family)}
    for other in (method, *METHODS.values()):
        known |= {other.id, other.family.name}
    for name in link.offers:
        if not name or name not in known:
            yield f"{path} takes from “{name}”, which is neither a family nor a method."


def _family_faults(method: Method) -> Faults:
    family = method.family
    for name in family.results:
        if name not in method.outputs:
            yield f"The family {family.name} needs the result {name}."
    for table, lines in family.tables.items():
        if table not in method.tables:
            yield f"The family {family.name} needs the table {table}."
            continue
        for name in lines:
            if name not in method.tables[table].outputs:
                yield f"The family {family.name} needs the computed line {name} in {table}."
    for trait, words in family.traits.items():
        if method.traits.get(trait) not in words:
            yield f"The family {family.name} needs the trait {trait}, as one of {', '.join(words)}."
    for trait in method.traits:
        if trait not in family.traits:
            yield f"Its family has no trait named {trait}."


def _precision_faults(method: Method) -> Faults:
    if method.precision is None:
        return
    for name, by_group in method.precision.ranges.items():
        if name not in method.outputs:
            yield f"The precision statement names {name}, which is not a result."
        for limits in by_group.values():
            if not all((number_in(limit) or Decimal(0)) > 0 for limit in limits):
                yield f"The precision of {name} is {' and '.join(limits)}. Give two numbers above zero."


def _ags_faults(method: Method) -> Faults:
    """The groups and headings are AGS4's own, and its dictionary lies outside this package."""
    for rows in method.ags:
        if not rows.table:
            readings = [name for name, entry in method.entries.items() if isinstance(entry, Reading)]
            known = {*readings, *method.outputs}
        elif rows.table in method.tables:
            known = {*method.tables[rows.table].readings, *method.tables[rows.table].outputs}
        else:
            yield f"{rows.group} takes the rows of {rows.table}, which is not a table."
            continue
        for heading, name in rows.headings.items():
            if name not in known:
                yield f"{heading} takes {name}, which {rows.table or 'the sheet'} does not have."
