"""The tins that are in the oven, found from the drafts that hold them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.db.models import QuerySet

from core.models import Event, Status
from core.worksheets.box_edits import boxes_of
from core.worksheets.evaluation import as_it_stands
from standards.answer import Answer, Finding
from standards.declaration import Number, Reading
from standards.shape import beside, places
from standards.tin_places import TinPlace, tin_key, tins_on
from standards.water_content.one_tin import has_constant_mass, water_content_of
from standards.weighings import balance_for
from tests_app.models import LabTest


@dataclass
class OvenTin:
    test: LabTest
    place: TinPlace
    since: datetime | None = None  # when its wet mass was entered
    was_just_weighed: bool = False

    @cached_property
    def _readings(self) -> dict[str, Reading]:
        return {path: reading for path, reading, _ in places(self.test.declaration, self.test.readings)}

    @cached_property
    def paths(self) -> dict[str, str]:
        """The boxes that the oven can change, by name. Not every method has an earlier weighing."""
        paths = {"dry": self.place.dry_path}
        earlier = beside(self.place.path, self.place.tin.earlier_dry)
        if earlier in self._readings:
            paths["earlier_dry"] = earlier
        return paths

    @cached_property
    def values(self) -> dict[str, str]:
        return boxes_of(self.test, self.paths)

    @property
    def wet(self) -> str:
        return boxes_of(self.test, {"wet": self.place.wet_path})["wet"]

    @property
    def wet_as_read(self) -> str:
        """The wet mass as a plain number, although a balance's line may stand in its box. A pan has none."""
        if self.place.tin.filled_by:
            return ""
        return self.answer.read_as.get(self.place.wet_path, self.wet)

    @property
    def unit(self) -> str:
        reading = self._readings[self.place.dry_path]
        assert isinstance(reading, Number)
        return reading.symbol(self.test.typed_in)

    @property
    def balance(self) -> str:
        """The balance that its sheet names for the dry mass, or nothing."""
        link = balance_for(self.test.declaration, self.place.dry_path)
        return self.test.readings.get(link.name, "") if link else ""

    @property
    def row(self) -> str:
        """Its place on the sheet, such as "Point 3". A row's other tin is named in full."""
        method = self.test.declaration
        row = self.place.path.rpartition(".")[0]
        return method.label_of(self.place.path if self.place.tin.prefix or not row else row)

    @cached_property
    def answer(self) -> Answer:
        return self.test.as_stored().answer

    @property
    def water_content(self) -> str:
        """Only a tin that has its dry mass needs its sheet worked out."""
        if not self.values["dry"]:
            return ""
        self.test.evaluation = as_it_stands(self.test)
        sheet = self.test.evaluation.sheet
        return water_content_of(sheet, self.place) if sheet else ""

    @property
    def constant_mass(self) -> bool | None:
        return has_constant_mass(self.answer, self.test.readings, self.place)

    @property
    def findings(self) -> list[Finding]:
        """Give those on the tin's row, or those of the whole sheet if this tin was its last to come out."""
        found = [each for each in self.answer.findings if each.code != "missing-reading"]
        if self.was_the_last:
            return found
        return [each for each in found if _is_in(each, self.place.path.rpartition(".")[0])]

    @property
    def was_the_last(self) -> bool:
        return self.was_just_weighed and not self.test.tins_in_oven


def _is_in(finding: Finding, row: str) -> bool:
    if not row:
        return "." not in finding.field
    return f"{finding.field}.".startswith(f"{row}.")


def tins_of(test: LabTest) -> list[OvenTin]:
    """Give each tin of a test that has soil in it, whether or not it has been weighed dry."""
    tins = (OvenTin(test, place) for place in tins_on(test.declaration, test.readings))
    return [tin for tin in tins if tin.wet]


def _drafts() -> QuerySet[LabTest]:
    return LabTest.objects.filter(status=Status.DRAFT).select_related("sample", "project").order_by("pk")


def in_the_oven() -> list[OvenTin]:
    """List the tins that await a dry mass, test by test."""
    tins = (tin for test in _drafts().exclude(tins_in_oven="") for tin in tins_of(test))
    return dated([tin for tin in tins if tin.place.awaits_dry_mass])


def numbered(number: str) -> list[OvenTin]:
    """List the drafts' tins with this number. Those that have a dry mass are among them, to be weighed again."""
    key = tin_key(number)
    tins = (tin for test in _drafts().filter(tins_held__contains=f" {key} ") for tin in tins_of(test))
    return dated([tin for tin in tins if key and tin.place.key == key])


def dated(tins: list[OvenTin]) -> list[OvenTin]:
    """A correction of the wet mass does not start the drying again, so the time is that of its first entry."""
    entered = _first_entries([tin.test.pk for tin in tins])
    for tin in tins:
        tin.since = entered.get((tin.test.pk, tin.place.wet_path), tin.test.created_at)
    return tins


def _first_entries(tests: Sequence[int]) -> dict[tuple[int, str], datetime]:
    """Give, by test and path, when each box last went from blank to filled."""
    events = Event.objects.filter(subject_type=LabTest.noun, subject_id__in=set(tests), action="saved")
    entered: dict[tuple[int, str], datetime] = {}
    for test, at, changes in events.order_by("id").values_list("subject_id", "at", "changes"):
        entered |= {(test, change["field"]): at for change in changes if change["before"] is None}
    return entered
