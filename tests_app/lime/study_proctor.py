"""The compaction test that gave a study its molding target, as a source of each of the study's tests."""

from core.models import Status, Worksheet
from core.worksheets.retaking import current_revision
from core.worksheets.source_kinds import SourceKind
from core.worksheets.sources import Source
from tests_app.curves import PEAK
from tests_app.lime.models import LimeStudy
from tests_app.models import LabTest
from tests_app.result_links import is_of_another_sample

# By a test's reading, the result of the Proctor that the plan copied into it.
TARGETS = {"target_dry_unit_weight": PEAK, "target_water_content": "optimum_water_content"}
ROLE = "Molding target"


class StudyProctor(SourceKind[LabTest]):
    """The specimens were molded to the target that was planned, so this source supplies nothing and never moves."""

    model = LabTest

    def applies_to(self, record: LabTest) -> bool:
        return record.study_id is not None

    def find(self, record: LabTest) -> list[Source]:
        assert record.study is not None
        proctor = record.study.proctor
        if proctor is None or _was_submitted_without(record, proctor):
            return []
        doubt = proctor_doubt(record.study)
        source = Source(
            field=next(iter(TARGETS)),
            role=ROLE,
            number=proctor.label,
            record=proctor.pk,
            record_label=proctor.label,
            state="warning" if doubt else "good",
            summary="The molding target is in doubt" if doubt else f"{ROLE}, {proctor.declaration.standard}",
            doubt=doubt,
        )
        return [source]

    def retake(self, record: LabTest, pinned: Worksheet, instead: Worksheet) -> dict[str, str]:
        assert record.study is not None
        if record.study.proctor_id != pinned.pk or is_of_another_sample(instead, pinned):
            return {}
        return _targets(instead)


def _was_submitted_without(record: LabTest, proctor: LabTest) -> bool:
    """Version 0.1.0 did not name the Proctor among a test's sources, and what it submitted can still be signed."""
    return record.status != Status.DRAFT and all(source["record"] != proctor.pk for source in record.sources)


def _targets(proctor: Worksheet) -> dict[str, str]:
    results = proctor.answer["results"]
    return {reading: results[name]["value"] for reading, name in TARGETS.items() if name in results}


def proctor_doubt(study: LimeStudy) -> str:
    """Say, in whole sentences, why the study's molding target is in doubt. This is empty when it is not."""
    proctor = study.proctor
    if proctor is None:
        return ""
    current = current_revision(proctor)
    if current is None:
        return f"The molding target came from {proctor}, which has been withdrawn."
    if is_of_another_sample(current, proctor):
        return f"The molding target came from {proctor}, which has been moved to another sample."
    doubts = [current.doubt_about_values]
    if _targets(current) != _targets(proctor):
        doubts.insert(0, f"The molding target came from {proctor}, which has been amended to {current.headline}.")
    return " ".join(filter(None, doubts))
