"""The way from an empty lab to its first report."""

from typing import NamedTuple

from django.urls import reverse

from core.accounts.permissions import MANAGE, RECORD
from core.models import Lab, Status, User
from equipment.models import Calibration, Item, Kind
from reports.models import Report
from samples.models import Client, Project, Sample
from tests_app.models import LabTest

NEEDED = {Kind.MOLD, Kind.RAMMER, Kind.BALANCE}


class Step(NamedTuple):
    text: str
    address: str
    done: bool


def first_steps(user: User) -> list[Step]:
    if not RECORD.held_by(user) or Report.objects.filter(kind="test").exists():
        return []
    kinds = set(Item.objects.values_list("kind", flat=True))
    calibrated = set(Calibration.objects.filter(status=Status.APPROVED).values_list("item__kind", flat=True))
    managing = [
        Step("Give the lab's address, units and paper, for its reports", reverse("lab-page"), bool(Lab.get().address)),
        Step("Add a second person, since nobody signs their own work", reverse("person-new"), User.objects.count() > 1),
    ]
    return [
        *(managing if MANAGE.held_by(user) else []),
        Step(
            "Add a mold, a rammer and a balance",
            reverse("equipment-new"),
            kinds >= NEEDED,
        ),
        Step(
            "Calibrate each, or enter its certificate, and have that approved",
            reverse("equipment-index"),
            calibrated >= NEEDED,
        ),
        Step("Add a client", reverse("client-new"), Client.objects.exists()),
        Step("Add a project", reverse("project-new"), Project.objects.exists()),
        Step("Register a sample", reverse("sample-new"), Sample.objects.exists()),
        Step(
            "Start a test on it, fill it in and submit it",
            reverse("sample-index"),
            LabTest.objects.filter(status=Status.SUBMITTED).exists(),
        ),
        Step("Have a supervisor sign it, which issues the report", reverse("review"), False),
    ]
