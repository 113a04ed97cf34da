from importlib import import_module
from itertools import pairwise
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection

from core.records.natural_order import LONGEST_KEY, natural_key
from samples.custody import split_sample
from samples.models import Sample
from samples.services import edit_details
from samples.sort_keys import BY_LOCATION_AND_DEPTH


@pytest.mark.parametrize(
    "names",
    [
        ["2", "10", "B", "B-2", "B-2A", "B-2b", "B-10", "b-11", "BH 1", "TP-1"],
        ["Sta. 9+05", "Sta. 9+50", "Sta. 9+50.25", "Sta. 9+50.5", "Sta. 12+00", "Sta. 100+00"],
        ["km 1", "km 1 left", "km 1.05", "km 1.25", "km 1.5", "km 10"],
        ["East", "Écluse", "Edge", "Zone", "Скв-2", "Скв-10"],
    ],
)
def test_names_are_in_the_order_that_people_expect(names):
    assert all(natural_key(first) < natural_key(second) for first, second in pairwise(names))


def test_spellings_of_one_hole_stay_together():
    assert len({natural_key(name) for name in ("B-2", "b2", "B 02", " B_2 ")}) == 1


def test_a_key_is_digits_that_an_index_can_hold():
    key = natural_key("ﷺ½ß٣" * 25)
    assert set(key) <= set("0123456789")
    assert len(key) == LONGEST_KEY


def in_order():
    return [sample.origin for sample in Sample.objects.order_by(*BY_LOCATION_AND_DEPTH)]


def test_feet_and_metres_compare_and_blanks_come_last(lab):
    lab.sample()
    lab.sample(location="B-10", depth="1")
    lab.sample(location="B-2")
    lab.sample(location="B-2", depth="10")
    lab.sample(location="B-2", depth="2")
    lab.sample(location="B-2", depth="5", depth_unit="ft")
    lab.sample(location="B-2", depth="0")
    assert in_order() == ["B-2, 0 m", "B-2, 5 ft", "B-2, 2 m", "B-2, 10 m", "B-2", "B-10, 1 m", ""]


def test_the_order_follows_edits_and_splits(lab):
    moved = lab.sample(location="B-1", depth="1")
    split_sample(lab.tech, lab.sample(location="B-3", depth="2", mass="5"), ["1"])
    edit_details(lab.tech, moved, moved.version, location="B-3", depth="7", depth_unit="ft")
    assert in_order() == ["B-3, 2 m", "B-3, 2 m", "B-3, 7 ft"]


def test_an_upgrade_fills_the_keys_and_changes_nothing_else(lab):
    lab.sample(location="B-10", depth="5", depth_unit="ft")
    lab.sample()
    before = list(Sample.objects.order_by("id").values())
    Sample.objects.update(location_key=None, depth_key=None)
    import_module("samples.migrations.0002_sort_keys").fill_keys(apps, SimpleNamespace(connection=connection))
    assert list(Sample.objects.order_by("id").values()) == before
    assert before[0]["depth_key"] == 1_524_000
