"""The lab's open tests, counted and listed for the board and for Today."""

from typing import NamedTuple

from django.db.models import Case, Count, F, Q, QuerySet, When, Window
from django.db.models.functions import Coalesce
from pydantic import BaseModel, Field

from core.models import User
from core.records import clock
from samples.models import Holding, Sample
from tests_app.models import LabTest
from tests_app.work.stages import AT_STAGE, Stage, due_from, is_open, late_on

COLUMNS = {"late": "Late", "due": "Due in 7 days", **dict(Stage.choices), "open": "All open"}
# By each way of grouping, the field that holds a test's group.
GROUPINGS = {"person": "assigned_to", "project": "project"}
UNASSIGNED = "Not assigned"
SOONEST = (Coalesce("promised_on", "due_on").asc(nulls_last=True), F("pk").asc())
SHOWN = (
    *("kind", "number", "revision", "method", "status", "status_reason", "due_on", "tins_in_oven", "promised_on"),
    *("sample__number", "sample__description", "sample__location", "sample__depth", "sample__depth_unit"),
    *("project__name", "assigned_to__name", "assigned_to__is_active", "assigned_to__role"),
)


class Group(BaseModel):
    """The open tests of a person or a project. Each is at one stage, and may be late or due as well."""

    id: int | None = Field(description="Null for the tests that are not assigned")
    name: str
    late: int
    due: int = Field(description="Promised for today or the six days after it")
    bench: int
    oven: int
    curing: int
    review: int
    open: int


def conditions() -> dict[str, Q]:
    """Give, for each of the board's columns, what an open test must be to stand in it."""
    today = clock.today()
    stages = {stage.value: condition for stage, condition in AT_STAGE.items()}
    return {"late": late_on(today), "due": due_from(today), **stages, "open": Q()}


def open_tests() -> QuerySet[LabTest]:
    return LabTest.objects.filter(is_open())


def soonest_first(tests: QuerySet[LabTest], *more_fields: str) -> QuerySet[LabTest]:
    return tests.select_related("sample", "project", "assigned_to").only(*SHOWN, *more_fields).order_by(*SOONEST)


def groups(by: str) -> list[Group]:
    """Those with the most late work come first, and then the others by name."""
    field = GROUPINGS[by]
    counts = {column: Count("pk", filter=condition) for column, condition in conditions().items()}
    found = []
    for row in open_tests().values(field, f"{field}__name").annotate(**counts):
        name = row[f"{field}__name"] or UNASSIGNED
        found.append(Group(id=row[field], name=name, **{column: row[column] for column in COLUMNS}))
    return sorted(found, key=lambda group: (group.id is None, -group.late, group.name.casefold()))


def totals(counted: list[Group]) -> dict[str, int]:
    return {column: sum(getattr(group, column) for group in counted) for column in COLUMNS}


def promised_but_untested() -> QuerySet[Sample]:
    """No test stands for these samples yet, so the board names them apart."""
    waiting = Sample.objects.filter(status=Holding.HELD, is_tested=False, subsamples=None).exclude(promised_on=None)
    return waiting.select_related("project", "assigned_to").order_by("promised_on", "pk")


class MyWork(NamedTuple):
    tests: list[LabTest]
    total: int
    late_in_lab: int


def my_work(person: User, most: int) -> MyWork:
    """Find a person's open tests, and count the whole lab's late ones, in one query."""
    mine = Q(assigned_to=person)
    late = late_on(clock.today())
    counted = soonest_first(open_tests().filter(mine | late), "sources").annotate(
        my_count=Window(Count("pk", filter=mine)), late_count=Window(Count("pk", filter=late))
    )
    rows = list(counted.order_by(Case(When(mine, then=0), default=1), *SOONEST)[:most])
    if not rows:
        return MyWork(tests=[], total=0, late_in_lab=0)
    tests: list[LabTest] = [test for test in rows if test.assigned_to_id == person.pk]
    return MyWork(tests=tests, total=rows[0].my_count, late_in_lab=rows[0].late_count)
