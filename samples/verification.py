"""Custody's part of `subgrade verify`."""

from collections.abc import Iterator
from itertools import groupby

from core.audit.verification import vouched_for
from samples.custody import Kind, uncorrected, where_after
from samples.models import CustodyEntry, Sample


def custody_faults() -> Iterator[str]:
    expected = vouched_for((Sample.noun,), ("custody",))
    everything = CustodyEntry.objects.select_related("sample").order_by("sample", "id").iterator(2000)
    for sample, own in groupby(everything, lambda entry: entry.sample):
        for entry in (entries := list(own)):
            if expected.pop(entry.evidence, None) != sample.number:
                yield f"Custody entry {entry.pk} ({entry}) is not as it was recorded."
        if standing := uncorrected(entries):
            first = standing[0]
            told = (
                *where_after(standing[-1]),
                first.mass,
                first.at if first.kind == Kind.RECEIVED else sample.received_at,
            )
            if told != (sample.status, sample.held_by, sample.place, sample.mass, sample.received_at):
                yield f"The receipt or whereabouts of {sample} is not what its custody says."
    for label in expected.values():
        yield f"A custody entry of {label} is missing or was altered."
