"""Whether a field test passes its specification and, as a separate question, whether its curve suits the soil."""

from decimal import Decimal

from standards.compaction.equations import saturated_water_content
from standards.declaration import Choice, Number, ProjectLink, Verdict
from standards.field import equations
from standards.field.curve import PER_DENSITY, Comparison
from standards.rounding import Step, plain, settled
from standards.sheet import Row

PASS = "Pass"
FAIL = "Fail"
VERDICT = Verdict("verdict", "Result", key=True, passing=PASS)
FAR_ABOVE = Decimal(103)  # % of the maximum, above which we doubt the curve
STEPS = {"1": "1 %", "0.1": "0.1 %"}
EFFORTS = {
    "standard": "Standard, as in ASTM D698 or AASHTO T 99",
    "modified": "Modified, as in ASTM D1557 or AASHTO T 180",
}

SPECIFICATION = ProjectLink("specification", "Specification", carried=True)
LEAST = Number("least_compaction", "Least compaction", "%", "50", "110", printed=False, taken=True)
DRIEST = Number("driest", "Driest, from optimum", "%", "-20", "20", printed=False, taken=True)
WETTEST = Number("wettest", "Wettest, from optimum", "%", "-20", "20", printed=False, taken=True)
EFFORT = Choice("effort", "Effort specified", EFFORTS, printed=False, taken=True)
FROM_SPECIFICATION = (
    LEAST,
    EFFORT,
    Choice("step", "Compaction reported to", STEPS, printed=False, taken=True),
    DRIEST,
    WETTEST,
)


def rule(least: Decimal, step: str, driest: Decimal | None, wettest: Decimal | None, effort: str = "") -> str:
    """State a specification in words. `driest` and `wettest` are in % of water from optimum."""
    compaction = f"At least {least:f} % compaction"
    if effort:
        compaction += f" at {effort} effort"
    compaction += f", to the nearest {step} %"
    if driest is not None and wettest is not None:
        window = f"{_signed(driest)} to {_signed(wettest)}"
    elif driest is not None:
        window = f"at least {_signed(driest)}"
    elif wettest is not None:
        window = f"at most {_signed(wettest)}"
    else:
        return compaction
    return f"{compaction}, and water content {window} % from optimum, to 0.1 %"


def _signed(bound: Decimal) -> str:
    if bound == 0:
        return "0"
    return f"{bound:+f}".replace("-", "−")


def judge(row: Row, compared: Comparison) -> None:
    """Each value is judged as it is reported, with a half going up."""
    field = compared.field
    peak = compared.peak
    step = row.text("step") or "1"
    share = equations.percent_compaction(field.density, peak.density)
    formula = f"100 × {plain(field.density)} / {plain(peak.density)}"
    compaction = Decimal(row.put_number("compaction", share, formula, "Specification", rounding=Step(step)).value)
    formula = f"{plain(field.water_content)} − {plain(peak.water_content)}"
    shown = row.put_number("from_optimum", field.water_content - peak.water_content, formula, "Specification")
    off = Decimal(shown.value)
    if off > 0:
        shown.value = f"+{shown.value}"
    _check_curve(row, compared, share)
    least = row.number(LEAST.name)
    driest = row.number(DRIEST.name)
    wettest = row.number(WETTEST.name)
    if least is None:
        return
    causes = []
    if compaction < least:
        causes.append("loose")
    if driest is not None and off < driest:
        causes.append("dry")
    if wettest is not None and off > wettest:
        causes.append("wet")
    verdict = PASS
    if causes:
        verdict = f"{FAIL}: {', '.join(causes)}"
    text = rule(least, step, driest, wettest, row.text(EFFORT.name))
    row.put_word("verdict", verdict, f"{compaction} %, at {shown.value} % from optimum. {text}", "Specification")
    label = row.text("specification") or "Specification"
    if not any(remark.label == label and remark.text == text for remark in row.sheet.answer.remarks):
        row.sheet.remark(label, text)


def _check_curve(row: Row, compared: Comparison, share: Decimal) -> None:
    field = compared.field
    gravity = row.number("specific_gravity")
    doubts = []
    if gravity is not None:
        full = saturated_water_content(field.density * PER_DENSITY["lbf/ft³"], gravity)
        if settled(field.water_content) > settled(full):
            doubts.append("lies beyond saturation")
    if settled(share) > FAR_ABOVE:
        doubts.append(f"is over {FAR_ABOVE} % of the maximum")
    if doubts:
        statement = f"{row.label} {' and '.join(doubts)}, so its curve may be the wrong one."
        row.sheet.deviation("curve-in-doubt", "", row.field("curve"), statement, "Check the soil and readings.")
