"""D698-12, D1557-12, T 99 and T 180. We hold none of these texts, so findings cite the rules of D698-00a."""

from dataclasses import replace
from decimal import Decimal

from standards.calibrations.mold_limits import D698_MOLDS, MoldLimits
from standards.calibrations.rammer_limits import D1557_RAMMERS
from standards.compaction.d698 import EDITION_00A, declare
from standards.compaction.edition import NO_4, THREE_QUARTERS, Edition, Procedure
from standards.declaration import BySystem, Method
from standards.rounding import Step
from standards.tolerance import Tolerance


def _molds(standard: str) -> MoldLimits:
    sizes = {**D698_MOLDS.sizes, "4in": replace(D698_MOLDS.sizes["4in"], volume=Tolerance("943", "14", "cm³"))}
    return MoldLimits(standard, standard, "mold-outside-limits", sizes, second_hand=True)


_ASTM = replace(
    EDITION_00A,
    procedures={
        letter: replace(each, most_retained=Decimal(30 if letter == "C" else 25), clause="")
        for letter, each in EDITION_00A.procedures.items()
    },
    molds=_molds("D698-12"),
    unit_weight_factor=BySystem(Decimal("62.428"), Decimal("9.8066")),
    calibration_clause="",
)
_AASHTO = replace(
    _ASTM,
    procedures={
        "A": Procedure(NO_4, Decimal(40), "4in", 25, Decimal(100), "", ""),
        "B": Procedure(NO_4, Decimal(40), "6in", 56, Decimal(100), "", ""),
        "C": Procedure(THREE_QUARTERS, Decimal(30), "4in", 25, Decimal(500), "", ""),
        "D": Procedure(THREE_QUARTERS, Decimal(30), "6in", 56, Decimal(500), "", ""),
    },
    molds=_molds("T 99"),
    density_unit="kg/m³",
    density_rounding=Step("1", times=1000),
    sector_clause="",
)


def _method(id: str, standard: str, edition: Edition, *, modified: bool = False) -> Method:
    if modified:
        edition = replace(
            edition, effort="modified", layers=5, rammers=D1557_RAMMERS, molds=_molds(standard.partition(" ")[2])
        )
    effort, is_aashto = "modified" if modified else "standard", standard.startswith("AASHTO")
    name, title = f"{effort.capitalize()} Proctor", f"Laboratory compaction, {effort} effort"
    method = declare(edition, id=id, name=name, title=title, standard=standard)
    masses = {} if is_aashto else method.sample_mass
    return replace(method, precision=None, sample_mass=masses, clauses_of="D698-00a", halves_to_even=is_aashto)


D698_12 = _method("d698-12", "ASTM D698-12", _ASTM)
T_99 = _method("t99", "AASHTO T 99", _AASHTO)
D1557_12 = _method("d1557-12", "ASTM D1557-12", _ASTM, modified=True)
T_180 = _method("t180", "AASHTO T 180", _AASHTO, modified=True)
