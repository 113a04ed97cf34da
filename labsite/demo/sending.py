"""The people who are to get the demo projects' reports. The demo mails nothing by itself."""

from labsite.demo.lab import DemoLab
from reports.sending.services import add_recipient


def add_recipients(lab: DemoLab) -> None:
    with lab.at(44, 10):
        add_recipient(lab.tech, lab.road, "Materials engineer", "materials.engineer@example.org")
        add_recipient(lab.tech, lab.road, "Site inspector", "site.inspector@example.org")
        add_recipient(lab.tech, lab.dam, "Resident engineer", "resident.engineer@example.org")
