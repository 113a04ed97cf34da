"""A tray as its page's script is given it. Nothing here works a test out or asks the database about one line."""

from collections.abc import Iterator
from typing import Any

from django.template.loader import render_to_string

from core.models import Status
from core.models.worksheet import STATUS_WORDS
from core.worksheets.box_edits import boxes_of
from core.worksheets.suspects import suspects_of
from standards.shape import in_words, rows_in_use
from standards.water_content.tins import TIN
from tests_app.bench_state import marks_for, message, messages_for
from tests_app.models import LabTest
from tests_app.trays.lines import BOXES, constant_mass, findings_of, is_ready, lacking
from tests_app.trays.models import Tray
from tests_app.trays.shared_setup import DATE, METHOD, SETUP


def tray_state(tray: Tray, tests: list[LabTest]) -> dict[str, Any]:
    setup = {name: tray.setup.get(name, "") for name in SETUP}
    return {"setup": {"values": setup}, "lines": [line_state(tray, test) for test in tests], "is_whole": True}


def line_state(tray: Tray, test: LabTest) -> dict[str, Any]:
    assert test.sample is not None
    evaluation = test.as_stored()
    answer = evaluation.answer
    findings = findings_of(answer)
    result = answer.results.get("water_content")
    is_draft = test.status == Status.DRAFT
    messages = [*_remarks(tray, test), *messages_for(findings, constant_mass(test, answer))]
    values = boxes_of(test, BOXES)
    blanks = lacking(test, answer)
    if is_draft and values[TIN.wet] and BOXES[TIN.tare] in blanks:
        messages.append(message("Type the tare. Only a registered tin brings its own.", "warning"))
    return {
        "key": str(test.pk),
        "target": {"test": test.pk},
        "label": test.sample.number,
        "version": test.version,
        "address": test.get_absolute_url(),
        "texts": {
            "sample": test.sample.number,
            "about": " · ".join(filter(None, (test.sample.client_reference, test.sample.origin)))
            or test.sample.description,
            "test": test.label,
            "status": "" if is_draft else STATUS_WORDS[test.status],
            "result": result.value if result else "",
        },
        "values": values,
        "supplied_tare": evaluation.supplied.get(BOXES[TIN.tare], ""),
        "marks": marks_for(findings, BOXES),
        "messages": messages,
        "is_locked": not is_draft,
        "is_ready": is_ready(test, answer),
        "wants": _wants(test, blanks),
        "deviations": [finding.statement for finding in evaluation.unexplained],
        "suspects": [
            {"key": suspect.key, "html": render_to_string("worksheet/_suspect.html", {"suspect": suspect})}
            for suspect in (suspects_of(test) if is_draft else ())
        ],
    }


def _remarks(tray: Tray, test: LabTest) -> Iterator[dict[str, str]]:
    """Say what a draft's own sheet has that the line does not show."""
    if test.status != Status.DRAFT:
        return
    if test.status_reason:
        yield message(test.status_reason, "warning")
    for name in SETUP:
        own = test.readings.get(name, "")
        if own and own != tray.setup.get(name) and name != DATE:
            yield message(f"{METHOD.label_of(name)}: {in_words(METHOD, name, own)}, for this line only.")
    specimens = rows_in_use(METHOD.tables["specimens"], test.readings.get("specimens", []))
    if any(index > 0 for index, _ in specimens):
        yield message("Its sheet has further specimens, and the water content is the mean of them all.")


def _wants(test: LabTest, blanks: list[str]) -> str:
    """Say in a few words why a draft is not ready."""
    if test.tins_in_oven:
        return "In the oven"
    if "specimens" in blanks or BOXES[TIN.wet] in blanks:
        return "No wet mass yet"
    if blanks:
        return f"To fill in: {'; '.join(map(METHOD.label_of, blanks))}"
    return "An error to put right"
