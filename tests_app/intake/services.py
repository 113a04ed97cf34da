from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from core.accounts.permissions import RECORD
from core.models import User
from core.records.refusals import Refused
from core.records.transactions import writing
from samples.models import Sample
from samples.services import checked_sample, register_checked
from samples.unit_boxes import remember_depth_unit
from tests_app.models import LabTest
from tests_app.services import start_first_tests

MOST_SAMPLES = 200


@writing()
def register_samples(
    actor: User, samples: Mapping[int, Mapping[str, Any]], tests: Sequence[str] = (), *, on_page: bool = False
) -> list[Sample]:
    """All or none. Each is keyed by its place in the list, which names it in a refusal.

    With `on_page`, the tests start in the units that pages start in, and the unit of depth is remembered.
    """
    RECORD.require(actor)
    if not 0 < len(samples) <= MOST_SAMPLES:
        raise Refused.at("samples", f"Give from 1 to {MOST_SAMPLES} samples.")
    checked = []
    faults: dict[str, list[str]] = {}
    for place, values in samples.items():
        try:
            checked.append(checked_sample(**values, is_tested=bool(tests)))
        except Refused as refusal:
            faults |= {f"samples.{place}.{name}": texts for name, texts in refusal.fields.items()}
    if faults:
        raise Refused(
            "None was registered. " + " ".join(dict.fromkeys(text for texts in faults.values() for text in texts)),
            faults,
        )
    registered = register_checked(actor, checked)
    _count_tests(registered, start_first_tests(actor, registered, tests, on_page=on_page))
    if on_page:
        remember_depth_unit(actor, registered)
    return registered


def _count_tests(samples: Sequence[Sample], started: Sequence[LabTest]) -> None:
    """These are all the tests that they have, so `Sample.progress` need not ask for each."""
    tests = Counter(test.sample_id for test in started)
    late = Counter(test.sample_id for test in started if test.is_late)
    for sample in samples:
        vars(sample)["test_counts"] = {"tests": tests[sample.pk], "late": late[sample.pk]}
