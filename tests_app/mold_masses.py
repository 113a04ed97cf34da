"""A mold's mass in its last signed test. A new compaction test takes it, or is checked against it if it has its own."""

from collections.abc import Iterator
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from core.models import Status, Worksheet
from core.worksheets.source_kinds import SourceKind, links_filled_in
from core.worksheets.sources import Evaluation, Source
from equipment.models import Upkeep, Use
from standards.compaction.readings import BASE_PLATE, MOLD_MASS, POINTS
from standards.compaction.suspect_setup import doubt_mold_mass
from standards.declaration import EquipmentLink
from standards.families import COMPACTION
from standards.parsing import YES
from standards.registry import methods_of_family
from standards.rounding import plain
from standards.shape import beside, flatten, rows_in_use
from standards.sheet import Row, Sheet
from standards.worksheet import open_sheet
from tests_app.models import LabTest

MOST_LOOKED_BACK = 5  # tests, for one in which the mold was weighed in the same way


class Weighing(NamedTuple):
    mass: Decimal  # g
    test: str  # the label of the one in which it was weighed


class MoldMasses(SourceKind[LabTest]):
    """The mass is a fact about the mold, and not a result of the earlier test.

    So that test is named, but is not pinned. A doubt about its soil or its curve is none about this one. Only its
    withdrawal, or an amendment of that very mass, reaches the tests that took it: see `took_a_mass_from`.
    """

    model = LabTest

    def applies_to(self, record: LabTest) -> bool:
        return record.declaration.family == COMPACTION

    def find(self, record: LabTest) -> list[Source]:
        has_points = bool(rows_in_use(POINTS, record.readings.get(POINTS.name, [])))
        if record.pk is None and not has_points:
            return []
        typed = dict(flatten(record.readings))
        sources = []
        for mold, path in _molds_on(record):
            if path in typed:
                continue
            source = (has_points and _taken_before(record, mold, path)) or _from_last_test(record, mold, path)
            if source:
                sources.append(source)
        return sources

    def judge(self, record: LabTest, evaluation: Evaluation, sheet: Sheet) -> None:
        brought = {source.field: source for source in evaluation.sources if source.field in source.offered}
        for mold, test in {source.number: source.record_label for source in brought.values()}.items():
            sheet.remark(f"Mass of {mold}", f"As weighed for {test}")
        weighed: dict[str, list[Row]] = {}
        for mold, path in _molds_on(record):
            row = sheet.row_at(path)
            if path not in brought and row.number(MOLD_MASS.name):
                weighed.setdefault(mold, []).append(row)
        for mold, rows in weighed.items():
            if last := _last_weighing(record, mold):
                for row in rows:
                    doubt_mold_mass(row, last.mass, last.test)


def _molds_on(test: Worksheet) -> Iterator[tuple[str, str]]:
    """Give each mold that the sheet or one of its points names, with the path of the box for its mass."""
    for path, link, number in links_filled_in(test.declaration, test.readings, EquipmentLink):
        if link.kind == "mold":
            yield number, beside(path, MOLD_MASS.name)


def _has_base_plate(test: Worksheet) -> bool:
    return str(test.readings.get(BASE_PLATE.name, "")).strip().casefold() in YES


def _role(test: Worksheet) -> str:
    return f"{MOLD_MASS.label}, with base plate" if _has_base_plate(test) else MOLD_MASS.label


def _taken_before(record: LabTest, mold: str, path: str) -> Source | None:
    """Once a test has points, it keeps to the weighing that it took, whatever is signed later. So does an amendment."""
    earlier = record.stored_sources or (record.replaces.stored_sources if record.replaces else [])
    wanted = (path, mold, _role(record))
    source = next((each for each in earlier if each.offered and (each.field, each.number, each.role) == wanted), None)
    if source is None or (weighing := _as_it_stands(source)) is None:
        return None
    return source if weighing.mass == Decimal(source.offered[path]) else _source(record, mold, path, weighing)


def _as_it_stands(source: Source) -> Weighing | None:
    """Give the weighing that a mass was brought from. There is none once its test is withdrawn."""
    standing = Worksheet.objects.filter(number=_weighed_in(source), status=Status.APPROVED)
    origin = standing.only("number", "revision", "method", "units", "readings").first()
    mass = origin and _typed_mass(origin, source.number)
    return Weighing(Decimal(plain(mass, 7)), origin.label) if origin and mass else None


def _weighed_in(source: Source) -> str:
    """Give the number of the test from which this source brought a mold's mass. Any other source gives nothing."""
    return source.record_label.partition(" ")[0] if source.field in source.offered else ""


def corrected_masses(record: Worksheet, origin: str) -> dict[str, str]:
    """Give, by path, each mass that the record took from this test and that has changed. One that is gone is blank."""
    changed = {}
    for source in record.stored_sources:
        if _weighed_in(source) == origin:
            weighing = _as_it_stands(source)
            if weighing is None or weighing.mass != Decimal(source.offered[source.field]):
                changed[source.field] = f"{weighing.mass:f}" if weighing else ""
    return changed


def took_a_mass_from(test: LabTest) -> list[int]:
    """Find the approved tests whose mold's mass is in doubt, now that this one is withdrawn or is a new revision."""
    if test.declaration.family != COMPACTION:
        return []
    before = test.replaces if test.status == Status.APPROVED else None
    if before and before.status == Status.SUPERSEDED and _masses_in(before) == _masses_in(test):
        return []
    revisions = Worksheet.objects.filter(number=test.number)
    molds = Use.objects.filter(worksheet__in=revisions, item__kind="mold").values("item")
    later = LabTest.objects.filter(
        pk__in=Use.objects.filter(item__in=molds).values("worksheet"),
        status=Status.APPROVED,
        approved_at__gte=revisions.filter(revision=1).values("approved_at")[:1],
    )
    return [each.pk for each in later.only("sources").order_by("pk").iterator() if corrected_masses(each, test.number)]


def _masses_in(test: Worksheet) -> dict[str, Decimal | None]:
    return {mold: _typed_mass(test, mold) for mold, _ in _molds_on(test)}


def _from_last_test(record: LabTest, mold: str, path: str) -> Source | None:
    last = _last_weighing(record, mold) if record.status == Status.DRAFT else None
    return last and _source(record, mold, path, last)


def _source(record: LabTest, mold: str, path: str, last: Weighing) -> Source:
    mass = {path: plain(last.mass, 7)}
    summary = f"As weighed for {last.test}. Type a mass if you weighed it again"
    return Source(
        field=path,
        role=_role(record),
        number=mold,
        record_label=last.test,
        offered=mass,
        supplied=mass,
        summary=summary,
    )


def _last_weighing(record: LabTest, mold: str) -> Weighing | None:
    """A mold weighs more with its base plate on, and nothing on a balance that was zeroed with it.

    A weighing from before a repair does not count.
    """
    methods = [method.id for method in methods_of_family(COMPACTION)]
    # Every keystroke on a Proctor asks this, and the ORM takes longer to write it than the database to answer.
    query = f"""
        SELECT sheet.id, sheet.number, revision, method, units, readings, sources, used.used_on
        FROM equipment_use AS used JOIN core_worksheet AS sheet ON sheet.id = used.worksheet_id
        WHERE used.item_id = (SELECT id FROM equipment_item WHERE number = %s)
            AND sheet.number <> %s AND status = %s AND method IN ({", ".join(["%s"] * len(methods))})
            AND NOT EXISTS (
                SELECT 1 FROM equipment_upkeep AS upkeep
                WHERE upkeep.item_id = used.item_id AND what = %s AND upkeep."on" >= used.used_on
            )
        ORDER BY used.worksheet_id DESC LIMIT {MOST_LOOKED_BACK}"""
    tests = Worksheet.objects.raw(query, [mold, record.number, Status.APPROVED.value, *methods, Upkeep.REPAIR])
    # An amendment is a new sheet, but its weighing is as old as its test.
    for test in sorted(tests, key=attrgetter("used_on"), reverse=True):
        origin = _where_weighed(test, mold)
        if origin is None or origin.number == record.number or _has_base_plate(origin) != _has_base_plate(record):
            continue
        if mass := _typed_mass(origin, mold):
            return Weighing(mass, origin.label)
    return None


def _where_weighed(test: Worksheet, mold: str) -> Worksheet | None:
    """A test that was brought its mass leads to the one that weighed it, which may since be amended or withdrawn."""
    if _typed_for(test, mold):
        return test
    for source in test.sources:
        if source["number"] == mold and source["field"].endswith(MOLD_MASS.name):
            number = source["record_label"].partition(" ")[0]
            return Worksheet.objects.filter(number=number, status=Status.APPROVED).first()
    return None


def _typed_for(test: Worksheet, mold: str) -> str:
    """Give the first mass that was typed for this mold, or nothing."""
    typed = dict(flatten(test.readings))
    return next((str(typed[path]) for number, path in _molds_on(test) if number == mold and path in typed), "")


def _typed_mass(test: Worksheet, mold: str) -> Decimal | None:
    """Give that mass in g."""
    readings = {MOLD_MASS.name: _typed_for(test, mold)}
    return open_sheet(test.declaration, test.typed_in, readings).number(MOLD_MASS.name)
