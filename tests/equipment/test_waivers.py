import re

import pytest

from core.records.refusals import Refused
from core.worksheets import signoff
from core.worksheets.evaluation import evaluate
from equipment.services import add_item, record_upkeep
from equipment.waivers import cause_of, covers
from standards.calibrations.balance import Weighs
from standards.calibrations.mold_limits import D558_MOLDS, D698_MOLDS
from standards.calibrations.pycnometer import Holds
from standards.calibrations.rammer_limits import D558_03_RAMMERS, D698_RAMMERS
from standards.faults import Fault
from tests.lab import days_ago
from tests_app.services import waive_equipment

USE = {"field": "mold", "item": "M-01", "used_on": "2026-03-20"}


def mold(**measured):
    return D698_MOLDS.faults({"size": "4in", **measured})


def rammer(kind, limits=D698_RAMMERS, **measured):
    return limits.faults({"type": kind, **measured})


# What version 0.1.0 said of each item, and what is found of the same item today. A balance's causes are further down.
RELEASED_SENTENCES = {
    "it holds under 250 mL": Holds(250).faults({"volume": "100"}),
    "D558 does not use the 6 in. mold": D558_MOLDS.faults({"size": "6in"}),
    "the water-filled volume is 970.0 cm³, outside 944 ± 14 cm³": mold(volume="970"),
    "the volume by measurement is 960.0 cm³, outside 944 ± 14 cm³": mold(volume="957", linear_volume="960"),
    "the diameter is 4.0551 in., outside 4.000 ± 0.016 in.": mold(diameter="103"),
    "the height is 4.6457 in., outside 4.584 ± 0.018 in.": mold(height="118"),
    "the two volumes differ by 1.06 % of the nominal one, over 0.5 %": mold(volume="940", linear_volume="950"),
    "the mass is 5.732 lb, outside 5.50 ± 0.02 lb": rammer("manual", mass="2600"),
    "the drop is 12.205 in., outside 12.00 ± 0.05 in.": rammer("manual", drop="310"),
    "the face's diameter is 1.969 in., outside 2.000 ± 0.01 in.": rammer("manual", face_diameter="50"),
    "the vents' distance from the end is 0.98425 in., outside 0.75 ± 0.0625 in.": rammer("manual", vent_offset="25"),
    "the sleeve has under 4 vents at an end": rammer("manual", vent_count="3"),
    "a vent is under ⅜ in. across": rammer("manual", vent_diameter="8"),
    "the sleeve hinders the fall, or its vents are not 90° apart": rammer("manual", sleeve="faulty"),
    "the clearance is 0.197 in., outside 0.10 ± 0.03 in.": rammer("mechanical", clearance="5"),
    "it did not pass the comparison of D2168": rammer("mechanical", d2168="failed"),
    "the sector's radius is 2.756 in., outside 2.90 ± 0.02 in.": rammer("sector", sector_radius="70"),
    "the diameter of a circle of the sector's area is 2.1082 in., outside 2.000 ± 0.005 in.": rammer(
        "sector", D558_03_RAMMERS, sector_radius="50.8", sector_angle="100"
    ),
}
READABILITY = "it reads to 0.2 g, where 0.1 g is needed"
CAPACITY = "its capacity is 100 g, where 534.9 g is needed"


def released_causes(*sentences):
    """Version 0.1.0 stored each sentence with # for its numbers."""
    return sorted({"unsuitable", *(re.sub(r"[0-9.]+", "#", sentence) for sentence in sentences)})


def terms_for(faults):
    return USE | {"causes": ["unsuitable", *map(cause_of, faults)]}


def draft_on_balance(lab, **rating):
    assert lab.mold
    lab.certify(add_item(lab.tech, kind="balance"), **rating)
    return lab.draft(tin_balance="B-03")


def equipment_codes(test):
    return [finding.code for finding in evaluate(test).answer.findings if finding.code.startswith("equipment-")]


@pytest.mark.parametrize("sentence", RELEASED_SENTENCES)
def test_a_released_waiver_holds_for_its_own_cause_and_no_other(sentence):
    waiver = USE | {"causes": released_causes(sentence)}
    assert [each for each, faults in RELEASED_SENTENCES.items() if covers(waiver, terms_for(faults))] == [sentence]


@pytest.mark.parametrize(
    ("readability", "capacity", "sentences", "code"),
    [
        ("0.2", "6000", [READABILITY], "equipment-waived"),
        ("0.1", "100", [CAPACITY], "equipment-waived"),
        ("0.2", "100", [READABILITY, CAPACITY], "equipment-waived"),
        ("0.2", "100", [READABILITY], "equipment-unfit"),
    ],
)
def test_a_released_waiver_of_a_balance_holds_for_what_it_named(lab, readability, capacity, sentences, code):
    test = waive_equipment(lab.supervisor, draft_on_balance(lab, readability=readability, capacity=capacity), "Checked")
    test.waivers[0]["causes"] = released_causes(*sentences)
    assert equipment_codes(test) == [code]


@pytest.mark.parametrize("cause", ["status", "uncalibrated", "failed", "repaired", "overdue", "count"])
def test_a_cause_that_was_always_a_code_is_taken_as_it_is(cause):
    waiver = USE | {"causes": [cause]}
    assert covers(waiver, USE | {"causes": [cause]})
    assert not covers(waiver, USE | {"causes": [cause, "unsuitable"]})


@pytest.mark.parametrize("is_released", [False, True])
def test_rewording_a_message_does_not_void_a_waiver(lab, monkeypatch, is_released):
    test = waive_equipment(lab.supervisor, draft_on_balance(lab, readability="0.2", capacity="6000"), "Checked")
    if is_released:
        test.waivers[0]["causes"] = released_causes(READABILITY)
        test.save()
    faults = Weighs.faults
    monkeypatch.setattr(Weighs, "faults", lambda *args: [Fault(each.code, "too coarse") for each in faults(*args)])
    (deviation,) = signoff.submit(lab.tech, test).as_stored().answer.deviations
    assert "too coarse. Waived by The supervisor" in deviation.message


def test_a_new_cause_voids_a_waiver(lab):
    test = waive_equipment(lab.supervisor, draft_on_balance(lab, readability="0.2", capacity="6000"), "Checked")
    assert equipment_codes(test) == ["equipment-waived"]
    record_upkeep(lab.tech, test.uses.get(item__number="B-03").item, "repair", days_ago(2), "Dropped")
    with pytest.raises(Refused, match="repaired"):
        signoff.submit(lab.tech, test)


@pytest.mark.parametrize("change", [{"field": "rammer"}, {"item": "M-02"}, {"used_on": "2026-03-21"}])
def test_a_waiver_holds_for_one_role_item_and_day(change):
    waiver = USE | {"causes": ["overdue"]}
    assert not covers(waiver, waiver | change)


def test_a_bare_sentence_is_known_by_its_words_without_their_numbers():
    assert cause_of("it leans by 2.5°") == cause_of("it leans by 3°") != cause_of("it sags by 3°")
