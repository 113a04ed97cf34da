"""Work that an earlier release submitted can still be signed."""

import subprocess
import sys

from tests.processes import environment, subgrade
from tests.server.labs import RELEASED, ROOT

# A signed record holds just what was submitted, so each stands in for one that still waits.
ASK = """
from core.models import Worksheet
from core.records.refusals import WrongState
from core.worksheets.signoff import check_still_true

for sheet in Worksheet.objects.filter(status__in=["submitted", "approved"]).order_by("number"):
    try:
        check_still_true(sheet.record)
    except WrongState:
        print(sheet.number)
"""
# These two used a mold that is under an impact review, and the release refused them as well.
IN_DOUBT = ["T-26-0003", "T-26-0004"]


def test_each_kind_of_record_that_the_first_release_submitted_can_be_signed(tmp_path):
    folder = tmp_path / "lab"
    assert subgrade("restore", str(RELEASED[0]), folder=folder).returncode == 0
    shell = [sys.executable, str(ROOT / "manage.py"), "shell", "--verbosity", "0", "-c", ASK]
    refused = subprocess.run(shell, env=environment(folder), check=True, capture_output=True, text=True)
    assert refused.stdout.split() == IN_DOUBT
