"""Which of a worksheet's findings are for its client, and which stay in the lab."""

from collections.abc import Iterable

from standards.answer import SUSPECT, Finding

# How a number was typed is nothing to a client, since the report prints the number as it was read.
# Nor is where a tin was.
LAB_ONLY = (SUSPECT, "number-read-as", "tin-in-use")


def for_client(findings: Iterable[Finding]) -> list[Finding]:
    """Give the findings that a report prints, with their advice taken off."""
    return [
        Finding.of(finding.level, finding.code, finding.field, finding.statement, clause=finding.clause)
        for finding in findings
        if finding.code not in LAB_ONLY
    ]
