"""The boxes that name something else in the lab: an item of equipment, another test, or a specification."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Protocol

from standards.declaration.readings import Reading

if TYPE_CHECKING:
    from standards.declaration.method import Method
    from standards.sheet import Sheet


class Requirement(Protocol):
    def faults(self, measured: Mapping[str, str], sheet: "Sheet") -> list[str]:
        """Why an item whose calibration measured this does not serve this sheet. Give each as a `Fault`."""


@dataclass(frozen=True)
class EquipmentLink(Reading):
    """The number of an item in the lab's register. A bare calculation ignores it."""

    kind: str
    _: KW_ONLY
    used_on: str = "tested_on"  # the reading that dates its use
    supplies: Mapping[str, str] = field(default_factory=dict)  # reading beside it <- value of the item's calibration
    requirement: Requirement | None = None
    clause: str = ""
    counts: str = ""  # the table whose rows are the specimens that wear it
    most_specimens: int | None = None  # between calibrations
    # Of a sheet's several balances, the paths of the masses that this one weighs. A `*` stands for any text.
    # The balance that lists none weighs the rest.
    weighs: tuple[str, ...] = ()


# Takes another test's values and this sheet's own readings, each by path, and gives the readings that it supplies.
Take = Callable[[Mapping[str, str], Mapping[str, str]], Mapping[str, str | None]]


@dataclass(frozen=True)
class ResultLink(Reading):
    """The number of an approved test whose result this sheet takes. A bare calculation ignores it."""

    offers: Mapping[str, Take]  # by the name of that test's family, or by the id of one method
    _: KW_ONLY
    supplies: tuple[str, ...] = ()  # readings beside it that cannot be typed in its stead
    preselected: bool = False  # a new sheet takes the latest on offer
    whole_project: bool = False  # otherwise only the same sample's tests are on offer

    def take_from(self, method: "Method") -> Take | None:
        return self.offers.get(method.id) or self.offers.get(method.family.name)


@dataclass(frozen=True)
class ProjectLink(Reading):
    """The name of something of the project's, such as a specification. A bare calculation takes it as a label."""
