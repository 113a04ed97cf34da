"""A method that exists only for the tests. It has a log axis, preset rows that run down the page, and an NP result.

Run as a module, this is the `subgrade` command with the method in its registry.
"""

from decimal import Decimal

from standards.chart import Chart, Series, axis_for, log_axis_for
from standards.common_readings import TESTED_ON
from standards.declaration import AgsRows, EquipmentLink, Method, Number, Output, ResultLink, Section, Table, Text, Word
from standards.families import Family
from standards.precision import ANY_SOIL, Precision
from standards.registry import METHODS
from standards.rounding import TENTH, WHOLE, plain

NP = "NP"
SIEVES = Table(
    "sieves",
    "Sieves",
    "Row",
    (
        Text("sieve", "Sieve"),
        Number("opening", "Opening", "mm", "0.01", "100"),
        Number("retained", "Retained", "g", "0", "20000"),
        Text("comment", "Comment", rare=True),
        Output("passing", "Passing", "%", TENTH, key=True),
    ),
    count=4,
    down=True,
    presets=(
        {"sieve": "No. 4", "opening": "4.75"},
        {"sieve": "No. 10", "opening": "2"},
        {"sieve": "No. 40", "opening": "0.425"},
        {"sieve": "No. 200", "opening": "0.075"},
    ),
)


def compute(sheet):
    sheet.needed_for_result("sieves")
    total = sheet.needed_number("dry_mass")
    held = Decimal(0)
    points = []
    for row in sheet.rows("sieves"):
        opening = row.needed_number("opening")
        retained = row.needed_number("retained")
        if None not in (total, opening, retained):
            if retained > total:
                sheet.suspect(row.field("retained").removesuffix(".retained"), "More is retained than was sieved.")
            held += retained
            passing = 100 * (total - held) / total
            row.put_number("passing", passing, f"100 × ({plain(total)} − {plain(held)}) / {plain(total)}")
            points.append((float(opening), float(passing)))
    if points:
        x, y = map(list, zip(*points, strict=True))
        sheet.answer.chart = Chart(
            summary="The grading curve",
            x=log_axis_for("Opening, mm", x, reversed=True),
            y=axis_for("Passing, %", [0, 100], least_span=100, below=0, above=0),
            series=[Series(name="Grading", style=style, x=x, y=y) for style in ("curve", "points")],
        )
    if (sheet.number("liquid_limit") or 0) > 300:
        sheet.suspect("liquid_limit", "Few soils have a liquid limit so high.")
    plastic = sheet.needed_number("plastic_limit")
    if sheet.word("plastic_limit"):
        sheet.put_word("plasticity_index", NP, "The soil could not be rolled into a thread")
    elif (liquid := sheet.needed_number("liquid_limit")) is not None and plastic is not None:
        sheet.put_number("plasticity_index", liquid - plastic, f"{liquid} − {plastic}")
    # The same name as another method's result, which must not bring that method's AGS4 rows.
    sheet.put_number("water_content", Decimal(0), "The specimen is oven-dry")


FAMILY = Family("trial", results=("plasticity_index",))
TRIAL = Method(
    id="trial",
    name="Trial grading",
    title="Grading and plasticity, on trial",
    standard="The lab's own procedure",
    family=FAMILY,
    sections=(
        Section(
            "Soil",
            (
                TESTED_ON,
                EquipmentLink("balance", "Balance", "balance", needed=True),
                Number("dry_mass", "Dry soil", "g", "20", "20000"),
                Number("liquid_limit", "Liquid limit", "%", "0", "500", whole=True),
                Number("plastic_limit", "Plastic limit", "%", "0", "500", words=(NP,)),
            ),
        ),
        Section("Sieves", (SIEVES,), more="Comments"),
    ),
    results=(
        Output("plasticity_index", "Plasticity index", "%", WHOLE, key=True, words=(NP,)),
        Output("water_content", "Water content", "%", TENTH),
    ),
    precision=Precision("Our own", {"plasticity_index": {ANY_SOIL: ("1", "4")}}),
    ags=(
        AgsRows("LLPL", {"LLPL_LL": "liquid_limit", "LLPL_PL": "plastic_limit", "LLPL_PI": "plasticity_index"}),
        AgsRows("GRAG", {}),
        AgsRows("GRAT", {"GRAT_SIZE": "opening", "GRAT_PERP": "passing"}, table="sieves"),
    ),
    compute=compute,
)


def classify(sheet):
    fines = sheet.needed_number("fines")
    if sheet.needed_for_result("index") and fines is not None:
        sheet.put_word("kind", "Silty" if sheet.word("index") else "Clayey", "By its plasticity")
        sheet.put_number("fines", fines, "As reported")


def take(other, own):
    return {"index": other["plasticity_index"], "fines": other["sieves.3.passing"]}


TRIAL_CLASS = Method(
    id="trial-class",
    name="Trial class",
    title="Class, on trial",
    standard="The lab's own procedure",
    sections=(
        Section(
            "Sources",
            (
                TESTED_ON,
                ResultLink("grading", "Grading", {FAMILY.name: take}, preselected=True),
                Number("index", "Plasticity index", "%", "0", "500", words=(NP,)),
                Number("fines", "Fines", "%", "0", "100"),
            ),
        ),
    ),
    results=(Word("kind", "Kind", key=True), Output("fines", "Fines", "%", TENTH)),
    compute=classify,
)

if __name__ == "__main__":
    from labsite.cli import main

    METHODS[TRIAL.id] = TRIAL
    raise SystemExit(main())
