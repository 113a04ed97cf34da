import random
from collections.abc import Mapping
from typing import Any, Unpack

from core import audit
from core.accounts.permissions import RECORD
from core.lab.starting_units import remember_choice
from core.models import Status, User
from core.records import clock
from core.records.editing import current
from core.records.numbering import next_number_this_year
from core.records.refusals import Refused
from core.records.transactions import writing
from core.worksheets.services import save_readings, start_worksheet
from samples.models import Sample
from samples.services import mark_tested
from standards.families import COMPACTION
from standards.lime.batch import LIME_BATCH
from standards.lime.d5102 import D5102_09
from standards.shape import Readings, as_stored, cleaned, flatten
from standards.sheet import Sheet
from standards.units import Units
from standards.worksheet import NotAWorksheet, open_sheet, units_from
from tests_app.curves import PEAK
from tests_app.lime.models import LimeStudy
from tests_app.models import LabTest
from tests_app.offered import offered_method, units_for, units_on_page
from tests_app.services import last_used
from tests_app.work.planning import Plan, log_first_plans, plan_new

COPIED = ("procedure", "lime_type", "classification")


@writing()
def plan_study(
    actor: User,
    sample: Sample,
    plan: object,
    units: object = None,
    proctor: LabTest | None = None,
    **promise: Unpack[Plan],
) -> LimeStudy:
    """Make one test for each lime content and age, and share each batch's specimens among its ages at random (12.1)."""
    RECORD.require(actor)
    offered_method(D5102_09.id)
    sheet, readings = _worked_out(sample, plan, units, proctor and current(proctor, None))
    study = LimeStudy.objects.create(
        number=next_number_this_year("L"),
        sample=sample,
        proctor=proctor,
        units=sheet.units.model_dump(),
        plan=readings,
        batch=sheet.answer.model_dump(mode="json"),
    )
    mark_tested(sample)
    audit.log(actor, "planned", study, audit.differences({}, dict(flatten(readings)), LIME_BATCH.label_of))
    ages = sorted(sheet.numbers("ages"))
    replicates = int(sheet.number("replicates") or 1)
    shared = {name: sheet.text(name) for name in COPIED}
    shared |= last_used(actor, D5102_09, chosen=shared)
    shared |= targets_of(study)
    for batch, content in enumerate(sorted(sheet.numbers("lime_contents"))):
        count = len(ages) * replicates
        drawn = random.SystemRandom().sample(range(batch * count + 1, (batch + 1) * count + 1), count)
        for place, age in enumerate(ages):
            own = sorted(drawn[place * replicates : (place + 1) * replicates])
            specimens = [{"id": str(number), "label": f"{study}/{number:02}"} for number in own]
            planned = {**shared, "lime_content": f"{content:f}", "planned_age": str(int(age)), "specimens": specimens}
            test = LabTest(sample=sample, project=sample.project, method=D5102_09.id, study=study)
            plan_new(test, promise, curing_days=int(age))
            start_worksheet(actor, test, planned, units=study.units).entered_by.add(actor)
            log_first_plans(actor, [test])
    return study


@writing()
def plan_typed_study(actor: User, sample: Sample, plan: object, length: str, proctor: LabTest | None) -> LimeStudy:
    """As `plan_study`, in the units that pages start in. Their next plan starts with this unit of length."""
    units = units_on_page(actor, sample.project, D5102_09.id)
    study = plan_study(actor, sample, plan, units | {"length": length}, proctor)
    remember_choice(actor, D5102_09.id, sample.project.system, {"length": length})
    return study


def targets_of(study: LimeStudy) -> dict[str, str]:
    """What each of its tests is to be molded of, and to."""
    sheet = open_sheet(LIME_BATCH, Units(**study.units), study.plan)
    return {
        "lime_source": sheet.text("lime_source"),
        "target_dry_unit_weight": study.batch["results"]["dry_unit_weight"]["value"],
        "target_water_content": f"{sheet.number('target_water_content'):f}",
    }


def _worked_out(sample: Sample, plan: object, units: object, proctor: LabTest | None) -> tuple[Sheet, Readings]:
    readings, faults = as_stored(LIME_BATCH, plan)
    readings = cleaned(readings)
    try:
        chosen = units_from(units_for(sample.project, units))
    except NotAWorksheet as fault:
        raise Refused.at(fault.field, fault.message) from None
    if proctor:
        if (
            proctor.status != Status.APPROVED
            or proctor.project_id != sample.project_id
            or proctor.declaration.family != COMPACTION
        ):
            raise Refused.at("proctor", "Choose a signed compaction test of this project.")
        results = proctor.as_stored().answer.results
        readings["target_dry_unit_weight"] = results[PEAK].value
        readings["target_water_content"] = results["optimum_water_content"].value
        chosen = chosen.model_copy(update={"report": proctor.typed_in.report})
    sheet = open_sheet(LIME_BATCH, chosen, readings)
    answer = sheet.work_out()
    if faults := [*faults, *answer.errors, *answer.deviations, *sheet.outstanding]:
        raise Refused.of(faults)
    return sheet, readings


def standing_tests(study: LimeStudy) -> list[LabTest]:
    """The latest revision of each, by lime content and age."""
    tests = study.tests.exclude(status__in=[Status.CANCELLED, Status.SUPERSEDED]).order_by("revision")
    return sorted({test.number: test for test in tests}.values(), key=lambda test: test.number)


def batch_of(study: LimeStudy, content: str) -> list[LabTest]:
    return [
        test
        for test in standing_tests(study)
        if test.status == Status.DRAFT and test.readings.get("lime_content") == content
    ]


@writing()
def record_molding(
    actor: User, study: LimeStudy, versions: Mapping[int, int], common: Readings, specimens: Mapping[str, Readings]
) -> LimeStudy:
    """One batch's molding, entered once in the order of the work, and shared out among its tests by specimen id."""
    for test in study.tests.filter(pk__in=versions):
        rows = [row | specimens.get(row.get("id", ""), {}) for row in test.readings.get("specimens", [])]
        saved = save_readings(actor, test, versions[test.pk], {**test.readings, **common, "specimens": rows})
        if (day := saved.day("molded_on")) and day > clock.today():
            raise Refused.at("molded_on", "That day has not come yet.")
    return current(study, None)


def specimens_of(tests: list[LabTest]) -> list[dict[str, Any]]:
    """In the order of molding."""
    found = [
        {"test": test, "row": row} for test in tests for row in test.readings.get("specimens", []) if row.get("label")
    ]
    return sorted(found, key=lambda each: (len(each["row"]["label"]), each["row"]["label"]))
