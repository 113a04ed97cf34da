"""A dimension with its tolerance, as the apparatus sections give them."""

from dataclasses import dataclass
from decimal import Decimal

from standards.rounding import Step, within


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

    def fault(self, what: str, value: Decimal | None) -> list[str]:
        """Why a value is out, with as many digits as it takes to show that. A value not measured has no fault."""
        if value is None or self.allows(value):
            return []
        places = len(self.either_way.partition(".")[2])
        shown = (Step(f"{Decimal(1).scaleb(-extra - places):f}")(value / self.size) for extra in range(1, 9))
        text = next((text for text in shown if not self.allows(Decimal(text) * self.size)), f"{value / self.size:f}")
        return [f"{what} is {text} {self.unit}, outside {self}"]
