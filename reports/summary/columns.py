"""Which column a result goes in. It all follows from the methods' declarations."""

from collections.abc import Mapping
from typing import NamedTuple

from django.utils.text import slugify

from reports.summary.table import SummaryColumn
from standards.declaration import Method, Output
from standards.registry import METHODS
from standards.units import Units

StoredResults = Mapping[str, Mapping[str, str]]  # by name, each result's value and unit


def group_of(method: Method) -> str:
    """Methods share columns when they are of one family, have the same traits, and add the same thing to the soil."""
    parts = [method.family.name or slugify(method.name)]
    parts += [method.traits[trait] for trait in sorted(method.traits)]
    if additive := method.output_with("additive"):
        parts.append(additive.name)
    return ".".join(parts)


class _Found(NamedTuple):
    """A column, as the first test that has it declares it."""

    method: Method
    output: Output
    unit: str
    scope: str  # what the result is of, such as "whole material"


class ColumnFinder:
    """It is shown each test's results, and then knows the columns that they need."""

    def __init__(self) -> None:
        self._found: dict[str, _Found] = {}
        self._methods: set[str] = set()

    def place(self, method: Method, units: Units, results: StoredResults, scopes: Mapping[str, str]) -> dict[str, str]:
        """Give a test's key results by the keys of their columns. One that has no key result gives all that it has."""
        self._methods.add(method.id)
        group = group_of(method)
        present = [output for output in method.results if output.name in results]
        values = {}
        for output in [output for output in present if output.key] or present:
            # A word such as NP has no unit, and goes in the column that its number would have gone in.
            unit = results[output.name]["unit"] or output.symbol(units)
            scope = scopes.get(output.name, "")
            key = ":".join(filter(None, (group, output.name, unit, scope)))
            self._found.setdefault(key, _Found(method, output, unit, scope))
            values[key] = results[output.name]["value"]
        return values

    def columns(self) -> list[SummaryColumn]:
        """Groups are in the order of the registry, and results in the order of their declaration."""
        groups = [group_of(method) for method in METHODS.values()]

        def position(key: str) -> tuple[int, str, int, str]:
            method, output, unit, scope = self._found[key]
            return groups.index(group_of(method)), scope, method.results.index(output), unit

        return [self._column(key) for key in sorted(self._found, key=position)]

    def _column(self, key: str) -> SummaryColumn:
        method, output, unit, scope = self._found[key]
        group = group_of(method)
        names = (each.name for each in METHODS.values() if each.id in self._methods and group_of(each) == group)
        return SummaryColumn(
            key=key,
            group=group,
            group_title=" or ".join(dict.fromkeys(names)),
            result=output.name,
            label=", ".join(filter(None, (output.label, scope))),
            unit=unit,
        )
