"""D698-12, D1557-12, T 99 and T 180. We hold none of these texts, so findings cite the rules of D698-00a.

The head of `d698` lists the clauses and their functions. This module holds only what differs.
"""

from dataclasses import replace
from decimal import Decimal

from standards.calibrations.mold_limits import D698_MOLDS, MoldLimits
from standards.calibrations.rammer_limits import D1557_RAMMERS, T_99_RAMMERS, T_180_RAMMERS, RammerLimits
from standards.compaction.d698 import EDITION_00A, declare
from standards.compaction.edition import NO_4, THREE_QUARTERS, Edition, Procedure
from standards.compaction.readings import SECOND_TIN
from standards.declaration import BySystem, Method
from standards.rounding import Step
from standards.tolerance import Tolerance
from standards.water_content.tin_balance import WeighsTins

_MOST_RETAINED = {"A": Decimal(25), "B": Decimal(25), "C": Decimal(30)}  # % on the method's sieve, in ASTM's editions
_LEAST_TIN_MASS = {"A": Decimal(100), "B": Decimal(500), "C": Decimal(2500)}  # g of moist soil, in ASTM's editions


def _molds(standard: str) -> MoldLimits:
    small = replace(D698_MOLDS.sizes["4in"], volume=Tolerance(nominal="943", either_way="14", unit="cm³"))
    sizes = {**D698_MOLDS.sizes, "4in": small}
    return MoldLimits(standard, clause=standard, code="mold-outside-limits", sizes=sizes, second_hand=True)


_ASTM = replace(
    EDITION_00A,
    procedures={
        letter: replace(
            each, most_retained=_MOST_RETAINED[letter], least_tin_mass=_LEAST_TIN_MASS[letter], clause="", tin_clause=""
        )
        for letter, each in EDITION_00A.procedures.items()
    },
    molds=_molds("D698-12"),
    tin_balance=WeighsTins("points", prefixes=("", SECOND_TIN.prefix)),
    unit_weight_factor=BySystem(inch_pound=Decimal("62.428"), si=Decimal("9.8066")),
    calibration_clause="",
)
_AASHTO = replace(
    _ASTM,
    procedures={
        "A": Procedure(
            sieve=NO_4,
            most_retained=Decimal(40),
            mold="4in",
            blows=25,
            least_tin_mass=Decimal(100),
            clause="",
            tin_clause="",
        ),
        "B": Procedure(
            sieve=NO_4,
            most_retained=Decimal(40),
            mold="6in",
            blows=56,
            least_tin_mass=Decimal(100),
            clause="",
            tin_clause="",
        ),
        "C": Procedure(
            sieve=THREE_QUARTERS,
            most_retained=Decimal(30),
            mold="4in",
            blows=25,
            least_tin_mass=Decimal(500),
            clause="",
            tin_clause="",
        ),
        "D": Procedure(
            sieve=THREE_QUARTERS,
            most_retained=Decimal(30),
            mold="6in",
            blows=56,
            least_tin_mass=Decimal(500),
            clause="",
            tin_clause="",
        ),
    },
    molds=_molds("T 99"),
    rammers=T_99_RAMMERS,
    density_unit="kg/m³",
    density_rounding=Step("1", times=1000),
    sector_clause="",
    rounds_before_judging=True,
    goes_by_soil_group=False,
)


def _modified(edition: Edition, standard: str, rammers: RammerLimits) -> Edition:
    """The modified effort has five layers and a heavier rammer that falls further."""
    return replace(edition, effort="modified", layers=5, rammers=rammers, molds=_molds(standard))


def _method(edition: Edition, *, id: str, standard: str) -> Method:
    method = declare(
        edition,
        id=id,
        name=f"{edition.effort.capitalize()} Proctor",
        title=f"Laboratory compaction, {edition.effort} effort",
        standard=standard,
    )
    method = replace(method, precision=None, clauses_of="D698-00a")
    if edition.rounds_before_judging:
        return replace(method, sample_mass={}, halves_to_even=True)
    return method


D698_12 = _method(_ASTM, id="d698-12", standard="ASTM D698-12")
T_99 = _method(_AASHTO, id="t99", standard="AASHTO T 99")
D1557_12 = _method(_modified(_ASTM, "D1557-12", D1557_RAMMERS), id="d1557-12", standard="ASTM D1557-12")
T_180 = _method(_modified(_AASHTO, "T 180", T_180_RAMMERS), id="t180", standard="AASHTO T 180")
