"""What is recorded and shown for each soil-lime specimen."""

from dataclasses import replace

from standards.compaction.readings import POINT_ROUNDING, UNIT_WEIGHT
from standards.declaration import BySystem, Choice, Flag, Number, Output, Photo, Stage, Table, Text, Tin
from standards.lime.loading import LOADING, STRESS_UNIT
from standards.lime.report_units import CONVERTED_LOAD, CONVERTED_SIZE
from standards.rounding import HUNDREDTH, TENTH, Digits
from standards.units import Quantity
from standards.water_content.constant_mass import EARLIER_DRY, FURTHER_LOSS
from standards.water_content.tins import TIN, TIN_MASSES

AREA_UNIT = BySystem(inch_pound="in.²", si="m²")  # 15.1.8
SHAPES = {"brittle": "Brittle", "cylindrical": "Cylindrical", "barrel": "Barrel"}
FINAL_DIAMETERS = tuple(f"final_diameter_{number}" for number in (1, 2, 3))
BULGED = ("failure_shape", "cylindrical", "barrel")

DIAMETER = Number("diameter", "Diameter", Quantity.LENGTH, "15", "200")
HEIGHT = Number("height", "Height", Quantity.LENGTH, "25", "450")
MASS = Number("mass", "Mass", Quantity.MASS, "10", "30000")
WATER_GIVEN = Number("water_content", "Water content, given", "%", "0", "100", rare=True, printed=False)
FINAL_TIN = Tin("final_tin", "Tin number, after", prefix="final_")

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
        *CONVERTED_SIZE,
        Output("height_to_diameter", "Height to diameter", "", HUNDREDTH),
        Output("area", "Area", AREA_UNIT, Digits(4)),
        *(replace(reading, printed=False) for reading in (TIN, *TIN_MASSES)),
        replace(EARLIER_DRY, printed=False),
        FURTHER_LOSS,
        WATER_GIVEN,
        Output("water_content", "Water content", "%", TENTH),
        Output("moist_unit_weight", "Moist unit weight", UNIT_WEIGHT, POINT_ROUNDING),
        Output("dry_unit_weight", "Dry unit weight", UNIT_WEIGHT, POINT_ROUNDING),
        Output("percent_of_target", "Share of target unit weight", "%", TENTH, only_if_any=True),
        Output("water_offset", "Water content less target", "points", TENTH, only_if_any=True),
        Stage("At the break", "tested_on"),
        replace(MASS, name="cured_mass", label="Cured mass", needed=True),
        Output("mass_change", "Change in mass in curing", "%", TENTH),
        replace(DIAMETER, name="cured_diameter", label="Cured diameter", rare=True),
        replace(HEIGHT, name="cured_height", label="Cured height", rare=True),
        LOADING,
        Text("rows_left_out", "Rows left out", rare=True, printed=False, help="Of its loading, such as 5, 12-14"),
        Text("rows_left_out_reason", "Why rows are left out", rare=True, printed=False),
        Number("zero_row", "Zero row", "", "1", str(LOADING.most), whole=True, rare=True, printed=False),
        Text("zero_row_reason", "Why that row is the zero", rare=True, printed=False),
        Choice("failure_shape", "Shape of failure", SHAPES),
        *(
            replace(DIAMETER, name=name, label=f"Diameter {name[-1]} after failure", high="300", shown_when=BULGED)
            for name in FINAL_DIAMETERS
        ),
        Flag("failed_at_last_reading", "Broke at the last reading"),
        Photo("photo", "Photo of the failure"),
        replace(TIN, name="final_tin", label="Tin number, after", prefix="final_", printed=False),
        *(replace(each, name=f"final_{each.name}", label=f"{each.label}, after", printed=False) for each in TIN_MASSES),
        replace(EARLIER_DRY, name=FINAL_TIN.earlier_dry, label="Tare and dry soil, after, earlier", printed=False),
        replace(FURTHER_LOSS, name="final_further_loss", label="Loss on further drying, after"),
        replace(WATER_GIVEN, name="final_water_content", label="Water content after test, given"),
        Output("final_water_content", "Water content after test", "%", TENTH),
        Output("final_moist_unit_weight", "Moist unit weight after curing", UNIT_WEIGHT, POINT_ROUNDING),
        Output("final_dry_unit_weight", "Dry unit weight after curing", UNIT_WEIGHT, POINT_ROUNDING),
        Output("strain_rate", "Strain rate", "%/min", HUNDREDTH),
        CONVERTED_LOAD,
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
