"""A chain of work five links long: balance, pycnometer, specific gravity, Proctor and field sheet."""

from core.models import Worksheet
from core.worksheets import signoff
from equipment.models import Item
from equipment.services import add_item, start_calibration
from tests.lab import days_ago
from tests.worksheets import readings_of, stored_proctor, stored_readings
from tests_app.field.services import add_specification, start_field_day
from tests_app.impact.models import ImpactCase
from tests_app.services import start_test

REASON = "Known, and accepted"


class Chain:
    def __init__(self, lab):
        self.lab = lab
        assert lab.mold
        self.balance = add_item(lab.tech, kind="balance")
        self.certify_balance(300)
        lab.certify(add_item(lab.tech, kind="thermometer"), unit="°C", largest_error="0.1")
        self.flask = self.calibrate_flask(add_item(lab.tech, kind="pycnometer"), 40)
        lab.certify(add_item(lab.tech, kind="pycnometer"), mass="158.96", volume="499.81")
        lab.certify(add_item(lab.tech, kind="nuclear-gauge"), unit="kg/m³", largest_error="5")
        add_specification(lab.supervisor, project=lab.project, name="Fill", least_compaction="95")
        self.sample = lab.sample(location="TP-1", depth="1.5")

    def certify_balance(self, days, verdict="conforming"):
        return self.lab.certify(self.balance, days_ago(days), readability="0.01", capacity="2000", verdict=verdict)

    def calibrate_flask(self, flask, days):
        readings = readings_of("pycnometer-good", calibrated_on=str(days_ago(days)), balance="B-03")
        return self.lab.sign_off(start_calibration(self.lab.tech, flask, "pycnometer-calibration", readings), REASON)

    def gravity(self, days=20):
        return start_test(self.lab.tech, self.sample, "d854-02", stored_readings("d854-02", days_ago(days)))

    def proctor(self, gravity=None, days=15):
        taken = {"specific_gravity_test": gravity.label if gravity else ""}
        return start_test(self.lab.tech, self.sample, "d698-00a", stored_proctor(days_ago(days), **taken))

    def field_day(self, curve, days=10):
        """Against 109.6 lbf/ft³, the two shots are 121.2 / 1.168 = 94.7 % and 125.0 / 1.168 = 97.6 %."""
        shot = {"lift": "2", "curve": curve.label, "specification": "Fill", "water_content": "16.8", "probe_depth": "6"}
        shots = [shot | {"location": f"Sta. {wet}", "wet_density": wet} for wet in ("121.2", "125.0")]
        gauge = {"gauge": "NG-01", "density_count": "2600", "moisture_count": "650"}
        readings = {"tested_on": str(days_ago(days)), **gauge, "tests": shots}
        return start_field_day(self.lab.tech, self.lab.project, "d6938", readings)

    def sign(self, record):
        return self.lab.sign_off(record, REASON)

    def signed(self):
        """Give a specific gravity, a Proctor on it, and a field sheet on that."""
        gravity = self.sign(self.gravity())
        proctor = self.sign(self.proctor(gravity))
        return gravity, proctor, self.sign(self.field_day(proctor))

    def amended(self, record, **changes):
        return self.sign(self.lab.edit(signoff.amend(self.lab.tech, record, "Misread"), **changes))

    def fail_mold(self, days=2):
        """It is found to hold 937.1 cm³, where 943.6 was used."""
        calibration = self.lab.calibrate_mold(Item.objects.get(number="M-01"), days_ago(days), "mold-deformed")
        return calibration.item.impact_reviews.latest("pk")


def under_review():
    """The records whose reports are under review, as their labels."""
    return [record.label for record in Worksheet.objects.filter(reports__under_review=True).order_by("pk")]


def open_case(record):
    return ImpactCase.objects.get(worksheet=record.pk, outcome="open")
