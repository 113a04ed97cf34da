"""Whether a worksheet's trace bears out its answer."""

from standards.declaration import BySystem
from standards.worksheet import open_sheet, units_from
from tests.conformance.formulas import NotArithmetic, span_of


def computed(method, worksheet):
    """The sheet before an error clears its unrounded values, so that the trace of a faulty one is checked too."""
    sheet = open_sheet(method, units_from(worksheet.get("units")), worksheet["readings"])
    method.compute(sheet)
    return sheet


def trace_faults(sheet):
    traced = {step.field: step.result for step in sheet.answer.trace}
    faults = [f"{name} has no trace step" for name, result in sheet.cells.items() if traced.get(name) != result]
    for step in sheet.answer.trace:
        # A result in words, such as NP, has a reason and no value.
        if step.result.number is not None:
            faults += _step_faults(sheet, step)
    return faults


def _step_faults(sheet, step):
    try:
        span = span_of(step.formula)
    except NotArithmetic as refusal:
        return [f"{step.field}: {refusal}"]
    if span is None:
        return []
    value = float(sheet.answer.unrounded[step.field])
    if span.holds(value) or span.holds(value * _times(sheet, step.field)):
        return []
    return [f"{step.field}: “{step.formula}” gives {(span.low + span.high) / 2:.7g}, not {value:.7g}"]


def _times(sheet, path):
    """A density that is reported in kg/m³ is held in Mg/m³, and its formula may give either."""
    table, *_, name = path.split(".") if "." in path else ("", path)
    outputs = sheet.method.tables[table].outputs if table else sheet.method.outputs
    rounding = outputs[name].rounding
    if isinstance(rounding, BySystem):
        rounding = rounding.of(sheet.units)
    return getattr(rounding, "times", 1)
