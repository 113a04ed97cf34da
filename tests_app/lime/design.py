"""A study's mix design, from those of its tests that are approved."""

from decimal import Decimal
from typing import NamedTuple

from core.models import Status
from core.records.digests import digest
from standards.lime.loading import STRESS_UNIT
from standards.lime.mix_design import MixDesign, Target, Tested, design
from standards.shape import is_left_out, rows_in_use
from standards.units import Units
from tests_app.lime.models import LimeStudy
from tests_app.lime.services import standing_tests, targets_of
from tests_app.models import LabTest


class StudyDesign(NamedTuple):
    design: MixDesign
    tests: list[LabTest]
    remarks: list[str]  # what is not in it, and why

    @property
    def content_hash(self) -> str:
        return digest([self.design.model_dump(mode="json"), self.remarks])


def design_of(study: LimeStudy) -> StudyDesign:
    used = []
    remarks = []
    for test in study.tests.filter(status=Status.APPROVED).order_by("number"):
        differs = [
            what
            for name, what in (("procedure", "procedure"), ("lime_type", "lime"))
            if test.readings[name].strip().casefold() != study.plan[name].strip().casefold()
        ] + (["sample"] if test.sample_id != study.sample_id else [])
        if differs:
            remarks.append(f"{test} is left out, because its {differs[0]} is not the study's.")
        else:
            used.append(test)
            remarks += [
                f"{test}: {test.declaration.label_of(name).lower()} is {test.readings.get(name)}, not the plan's."
                for name, planned in targets_of(study).items()
                if test.readings.get(name) != planned
            ]
            remarks += [f"{test}: {finding.statement}" for finding in test.as_stored().answer.deviations]
    signed = set(study.tests.filter(status=Status.APPROVED).values_list("number", flat=True))
    if waiting := [test.number for test in standing_tests(study) if test.number not in signed]:
        remarks.append(f"Not approved, and so not included: {', '.join(waiting)}.")
    project = study.sample.project
    target = (
        Target(strength=project.target_strength, unit=project.target_unit, age=project.target_age)
        if project.target_strength
        else None
    )
    return StudyDesign(design(map(_tested, used), STRESS_UNIT.of(Units(**study.units)), target), used, remarks)


def _tested(test: LabTest) -> Tested:
    answer = test.as_stored().answer
    value = {name: result.number for name, result in answer.results.items() if result.number is not None}
    table = test.declaration.tables["specimens"]
    rows = rows_in_use(table, test.readings[table.name])
    return Tested(
        label=test.label,
        lime_content=value["lime_content"],
        planned_age=int(Decimal(answer.read_as.get("planned_age", test.readings["planned_age"]))),
        age=int(value["age"]),
        unit=answer.results["mean_strength"].unit,
        mean=value["mean_strength"],
        lowest=value.get("lowest_strength", value["mean_strength"]),
        highest=value.get("highest_strength", value["mean_strength"]),
        specimens=sum(not is_left_out(table, row) for _, row in rows),
    )
