"""A summary as a workbook or CSV. A sample's further tests of one kind go on further lines."""

from collections.abc import Iterator

from django.http import FileResponse

from core.spreadsheets.exports import Cell, spreadsheet
from reports.summary.gathering import whole_summary
from reports.summary.grid import Entry, Group, blocks_of, groups_of
from reports.summary.scope import Scope
from reports.summary.table import SummaryRow, SummaryTest
from samples.models import Project
from standards.answer import number_in

SAMPLE_HEADINGS = ("Location", "Depth", "Depth unit", "Client reference", "Sample", "Description")
SOURCE_HEADINGS = ("Test", "Report", "Standard", "Tested on")


def summary_spreadsheet(project: Project, scope: Scope, form: str) -> FileResponse:
    summary = whole_summary(project, scope)
    groups = groups_of(summary)
    lines = (list(_cells(block.row, line)) for block in blocks_of(summary.rows, groups) for line in block.lines)
    return spreadsheet(form, f"{project.number}-summary", list(_headings(groups)), lines)


def _headings(groups: list[Group]) -> Iterator[str]:
    """All the results come first, and then where each came from."""
    yield from SAMPLE_HEADINGS
    for group in groups:
        for column in group.columns:
            unit = f" ({column.unit})" if column.unit else ""
            yield f"{group.title}: {column.label}{unit}"
        yield f"{group.title}: Remarks"
    for group in groups:
        yield from (f"{group.title}: {heading}" for heading in SOURCE_HEADINGS)


def _cells(row: SummaryRow, line: list[Entry]) -> Iterator[Cell]:
    unit = row.depth_unit if row.depth else ""
    yield from (row.location, _number_or_word(row.depth), unit, row.client_reference, row.number, row.description)
    for entry in line:
        yield from map(_number_or_word, entry.values)
        yield _remarks(entry.test) if entry.test else None
    for entry in line:
        if test := entry.test:
            yield from (test.label, test.report, test.standard, test.tested_on)
        else:
            yield from [None] * len(SOURCE_HEADINGS)


def _number_or_word(shown: str) -> Cell:
    number = number_in(shown)
    return shown if number is None else number


def _remarks(test: SummaryTest) -> str:
    remarks = []
    if test.under_review:
        remarks.append("Under review")
    if test.has_deviations:
        remarks.append("Deviation")
    return "; ".join(remarks)
