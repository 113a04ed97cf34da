"""Every check of `subgrade verify`."""

from collections.abc import Callable, Iterator

from django.core.exceptions import ObjectDoesNotExist

from core.audit import chain, triggers
from core.audit.verification import signed_record_faults, stored_content_faults
from core.records.transactions import snapshot
from reports.verification import report_faults
from samples.verification import custody_faults

CHECKS = (triggers.faults, chain.faults, signed_record_faults, custody_faults, report_faults, stored_content_faults)


def _faults_of(check: Callable[[], Iterator[str]]) -> Iterator[str]:
    try:
        yield from check()
    except (ValueError, TypeError, LookupError, AttributeError, ObjectDoesNotExist) as fault:
        yield f"A record is too damaged to read, so {check.__module__}.{check.__name__} was cut short: {fault}"


def all_faults() -> list[str]:
    with snapshot():
        return [fault for check in CHECKS for fault in _faults_of(check)]
