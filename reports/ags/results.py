"""Each method's rows. Values are unrounded and in AGS4's units: the file rounds them, once, to its own steps."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from reports.ags.dictionary import dictionary
from reports.ags.writing import as_key
from standards import families
from standards.declaration import AgsRows
from standards.sheet import Row, Sheet
from standards.units import CUBIC_FOOT, INCH, POUND, POUND_FORCE
from standards.water import water_at
from standards.worksheet import open_sheet
from tests_app.models import LabTest

Values = dict[str, object]
Rows = Iterator[tuple[str, Values]]
KILOPASCALS = {"kPa": Decimal(1), "lbf/in.²": 1000 * POUND_FORCE / INCH**2}
MEGAGRAMS = {"lbf/ft³": POUND / CUBIC_FOOT, "kN/m³": 1 / Decimal("9.80665")}
RAMMERS = {"standard": "2.5KG", "modified": "4.5KG"}
TEXT_TYPES = ("X", "XN", "PA")
TECHNIQUES = {"sand-cone": "SAND", "nuclear": "NUCLEAR"}


class Signed:
    """A test as it was frozen. Its readings are parsed again, and nothing is recomputed."""

    def __init__(self, test: LabTest) -> None:
        stored = test.as_stored()
        self.test, self.answer = test, stored.answer
        self.sheet: Sheet = open_sheet(test.declaration, test.typed_in, test.readings, stored.supplied)

    def value(self, *paths: str) -> Decimal | None:
        """The first of these that it has."""
        return next((Decimal(self.answer.unrounded[path]) for path in paths if path in self.answer.unrounded), None)

    def rows(self, table: str) -> Iterator[tuple[Row, dict[str, str], dict[str, str]]]:
        """With each row's reported values, and their units."""
        for row, cells in zip(self.sheet.rows(table), self.answer.tables[table], strict=True):
            yield row, {name: cell.value for name, cell in cells.items()}, {n: cell.unit for n, cell in cells.items()}

    def about(self, group: str, *remarks: str) -> Values:
        deviations = " ".join(finding.statement for finding in self.answer.deviations)
        typed = self.sheet.text("remarks") if "remarks" in self.sheet.method.entries else ""
        deviations = f"{deviations} {self.test.deviation_reason}".strip()
        if self.answer.deviations and f"{group}_DEV" not in dictionary().headings[group]:
            # IDEN has no heading for deviations, so they go with its remarks.
            remarks = (*remarks, f"Deviations: {deviations}")
        return {
            f"{group}_REM": " ".join(filter(None, (*remarks, typed))),
            f"{group}_METH": self.test.declaration.standard,
            f"{group}_DEV": deviations,
        }


def _particle_density(specific_gravity: Decimal | None) -> Decimal | None:
    return specific_gravity and specific_gravity * water_at(Decimal(20)).density


def compaction(signed: Signed) -> Rows:
    sheet, results = signed.sheet, signed.answer.results
    method = signed.test.declaration
    corrected = ""
    if "corrected_max_dry_density" in results:
        peak = (results[f"corrected_{name}"] for name in ("max_dry_density", "optimum_water_content"))
        corrected = "Corrected for oversize: {} at {}.".format(*peak)
    density = _particle_density(sheet.number("specific_gravity"))
    assumed = "#" * (sheet.text("specific_gravity_source") == "estimated")
    stabiliser: Values = {}
    if additive := method.output_with("additive"):
        stabiliser = {"CMPG_STAB": signed.value(additive.name), "CMPG_STYP": additive.short.capitalize()}
    yield (
        "CMPG",
        {
            "CMPG_TESN": "1",
            "CMPG_TYPE": RAMMERS[method.traits["effort"]],
            "CMPG_PDEN": density and f"{assumed}{density:.2f}",
            "CMPG_MAXD": signed.value("max_dry_density"),
            "CMPG_MCOP": signed.value("optimum_water_content"),
            **stabiliser,
            **signed.about("CMPG", f"Method {sheet.text('procedure')}.", corrected),
        },
    )
    for row, shown, _ in signed.rows("points"):
        yield (
            "CMPT",
            {
                "CMPG_TESN": "1",
                "CMPT_TESN": str(row.position),
                "CMPT_MC": shown.get("water_content"),
                "CMPT_DDEN": signed.value(row.field("dry_density")),
                "CMPT_REM": f"Left out: {row.why_left_out}" if row.is_left_out else "",
            },
        )


def as_declared(signed: Signed) -> Rows:
    """The rows that the method itself declares. A method that declares none is left out of the file."""
    for rows in signed.test.declaration.ags:
        if not rows.table:
            shown = {name: result.value for name, result in signed.answer.results.items()}
            yield rows.group, _declared_row(signed, rows, signed.sheet, shown) | signed.about(rows.group)
            continue
        for row, shown, _ in signed.rows(rows.table):
            if not row.is_left_out:
                yield rows.group, _declared_row(signed, rows, row, shown)


def _declared_row(signed: Signed, rows: AgsRows, row: Row, shown: dict[str, str]) -> Values:
    """A heading that takes text gets a result as it is reported. One that takes only numbers gets no word."""
    values: Values = {}
    for heading, name in rows.headings.items():
        takes_text = dictionary().headings[rows.group][heading].type in TEXT_TYPES
        if name in shown:
            values[heading] = shown[name] if takes_text else signed.value(row.field(name))
        elif row.given(name):
            number = row.number(name)
            if takes_text:
                values[heading] = row.text(name) if number is None else f"{number:f}"
            else:
                values[heading] = number
    return values


water_content = as_declared


def specific_gravity(signed: Signed) -> Rows:
    name = next(
        name
        for name in ("average_specific_gravity", "specific_gravity", "coarse_specific_gravity")
        if signed.value(name)
    )
    remark = f"From a specific gravity of {signed.answer.results[name].value} at 20 degC."
    yield "LPDN", {"LPDN_PDEN": _particle_density(signed.value(name)), **signed.about("LPDN", remark)}


def coarse_aggregate(signed: Signed) -> Rows:
    results = signed.answer.results
    bases = ", ".join(f"{results[f'relative_density_{base.lower()}']} {base}" for base in ("OD", "SSD", "apparent"))
    # C127 9.2 gives water 997.5 kg/m³ at 23 °C.
    apparent = (signed.value("relative_density_apparent") or 0) * Decimal("0.9975")
    remark = f"Apparent density. Relative density: {bases}."
    yield "LPDN", {"LPDN_PDEN": apparent, "LPDN_TYPE": "WIRE BASKET", **signed.about("LPDN", remark)}
    yield "AWAD", {"AWAD_WTAB": signed.value("absorption"), **signed.about("AWAD")}


def lime_strength(signed: Signed) -> Rows:
    results = signed.answer.results
    facts = [str(results["age"]), f"Procedure {signed.sheet.text('procedure')}."]
    if additive := signed.test.declaration.output_with("additive"):
        facts.insert(0, f"{results[additive.name]} {additive.short}")
    mixture = ", ".join(facts)
    for row, shown, units in signed.rows("specimens"):
        if row.is_left_out:
            continue

        def converted(name: str, sizes: dict[str, Decimal], row: Row = row, units: dict[str, str] = units) -> object:
            return (value := signed.value(row.field(name))) and value * sizes[units[name]]

        yield (
            "LUCT",
            {
                "SPEC_REF": f"{signed.test.number}/{row.position}",
                "LUCT_TYPE": "REMOULDED",
                "LUCT_DIA": row.number("cured_diameter") or row.number("diameter"),
                "LUCT_SLEN": row.number("cured_height") or row.number("height"),
                "LUCT_IWC": shown.get("water_content"),
                "LUCT_BDEN": converted("moist_unit_weight", MEGAGRAMS),
                "LUCT_DDEN": converted("dry_unit_weight", MEGAGRAMS),
                "LUCT_RATE": signed.value(row.field("strain_rate")) or signed.sheet.number("strain_rate"),
                "LUCT_UCS": converted("strength", KILOPASCALS),
                "LUCT_STRA": signed.value(row.field("strain_at_failure")),
                "LUCT_MODE": row.text("failure_shape").capitalize(),
                **signed.about("LUCT", mixture),
            },
        )


def _judged(row: Row, shown: dict[str, str], under_review: bool) -> str:
    """Say what a field test was compared with, and how it fared."""
    if "verdict" not in shown:
        return "Density in place only, with no verdict."
    curve = row.text("curve")
    if "curve_standard" in shown:
        curve = f"{shown['curve_standard']} ({curve})"
    verdict = shown["verdict"]
    if under_review:
        verdict = f"under review (signed as {verdict.lower()})"
    judged = f"{shown['compaction']} % of {curve}, against {row.text('specification')}: {verdict}."
    if "corrected" in shown:
        judged += f" Oversize correction: {shown['corrected'].lower()}."
    return judged


def field_density(signed: Signed) -> Rows:
    sheet = signed.sheet
    for row, shown, _ in signed.rows("tests"):
        retest = f" Retest of {row.text('retest_of')}." * row.given("retest_of")
        judged = _judged(row, shown, signed.test.under_review)
        yield (
            "IDEN",
            {
                "LOCA_ID": as_key(row.text("location")),
                "IDEN_DPTH": (row.number("depth") or Decimal(0)) / 1000,
                "IDEN_TESN": f"{signed.test.number}/{row.position}",
                "IDEN_DATE": sheet.day("tested_on"),
                "IDEN_TYPE": TECHNIQUES[sheet.method.traits["technique"]],
                "IDEN_IDEN": signed.value(row.field("wet_density")),
                "IDEN_MC": shown["water_content"],
                "IDEN_ENV": sheet.text("weather"),
                **signed.about("IDEN", f"Lift {row.text('lift')}. {judged}{retest}"),
            },
        )


BY_FAMILY: dict[str, Callable[[Signed], Rows]] = {
    families.COMPACTION.name: compaction,
    families.FIELD_DENSITY.name: field_density,
    families.STRENGTH.name: lime_strength,
    families.COARSE_AGGREGATE.name: coarse_aggregate,
    families.SOLIDS_GRAVITY.name: specific_gravity,
    families.COMBINED_GRAVITY.name: specific_gravity,
}
# Released for other programs. Nothing here chooses a writer by it.
BY_RESULT: dict[str, Callable[[Signed], Rows]] = {
    "max_dry_density": compaction,
    "passed": field_density,
    "mean_strength": lime_strength,
    "absorption": coarse_aggregate,
    "average_specific_gravity": specific_gravity,
    "water_content": water_content,
}


def rows_of(test: LabTest) -> Rows:
    method = test.declaration
    writer = as_declared if method.ags else BY_FAMILY.get(method.family.name)
    return writer(Signed(test)) if writer else iter(())
