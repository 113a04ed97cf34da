"""A study's mix design, from those of its tests that are approved."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from core.models import Status
from core.records.digests import digest
from standards.answer import Answer
from standards.compaction.readings import POINT_ROUNDING, UNIT_WEIGHT
from standards.lime.design_basis import Missing, Molding, Specimen
from standards.lime.loading import STRESS_UNIT
from standards.lime.mix_design import MixDesign, Target, Tested, design
from standards.lime.specimen_readings import SPECIMENS
from standards.shape import is_left_out, rows_in_use
from standards.units import Units
from standards.worksheet import open_sheet
from tests_app.lime.models import LimeStudy
from tests_app.lime.services import standing_tests, targets_of
from tests_app.lime.study_proctor import proctor_doubt
from tests_app.models import LabTest

UNFINISHED = (Status.DRAFT, Status.SUBMITTED)


class StudyDesign(NamedTuple):
    design: MixDesign
    tests: list[LabTest]
    remarks: list[str]  # what is not in it, and why

    @property
    def content_hash(self) -> str:
        return digest([self.design.model_dump(mode="json"), self.remarks])


def design_of(study: LimeStudy) -> StudyDesign:
    revisions = list(study.tests.order_by("number", "revision", "pk"))
    approved = [test for test in revisions if test.status == Status.APPROVED]
    used = []
    remarks = []
    for test in approved:
        if differs := _what_differs(test, study):
            remarks.append(f"{test} is left out, because its {differs} is not the study's.")
        else:
            used.append(test)
            remarks += [
                f"{test}: {test.declaration.label_of(name).lower()} is {test.readings.get(name)}, not the plan's."
                for name, planned in targets_of(study).items()
                if test.readings.get(name) != planned
            ]
            remarks += [f"{test}: {finding.statement}" for finding in test.as_stored().answer.deviations]
    signed = {test.number for test in approved}
    if waiting := [test.number for test in standing_tests(study) if test.number not in signed]:
        remarks.append(f"Not signed, and so not included: {', '.join(waiting)}.")
    project = study.sample.project
    target = None
    if project.target_strength:
        target = Target(strength=project.target_strength, unit=project.target_unit, age=project.target_age)
    found = design(
        map(_tested, used),
        STRESS_UNIT.of(Units(**study.units)),
        target,
        procedure=study.plan["procedure"].strip().upper(),
        missing=_missing(revisions, study),
        doubts=_doubts(used),
    )
    if doubt := proctor_doubt(study):
        found.cautions.insert(0, f"The study's Proctor is in doubt. {doubt}")
    return StudyDesign(found, used, remarks)


def _what_differs(test: LabTest, study: LimeStudy) -> str:
    """Name what keeps an approved test out of the design, if anything does."""
    for name, what in (("procedure", "procedure"), ("lime_type", "lime")):
        if test.readings[name].strip().casefold() != study.plan[name].strip().casefold():
            return what
    return "sample" if test.sample_id != study.sample_id else ""


def _doubts(tests: list[LabTest]) -> list[str]:
    """Say which tests are under review and why, with each cause given once."""
    doubted: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for test in tests:
        for doubt in test.open_doubts:
            doubted[doubt.review_number, doubt.cause][test.label] = None
    return [
        f"{', '.join(labels)} {'is' if len(labels) == 1 else 'are'} under review in {review}. {cause}"
        for (review, cause), labels in doubted.items()
    ]


def _missing(revisions: list[LabTest], study: LimeStudy) -> list[Missing]:
    """List the tests whose result is not in the design, or is being amended. The revisions must be in order."""
    latest: dict[str, LabTest] = {}
    for test in revisions:
        # When an amendment is cancelled, the revision before it stands as it was.
        if test.status != Status.CANCELLED or test.number not in latest:
            latest[test.number] = test
    signed = {test.number for test in revisions if test.status == Status.APPROVED}
    missing = []
    for test in latest.values():
        if test.status in UNFINISHED and test.number in signed:
            why = f"{test.number} is being amended"
        elif test.status in UNFINISHED:
            why = f"{test} is not signed yet"
        elif test.status != Status.APPROVED:
            why = f"{test} was {test.status}"
        elif differs := _what_differs(test, study):
            why = f"{test} is left out, because its {differs} is not the study's"
        else:
            continue
        age = _typed(test, "planned_age")
        missing.append(
            Missing(
                lime_content=_typed(test, "lime_content"),
                age=None if age is None else int(age),
                why=why,
                is_awaited=test.status in UNFINISHED,
            )
        )
    return missing


def _typed(test: LabTest, name: str) -> Decimal | None:
    """Give a number as it was typed, or None if it is blank or cannot be read."""
    return open_sheet(test.declaration, test.typed_in, {name: test.readings.get(name, "")}).as_typed(name)


def _tested(test: LabTest) -> Tested:
    answer = test.as_stored().answer
    value = {name: result.number for name, result in answer.results.items() if result.number is not None}
    specimens = _specimens(test, answer)
    return Tested(
        label=test.label,
        lime_content=value["lime_content"],
        planned_age=int(Decimal(answer.read_as.get("planned_age", test.readings["planned_age"]))),
        age=int(value["age"]),
        unit=answer.results["mean_strength"].unit,
        mean=value["mean_strength"],
        lowest=value.get("lowest_strength", value["mean_strength"]),
        highest=value.get("highest_strength", value["mean_strength"]),
        specimens=sum(not specimen.is_left_out for specimen in specimens),
        each_specimen=specimens,
        molding=Molding(
            unit=UNIT_WEIGHT.of(test.typed_in),
            rounding=POINT_ROUNDING.of(test.typed_in),
            target_dry_unit_weight=_typed(test, "target_dry_unit_weight"),
            target_water_content=_typed(test, "target_water_content"),
            curing_temperature=_typed(test, "curing_temperature"),
        ),
    )


def _specimens(test: LabTest, answer: Answer) -> tuple[Specimen, ...]:
    def signed(index: int, name: str) -> Decimal | None:
        value = answer.unrounded.get(f"{SPECIMENS.name}.{index}.{name}")
        return None if value is None else Decimal(value)

    return tuple(
        Specimen(
            label=row.get("label", "").strip() or str(index + 1),
            strength=signed(index, "strength"),
            dry_unit_weight=signed(index, "dry_unit_weight"),
            water_content=signed(index, "water_content"),
            is_left_out=is_left_out(SPECIMENS, row),
            why_left_out=row.get(SPECIMENS.name_of("left-out-reason"), "").strip(),
        )
        for index, row in rows_in_use(SPECIMENS, test.readings[SPECIMENS.name])
    )
