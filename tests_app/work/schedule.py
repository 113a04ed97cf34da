"""Turning the tests that a client's AGS4 file asks for into tests of the lab's own."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from pydantic import BaseModel, Field

from core import audit
from core.accounts.permissions import RECORD
from core.models import Status, User
from core.records.digests import digest
from core.records.refusals import Refused
from core.records.transactions import writing
from core.spreadsheets import dates
from samples.models import Holding, Project, Sample
from samples.promises import promise_fault
from standards.control_characters import on_one_line
from standards.declaration import Method
from standards.registry import METHODS
from tests_app.models import LabTest
from tests_app.offered import Offer, offers
from tests_app.services import new_test_on, start_blank_tests
from tests_app.work.guesses import guess_method, names_a_standard
from tests_app.work.models import ScheduledName
from tests_app.work.planning import Plan, check_plan

NOT_OURS = ""
MOST_STARTED = 1000  # by one request, which holds the write lock meanwhile
CALLED_OFF = ("cancelled", "canceled", "deleted", "rejected", "aborted", "not required")


@dataclass
class Entry:
    """One test that is asked for on one sample."""

    sample: Sample
    name: str
    key: str
    hint: str  # the method that the client named, if any
    due: date | None
    is_started: bool = False


class Line(BaseModel):
    """One of the names in a schedule."""

    name: str
    method: str | None = Field(description="The lab's method for it, or null for a test that is not ours")
    is_remembered: bool = Field(description="False if `method` is only a guess")
    scheduled: int
    started: int
    first_due: date | None


class Outcome(NamedTuple):
    started: list[LabTest]
    left: int  # beyond `MOST_STARTED`


def key_of(name: str) -> str:
    return digest(" ".join(on_one_line(name).casefold().split()))


def methods_for(project: Project) -> list[Method]:
    return [method for offer in offers(project) for method in (offer.usual, *offer.others)]


def _entries(project: Project, only: Collection[int] | None) -> list[Entry]:
    """A subsample has a copy of its parent's schedule, which asks for nothing more."""
    samples = project.samples.filter(parent=None, status=Holding.HELD).exclude(schedule=[]).order_by("pk")
    entries = []
    for sample in samples.select_related("assigned_to"):
        if only is not None and sample.pk not in only:
            continue
        for asked in sample.schedule:
            name = " ".join(on_one_line(asked["test"]).split())
            if name and asked["status"].strip().casefold() not in CALLED_OFF:
                entries.append(Entry(sample, name, key_of(name), asked["method"], _day(asked["due"])))
    return entries


def _day(text: str) -> date | None:
    day = dates.meanings(text.strip()).get("ymd")
    return None if promise_fault(day) else day


class _Started(NamedTuple):
    method_name: str
    key: str
    is_cancelled: bool


def _mark_started(project: Project, entries: list[Entry], methods: Mapping[str, str]) -> None:
    """Each test on a sample or its subsamples answers for one entry at most.

    A test that was started from the schedule answers for its own name. One that was cancelled still does, unless the
    name now means another method. A test that was started by hand answers for a name that means its method.
    """
    tests: dict[int, list[_Started]] = defaultdict(list)
    parents = dict(project.samples.exclude(parent=None).values_list("pk", "parent"))
    first_revisions = project.tests.filter(revision=1).exclude(sample=None)
    for sample, method, key, status in first_revisions.values_list("sample", "method", "scheduled_as", "status"):
        while sample in parents:
            sample = parents[sample]
        tests[sample].append(_Started(METHODS[method].name, key, status == Status.CANCELLED))
    for entry in entries:
        method = methods.get(entry.key, NOT_OURS)
        wanted = METHODS[method].name if method else ""
        there = tests[entry.sample.pk]
        fitting = [
            *(test for test in there if test.key == entry.key and not test.is_cancelled),
            *(test for test in there if not test.key and test.method_name == wanted and not test.is_cancelled),
            *(test for test in there if test.key == entry.key and test.method_name == wanted),
        ]
        if fitting:
            entry.is_started = True
            there.remove(fitting[0])


def _remembered(project: Project, entries: list[Entry]) -> dict[str, str]:
    """Give the lab's method for each name, by its key. A project's own choice of edition comes first."""
    offered = offers(project)
    keys = {entry.key for entry in entries}
    methods = {}
    for known in ScheduledName.objects.all():
        if known.key not in keys:
            continue
        if known.method == NOT_OURS:
            methods[known.key] = NOT_OURS
        elif offer := _offer_of(known.method, offered):
            is_offered = known.method in [method.id for method in (offer.usual, *offer.others)]
            project_chooses = offer.usual.id in project.editions and not names_a_standard(known.name)
            methods[known.key] = known.method if is_offered and not project_chooses else offer.usual.id
    return methods


def _offer_of(method: str, offered: list[Offer]) -> Offer | None:
    return next((offer for offer in offered if offer.usual.name == METHODS[method].name), None)


def _guess(entry: Entry, offered: list[Offer]) -> str:
    text = f"{entry.name} {entry.hint}"
    guess = guess_method(text) or guess_method(entry.name)
    offer = _offer_of(guess, offered) if guess else None
    if offer is None:
        return NOT_OURS
    if names_a_standard(text) and guess in [method.id for method in offer.others]:
        return guess
    return offer.usual.id


def read_schedule(project: Project, only: Collection[int] | None = None) -> list[Line]:
    """List what is asked for on the project's samples, or on those whose ids are in `only`."""
    entries = _entries(project, only)
    by_key: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_key[entry.key].append(entry)
    offered = offers(project)
    remembered = _remembered(project, entries)
    methods = {key: _guess(alike[0], offered) for key, alike in by_key.items()} | remembered
    _mark_started(project, entries, methods)
    lines = [
        Line(
            name=alike[0].name,
            method=methods[key] or None,
            is_remembered=key in remembered,
            scheduled=len(alike),
            started=sum(entry.is_started for entry in alike),
            first_due=min((entry.due for entry in alike if entry.due), default=None),
        )
        for key, alike in by_key.items()
    ]
    return sorted(lines, key=lambda line: line.name.casefold())


@writing()
def start_scheduled(
    actor: User,
    project: Project,
    mapping: Mapping[str, str | None],
    only: Collection[int] | None = None,
    assigned_to: User | None = None,
    *,
    on_page: bool = False,
) -> Outcome:
    """Start each scheduled test that has not been started.

    `mapping` gives a method's id, or None for "not ours", for each name that the lab has not mapped before.
    """
    RECORD.require(actor)
    plan = Plan(assigned_to=assigned_to) if assigned_to else Plan()
    check_plan(plan)
    entries = _entries(project, only)
    methods = _remembered(project, entries)
    methods |= _remember(actor, project, entries, mapping, methods)
    if unmapped := sorted({entry.name for entry in entries if entry.key not in methods}):
        raise Refused.at("mapping", f"Say which method is meant, or that none is, by: {'; '.join(unmapped[:20])}.")
    _mark_started(project, entries, methods)
    waiting = [entry for entry in entries if methods[entry.key] and not entry.is_started]
    tests = []
    for entry in waiting[:MOST_STARTED]:
        own_plan = plan.copy()
        if entry.due:
            own_plan["promised_on"] = entry.due
        test = new_test_on(entry.sample, methods[entry.key], own_plan)
        test.scheduled_as = entry.key
        tests.append(test)
    start_blank_tests(actor, tests, on_page=on_page)
    Sample.objects.filter(pk__in={test.sample_id for test in tests}).update(is_tested=True)
    return Outcome(tests, len(waiting) - len(tests))


def _remember(
    actor: User, project: Project, entries: list[Entry], mapping: Mapping[str, str | None], before: Mapping[str, str]
) -> dict[str, str]:
    """Store the choices that differ from `before`, and give them by key."""
    names = {entry.key: entry.name for entry in entries}
    offered = {method.id for method in methods_for(project)}
    chosen = {}
    changes = []
    for given_name, given in mapping.items():
        key = key_of(given_name)
        method = given or NOT_OURS
        if key not in names:
            raise Refused.at("mapping", f"The schedule has no test named “{given_name[:100]}”.")
        if method and method not in offered:
            raise Refused.at("mapping", f"“{method[:40]}” is not a method that the lab offers for a sample.")
        if before.get(key) != method:
            chosen[key] = method
            ScheduledName.objects.update_or_create(key=key, defaults={"name": names[key], "method": method})
            was = _in_words(before[key]) if key in before else None
            changes.append(audit.Change(field="mapping", label=names[key], before=was, after=_in_words(method)))
    if changes:
        audit.log(actor, "schedule-mapped", project, changes)
    return chosen


def _in_words(method: str) -> str:
    return f"{METHODS[method].name}, {METHODS[method].standard}" if method else "Not ours"
