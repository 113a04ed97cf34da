"""What someone is shown of a sheet's findings before they submit it or sign it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from core.models import Status, Worksheet
from core.worksheets.audience import LAB_ONLY
from core.worksheets.changed_checks import ChangedChecks
from core.worksheets.evaluation import evaluate
from core.worksheets.sources import Evaluation
from core.worksheets.suspects import Suspect, as_suspect, suspects_of
from standards.answer import SUSPECT, Finding


@dataclass
class Briefing:
    record: Worksheet
    findings: Sequence[Finding]
    suspects: list[Suspect]
    now: Evaluation | None = None  # what a submitted sheet would come to today
    changed: ChangedChecks | None = None
    hands: Collection[int] = ()  # in the review queue, the ids of those whose own work it is

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == "error"]

    @property
    def deviations(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == "deviation"]

    @property
    def printed_notes(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == "note" and finding.code not in LAB_ONLY]

    @property
    def lab_notes(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.code in LAB_ONLY and finding.code != SUSPECT]

    @property
    def printed_its_advice(self) -> bool:
        """Whether its report may have been issued by version 0.1.0, which printed advice too."""
        return self.record.approved_at is not None and self.record.printed_findings is None

    @property
    def unconfirmed(self) -> list[Suspect]:
        return [suspect for suspect in self.suspects if suspect.confirmation is None]


def briefing_on(record: Worksheet, evaluation: Evaluation) -> Briefing:
    """A submitted sheet is worked out again, so that its signer sees any check that has changed while it waited."""
    answer = evaluation.answer
    if record.status == Status.DRAFT:
        return Briefing(record, answer.findings, [as_suspect(record, finding) for finding in answer.suspects])
    briefing = Briefing(record, answer.findings, suspects_of(record))
    if record.status == Status.SUBMITTED:
        briefing.now = evaluate(record)
        briefing.changed = ChangedChecks.between(answer, briefing.now.answer)
    return briefing
