"""The way from an empty lab to its first report."""

from typing import NamedTuple

from django.urls import reverse

from core.accounts.permissions import MANAGE, RECORD
from core.models import Lab, Status, User
from equipment.containers.models import Container
from equipment.models import Calibration, Kind
from reports.models import Report
from samples.models import Project, Sample
from tests_app.models import LabTest

NEEDED = {Kind.MOLD, Kind.RAMMER, Kind.BALANCE}


class Step(NamedTuple):
    text: str
    address: str
    done: bool
    optional: bool = False


def first_steps(user: User) -> list[Step]:
    if not RECORD.held_by(user) or Report.objects.filter(kind="test").exists():
        return []
    signed = _kinds_calibrated(Status.APPROVED) >= NEEDED
    return [
        *_forms(user),
        Step("Register your tins, so that each brings its tare", reverse("container-new"), _has_tins(), optional=True),
        Step("Have a supervisor sign the certificates", reverse("review"), signed),
        Step(
            "Fill in a test and submit it",
            reverse("test-index" if LabTest.objects.exists() else "sample-index"),
            LabTest.objects.filter(status=Status.SUBMITTED).exists(),
        ),
        Step("Have a supervisor sign it, which issues the report", reverse("review"), False),
    ]


def next_form(user: User) -> str:
    """Give the address of the first form that is still to be filled in, or else that of the home page."""
    return next((step.address for step in _forms(user) if not step.done), reverse("home"))


def _forms(user: User) -> list[Step]:
    """Give the steps that one person can take in a row. Each leads straight to the next."""
    projects = list(Project.objects.values_list("pk", flat=True)[:2])
    register = reverse("sample-new-several")
    if len(projects) == 1:
        register += f"?project={projects[0]}"
    steps = [
        Step(
            "Add a mold, a rammer and a balance, with their certificates",
            _leading_on("equipment-new-several"),
            _kinds_calibrated(Status.SUBMITTED, Status.APPROVED) >= NEEDED,
        ),
        Step("Name your first client and project", reverse("first-steps-project"), bool(projects)),
        Step("Register several samples, and order their tests", register, Sample.objects.exists()),
    ]
    if not MANAGE.held_by(user):
        return steps
    return [
        Step("Choose the lab's editions and units", reverse("first-steps-lab"), bool(Lab.get().usual_editions)),
        Step(
            "Add your people, since nobody signs their own work",
            _leading_on("person-new-several"),
            User.objects.count() > 1,
        ),
        *steps,
    ]


def _leading_on(page: str) -> str:
    return f"{reverse(page)}?next={reverse('first-steps-next')}"


def _has_tins() -> bool:
    return Container.objects.exists()


def _kinds_calibrated(*states: Status) -> set[str]:
    return set(Calibration.objects.filter(status__in=states).values_list("item__kind", flat=True))
