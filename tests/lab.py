"""One fixed cast, and short ways to bring a record to the state that a test starts from."""

import io
from datetime import timedelta
from functools import cached_property

from django.test import Client
from PIL import Image
from pypdf import PdfReader
from rest_framework.test import APIClient

from core import jobs
from core.accounts.tokens import issue_token
from core.models import User
from core.records import clock
from core.worksheets import signoff
from core.worksheets.services import save_readings
from equipment.services import add_item, start_calibration
from reports.services import stored_pdf
from samples.services import add_client_login, register_client, register_project, register_sample
from standards.registry import METHODS
from tests.worksheets import LIME_PLAN, readings_of, stored_proctor
from tests_app.lime.services import plan_study
from tests_app.services import start_test

PASSWORD = "a long test password"
CERTIFICATE = {"issuer": "Calibration house", "certificate_number": "1", "verdict": "conforming"}


def days_ago(days):
    return clock.today() - timedelta(days=days)


def markup(response):
    """A page's HTML with each run of white space as one space, wherever the formatter broke its lines."""
    return " ".join(response.text.split())


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def picture(width=60, height=40, orientation=1):
    image, saved, exif = Image.effect_noise((width, height), 40), io.BytesIO(), Image.Exif()
    exif[0x0112] = orientation
    image.save(saved, "JPEG", exif=exif)
    return saved.getvalue()


def grid_spacing(content, x_labels, y_labels):
    """How far apart two labels of each axis are printed, in points."""
    places = {}

    def note(text, page_matrix, text_matrix, *_):
        a, _, _, d, x, y = page_matrix
        places.setdefault(text.strip(), (x + a * text_matrix[4], y + d * text_matrix[5]))

    PdfReader(io.BytesIO(content)).pages[0].extract_text(visitor_text=note)
    return [
        abs(places[second][axis] - places[first][axis]) for axis, (first, second) in enumerate((x_labels, y_labels))
    ]


class Cast:
    def __init__(self):
        self.tech = self.person("tech", "technician")
        self.colleague = self.person("colleague", "technician")
        self.supervisor = self.person("supervisor", "supervisor")
        self.manager = self.person("manager", "manager")
        self.viewer = self.person("viewer", "viewer")

    def person(self, username, role):
        person = User(username=username, name=f"The {username}", role=role)
        person.set_password(PASSWORD)
        person.save()
        return person

    def browser(self, person):
        client = Client()
        client.force_login(person)
        return client

    def api(self, person):
        return APIClient(headers={"Authorization": f"Token {issue_token(None, person)}"})

    @cached_property
    def project(self):
        client = register_client(self.tech, name="County roads")
        return register_project(self.tech, client=client, name="Ring road")

    @cached_property
    def client(self):
        return add_client_login(self.manager, self.project.client, PASSWORD, username="client", name="The client")

    def sample(self, **values):
        values = {"description": "Brown lean clay", "received_at": clock.now() - timedelta(days=900), **values}
        return register_sample(self.tech, project=self.project, **values)

    @cached_property
    def mold(self):
        """M-01, of 943.6 cm³, with the rest of what a Proctor needs."""
        self.certify(add_item(self.tech, kind="rammer", rammer_type="manual"), mass="2495", drop="304.8")
        self.certify(add_item(self.tech, kind="balance"), readability="1", capacity="30000")
        self.certify(add_item(self.tech, kind="balance"), readability="0.1", capacity="6000")
        mold = add_item(self.tech, kind="mold")
        self.calibrate_mold(mold, days_ago(30))
        jobs.due().update(state="done")
        return mold

    def certify(self, item, day=None, **values):
        method = f"{item.kind}-certificate" if f"{item.kind}-certificate" in METHODS else "outside-certificate"
        readings = {"calibrated_on": str(day or days_ago(300)), **CERTIFICATE, **values}
        return self.sign_off(start_calibration(self.tech, item, method, readings), "As found")

    def calibrate_mold(self, mold, day, example="mold-good", **changes):
        readings = readings_of(example, calibrated_on=str(day), **changes)
        return self.sign_off(start_calibration(self.tech, mold, "mold-calibration", readings, {"length": "in"}), "Worn")

    def draft(self, sample=None, **changes):
        assert self.mold
        return start_test(self.tech, sample or self.sample(), "d698-00a", stored_proctor(clock.today(), **changes))

    def edit(self, record, by=None, **changes):
        return save_readings(by or self.tech, record, record.version, {**record.readings, **changes})

    def submitted(self, **changes):
        return signoff.submit(self.tech, self.draft(**changes))

    def approved(self, **changes):
        return self.sign_off(self.draft(**changes))

    def sign_off(self, record, reason=""):
        return signoff.approve(self.supervisor, signoff.submit(self.tech, record, reason), PASSWORD)

    def study(self, proctor=None, **changes):
        return plan_study(self.tech, self.sample(), LIME_PLAN | changes, {"report": "si"}, proctor)

    def issued(self, record):
        """The record's report, with only its own file made."""
        report = record.reports.get()
        jobs.due().exclude(key=report.job_key).update(state="done")
        jobs.run_due()
        report.refresh_from_db()
        return report

    def report_text(self, record):
        return " ".join(pdf_pages(stored_pdf(self.issued(record))))
