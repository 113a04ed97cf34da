from dataclasses import replace

import pytest

from reports.ags.dictionary import dictionary
from standards.calibrations.balance import Weighs
from standards.conformance import declaration_faults
from standards.declaration import (
    AgsRows,
    Choice,
    Day,
    EquipmentLink,
    Flag,
    Group,
    Log,
    Method,
    Number,
    Output,
    Photo,
    Repeats,
    ResultLink,
    Section,
    Stage,
    Table,
    Text,
)
from standards.families import Family
from standards.precision import Precision
from standards.registry import METHODS
from standards.rounding import TENTH

MASS = Number("mass", "Mass", "g", "1", "100")
LOSS = Output("loss", "Loss", "%", TENTH)
SETUP = (Day("tested_on", "Date"), Choice("procedure", "Method", {"A": "A", "B": "B"}))


def declared(*entries, shown_when=(), **changes):
    """A sound method, but for what is given."""
    sections = (Section("Set-up", SETUP), Section("Readings", entries, shown_when=shown_when))
    sound = Method(id="m", name="M", title="M", standard="M", sections=sections, results=(LOSS,), compute=print)
    return replace(sound, **changes)


def tins(*lines, **changes):
    return replace(Table("tins", "Tins", "Tin", (MASS, LOSS, *lines), count=2, most=3), **changes)


def balance(**changes):
    return replace(EquipmentLink("balance", "Balance", "balance"), **changes)


def unknown_to_ags(rows):
    if rows.group not in dictionary().headings:
        return [rows.group]
    return [heading for heading in rows.headings if heading not in dictionary().headings[rows.group]]


SLIPS = {
    "more than one entry named procedure": declared(Text("procedure", "Again")),
    "more than one result named loss": declared(results=(LOSS, LOSS)),
    "tins has more than one reading named mass": declared(tins(MASS)),
    "tins has more than one computed line named loss": declared(tins(LOSS)),
    "coarse has more than one reading named mass": declared(Group("coarse", "Coarse", (MASS, MASS))),
    "more than one column named mass": declared(tins(Log("log", "Log", (MASS, MASS), ()))),
    "mass is shown by route": declared(replace(MASS, shown_when=("route", "A"))),
    "for no value of it": declared(replace(MASS, shown_when=("procedure",))),
    "when procedure is C": declared(replace(MASS, shown_when=("procedure", "A", "C"))),
    "when out is ticked": declared(tins(Flag("out", "Out"), Text("why", "Why", shown_when=("out", "ticked")))),
    "section Readings is shown by route": declared(shown_when=("route", "A")),
    "fills in molded_on": declared(tins(Stage("Molding", "molded_on"))),
    "is used on procedure": declared(balance(used_on="procedure")),
    "counts the rows of points": declared(balance(counts="points")),
    "balance supplies mass": declared(tins(), balance(supplies={"mass": "capacity"})),
    "source supplies gravity": declared(ResultLink("source", "From", {"compaction": dict}, supplies=("gravity",))),
    "summary of tins names tare": declared(tins(summary=("mass", "loss", "tare"))),
    "must weigh tins.tare": declared(tins(), balance(requirement=Weighs("1", ("tins.mass", "tins.tare")))),
    "must weigh procedure": declared(balance(requirement=Weighs("1", ("procedure",)))),
    "precision statement names gain": declared(precision=Precision("1", {"gain": {"": ("1", "2")}})),
    "precision of loss is 1 and wide": declared(precision=Precision("1", {"loss": {"": ("1", "wide")}})),
    "takes from “d699”": declared(ResultLink("source", "From", {"d698-12": dict, "strength": dict, "d699": dict})),
    "gives tare": declared(tins(presets=({"tare": "5"},))),
    "“five” is not a number": declared(tins(presets=({"mass": "five"},))),
    "500 g is outside": declared(tins(presets=({"mass": "500"},))),
    "has 4 preset rows": declared(tins(presets=({"mass": "5"},) * 4)),
    "takes the rows of points": declared(ags=(AgsRows("LNMC", {}, "points"),)),
    "LNMC_MC takes gain": declared(ags=(AgsRows("LNMC", {"LNMC_MC": "gain"}),)),
    "takes procedure, which tins": declared(tins(), ags=(AgsRows("LNMC", {"LNMC_MC": "procedure"}, "tins"),)),
    "needs a date named tested_on": declared(sections=()),
    "needs a date named calibrated_on": declared(kind="calibration", calibrates=("oven",)),
    "must name the kinds": declared(Day("calibrated_on", "Date"), kind="calibration"),
    "calibrates kettle": declared(calibrates=("kettle",)),
    "asks for a kettle": declared(balance(kind="kettle")),
    "mass runs from 100 to 100": declared(replace(MASS, low="100")),
    "mass runs from 1 to heavy": declared(Repeats(replace(MASS, high="heavy"), 2)),
    "tins.log.mass runs from 200": declared(tins(Log("log", "Log", (replace(MASS, low="200"),), ()))),
    "tins begins with 4 rows": declared(tins(count=4)),
    "mass begins with 3 rows": declared(Repeats(MASS, 3, most=2)),
    "route has no options": declared(Choice("route", "Route", {})),
    "default of route is wet": declared(Choice("route", "Route", {"dry": "Dry"}, "wet")),
    "needs the result gain": declared(family=Family("f", results=("loss", "gain"))),
    "needs the table tins": declared(family=Family("f", tables={"tins": ("loss",)})),
    "needs the computed line mass": declared(tins(), family=Family("f", tables={"tins": ("loss", "mass")})),
    "needs the trait effort": declared(family=Family("f", traits={"effort": ("low",)}), traits={"effort": "high"}),
    "no trait named effort": declared(traits={"effort": "high"}),
    "role soil-group more than once": declared(Text("a", "A", role="soil-group"), Text("b", "B", role="soil-group")),
    "role left-out more than once": declared(tins(Flag("a", "A", role="left-out"), Flag("b", "B", role="left-out"))),
    "cannot hold the Stage": declared(tins(Stage("Break", "tested_on"), down=True)),
    "cannot hold the Log": declared(tins(Log("log", "Log", (MASS,), ()), down=True)),
    "cannot hold the Photo": declared(tins(Photo("photo", "Photo"), down=True)),
    "cannot carry lift": declared(tins(Text("lift", "Lift", carried=True), down=True)),
}


@pytest.mark.parametrize("id", METHODS)
def test_the_declaration_is_sound(id):
    method = METHODS[id]
    assert method.id == id
    assert declaration_faults(method) == []
    assert [name for rows in method.ags for name in unknown_to_ags(rows)] == []


@pytest.mark.parametrize("words", SLIPS)
def test_a_slip_is_told_once(words):
    (fault,) = declaration_faults(SLIPS[words])
    assert words in fault


def test_a_table_may_run_down_with_presets_and_words():
    table = tins(Number("limit", "Limit", "%", "0", "99", words=("NP",)), down=True, presets=({"limit": "NP"},))
    assert declaration_faults(declared(table)) == []


def test_a_group_or_heading_that_ags4_lacks_is_noticed():
    assert unknown_to_ags(AgsRows("LNMX", {})) == ["LNMX"]
    assert unknown_to_ags(AgsRows("LNMC", {"LNMC_MC": "loss", "LLPL_LL": "loss"})) == ["LLPL_LL"]
