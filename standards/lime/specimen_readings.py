"""What is recorded and shown for each soil-lime specimen."""

from dataclasses import replace

from standards.compaction.readings import POINT_ROUNDING, UNIT_WEIGHT
from standards.declaration import BySystem, Choice, Flag, Number, Output, Photo, Stage, Table, Text
from standards.lime.loading import LOADING, STRESS_UNIT
from standards.rounding import HUNDREDTH, TENTH, Digits
from standards.units import Quantity
from standards.water_content.tins import TIN_MASSES

AREA_UNIT = BySystem(inch_pound="in.²", si="m²")  # 15.1.8
SHAPES = {"brittle": "Brittle", "cylindrical": "Cylindrical", "barrel": "Barrel"}
FINAL_DIAMETERS = tuple(f"final_diameter_{number}" for number in (1, 2, 3))
BULGED = ("failure_shape", "cylindrical", "barrel")

DIAMETER = Number("diameter", "Diameter", Quantity.LENGTH, "25", "200")
HEIGHT = Number("height", "Height", Quantity.LENGTH, "70", "450")
MASS = Number("mass", "Mass", Quantity.MASS, "50", "30000")
WATER_GIVEN = Number("water_content", "Water content, given", "%", "0", "100", rare=True, printed=False)

SPECIMENS = Table(
    "specimens",
    "Specimens",
    "Specimen",
    (
        Text("label", "Label", needed=True),
        Stage("As molded", "molded_on"),
        replace(MASS, needed=True),
        DIAMETER,
        HEIGHT,
        Output("height_to_diameter", "Height to diameter", "", HUNDREDTH),
        Output("area", "Area", AREA_UNIT, Digits(4)),
        *(replace(reading, printed=False) for reading in TIN_MASSES),
        WATER_GIVEN,
        Output("water_content", "Water content", "%", TENTH),
        Output("moist_unit_weight", "Moist unit weight", UNIT_WEIGHT, POINT_ROUNDING),
        Output("dry_unit_weight", "Dry unit weight", UNIT_WEIGHT, POINT_ROUNDING),
        Stage("At the break", "tested_on"),
        replace(MASS, name="cured_mass", label="Cured mass", needed=True),
        Output("mass_change", "Change in mass", "%", TENTH),
        replace(DIAMETER, name="cured_diameter", label="Cured diameter", rare=True),
        replace(HEIGHT, name="cured_height", label="Cured height", rare=True),
        LOADING,
        Choice("failure_shape", "Failure", SHAPES),
        *(
            replace(DIAMETER, name=name, label=f"Diameter after, {name[-1]}", high="300", shown_when=BULGED)
            for name in FINAL_DIAMETERS
        ),
        Flag("failed_at_last_reading", "Broke at the last reading"),
        Photo("photo", "Photo of the failure"),
        *(replace(each, name=f"final_{each.name}", label=f"{each.label}, after", printed=False) for each in TIN_MASSES),
        replace(WATER_GIVEN, name="final_water_content", label="Water after, given"),
        Output("final_water_content", "Water content, after", "%", TENTH),
        Output("final_moist_unit_weight", "Moist unit weight, after", UNIT_WEIGHT, POINT_ROUNDING),
        Output("final_dry_unit_weight", "Dry unit weight, after", UNIT_WEIGHT, POINT_ROUNDING),
        Output("strain_rate", "Strain rate", "%/min", HUNDREDTH),
        Output("strain_at_failure", "Strain at failure", "%", TENTH, key=True),
        Output("strength", "Strength", STRESS_UNIT, Digits(3), key=True),
        Flag("excluded", "Leave out of the mean", printed=False, role="left-out"),
        Text(
            "exclusion_reason",
            "Why it is left out",
            shown_when=("excluded", "true"),
            printed=False,
            role="left-out-reason",
        ),
    ),
    count=2,
    most=6,
)
