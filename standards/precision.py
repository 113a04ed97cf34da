"""How far apart two results of one sample may be, by a standard's precision statement."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from pydantic import BaseModel

from standards.answer import Value
from standards.rounding import HUNDREDTH
from standards.units import UNITS, Quantity

ANY_SOIL = ""
_SIZES = {unit.symbol: unit.size for unit in UNITS[Quantity.UNIT_WEIGHT].values()}


class Difference(BaseModel):
    name: str
    label: str = ""
    first: Value
    second: Value
    difference: Value
    single_operator: str
    multilaboratory: str
    within_single_operator: bool
    within_multilaboratory: bool


@dataclass(frozen=True)
class Precision:
    """By result and soil group, the single-operator and multilaboratory ranges of two results (d2s)."""

    clause: str
    ranges: Mapping[str, Mapping[str, tuple[str, str]]]

    def basis(self, group: str) -> str:
        groups = next(iter(self.ranges.values()))
        if ANY_SOIL in groups:
            return self.clause
        return f"{self.clause}, for {group}" if group in groups else f"{self.clause}, the widest for any soil"

    def compare(self, first: Mapping[str, Value], second: Mapping[str, Value], group: str) -> list[Difference]:
        """Compare the results that both tests have, as they are reported."""
        shared = (name for name in self.ranges if name in first and name in second)
        return [self._difference(name, first[name], second[name], group) for name in shared]

    def _difference(self, name: str, one: Value, other: Value, group: str) -> Difference:
        """Unit weights are compared in the first test's unit. A word such as NP agrees only with itself."""
        by_group = self.ranges[name]
        widest = [max((pair[index] for pair in by_group.values()), key=Decimal) for index in (0, 1)]
        single, multi = (_converted(limit, "lbf/ft³", one.unit) for limit in by_group.get(group, widest))
        if one.number is None or other.number is None:
            is_same = one.value == other.value
            difference = Value(value="Same" if is_same else "Unlike")
            within_single = within_multi = is_same
        else:
            apart = abs(one.number - Decimal(_converted(other.value, other.unit, one.unit)))
            difference = Value(value=f"{apart:f}", unit=one.unit)
            within_single = apart <= Decimal(single)
            within_multi = apart <= Decimal(multi)
        return Difference(
            name=name,
            first=one,
            second=other,
            difference=difference,
            single_operator=single,
            multilaboratory=multi,
            within_single_operator=within_single,
            within_multilaboratory=within_multi,
        )


def _converted(value: str, unit: str, wanted: str) -> str:
    if unit == wanted or wanted not in _SIZES:
        return value
    return HUNDREDTH(Decimal(value) * _SIZES[unit] / _SIZES[wanted])
