"""The demo lab's people and projects, and the steps that its stories are told in."""

from contextlib import AbstractContextManager
from datetime import datetime, time, timedelta
from typing import Any, TypeVar

from celery import current_app

from core.accounts.people import add_person
from core.lab.services import edit_lab, new_setup_token, set_up_lab
from core.models import Job, Lab, Role, Worksheet
from core.records import clock
from core.worksheets import signoff
from core.worksheets.services import save_readings
from samples.models import Project, Sample
from samples.services import add_client_login, register_client, register_project, register_sample
from tests_app.models import LabTest
from tests_app.services import start_test

W = TypeVar("W", bound=Worksheet)

TIME_ZONE = "America/Chicago"


class DemoLab:
    def __init__(self, password: str) -> None:
        with clock.pretend(clock.now() - timedelta(days=800)):
            self.manager = set_up_lab(
                new_setup_token() or "",
                lab_name="Demo Soils Laboratory",
                time_zone=TIME_ZONE,
                name="Demo Manager",
                username="manager",
                password=password,
            )
            address, accreditation = "1 Example Road, Sample City", "Demonstration data, not for use"
            edit_lab(self.manager, Lab.get().version, address=address, accreditation=accreditation)
            Lab.objects.update(is_demo=True)
            self.tech, self.supervisor, self.viewer = (
                add_person(self.manager, password, username=username, name=f"Demo {role.label}", role=role)
                for username, role in (
                    ("tech", Role.TECHNICIAN),
                    ("supervisor", Role.SUPERVISOR),
                    ("viewer", Role.VIEWER),
                )
            )
        self.today, self.zone = clock.today(), Lab.get().zone
        with self.at(45, 9):
            county = register_client(self.tech, name="County roads department", contact="Materials engineer")
            district = register_client(self.tech, name="River valley water district", contact="Resident engineer")
            self.road = register_project(self.tech, client=county, name="Ring road widening", reference="RR-114")
            add_client_login(self.manager, county, password, username="client", name="Demo Client")
            self.dam = register_project(self.tech, client=district, name="North dam raise", site="Left abutment")

    def at(self, days_ago: int, hour: float) -> AbstractContextManager[None]:
        midnight = datetime.combine(self.today - timedelta(days=days_ago), time(), self.zone)
        return clock.pretend(midnight + timedelta(hours=hour))

    def day(self, days_ago: int) -> str:
        return (self.today - timedelta(days=days_ago)).isoformat()

    def receive(self, days_ago: int, project: Project, reference: str, location: str, depth: str, soil: str) -> Sample:
        with self.at(days_ago, 8.4):
            return register_sample(
                self.tech,
                project=project,
                client_reference=reference,
                location=location,
                depth=depth,
                description=soil,
                sampled_on=self.today - timedelta(days=days_ago + 1),
                received_from="Client's courier",
                condition="sealed bags, moist",
                mass="48.5" if "gravel" in soil else "26.0",
                place="Receiving bay",
            )

    def test(self, sample: Sample, method: str, days_ago: int, **readings: Any) -> LabTest:
        with self.at(days_ago, 9.5):
            test = start_test(self.tech, sample, method)
        return self.enter(test, days_ago, 11.2, tested_on=self.day(days_ago), **readings)

    def enter(self, record: W, days_ago: int, hour: float, **readings: Any) -> W:
        with self.at(days_ago, hour):
            return save_readings(self.tech, record, record.version, {**record.readings, **readings})

    def submit(self, record: W, days_ago: int, reason: str = "") -> W:
        with self.at(days_ago, 14.2):
            return signoff.submit(self.tech, record, reason)

    def sign_off(self, record: W, days_ago: int, reason: str = "") -> W:
        record = self.submit(record, days_ago, reason)
        with self.at(days_ago, 16.1):
            return signoff.sign(self.supervisor, record, record.version)

    def issue_reports(self) -> None:
        """Run each job as of the day on which it was asked for."""
        for job in Job.objects.filter(state=Job.State.WAITING).order_by("id"):
            with clock.pretend(job.due_at):
                current_app.tasks[job.task].apply((job.pk,))
