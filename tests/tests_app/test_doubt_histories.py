"""Over random histories, no issued report with a doubted ancestor is both undecided and shown as clear.

The test keeps its own account of what is doubted and what was decided. It reads ancestry from the sources that each
record was signed with, and not from the pins or the cases.
"""

import random
from contextlib import suppress
from dataclasses import dataclass, field

import pytest

from core.models import Status, Worksheet
from core.records.refusals import Refused
from core.worksheets import signoff
from reports.models import Report
from samples.services import edit_details
from tests.chain import Chain
from tests.lab import days_ago
from tests_app.impact.models import UNDECIDED, ImpactCase
from tests_app.impact.services import decide
from tests_app.models import LabTest

STEPS = 24


@dataclass
class Doubt:
    origins: set  # the ids of the revisions that it is about
    reaches_dependants: bool = True
    is_outdating: bool = False  # the origins are gone, so a decision about them does not answer it
    decided: set = field(default_factory=set)  # the ids of the revisions that a supervisor has settled since


class History:
    def __init__(self, lab, seed):
        self.lab = lab
        self.chain = Chain(lab)
        self.random = random.Random(seed)
        self.doubts = []
        # Each step is on a later day, so a failure covers all the use since the item last passed.
        self.days = STEPS + 3
        self.passed_on = {"M-01": days_ago(30), "B-03": days_ago(300)}
        self.new_gravity()
        self.new_proctor()
        self.new_field_day()

    def pick(self, *methods):
        tests = list(LabTest.objects.filter(status=Status.APPROVED, method__in=methods).order_by("pk"))
        return self.random.choice(tests) if tests else None

    def new_gravity(self):
        self.chain.sign(self.chain.gravity(self.days))

    def new_proctor(self):
        self.chain.sign(self.chain.proctor(self.pick("d854-02"), self.days))

    def new_field_day(self):
        if curve := self.pick("d698-00a"):
            self.chain.sign(self.chain.field_day(curve, self.days))

    def fail_mold(self):
        self.chain.fail_mold(self.days)
        self._doubt_use_of("M-01")
        self.lab.calibrate_mold(self.lab.mold, days_ago(self.days))

    def fail_balance(self):
        self.chain.certify_balance(self.days, "failed")
        self._doubt_use_of("B-03")
        self.chain.certify_balance(self.days)

    def _doubt_use_of(self, item):
        used = {
            record.pk
            for record in Worksheet.objects.exclude(approved_at=None)
            for source in record.stored_sources
            if source.item and source.number == item and source.used_on >= self.passed_on[item]
        }
        self.doubts.append(Doubt(used))
        self.passed_on[item] = days_ago(self.days)

    def withdraw(self):
        if test := self.pick("d854-02", "d698-00a"):
            signoff.withdraw(self.lab.supervisor, test, "The wrong bag")
            revisions = Worksheet.objects.filter(number=test.number).values_list("pk", flat=True)
            self.doubts.append(Doubt(set(revisions), is_outdating=True))

    def amend_remark(self):
        if test := self.pick("d854-02", "d698-00a", "d6938"):
            self._amend(test, remarks=f"Day {self.days}")

    def amend_mass(self):
        if test := self.pick("d698-00a"):
            self._amend(test, mold_mass=str(4210 - self.days))

    def _amend(self, test, **changes):
        draft = self.lab.edit(signoff.amend(self.lab.tech, test, "Misread"), **changes)
        try:
            self._sign_amendment(draft)
        except Refused:
            draft.refresh_from_db()
            if draft.status == Status.SUBMITTED:
                draft = signoff.recall(self.lab.tech, draft, "Refused")
            signoff.cancel(self.lab.tech, draft, "Refused")

    def _sign_amendment(self, draft):
        signed = self.chain.sign(draft)
        earlier = set(Worksheet.objects.filter(number=signed.number).exclude(pk=signed.pk).values_list("pk", flat=True))
        if signed.answer["results"] != signed.replaces.answer["results"]:
            self.doubts.append(Doubt({signed.replaces_id}, is_outdating=True))
        return earlier

    def edit_sample(self):
        sample = self.chain.sample
        sample.refresh_from_db()
        edit_details(self.lab.tech, sample, sample.version, location=f"BH-{self.days}")
        printed = sample.tests.filter(status=Status.APPROVED).values_list("pk", flat=True)
        self.doubts.append(Doubt(set(printed), reaches_dependants=False))

    def _open_cases_of_one(self):
        cases = ImpactCase.objects.filter(outcome="open", worksheet__status=Status.APPROVED).order_by("pk")
        if not cases:
            return None, []
        record = self.random.choice(list(cases)).worksheet
        return record, [case.pk for case in cases.filter(worksheet=record)]

    def close_one(self):
        record, cases = self._open_cases_of_one()
        if record:
            decide(self.lab.supervisor, "unaffected", cases, "Small")
            self._settle(Worksheet.objects.filter(number=record.number).values_list("pk", flat=True))

    def amend_one(self):
        record, cases = self._open_cases_of_one()
        if record and record.kind == "test":
            decide(self.lab.supervisor, "amend", cases, "Not small")
            with suppress(Refused):
                earlier = self._sign_amendment(record.successor.record)
                # The new revision answers for what this test used itself. Its sources' doubts are not its to settle.
                for doubt in self.doubts:
                    if not doubt.is_outdating and doubt.origins & earlier:
                        doubt.decided |= earlier

    def _settle(self, revisions):
        for doubt in self.doubts:
            doubt.decided |= set(revisions) - (doubt.origins if doubt.is_outdating else set())

    def step(self):
        self.days -= 1
        weights = {
            self.new_gravity: 1,
            self.new_proctor: 4,
            self.new_field_day: 5,
            self.fail_mold: 1,
            self.fail_balance: 1,
            self.withdraw: 1,
            self.amend_remark: 2,
            self.amend_mass: 2,
            self.edit_sample: 1,
            self.close_one: 4,
            self.amend_one: 3,
        }
        (act,) = self.random.choices(list(weights), list(weights.values()))
        with suppress(Refused):
            act()
        return act.__name__


def reaches(doubt, record, sources, *, past_decisions=False):
    """Say whether some line of ancestry leads from the record to the doubt, with no decision on the way."""
    if record in doubt.decided and not past_decisions:
        return False
    if record in doubt.origins:
        return True
    ancestors = sources[record] if doubt.reaches_dependants else ()
    return any(reaches(doubt, each, sources, past_decisions=past_decisions) for each in ancestors)


@pytest.mark.parametrize("seed", range(4))
def test_no_doubted_report_is_both_undecided_and_shown_as_clear(lab, seed):
    history = History(lab, seed)
    steps = []
    doubted_at_depth = 0
    for _ in range(STEPS):
        steps.append(history.step())
        records = Worksheet.objects.only("sources")
        sources = {each.pk: {source.record for source in each.stored_sources if source.record} for each in records}
        undecided = set(ImpactCase.objects.filter(outcome__in=UNDECIDED).values_list("worksheet", flat=True))
        for record, shown in Report.objects.filter(status="current").values_list("worksheets", "under_review"):
            doubts = [doubt for doubt in history.doubts if reaches(doubt, record, sources)]
            assert shown or not doubts, f"{Worksheet.objects.get(pk=record)} is shown as clear after {steps}"
            assert shown == (record in undecided), steps
            doubted_at_depth += any(record not in doubt.origins for doubt in doubts)
    assert doubted_at_depth, "This history never put a doubt to the test."
