"""The dam's signed results, issued to its client as one summary."""

from labsite.demo.lab import DemoLab
from reports.summary.scope import Scope
from reports.summary.services import authorise_summary


def add_summary(lab: DemoLab) -> None:
    with lab.at(1, 17):
        authorise_summary(lab.supervisor, lab.dam, Scope())
