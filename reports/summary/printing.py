"""A summary as a PDF. A wide one is turned on its side, and a wider one is split into several tables."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils import timezone

from core.documents import unit_symbols
from core.documents.pdf import Rendered, render_pdf
from core.models import Lab
from core.records import clock
from reports.document import TEXT_AREA
from reports.issuing import attached_data, check_context
from reports.models import Report
from reports.summary.content import TITLE, Coverage, content_of
from reports.summary.grid import Block, Group, blocks_of, groups_of
from reports.summary.scope import Scope
from reports.summary.table import Summary
from samples.models import Project

# All in points.
LANDSCAPE_WIDTH = {"letter": 712, "A4": 762}
SAMPLE_WIDTH = 296  # the least for the columns that name a sample
VALUE_WIDTH = 46
REPORT_WIDTH = 66


class Part(NamedTuple):
    """One table, with the rows that have a result in it."""

    groups: list[Group]
    blocks: list[Block]


def width_of(groups: list[Group]) -> int:
    return SAMPLE_WIDTH + sum(REPORT_WIDTH + VALUE_WIDTH * len(group.columns) for group in groups)


def side_by_side(groups: list[Group], width: int) -> list[list[Group]]:
    """Share the groups out among tables of this width. Only a group that is too wide by itself is cut."""
    tables: list[list[Group]] = []
    for group in _cut_to_fit(groups, width):
        if tables and width_of([*tables[-1], group]) <= width:
            tables[-1].append(group)
        else:
            tables.append([group])
    return tables


def _cut_to_fit(groups: list[Group], width: int) -> Iterator[Group]:
    most = (width - SAMPLE_WIDTH - REPORT_WIDTH) // VALUE_WIDTH
    for group in groups:
        for start in range(0, len(group.columns), most):
            yield replace(group, columns=group.columns[start : start + most])


def render_summary(content: dict[str, Any], report: Report | None, issued_at: datetime) -> Rendered:
    """Without a report, this is a preview, and has a watermark."""
    lab = Lab.get()
    unit_symbols.keep_as_typed([content["facts"], content.get("reason")])
    summary = Summary.model_validate(content["summary"])
    unit_symbols.keep_as_typed([[row.location, row.client_reference, row.description] for row in summary.rows])
    groups = groups_of(summary)
    parts = [
        Part(table, [block for block in blocks_of(summary.rows, table) if block.has_results])
        for table in side_by_side(groups, LANDSCAPE_WIDTH[lab.paper])
    ]
    context = {
        **content,
        **check_context(report, lab),
        "title": TITLE,
        "lab": lab,
        "report": report,
        "issued_at": issued_at,
        "parts": parts,
        "orientation": "landscape" if width_of(groups) > TEXT_AREA[lab.paper][0] else "portrait",
        "value_width": VALUE_WIDTH,
        "report_width": REPORT_WIDTH,
        "has_doubts": any(test.under_review for test in summary.tests),
        "has_deviations": any(test.has_deviations for test in summary.tests),
    }
    with timezone.override(lab.zone):
        return render_pdf(render_to_string("pdf/summary.html", context), attached_data(report, content))


def preview_summary(project: Project, scope: Scope) -> bytes:
    return render_summary(content_of(project, Coverage(project, scope)), None, clock.now()).content
