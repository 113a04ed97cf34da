"""Samples that have moved, been split, and outstayed their retention."""

from datetime import timedelta

from labsite.demo.lab import DemoLab
from samples.custody import move_sample, split_sample
from samples.models import Sample
from samples.services import edit_details


def add_custody(lab: DemoLab) -> None:
    first, second, third = Sample.objects.order_by("id")[:3]
    for sample in (first, second, third):
        with lab.at(20, 15):
            move_sample(lab.tech, sample, "transferred", place="Store, shelf 3")
    with lab.at(12, 9):
        split_sample(lab.tech, first, ["5.0"], note="For the client's own check")
        move_sample(lab.tech, first.subsamples.get(), "returned", held_by="Client's courier")
        move_sample(lab.tech, third, "disposed", note="All used")
        second.refresh_from_db()
        edit_details(lab.tech, second, second.version, retain_until=lab.today - timedelta(days=3))
