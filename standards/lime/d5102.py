"""Soil-lime strength (D5102). One worksheet is the replicate specimens of one mixture at one age."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from statistics import mean

from standards import families
from standards.calibrations.balance import Weighs
from standards.calibrations.mold_limits import D698_MOLDS
from standards.calibrations.rammer_limits import D698_RAMMERS
from standards.chart import Chart, Series, axis_for
from standards.common_readings import CLASSIFICATION, OVEN, REMARKS, TESTED_ON
from standards.declaration import Choice, Day, EquipmentLink, Method, Number, Output, Requirement, Section, Text
from standards.lime import specimen
from standards.lime.loading import STRESS_UNIT
from standards.lime.specimen import FASTEST, SLOWEST, SPECIMENS, Broken
from standards.rounding import EXACT, WHOLE, Digits, mean_formula, plain, within
from standards.sheet import Sheet
from standards.units import Quantity

PROCEDURE = Choice("procedure", "Procedure", {"A": "A: tall specimens", "B": "B: D698 mold"})
LIME_TYPE = Choice(
    "lime_type",
    "Lime",
    {"hydrated": "Hydrated lime", "quicklime": "Quicklime", "kiln-dust": "Lime kiln dust", "other": "Other"},
)
LIME_SOURCE = Text("lime_source", "Lime's maker and lot")
TARGETS = (
    Number("target_dry_unit_weight", "Target, dry", Quantity.UNIT_WEIGHT, "50", "160"),
    Number("target_water_content", "Target water", "%", "1", "80"),
)
MOLDING = (
    Day("molded_on", "Date molded", needed=True, role="began-on"),
    Number("mellowing_time", "Mellowed for", "h", "0", "720", needed=True),
    Number("curing_temperature", "Cured at", "°C", "-20", "90", needed=True),
    Text("preparation", "How compacted", needed=True, wide=True),
    Text("curing_conditions", "Curing conditions", needed=True, wide=True),
)


@dataclass(frozen=True)
class WeighsToDigits(Weighs):
    """6.1: four significant digits, and three for a tin of 400 g or more. `readability` is the coarsest allowed."""

    three_from: int | None = None

    def __str__(self) -> str:
        return "Reads to four significant digits, and carries the heaviest mass weighed"

    def needed_readability(self, sheet: Sheet) -> Decimal:
        masses = [mass for place in self.masses for mass in sheet.numbers_at(place)]
        steps = (
            Decimal(1).scaleb(m.adjusted() - (2 if self.three_from and m >= self.three_from else 3)) for m in masses
        )
        return min([Decimal(self.readability), *steps])


def due(sheet: Sheet) -> date | None:
    """With an age that cannot be read it is due at once, so that it is seen and put right."""
    molded, broken = sheet.day("molded_on"), sheet.day("tested_on")
    # A date alone may be a slip, and a specimen would then be forgotten.
    logs = [row.log("loading") for row in sheet.rows("specimens") if not row.flag("excluded")]
    is_loaded = all(isinstance(log, str) or any(each.get("load") for each in log) for log in logs)
    if not molded or (is_loaded and broken and broken >= molded and not sheet.answer.errors_at("tested_on")):
        return None
    age = sheet.number("planned_age")
    return molded + timedelta(days=int(age or 0)) if sheet.given("planned_age") else None


def compute(sheet: Sheet) -> None:
    sheet.needed_for_result("procedure")
    sheet.needed_for_result("specimens")
    if sheet.text("procedure") == "B":
        sheet.needed_to_submit("mold")
        sheet.needed_to_submit("rammer")
        sheet.remark("Procedure B", "A relative measure. Do not compare it with Procedure A (1.3.3)")
    broken, counted = [], []
    for row in sheet.rows("specimens"):
        findings = len(sheet.answer.findings)
        if result := specimen.work_out(row):
            broken.append(result)
        if row.flag("excluded"):
            row.excuse(since=findings)
            if row.needed_for_result("exclusion_reason"):
                sheet.remark("Left out", f"{row.label}: {row.text('exclusion_reason')}")
        elif result and result.strength is not None:
            counted.append(result.strength)
    _check_curing(sheet)
    sheet.answer.chart = _plot(sheet, broken)
    if not (counted or sheet.has_errors):
        sheet.error("no-specimen", "", "specimens", "Every specimen is left out, so there is no strength.")
    if sheet.has_errors:
        return
    sheet.put_number("mean_strength", mean(counted), mean_formula(counted), "14.4")
    if len(counted) > 1:
        every = ", ".join(map(plain, counted))
        sheet.put_number("lowest_strength", min(counted), f"The least of {every}", "14.4")
        sheet.put_number("highest_strength", max(counted), f"The greatest of {every}", "14.4")
    if (lime := sheet.number("lime_content")) is not None:
        sheet.put_number("lime_content", lime, "As batched, by dry mass of soil", "3.2.1")


def _check_curing(sheet: Sheet) -> None:
    molded, tested, planned = sheet.day("molded_on"), sheet.day("tested_on"), sheet.number("planned_age")
    if molded and tested and tested < molded:
        sheet.impossible("tested_on", "this is before the specimens were molded.")
    elif molded and tested:
        age = (tested - molded).days
        sheet.put_number("age", Decimal(age), f"{tested} − {molded}", "15.1.13")
        if planned is not None and age != planned:
            sheet.deviation(
                "age-off-plan", "12.2", "tested_on", f"It was broken at {age} days, where {planned:f} were planned."
            )
        elif planned is not None:
            sheet.passed("12.2", "Broken at the planned age")
    temperature = sheet.number("curing_temperature")
    if temperature is not None and not within(temperature, Decimal(21), Decimal(25)):
        hot = " Above 49 °C, products form that field curing would not." if temperature > 49 else ""
        sheet.deviation(
            "curing-temperature",
            "12.2",
            "curing_temperature",
            f"It was cured at {temperature:f} °C, not at 23 ± 2 °C.{hot}",
        )
    rate = sheet.number("strain_rate")
    if rate is not None and not within(rate, SLOWEST, FASTEST):
        sheet.deviation(
            "strain-rate", "13.2", "strain_rate", f"The frame was set to {rate:f} %/min, outside 0.5 to 2.0."
        )


def _plot(sheet: Sheet, broken: list[Broken]) -> Chart | None:
    series = []
    for each in (each for each in broken if each.curve.plotted):
        row, curve, is_out = each.row, each.curve, each.row.flag("excluded")
        drawn = partial(
            Series, name=(row.text("label") or row.label) + (", left out" if is_out else ""), group=row.position - 1
        )
        x = [round(float(100 * step.strain), 4) for step in curve.plotted]
        y = [round(float(step.force * each.per_newton), 2) for step in curve.plotted]
        series.append(drawn(style="provisional" if is_out or each.strength is None else "curve", x=x, y=y))
        if each.strength is not None:
            label = f"{row.label}: {row.cells['strength']} at {row.cells['strain_at_failure']}"
            at = round(float(100 * curve.strain_at_failure), 4)
            series.append(drawn(style="points", x=[at], y=[round(float(each.strength), 2)], labels=[label]))
    if not series:
        return None
    x, y = [0, *(max(x, 0) for s in series for x in s.x)], [0, *(max(y, 0) for s in series for y in s.y)]
    return Chart(
        summary="Stress against strain for each specimen, with its strength marked",
        x=axis_for("Axial strain, %", x, least_span=1, below=0, above=0.03),
        y=axis_for(f"Stress, {STRESS_UNIT.of(sheet.units)}", y, least_span=1, below=0, above=0.12),
        series=series,
    )


def _balance(name: str, label: str, mass: str, used_on: str) -> EquipmentLink:
    is_for_tins = "tare" in mass
    need = WeighsToDigits("1", (f"specimens.{mass}",), 400 if is_for_tins else None)
    return EquipmentLink(
        name, label, "balance", needed=not is_for_tins, requirement=need, clause="6.1", used_on=used_on
    )


def _for_procedure_b(kind: str, requirement: Requirement) -> EquipmentLink:
    link = EquipmentLink(
        kind, kind.capitalize(), kind, clause="6.3.2", used_on="molded_on", shown_when=("procedure", "B")
    )
    return replace(link, requirement=requirement, counts="specimens", most_specimens=1000)


MOLDING_EQUIPMENT = (
    _balance("molding_balance", "Balance, molding", "mass", "molded_on"),
    _balance("molding_tin_balance", "Tin balance, molding", "tare_and_wet", "molded_on"),
    EquipmentLink("caliper", "Caliper", "caliper", needed=True, clause="6.2", used_on="molded_on"),
    _for_procedure_b("mold", D698_MOLDS),
    _for_procedure_b("rammer", D698_RAMMERS),
)
STRENGTH = partial(Output, unit=STRESS_UNIT, rounding=Digits(3))

D5102_09 = Method(
    id="d5102-09",
    name="Soil-lime strength",
    title="Unconfined compressive strength of soil-lime",
    standard="ASTM D5102-09",
    family=families.STRENGTH,
    sections=(
        Section(
            "Mixture",
            (
                PROCEDURE,
                replace(LIME_TYPE, needed=True),
                Number("lime_content", "Lime content", "%", "0", "30", needed=True, printed=False),
                replace(LIME_SOURCE, needed=True),
                CLASSIFICATION,
                Number("planned_age", "Planned age", "days", "0", "3650", needed=True, whole=True),
                *TARGETS,
                Number("largest_particle", "Largest particle", "mm", "0.001", "75"),
            ),
        ),
        Section("Molding and curing", (*MOLDING[:3], *MOLDING_EQUIPMENT, *MOLDING[3:])),
        Section(
            "Break",
            (
                replace(TESTED_ON, label="Date broken"),
                Number("strain_rate", "Rate setting", "%/min", "0.01", "20"),
                EquipmentLink("load_frame", "Load frame", "load-frame", needed=True, clause="6.10"),
                EquipmentLink("gauge", "Deformation gauge", "gauge", needed=True, clause="6.11"),
                _balance("balance", "Balance, break", "cured_mass", "tested_on"),
                _balance("tin_balance", "Tin balance, break", "final_tare_and_wet", "tested_on"),
                OVEN,
            ),
        ),
        Section("Specimens", (SPECIMENS,), more="New dimensions, and given water contents"),
        REMARKS,
    ),
    results=(
        STRENGTH("mean_strength", "Mean strength", key=True),
        Output("age", "Age", "days", WHOLE, key=True),
        Output("lime_content", "Lime content", "%", EXACT, key=True, short="lime", role="additive"),
        STRENGTH("lowest_strength", "Lowest"),
        STRENGTH("highest_strength", "Highest"),
    ),
    sample_mass={"A": "1", "B": "4"},  # two of the smallest specimens
    compute=compute,
    due=due,
)
