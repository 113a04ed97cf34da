"""A lime study's design report, which covers several signed tests."""

from datetime import datetime
from typing import Any

from django.template.loader import render_to_string
from django.utils import timezone

from core.documents import unit_symbols
from core.documents.pdf import Rendered, render_pdf
from core.models import Lab
from core.records import clock
from core.records.refusals import WrongState
from core.worksheets.sources import Particular
from reports.chart_svg import chart_svg
from reports.document import TEXT_AREA
from reports.issuing import attached_data, check_context
from reports.models import Report
from standards.lime.mix_design import MixDesign
from tests_app.lime.design import design_of
from tests_app.lime.models import LimeStudy

TITLE = "Soil-lime mix design"
USUAL_CHART = 230  # points high
SHORTER_CHART = 160


def content_of(study: LimeStudy) -> tuple[dict[str, Any], list[int]]:
    """All that the report prints, to be frozen, and the tests that it draws on."""
    found = design_of(study)
    if not found.tests:
        raise WrongState(f"{study} has no signed test yet, so there is no design to report.")
    days = sorted({test.performed_on for test in found.tests if test.performed_on})
    tested = Particular(label="Tested", text=" to ".join(dict.fromkeys(map(clock.written, (days[0], days[-1])))))
    facts = [fact.model_dump() for fact in (*found.tests[0].describe_subject(), *study.facts, tested)]
    content: dict[str, object] = {
        "design": found.design.model_dump(mode="json"),
        "facts": facts,
        "remarks": found.remarks,
    }
    return content, [test.pk for test in found.tests]


def render_design(content: dict[str, object], report: Report | None, issued_at: datetime) -> Rendered:
    """The chart gives up height when that saves a page."""
    usual = _render(content, report, issued_at, USUAL_CHART)
    if usual.pages == 1:
        return usual
    shorter = _render(content, report, issued_at, SHORTER_CHART)
    return shorter if shorter.pages < usual.pages else usual


def _render(content: dict[str, object], report: Report | None, issued_at: datetime, chart_height: int) -> Rendered:
    lab = Lab.get()
    unit_symbols.keep_as_typed(content["facts"])
    design = MixDesign.model_validate(content["design"])
    chart = design.chart and chart_svg(design.chart, TEXT_AREA[lab.paper][0], chart_height)
    context = {
        **content,
        "design": design,
        "chart": chart,
        "lab": lab,
        "report": report,
        "issued_at": issued_at,
        "title": TITLE,
    }
    with timezone.override(lab.zone):
        return render_pdf(
            render_to_string("pdf/mix_design.html", context | check_context(report, lab)),
            attached_data(report, content),
        )


def preview_design(study: LimeStudy) -> bytes:
    return render_design(content_of(study)[0], None, clock.now()).content
