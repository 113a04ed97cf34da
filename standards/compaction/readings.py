"""The parts of the data sheet that every compaction standard shares."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from standards.calibrations.balance import Weighs
from standards.calibrations.rammer_limits import RAMMER_TYPES
from standards.common_readings import OVEN
from standards.compaction.edition import Edition, Sieve
from standards.compaction.fits import DEFAULT_FIT, FITS
from standards.declaration import (
    BySystem,
    Choice,
    EquipmentLink,
    Flag,
    Number,
    Output,
    Reading,
    ResultLink,
    Section,
    Table,
    Text,
    Tin,
    in_sentence,
)
from standards.families import COMBINED_GRAVITY, SOLIDS_GRAVITY
from standards.rounding import TENTH, THOUSANDTH, WHOLE, Rounding, Step
from standards.units import Quantity
from standards.water_content.constant_mass import EARLIER_DRY, FURTHER_LOSS
from standards.water_content.tins import TIN, TIN_MASSES, WATER_CONTENT

UNIT_WEIGHT = BySystem(inch_pound="lbf/ft³", si="kN/m³")
POINT_ROUNDING: BySystem[Rounding] = BySystem(inch_pound=TENTH, si=Step("0.02"))
GRAVITY_SOURCES = {
    "d854": "D854",
    "c127": "C127",
    "d854-c127": "D854 and C127",
    "sop-75": "SOP 75",
    "estimated": "Estimated",
}
LIGHTEST = "0.3"  # Mg/m³: no compacted soil is lighter, dry
DENSEST = "3.2"  # Mg/m³: no compacted soil is denser, dry

MOLD_MASS = Number("mold_mass", "Mold mass", Quantity.MASS, "300", "30000", or_zero=True)
MOLD_VOLUME = Number("mold_volume", "Mold volume", Quantity.VOLUME, "500", "4000")
MOLD_BASE_PLATE = Choice(
    "mold_base_plate", "Mold calibrated", {"on": "With base plate", "off": "Without base plate"}, printed=False
)
MOLD_VALUES = {MOLD_VOLUME.name: "volume", MOLD_BASE_PLATE.name: "base_plate"}
ANOTHER_MOLD = "Another mold"
TWO_TINS = "Second tin"
SECOND_TIN = Tin("second_tin", "Second tin number", prefix="second_", rare=True, button=TWO_TINS)


def _of_second_tin(reading: Number, button: str = TWO_TINS) -> Number:
    label = f"Second {in_sentence(reading.label)}"
    return replace(reading, name=SECOND_TIN.prefix + reading.name, label=label, rare=True, button=button)


# Each edition puts its own link to another mold before this line.
OTHER_MOLD_MASS = replace(MOLD_MASS, label="Other mold's mass", rare=True, button=ANOTHER_MOLD)
POINTS = Table(
    "points",
    "Points",
    "Point",
    (
        Number("mold_and_specimen", "Mold and specimen", Quantity.MASS, "300", "40000"),
        Output("moist_density", "Moist density", "Mg/m³", THOUSANDTH, rare=True),
        Output("moist_unit_weight", "Moist unit weight", UNIT_WEIGHT, POINT_ROUNDING),
        TIN,
        *TIN_MASSES,
        EARLIER_DRY,
        FURTHER_LOSS,
        Output("first_water_content", "Water content, first tin", "%", TENTH, only_if_any=True),
        SECOND_TIN,
        *map(_of_second_tin, TIN_MASSES),
        _of_second_tin(EARLIER_DRY, button=""),
        replace(FURTHER_LOSS, name="second_further_loss", label="Second loss on further drying"),
        Output("second_water_content", "Water content, second tin", "%", TENTH, only_if_any=True),
        Number("water_content", "Water content, given", "%", "0", "300", rare=True, printed=False),
        Number("dry_density", "Dry density, given", Quantity.DENSITY, LIGHTEST, DENSEST, rare=True),
        WATER_CONTENT,
        Output("dry_density", "Dry density", "Mg/m³", THOUSANDTH, rare=True),
        Output("dry_unit_weight", "Dry unit weight", UNIT_WEIGHT, POINT_ROUNDING, key=True),
        Output("saturation", "Saturation", "%", WHOLE),
        OTHER_MOLD_MASS,
        replace(MOLD_VOLUME, label="Other mold's volume", taken=True),
        replace(MOLD_BASE_PLATE, label="Other mold calibrated", taken=True),
        Flag("excluded", "Leave out of the curve", printed=False, role="left-out"),
        Text(
            "exclusion_reason",
            "Why it is left out",
            shown_when=("excluded", "true"),
            printed=False,
            role="left-out-reason",
        ),
    ),
    count=5,
)

CURVE = Section(
    "Curve",
    (
        Choice("fit", "Curve", {name: fit.name for name, fit in FITS.items()}, DEFAULT_FIT, printed=False),
        Number(
            "manual_max_dry_unit_weight",
            "Maximum, by hand",
            Quantity.UNIT_WEIGHT,
            "30",
            "200",
            rare=True,
            printed=False,
        ),
        Number("manual_optimum_water_content", "Optimum, by hand", "%", "0", "300", rare=True, printed=False),
        Text("manual_peak_reason", "Why the peak is set by hand", wide=True, rare=True, printed=False),
    ),
    beside_chart=True,
    more="Set the peak by hand",
)

BASE_PLATE = Flag("base_plate", "Weighed with the base plate on")
FROM_EQUIPMENT = (
    MOLD_VOLUME,
    MOLD_BASE_PLATE,
    Choice("rammer_type", "Rammer type", RAMMER_TYPES),
)


def retained_on(sieve: Sieve, shown_when: tuple[str, ...] = ()) -> Number:
    return Number(sieve.reading, f"Retained on {sieve.name}", "%", "0", "100", shown_when=shown_when)


def _equipment(edition: Edition) -> tuple[EquipmentLink, ...]:
    link = partial(
        EquipmentLink, clause=edition.calibration_clause, counts="points", most_specimens=edition.most_specimens
    )
    return (
        link("mold", "Mold", "mold", needed=True, requirement=edition.molds, supplies=MOLD_VALUES),
        link("rammer", "Rammer", "rammer", needed=True, requirement=edition.rammers, supplies={"rammer_type": "type"}),
        link("balance", "Balance for the mold", "balance", requirement=Weighs("1", ("points.mold_and_specimen",))),
        link("tin_balance", "Balance for tins", "balance", requirement=edition.tin_balance, weighs=("*tare*",)),
        OVEN,
    )


def equipment_and_points(edition: Edition, *beside_points: Reading) -> tuple[Section, Section]:
    mold, *others = _equipment(edition)
    other_mold = replace(mold, label="Other mold", needed=False, rare=True, button=ANOTHER_MOLD)
    place = POINTS.lines.index(OTHER_MOLD_MASS)
    points = replace(POINTS, lines=(*POINTS.lines[:place], other_mold, *POINTS.lines[place:]))
    return (
        Section("Equipment", (mold, *others, MOLD_MASS, *FROM_EQUIPMENT, BASE_PLATE)),
        Section("Points", (*beside_points, points), more="Densities, given values and more"),
    )


def _take_gravity(
    fine: tuple[str, ...], source: str, test: Mapping[str, str], own: Mapping[str, str]
) -> dict[str, str]:
    """The `fine` methods compact only what passes No. 4. The others keep gravel in, and take the average with it."""
    if own.get("procedure", "").upper() not in fine and "average_specific_gravity" in test:
        if source == "d854":
            source = "d854-c127"
        return {"specific_gravity": test["average_specific_gravity"], "specific_gravity_source": source}
    return {"specific_gravity": test["specific_gravity"], "specific_gravity_source": source}


def specific_gravity(*, needed: bool, fine: tuple[str, ...] = ("A",), preselected: bool = False) -> tuple[Reading, ...]:
    offers = {
        SOLIDS_GRAVITY.name: partial(_take_gravity, fine, "d854"),
        COMBINED_GRAVITY.name: partial(_take_gravity, fine, "sop-75"),
    }
    return (
        ResultLink("specific_gravity_test", "Specific gravity from", offers, preselected=needed or preselected),
        Number("specific_gravity", "Specific gravity", "", "1.2", "5", needed=needed),
        Choice("specific_gravity_source", "Specific gravity by", GRAVITY_SOURCES, needed=needed),
    )


def peak_results(edition: Edition) -> tuple[Output, ...]:
    return (
        Output("max_dry_unit_weight", "Maximum dry unit weight", UNIT_WEIGHT, edition.maximum_rounding, key=True),
        Output("optimum_water_content", "Optimum water content", "%", edition.optimum_rounding, key=True),
        Output("max_dry_density", "Maximum dry density", edition.density_unit, edition.density_rounding),
    )
