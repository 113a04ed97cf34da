"""How a submitted sheet's findings differ from those that it would be given now."""

from dataclasses import dataclass

from core import audit
from standards.answer import SUSPECT, Answer, Finding


def _identity(finding: Finding) -> tuple[str, str, str]:
    return finding.code, finding.level, finding.field


def _placed(finding: Finding, now: Answer) -> Finding:
    """A finding that was stored without a field is still the same finding once a release gives it one."""
    alike = [each for each in now.findings if (each.code, each.level) == (finding.code, finding.level)]
    if finding.field or len(alike) != 1:
        return finding
    return finding.model_copy(update={"field": alike[0].field})


@dataclass(frozen=True)
class ChangedChecks:
    new: list[Finding]
    reworded: list[Finding]  # as they read now
    gone: list[Finding]

    @classmethod
    def between(cls, then: Answer, now: Answer) -> "ChangedChecks":
        earlier = [_placed(finding, now) for finding in then.findings]
        before = {_identity(finding) for finding in earlier}
        after = {_identity(finding) for finding in now.findings}
        said = {finding.statement for finding in then.findings}
        return cls(
            new=[each for each in now.findings if _identity(each) not in before],
            reworded=[each for each in now.findings if _identity(each) in before and each.statement not in said],
            gone=[each for each in earlier if _identity(each) not in after],
        )

    @property
    def unanswered(self) -> list[Finding]:
        """The new findings that the technician would have had to explain or to confirm."""
        return [finding for finding in self.new if finding.level == "deviation" or finding.code == SUSPECT]

    @property
    def listed(self) -> list[tuple[str, Finding]]:
        kinds = {"New": self.new, "Now reads": self.reworded, "No longer found": self.gone}
        return [(kind, finding) for kind, findings in kinds.items() for finding in findings]

    def for_history(self) -> list[audit.Change]:
        return [
            audit.Change(field="findings", label=kind, before="as submitted", after=finding.statement)
            for kind, finding in self.listed
        ]
