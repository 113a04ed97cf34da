from datetime import timedelta

from core import clock
from core.history import history_of


def test_a_number_saved_half_typed_is_one_entry_and_a_later_digit_is_a_correction(lab):
    test, start = lab.draft(), clock.now()
    for seconds, typed in ((1, "1"), (2, "14"), (3, "14.1"), (60, "14.15"), (61, "15.15")):
        with clock.pretend(start + timedelta(seconds=seconds)):
            test = lab.edit(test, as_received_water_content=typed)
    entry = history_of("test", [test.pk])[0]
    assert [change["after"] for change in entry.first_entries] == ["14.1"]
    assert [(each["before"], each["after"]) for each in entry.corrections] == [("14.1", "14.15"), ("14.15", "15.15")]
