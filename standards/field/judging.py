"""Pass or fail, and apart from that, whether the curve suits the soil."""

from decimal import Decimal

from standards.compaction.saturation import saturated_water_content
from standards.declaration import Choice, Number, ProjectLink, Verdict
from standards.field.curve import PER_DENSITY, Comparison
from standards.rounding import Step, plain, settled
from standards.sheet import Row

PASS = "Pass"
FAIL = "Fail"
VERDICT = Verdict("verdict", "Result", key=True, passing=PASS)
FAR_ABOVE = Decimal(103)  # % of the maximum
STEPS = {"1": "1 %", "0.1": "0.1 %"}

SPECIFICATION = ProjectLink("specification", "Specification", needed=True, carried=True)
LEAST = Number("least_compaction", "Least compaction", "%", "50", "110", printed=False, taken=True)
DRIEST = Number("driest", "Driest, from optimum", "%", "-20", "20", printed=False, taken=True)
WETTEST = Number("wettest", "Wettest, from optimum", "%", "-20", "20", printed=False, taken=True)
FROM_SPECIFICATION = (
    LEAST,
    Choice("step", "Compaction reported to", STEPS, printed=False, taken=True),
    DRIEST,
    WETTEST,
)


def rule(least: Decimal, step: str, driest: Decimal | None, wettest: Decimal | None) -> str:
    water = ""
    if driest is not None or wettest is not None:
        low, high = (f"{bound:+f}".replace("-", "−") if bound else "0" for bound in (driest, wettest))
        window = f"at most {high}" if driest is None else f"at least {low}" if wettest is None else f"{low} to {high}"
        water = f", and water content {window} % from optimum, to 0.1 %"
    return f"At least {least:f} % compaction, to the nearest {step} %{water}"


def judge(row: Row, compared: Comparison) -> None:
    """Each value is judged as it is reported, with a half going up."""
    field, peak, step = compared.field, compared.peak, row.text("step") or "1"
    share, formula = 100 * field.density / peak.density, f"100 × {plain(field.density)} / {plain(peak.density)}"
    compaction = Decimal(row.put_number("compaction", share, formula, "Specification", rounding=Step(step)).value)
    formula = f"{plain(field.water_content)} − {plain(peak.water_content)}"
    shown = row.put_number("from_optimum", field.water_content - peak.water_content, formula, "Specification")
    off = Decimal(shown.value)
    shown.value = f"+{shown.value}" if off > 0 else shown.value
    _check_curve(row, compared, share)
    least, driest, wettest = (row.number(reading.name) for reading in (LEAST, DRIEST, WETTEST))
    if least is None:
        return
    causes = {
        "loose": compaction < least,
        "dry": driest is not None and off < driest,
        "wet": wettest is not None and off > wettest,
    }
    failed = [cause for cause, holds in causes.items() if holds]
    label, text = row.text("specification") or "Specification", rule(least, step, driest, wettest)
    because = f"{compaction} %, at {shown.value} % from optimum. {text}"
    row.put_word("verdict", f"{FAIL}: {', '.join(failed)}" if failed else PASS, because, "Specification")
    if not any(remark.label == label and remark.text == text for remark in row.sheet.answer.remarks):
        row.sheet.remark(label, text)


def _check_curve(row: Row, compared: Comparison, share: Decimal) -> None:
    field, gravity, doubts = compared.field, row.number("specific_gravity"), []
    if gravity is not None:
        full = saturated_water_content(field.density * PER_DENSITY["lbf/ft³"], gravity)
        if settled(field.water_content) > settled(full):
            doubts.append("lies beyond saturation")
    if settled(share) > FAR_ABOVE:
        doubts.append(f"is over {FAR_ABOVE} % of the maximum")
    if doubts:
        message = f"{row.label} {' and '.join(doubts)}, so its curve may be the wrong one. Check the soil and readings."
        row.sheet.deviation("curve-in-doubt", "", row.field("curve"), message)
