"""The open tests are promised and shared out, and a client sends a schedule that nobody has started yet."""

from datetime import timedelta

from core.models import Status
from labsite.demo.lab import DemoLab
from samples.services import edit_details
from tests_app.imports.services import confirm_import, start_import
from tests_app.work.board import open_tests
from tests_app.work.planning import plan_tests
from tests_app.work.stages import AT_STAGE, Stage

SCHEDULE = """\
"GROUP","SAMP"
"HEADING","LOCA_ID","SAMP_TOP","SAMP_REF","SAMP_TYPE","SAMP_ID","SAMP_DESC"
"UNIT","","m","","","",""
"DATA","BH-12","1.50","1","B","","Brown sandy clay"
"DATA","BH-12","3.00","2","B","","Gray silty clay"

"GROUP","LBST"
"HEADING","LOCA_ID","SAMP_TOP","SAMP_REF","SAMP_TYPE","SAMP_ID","LBST_TEST","LBST_DUE"
"UNIT","","m","","","","","yyyy-mm-dd"
"DATA","BH-12","1.50","1","B","","Moisture content","{due}"
"DATA","BH-12","1.50","1","B","","Compaction, 2.5 kg rammer","{due}"
"DATA","BH-12","3.00","2","B","","Moisture content","{due}"
"DATA","BH-12","3.00","2","B","","Water-soluble sulfate","{due}"
"""


def add_promises(lab: DemoLab) -> None:
    with lab.at(1, 22.5):
        _share_out(lab)
        lab.dam.refresh_from_db()
        edit_details(lab.manager, lab.dam, lab.dam.version, turnaround_days=10)
        content = SCHEDULE.format(due=lab.today + timedelta(days=12)).encode()
        confirm_import(lab.tech, start_import(lab.tech, "ags", "schedule.ags", content, lab.dam))


def _share_out(lab: DemoLab) -> None:
    tests = open_tests().filter(revision=1).order_by("pk")
    # For the tests at each stage: who has them, and in how many days the first and the others are promised.
    shares = (
        (Stage.BENCH, lab.tech, -2, 3),
        (Stage.OVEN, lab.tech, 0, 1),
        (Stage.REVIEW, lab.supervisor, -1, 2),
    )
    for stage, person, first_days, other_days in shares:
        for place, test in enumerate(tests.filter(AT_STAGE[stage])):
            days = other_days if place else first_days
            plan_tests(lab.manager, [test.pk], promised_on=lab.today + timedelta(days=days), assigned_to=person)
    for test in tests.filter(status=Status.DRAFT):
        if test.due_on:
            plan_tests(lab.manager, [test.pk], promised_on=test.due_on + timedelta(days=3))
