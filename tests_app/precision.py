"""Two tests of one sample by one method, against the standard's precision."""

from collections.abc import Iterable
from itertools import combinations

from django.db.models import QuerySet
from pydantic import BaseModel

from core.models import Status, Worksheet
from standards.precision import Difference

COMPARED = (Status.SUBMITTED, Status.APPROVED)
MOST_TESTS = 12


class Comparison(BaseModel):
    tests: tuple[int, int]
    labels: tuple[str, str]
    basis: str
    # With one operator the single-operator range applies, and otherwise the multilaboratory one.
    same_operator: bool
    differences: list[Difference]
    acceptable: bool


def comparisons(tests: Iterable[Worksheet]) -> list[Comparison]:
    found = []
    for first, second in combinations(tests, 2):
        precision = first.declaration.precision
        if precision is None or first.method != second.method or first.number == second.number:
            continue
        groups = {
            test.readings.get(first.declaration.name_of("soil-group"), "").strip().upper() for test in (first, second)
        }
        group = groups.pop() if len(groups) == 1 else "mixed"
        differences = precision.compare(first.as_stored().answer.results, second.as_stored().answer.results, group)
        if not differences:
            continue
        for difference in differences:
            difference.label = first.declaration.outputs[difference.name].label
        same = first.performed_by == second.performed_by
        found.append(
            Comparison(
                tests=(first.pk, second.pk),
                labels=(first.label, second.label),
                basis=precision.basis(group),
                same_operator=same,
                differences=differences,
                acceptable=all(d.within_single_operator if same else d.within_multilaboratory for d in differences),
            )
        )
    return found


def comparisons_on(sample_tests: QuerySet[Worksheet]) -> list[Comparison]:
    return comparisons(reversed(sample_tests.filter(status__in=COMPARED).order_by("-pk")[:MOST_TESTS]))
