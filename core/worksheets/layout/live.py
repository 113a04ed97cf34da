"""What the entry page changes when readings are typed: everything on it but the boxes themselves."""

from decimal import Decimal
from typing import Any

from django.template.loader import render_to_string

from core.documents import unit_symbols
from core.worksheets.layout.sheet import Layout
from standards.answer import Finding
from standards.declaration import Tin
from standards.rounding import plain
from standards.tin_places import tins_on
from standards.weighings import lines_read


def live_state(layout: Layout) -> dict[str, Any]:
    unit_symbols.keep_as_typed(layout.record.readings)  # which may not have been saved
    texts: dict[str, str] = {}
    for panel in layout.panels:
        texts |= {f"unit:{box.path}": box.unit for box in panel.boxes}
        for line in (line for grid in panel.grids for line in grid.lines):
            texts[f"unit:{line.path}"] = line.unit
            if line.is_output:
                texts |= {f"out:{cell.path}": cell.text for cell in line.cells}
    for log in layout.logs:
        texts |= {f"unit:{log.path}.{name}": unit for name, _, unit in log.headings}
        texts |= {f"out:{path}": text for row in log.rows for path, text in row.outputs}
    lines = (line for panel in layout.panels for grid in panel.grids for line in grid.lines)
    computed = [cell for line in lines if line.is_output for cell in line.cells]
    evaluation = layout.evaluation
    findings = [finding for finding in layout.answer.findings if finding.code != "missing-reading"]
    context: dict[str, Any] = {
        "layout": layout,
        "answer": layout.answer,
        "findings": findings,
        "to_fill": _to_fill(layout),
    }
    context["on_entry_page"] = True
    html = {name: render_to_string(f"worksheet/_{name}.html", context) for name in ("results", "checks")}
    for grid in (grid for panel in layout.panels for grid in panel.grids if grid.is_derived):
        html[f"derived:{grid.name}"] = render_to_string("worksheet/_shown_table.html", {"grid": grid})
    for log in (log for log in layout.logs if log.is_long):
        html[f"long:{log.path}"] = render_to_string("worksheet/_log.html", {"log": log})
    state = {
        "texts": texts,
        "fails": [f"out:{cell.path}" for cell in computed if cell.fails],
        "left_out": [f"out:{cell.path}" for cell in computed if cell.is_left_out],
        "supplied": {path: value for path, value in evaluation.supplied.items() if path not in layout.boxes.offered},
        "offered": layout.boxes.offered,
        "tins": {tin.path: tin.number for tin in tins_on(layout.record.declaration, layout.record.readings)},
        "weighed": _weighed(layout),
        "options": layout.record.own_options(evaluation),
        "sources": {source.field: {"tone": source.state, "text": source.summary} for source in evaluation.sources},
        "findings": [finding.model_dump() for finding in findings if finding.field],
        "suspects": [finding.field for finding in layout.answer.suspects if finding.field],
        "chart": layout.answer.chart and layout.answer.chart.model_dump(),
        "html": {name: unit_symbols.in_html(part) for name, part in html.items()},
    }
    return state | {name: unit_symbols.in_data(state[name]) for name in ("texts", "sources", "findings", "chart")}


def tin_state(layout: Layout) -> dict[str, Any]:
    """Give the page the register of tins, and for each kind of tin on the sheet the name of its tare."""
    tares = {tin.name: tin.tare for tin in layout.record.declaration.readings_of(Tin)}
    return {"tares": tares, "register": layout.boxes.options.get(next(iter(tares), ""), [])}


def _weighed(layout: Layout) -> dict[str, dict[str, str]]:
    """Each balance's line on the sheet, with the number that it was read as, cut to fit a box."""
    read_as = layout.answer.read_as
    lines = lines_read(layout.record.readings, read_as)
    return {path: {"line": line, "number": plain(Decimal(read_as[path]))} for path, line in lines.items()}


def _to_fill(layout: Layout) -> list[tuple[str, str]]:
    """The first blank box of each row, and every other blank that is needed, as path and label."""
    missing: list[Finding] = [f for f in layout.evaluation.obstacles if f.code == "missing-reading"]
    order = list(layout.method.entries)
    firsts: dict[str, str] = {}
    for finding in sorted(missing, key=lambda finding: order.index(finding.field.partition(".")[0])):
        firsts.setdefault(".".join(finding.field.split(".")[:2]), finding.field)
    return [(path, layout.method.label_of(path)) for path in firsts.values()]
