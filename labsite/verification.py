"""Every check of `subgrade verify`."""

from core import chain, triggers
from core.transactions import snapshot
from core.verification import signed_record_faults, stored_content_faults
from reports.verification import report_faults
from samples.custody import custody_faults

CHECKS = (triggers.faults, chain.faults, signed_record_faults, custody_faults, report_faults, stored_content_faults)


def all_faults() -> list[str]:
    with snapshot():
        return [fault for check in CHECKS for fault in check()]
