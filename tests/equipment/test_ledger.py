"""The ledger's sums, against a count made from the tests themselves."""

import random
from contextlib import suppress
from itertools import groupby

from django.db import transaction

from core.records.refusals import Refused
from core.worksheets import signoff
from equipment.standing import Register
from tests.lab import days_ago
from tests_app.models import LabTest


def compacted():
    """For each test: its first day, its number, its specimens, and whether any revision is signed."""
    real = LabTest.objects.exclude(status="superseded").exclude(status="cancelled", revision__gt=1).order_by("number")
    for number, group in groupby(real, lambda test: test.number):
        revisions = list(group)
        yield (
            min(each.performed_on for each in revisions),
            number,
            max(len(each.readings["points"]) for each in revisions),
            any(each.approved_at for each in revisions),
        )


def test_the_count_follows_any_history(lab):
    chance, points, done = random.Random(1), lab.draft().readings["points"], set()

    def other_work():
        return {"tested_on": str(days_ago(chance.randrange(3))), "points": points[: chance.choice([4, 5])]}

    steps = {
        "start": ("draft", lambda test: lab.draft(**other_work())),
        "edit": ("draft", lambda test: lab.edit(test, **other_work())),
        "sign": ("draft", lambda test: lab.sign_off(test, "As found")),
        "cancel": ("draft", lambda test: signoff.cancel(lab.tech, test, "Not needed")),
        "reopen": ("cancelled", lambda test: signoff.reopen(lab.tech, test, "Needed")),
        "amend": ("approved", lambda test: lab.edit(signoff.amend(lab.tech, test, "Typo"), **other_work())),
        "withdraw": ("approved", lambda test: signoff.withdraw(lab.supervisor, test, "Wrong bag")),
    }
    for name in chance.choices(list(steps), weights=[3, 1, 4, 2, 1, 3, 1], k=60):
        tests, (status, step) = list(LabTest.objects.order_by("pk")), steps[name]
        with suppress(Refused), transaction.atomic():
            step(chance.choice([test for test in tests if test.status == status] or tests))
            done.add(name)
        test = chance.choice(tests)
        place, rows = (test.performed_on, test.number), list(compacted())
        others = [row for row in rows if row[1] != test.number]
        standing = Register([lab.mold], test.number).on(test.performed_on)[lab.mold.number]
        assert standing.specimens == sum(count for day, _, count, _ in rows if day <= test.performed_on)
        assert standing.specimens_before == sum(row[2] for row in others if row[:2] < place)
        assert standing.signed_after == sum(row[2] for row in others if row[:2] > place and row[3])
    assert done == set(steps)
