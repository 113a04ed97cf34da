"""A line of a tray, read from what its test has stored."""

from django.db.models import QuerySet

from core.models import Status
from standards.answer import Answer, Finding
from standards.declaration import Reading
from standards.shape import flatten, is_blank
from standards.tin_places import tins_on
from standards.water_content.one_tin import has_constant_mass
from standards.water_content.tins import TIN
from tests_app.models import LabTest
from tests_app.trays.models import Tray
from tests_app.trays.shared_setup import METHOD, SETUP

# A line shows its test's first specimen. These are its boxes by name, each with its path on the sheet.
SPECIMEN = {name: f"specimens.0.{name}" for name in (TIN.name, TIN.tare, TIN.wet, TIN.dry, TIN.earlier_dry)}
BOXES = SPECIMEN | {"largest_particle": "largest_particle"}
NEEDED = [entry for entry in METHOD.entries.values() if isinstance(entry, Reading) and entry.needed]


def tests_on(tray: Tray) -> QuerySet[LabTest]:
    return LabTest.objects.filter(tray_line__tray=tray).select_related("sample").order_by("tray_line__id")


def is_unused(test: LabTest) -> bool:
    """Whether it holds nothing but a set-up, as a test that was ordered at receipt does."""
    return all(path in SETUP for path, _ in flatten(test.readings))


def lacking(test: LabTest, answer: Answer) -> list[str]:
    """Give the path of each blank box that a draft needs before it is submitted."""
    for_result = [finding.field for finding in answer.errors if finding.code == "missing-reading"]
    to_submit = [reading.name for reading in NEEDED if is_blank(test.readings.get(reading.name))]
    return list(dict.fromkeys([*for_result, *to_submit]))


def is_ready(test: LabTest, answer: Answer) -> bool:
    return test.status == Status.DRAFT and not answer.errors and not lacking(test, answer)


def findings_of(answer: Answer) -> list[Finding]:
    """A box that is still blank is no fault while the work is under way."""
    return [finding for finding in answer.findings if finding.code != "missing-reading"]


def constant_mass(test: LabTest, answer: Answer) -> bool | None:
    tin = next((each for each in tins_on(METHOD, test.readings) if each.path == SPECIMEN[TIN.name]), None)
    return has_constant_mass(answer, test.readings, tin) if tin else None
