"""A registered tin as a source of its tare. Unlike other sources, it gives way to a value that is typed."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from core.models import Event, Status, Worksheet
from core.worksheets.services import refresh_draft
from core.worksheets.source_kinds import SourceKind
from core.worksheets.sources import Evaluation, Options, Source
from equipment.containers.models import Container
from standards.declaration import Tin
from standards.shape import flatten
from standards.sheet import Sheet
from standards.tin_places import TinPlace, tin_key, tins_on
from tests_app.models import LabTest
from tests_app.tins.holders import drafts_with

REGISTER = "Register of tins"
IN_USE = "tin-in-use"
MOST_OFFERED = 5000
COARSEST_DIGIT = Decimal("0.1")  # g, beyond which one digit's difference between two weighings is not let pass


class Tares(SourceKind[LabTest]):
    """A draft follows the register. Work that has been submitted keeps its tares, and so do its amendments.

    A tin is weighed again as it wears, and that says nothing against the tests that were made before.
    """

    model = LabTest

    def applies_to(self, record: LabTest) -> bool:
        return bool(record.declaration.readings_of(Tin))

    def find(self, record: LabTest) -> list[Source]:
        tins = [tin for tin in tins_on(record.declaration, record.readings) if tin.number]
        if not tins:
            return []
        register = {each.key: each for each in Container.objects.filter(key__in={tin.key for tin in tins})}
        earlier = record if record.status != Status.DRAFT else record.replaces
        kept = tares_in(earlier.stored_sources) if earlier else {}
        was_named = {tin.key for tin in tins_on(earlier.declaration, earlier.readings)} if earlier else set()
        sources = []
        for tin in tins:
            container = register.get(tin.key)
            if container is None:
                continue
            if tin.key in kept:
                is_wrong = kept[tin.key] in container.wrong_masses
                sources.append(_source(record, tin, container.mass if is_wrong else kept[tin.key]))
            elif not container.is_retired and not (tin.key in was_named and _is_settled(record, tin)):
                sources.append(_source(record, tin, container.mass))
        return sources

    def judge(self, record: LabTest, evaluation: Evaluation, sheet: Sheet) -> None:
        registered = {source.field: source for source in evaluation.sources if source.record_label == REGISTER}
        if not registered:
            return
        tins = [tin for tin in tins_on(record.declaration, record.readings) if tin.path in registered]
        for tin in tins:
            if tin.has_typed_tare:
                _compare(sheet, tin, Decimal(registered[tin.path].offered[tin.tare_path]))
        _note_tins_in_use(record, sheet, tins)

    def offer(self, record: LabTest, evaluation: Evaluation) -> Options:
        offered = tins_on_offer()
        return {tin.name: offered for tin in record.declaration.readings_of(Tin)} if offered else {}


def tins_on_offer() -> list[tuple[str, str]]:
    """List each tin that is in use, as its number and its mass in g."""
    register = Container.objects.filter(is_retired=False).order_by("key").values_list("number", "mass")
    return list(register[:MOST_OFFERED])


def tares_in(sources: Iterable[Source]) -> dict[str, str]:
    """Give, by a tin's key, the mass that the register had for it when these sources were found."""
    tins = (source for source in sources if source.record_label == REGISTER)
    return {tin_key(source.number): mass for source in tins for mass in source.offered.values()}


def corrected_tares(record: Worksheet, correction: Event) -> dict[str, str]:
    """Give, by path, the right mass wherever the record took the one that this event corrected."""
    (change,) = correction.changes
    return {
        path: change["after"]
        for source in record.stored_sources
        if source.record_label == REGISTER and tin_key(source.number) == tin_key(correction.subject_label)
        for path, mass in source.supplied.items()
        if mass == change["before"]
    }


def _is_settled(record: LabTest, tin: TinPlace) -> bool:
    """The tin was registered only after the work was submitted, so that work has no need of it."""
    return tin.has_typed_tare or record.status != Status.DRAFT


def _source(record: LabTest, tin: TinPlace, mass: str) -> Source:
    offered = {tin.tare_path: mass}
    return Source(
        field=tin.path,
        role=record.declaration.label_of(tin.path),
        number=tin.number,
        record_label=REGISTER,
        offered=offered,
        supplied={} if tin.has_typed_tare else offered,
        summary=f"{mass} g in the register",
    )


def _compare(sheet: Sheet, tin: TinPlace, registered: Decimal) -> None:
    """Two weighings agree if they differ by no more than the last digit of the coarser."""
    typed = sheet.row_at(tin.path).number(tin.tin.tare)
    if typed is None:
        return
    digit = Decimal(1).scaleb(max(int(mass.as_tuple().exponent) for mass in (typed, registered)))
    if abs(typed - registered) > max(digit / 2, min(digit, COARSEST_DIGIT)):
        why = f"Tin {tin.number} has {registered:f} g in the register, and its tare here is {typed:f} g."
        sheet.suspect(tin.tare_path, why, "Check the tin's number and its tare. Clear the tare to take the register's.")


def _note_tins_in_use(record: LabTest, sheet: Sheet, tins: Sequence[TinPlace]) -> None:
    """A tin that has its dry mass here has been emptied, and may well be in the oven again."""
    typed = dict(flatten(record.readings))
    unfinished = [tin for tin in tins if tin.dry_path not in typed]
    if not unfinished:
        return
    others = drafts_with("tins_in_oven", {tin.key for tin in unfinished}).exclude(number=record.number)
    in_oven = list(others.only("number", "revision", "tins_in_oven").order_by("pk"))
    first_places: dict[str, TinPlace] = {}
    for tin in unfinished:
        first = first_places.setdefault(tin.key, tin)
        if holder := next((other for other in in_oven if f" {tin.key} " in other.tins_in_oven), None):
            statement = f"Tin {tin.number} is already in the oven for {holder}."
            sheet.note(IN_USE, "", tin.path, statement, "Check its number, or enter that test's dry mass.")
        elif first is not tin:
            statement = f"Tin {tin.number} is also at “{record.declaration.label_of(first.path)}”."
            sheet.note(IN_USE, "", tin.path, statement, "Check its number.")


def refresh_drafts_holding(event: Event) -> None:
    """A tin was registered or changed, so the drafts that name it may come to something else in lists."""
    for draft in drafts_with("tins_held", [tin_key(event.subject_label)]):
        refresh_draft(draft, event)
