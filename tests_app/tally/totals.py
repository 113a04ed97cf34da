"""A period's entries, added up by project and method."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import Sum

from samples.models import Project
from standards.declaration import Method
from standards.registry import METHODS
from tests_app.tally.counting import entries
from tests_app.tally.periods import Period
from tests_app.tally.prices import Prices


@dataclass(frozen=True)
class Line:
    """One project's tests by one method."""

    project: Project
    method: Method
    count: int
    price: Decimal | None

    @property
    def amount(self) -> Decimal | None:
        return None if self.price is None else self.price * self.count

    @property
    def query(self) -> str:
        """What picks its tests out of a period's, in an address."""
        return f"project={self.project.pk}&method={self.method.id}"


@dataclass(frozen=True)
class Total:
    lines: list[Line]

    @property
    def count(self) -> int:
        return sum(line.count for line in self.lines)

    @property
    def amount(self) -> Decimal | None:
        """What the lines that have a price come to, or None if no line has one."""
        amounts = [line.amount for line in self.lines if line.amount is not None]
        if self.lines and not amounts:
            return None
        return sum(amounts, Decimal("0.00"))

    @property
    def is_complete(self) -> bool:
        return all(line.price is not None for line in self.lines)


@dataclass(frozen=True)
class MethodTotal(Total):
    method: Method


@dataclass(frozen=True)
class ProjectTotal(Total):
    project: Project


@dataclass(frozen=True)
class Tally(Total):
    period: Period
    project: Project | None
    # Tests that were withdrawn and not reissued. They are in no total.
    withdrawn: list[Line]
    prices: Prices | None

    @property
    def query(self) -> str:
        """What asks for its tests in an address."""
        if self.project:
            return f"{self.period.query}&project={self.project.pk}"
        return self.period.query

    @property
    def methods(self) -> list[MethodTotal]:
        by_method = defaultdict(list)
        for line in self.lines:
            by_method[line.method.id].append(line)
        return [MethodTotal(by_method[name], method) for name, method in METHODS.items() if name in by_method]

    @property
    def projects(self) -> list[ProjectTotal]:
        by_project = defaultdict(list)
        for line in self.lines:
            by_project[line.project].append(line)
        return [ProjectTotal(lines, project) for project, lines in by_project.items()]


def tally_of(period: Period, project: Project | None = None, prices: Prices | None = None) -> Tally:
    """Count one project's work, or the whole lab's."""
    groups = entries(period, project).values("project", "method", "is_withdrawn").annotate(count=Sum("quantity"))
    sums = [group for group in groups if group["count"]]
    named = Project.objects.filter(pk__in={group["project"] for group in sums}).select_related("client")
    projects = {each.pk: each for each in named}
    lines = []
    withdrawn = []
    for group in sums:
        owner = projects[group["project"]]
        method = METHODS[group["method"]]
        if group["is_withdrawn"]:
            withdrawn.append(Line(owner, method, group["count"], price=None))
        else:
            price = prices.of(owner.pk, method.id) if prices else None
            lines.append(Line(owner, method, group["count"], price))
    return Tally(_in_order(lines), period, project, _in_order(withdrawn), prices)


def _in_order(lines: Iterable[Line]) -> list[Line]:
    """Sort by client, then by project, then as the methods are offered."""
    places = {name: place for place, name in enumerate(METHODS)}

    def key(line: Line) -> tuple[str, str, int, int]:
        project = line.project
        return project.client.name.casefold(), project.name.casefold(), project.pk, places[line.method.id]

    return sorted(lines, key=key)
