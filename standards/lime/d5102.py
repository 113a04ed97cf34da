"""Soil-lime strength: ASTM D5102-09. One worksheet is the replicate specimens of one mixture at one age.

1.3, 10.1  The specimen's size and shape   specimen._check_size
6.1        The balances                    WeighsToDigits
10.2       Batching                        batch.compute
12.2       Curing                          _check_age, _check_curing_temperature
13.1       Change of mass in curing        equations.mass_change, specimen._check_mass_change
13.2       Contact, and the rate of strain contact.contact_among, strength.check_loading, _check_rate_setting
14.1       Strain, Eq 1                    equations.axial_strain
14.2       Corrected area, Eq 2 and 3      equations.initial_area, equations.corrected_force
14.3       Stress, Eq 4                    equations.stress
14.4       Strength                        loading.curve_of, strength.put_strength
14.4.1     Stress at 5 % strain            equations.force_at_strain_limit
15.1.18    Unit weights                    equations.specimen_volume, equations.dry_unit_weight
"""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from statistics import mean

from standards import families
from standards.calibrations.balance import Weighs
from standards.calibrations.fitness import measure
from standards.calibrations.instrument_limits import GREATEST_LOAD, LEAST_LOAD
from standards.calibrations.mold_limits import D698_MOLDS
from standards.calibrations.rammer_limits import D698_RAMMERS
from standards.common_readings import CLASSIFICATION, OVEN, REMARKS, TESTED_ON
from standards.declaration import Choice, Day, EquipmentLink, Method, Number, Output, Requirement, Section, Text
from standards.lime import report_units, specimen, target
from standards.lime.loading import STRESS_UNIT
from standards.lime.specimen_readings import FINAL_TIN, SPECIMENS
from standards.lime.strength import is_allowed_rate
from standards.lime.strength_slips import query_strengths
from standards.lime.stress_chart import stress_chart
from standards.lime.weighing_slips import query_weighings
from standards.rounding import EXACT, WHOLE, Digits, mean_formula, plain, within
from standards.sheet import Row, Sheet
from standards.units import Quantity
from standards.water_content.constant_mass import check_constant_mass

COOLEST_CURE = Decimal(21)  # °C, 12.2
WARMEST_CURE = Decimal(25)  # °C, 12.2
HOTTEST_LIKE_FIELD = 49  # °C, Note 7
HEAVY_TIN = 400  # g, from which three significant digits will do, 6.1.2.1
SPECIMENS_BETWEEN_CALIBRATIONS = 1000  # of a mold or a rammer, as D698

PROCEDURE = Choice("procedure", "Procedure", {"A": "A: tall specimens", "B": "B: D698 mold"})
LIME_TYPE = Choice(
    "lime_type",
    "Lime",
    {"hydrated": "Hydrated lime", "quicklime": "Quicklime", "kiln-dust": "Lime kiln dust", "other": "Other"},
)
LIME_SOURCE = Text("lime_source", "Lime's maker and lot")
TARGETS = (
    Number("target_dry_unit_weight", "Target dry unit weight", Quantity.UNIT_WEIGHT, "50", "160"),
    Number("target_water_content", "Target water content", "%", "1", "80"),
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
    """6.1: the balance gives four significant digits, or three for a mass of `three_from` g or more.

    `readability` is the coarsest that is allowed for any mass.
    """

    three_from: int | None = None

    def __str__(self) -> str:
        return "Reads to four significant digits, and carries the heaviest mass weighed"

    def needed_readability(self, sheet: Sheet) -> Decimal:
        masses = [mass for place in self.masses for mass in sheet.numbers_at(place)]
        return min([Decimal(self.readability), *map(self._last_digit, masses)])

    def _last_digit(self, mass: Decimal) -> Decimal:
        digits = 4
        if self.three_from and mass >= self.three_from:
            digits = 3
        return Decimal(1).scaleb(mass.adjusted() - digits + 1)


def due(sheet: Sheet) -> date | None:
    """Give the day of the break. With an age that cannot be read it is due at once, so that it is put right."""
    molded = sheet.day("molded_on")
    if not molded or _is_broken(sheet, molded) or not sheet.given("planned_age"):
        return None
    return molded + timedelta(days=int(sheet.number("planned_age") or 0))


def _is_broken(sheet: Sheet, molded: date) -> bool:
    """Every specimen must have loads too, since a date alone may be a slip and a specimen would then be forgotten."""
    broken = sheet.day("tested_on")
    if not broken or broken < molded or sheet.answer.errors_at("tested_on"):
        return False
    return all(_has_loads(row) for row in sheet.rows("specimens") if not row.is_left_out)


def _has_loads(row: Row) -> bool:
    log = row.log("loading")
    return isinstance(log, str) or any(reading.get("load") for reading in log)


def compute(sheet: Sheet) -> None:
    sheet.needed_for_result("procedure")
    sheet.needed_for_result("specimens")
    if sheet.text("procedure") == "B":
        sheet.needed_to_submit("mold")
        sheet.needed_to_submit("rammer")
        sheet.remark("Procedure B", "A relative measure, which is not comparable with Procedure A (1.3.3)")
    elif sheet.text("procedure") == "A" and sheet.given("mold"):
        why = "A D698 mold is named, although it cannot make a Procedure A specimen."
        sheet.suspect("mold", why, "Take it off, with its rammer, if they were not used.")
    broken = []
    counted = []
    for row in sheet.rows("specimens"):
        findings = len(sheet.answer.findings)
        result = specimen.work_out(row)
        if result:
            broken.append(result)
        if row.is_left_out:
            row.excuse(since=findings)
            if row.needed_for_result(SPECIMENS.name_of("left-out-reason")):
                sheet.remark("Left out", f"{row.label}: {row.why_left_out}")
        elif result and result.strength is not None:
            counted.append(result.strength)
    check_constant_mass(sheet.rows("specimens"), which=" (as molded)")
    check_constant_mass(sheet.rows("specimens"), FINAL_TIN, which=" (after the test)")
    query_weighings([row for row in sheet.rows("specimens") if not row.is_left_out])
    query_strengths(sheet, [each for each in broken if not each.row.is_left_out])
    _keep_loads(sheet, [each for each in broken if each.strength and not each.row.is_left_out])
    target.state_tolerance(sheet)
    report_units.state_units(sheet)
    _check_age(sheet)
    _check_curing_temperature(sheet)
    _check_rate_setting(sheet)
    sheet.answer.chart = stress_chart(sheet, broken)
    if not (counted or sheet.has_errors):
        sheet.error("no-specimen", "", "specimens", "Every specimen is left out, so there is no strength.")
    if sheet.has_errors:
        return
    sheet.put_number("mean_strength", mean(counted), mean_formula(counted), "14.4")
    if len(counted) > 1:
        every = ", ".join(map(plain, counted))
        sheet.put_number("lowest_strength", min(counted), f"The least of {every}", "14.4")
        sheet.put_number("highest_strength", max(counted), f"The greatest of {every}", "14.4")
    lime = sheet.number("lime_content")
    if lime is not None:
        sheet.put_number("lime_content", lime, "As batched, by dry mass of soil", "3.2.1")


def _keep_loads(sheet: Sheet, specimens: list[specimen.Broken]) -> None:
    """The equipment gate judges the load frame by the loads at failure (6.10.1)."""
    loads = [max(step.entry.values["load"] for step in each.curve.peak) for each in specimens]
    if loads:
        measure(sheet, **{LEAST_LOAD: min(loads), GREATEST_LOAD: max(loads)})


def _check_age(sheet: Sheet) -> None:
    molded = sheet.day("molded_on")
    tested = sheet.day("tested_on")
    planned = sheet.number("planned_age")
    if molded and tested and tested < molded:
        sheet.impossible("tested_on", "this is before the specimens were molded.")
    elif molded and tested:
        age = (tested - molded).days
        sheet.put_number("age", Decimal(age), f"The days from {molded} to {tested}", "15.1.13")
        if planned is not None and age != planned:
            sheet.deviation(
                "age-off-plan", "12.2", "tested_on", f"It was broken at {age} days, where {planned:f} were planned."
            )
        elif planned is not None:
            sheet.passed("12.2", "Broken at the planned age")


def _check_curing_temperature(sheet: Sheet) -> None:
    temperature = sheet.number("curing_temperature")
    if temperature is None or within(temperature, COOLEST_CURE, WARMEST_CURE):
        return
    message = f"It was cured at {temperature:f} °C, not at 23 ± 2 °C."
    if temperature > HOTTEST_LIKE_FIELD:
        message += f" Above {HOTTEST_LIKE_FIELD} °C, products form that field curing would not."
    sheet.deviation("curing-temperature", "12.2", "curing_temperature", message)


def _check_rate_setting(sheet: Sheet) -> None:
    rate = sheet.number("strain_rate")
    if rate is not None and not is_allowed_rate(rate):
        sheet.deviation(
            "strain-rate", "13.2", "strain_rate", f"The frame was set to {rate:f} %/min, outside 0.5 to 2.0."
        )


def _specimen_balance(name: str, label: str, *, weighs: str, used_on: str) -> EquipmentLink:
    requirement = WeighsToDigits(readability="1", masses=(f"specimens.{weighs}",))
    masses = (f"specimens.*.{weighs}",)
    return EquipmentLink(
        name, label, "balance", needed=True, requirement=requirement, clause="6.1", used_on=used_on, weighs=masses
    )


def _tin_balance(name: str, label: str, *, weighs: str, used_on: str) -> EquipmentLink:
    requirement = WeighsToDigits(readability="1", masses=(f"specimens.{weighs}",), three_from=HEAVY_TIN)
    prefix = weighs.removesuffix("tare_and_wet")
    masses = (f"specimens.*.{prefix}tare*", f"specimens.*.{prefix}earlier_tare*")
    return EquipmentLink(name, label, "balance", requirement=requirement, clause="6.1", used_on=used_on, weighs=masses)


def _for_procedure_b(kind: str, requirement: Requirement) -> EquipmentLink:
    return EquipmentLink(
        name=kind,
        label=kind.capitalize(),
        kind=kind,
        clause="6.3.2",
        used_on="molded_on",
        shown_when=("procedure", "B"),
        requirement=requirement,
        counts="specimens",
        most_specimens=SPECIMENS_BETWEEN_CALIBRATIONS,
    )


MOLDING_EQUIPMENT = (
    _specimen_balance("molding_balance", "Balance, molding", weighs="mass", used_on="molded_on"),
    _tin_balance("molding_tin_balance", "Tin balance, molding", weighs="tare_and_wet", used_on="molded_on"),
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
                *target.TOLERANCES,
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
                _specimen_balance("balance", "Balance, break", weighs="cured_mass", used_on="tested_on"),
                _tin_balance("tin_balance", "Tin balance, break", weighs="final_tare_and_wet", used_on="tested_on"),
                OVEN,
            ),
        ),
        Section("Specimens", (SPECIMENS,), more="New dimensions, given water contents, and rows left out"),
        REMARKS,
    ),
    results=(
        STRENGTH("mean_strength", "Mean strength", key=True),
        Output("age", "Age", "days", WHOLE, key=True),
        Output("lime_content", "Lime content", "%", EXACT, key=True, short="lime", role="additive"),
        STRENGTH("lowest_strength", "Lowest strength"),
        STRENGTH("highest_strength", "Highest strength"),
    ),
    sample_mass={"A": "1", "B": "4"},  # two of the smallest specimens
    compute=compute,
    due=due,
)
