"""What a sample's own record has to say about a test on it."""

from collections.abc import Iterator

from core.models import Worksheet
from core.records import clock
from samples.custody import standing_entries
from samples.models import Holding, Sample
from standards.answer import Finding


def sample_notes(sample: Sample, test: Worksheet) -> Iterator[Finding]:
    # Specimens that are molded one day outlive their sample.
    name = test.declaration.name_of("began-on") or test.declaration.date_reading
    day = test.day(name)
    received = clock.date_of(sample.received_at)
    if day and day < received:
        message = f"The test is dated before the sample was received, on {clock.written(received)}."
        yield Finding.of("note", "tested-before-receipt", name, message, "Check the date.")
    if sample.status != Holding.HELD:
        gone = clock.date_of(standing_entries(sample)[-1].at)
        if day is None or day > gone:
            message = f"The sample left the lab on {clock.written(gone)}."
            yield Finding.of("note", "sample-gone", name, message, "Check the sample and the date.")
    least = test.declaration.least_sample(test.readings)
    if (left := sample.mass_left) is not None and left < least:
        message = f"The sample has {left:f} kg, and this test should have {least:f} kg."
        yield Finding.of("note", "sample-too-small", "", message, "Ask the client for more.")
