"""A dimension with its tolerance, as the apparatus sections give them."""

from dataclasses import dataclass
from decimal import Decimal

from standards.faults import Fault
from standards.rounding import beyond, within


@dataclass(frozen=True)
class Tolerance:
    """A tolerance is written in the unit that governs in the standard.

    `size` is that unit in base units: 25.4 for inches.
    """

    nominal: str
    either_way: str
    unit: str
    size: Decimal = Decimal(1)

    def __str__(self) -> str:
        return f"{self.nominal} ± {self.either_way} {self.unit}"

    @property
    def _lowest(self) -> Decimal:
        return Decimal(self.nominal) - Decimal(self.either_way)

    @property
    def _highest(self) -> Decimal:
        return Decimal(self.nominal) + Decimal(self.either_way)

    def allows(self, value: Decimal) -> bool:
        """Say whether a value, in base units, is within the tolerance or on its bounds."""
        return within(value / self.size, self._lowest, self._highest)

    def fault(self, what: str, value: Decimal | None, code: str = "") -> list[str]:
        """Say why a value is out, with as many digits as it takes to show that. A value not measured has no fault."""
        if value is None or self.allows(value):
            return []
        measured = value / self.size
        broken_limit = self._lowest
        if measured > self._highest:
            broken_limit = self._highest
        decimals = self.either_way.partition(".")[2]
        text = beyond(measured, broken_limit, places=len(decimals) + 1)
        return [Fault(code or what, f"{what} is {text} {self.unit}, outside {self}")]
