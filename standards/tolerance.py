"""A dimension with its tolerance, as the apparatus sections give them."""

from dataclasses import dataclass
from decimal import Decimal

from standards.faults import Fault
from standards.rounding import beyond, within


@dataclass(frozen=True)
class Tolerance:
    """In the unit that governs in the standard. `size` is that unit in base units: 25.4 for inches."""

    nominal: str
    either_way: str
    unit: str
    size: Decimal = Decimal(1)

    def __str__(self) -> str:
        return f"{self.nominal} ± {self.either_way} {self.unit}"

    def allows(self, value: Decimal) -> bool:
        nominal, either_way = Decimal(self.nominal), Decimal(self.either_way)
        return within(value / self.size, nominal - either_way, nominal + either_way)

    def fault(self, what: str, value: Decimal | None, code: str = "") -> list[str]:
        """Why a value is out, with as many digits as it takes to show that. A value not measured has no fault."""
        if value is None or self.allows(value):
            return []
        nominal, either_way, measured = Decimal(self.nominal), Decimal(self.either_way), value / self.size
        limit = nominal + either_way if measured > nominal else nominal - either_way
        text = beyond(measured, limit, len(self.either_way.partition(".")[2]) + 1)
        return [Fault(code or what, f"{what} is {text} {self.unit}, outside {self}")]
