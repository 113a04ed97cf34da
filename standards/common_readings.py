"""Readings that many worksheets share."""

from standards.declaration import Choice, Day, EquipmentLink, Section, Text

SOIL_GROUPS = {
    "GW": "well-graded gravel",
    "GP": "poorly graded gravel",
    "GM": "silty gravel",
    "GC": "clayey gravel",
    "GW-GM": "well-graded gravel with silt",
    "GW-GC": "well-graded gravel with clay",
    "GP-GM": "poorly graded gravel with silt",
    "GP-GC": "poorly graded gravel with clay",
    "GC-GM": "silty, clayey gravel",
    "SW": "well-graded sand",
    "SP": "poorly graded sand",
    "SM": "silty sand",
    "SC": "clayey sand",
    "SW-SM": "well-graded sand with silt",
    "SW-SC": "well-graded sand with clay",
    "SP-SM": "poorly graded sand with silt",
    "SP-SC": "poorly graded sand with clay",
    "SC-SM": "silty, clayey sand",
    "ML": "silt",
    "CL": "lean clay",
    "CL-ML": "silty clay",
    "OL": "organic, low plasticity",
    "MH": "elastic silt",
    "CH": "fat clay",
    "OH": "organic, high plasticity",
    "PT": "peat",
}

CLASSIFICATION = Choice(
    "classification",
    "Soil group",
    {symbol: f"{symbol}, {name}" for symbol, name in SOIL_GROUPS.items()},
    needed=True,
    role="soil-group",
)
TESTED_ON = Day("tested_on", "Date tested", needed=True, printed=False)
CALIBRATED_ON = Day("calibrated_on", "Date calibrated", needed=True, printed=False)
REMARKS = Section("Remarks", (Text("remarks", "Remarks", wide=True),), folded=True)
OVEN = EquipmentLink("oven", "Oven", "oven")
