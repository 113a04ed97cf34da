"""Whether soil was dried to a constant mass, where its tin was weighed twice (D2216, whose limits are second-hand).

The result always rests on the last weighing. The earlier one only shows what further drying took off.
"""

from collections.abc import Iterable
from decimal import Decimal

from standards.declaration import Number, Output, Tin
from standards.rounding import HUNDREDTH, beyond, plain, settled
from standards.sheet import Row
from standards.water_content import equations
from standards.water_content.tins import TIN

LOSS_LIMIT = Decimal("0.1")  # % of the dry soil, for Method B and for the tins of other methods
LOSS_LIMIT_FOR_A = Decimal(1)  # % of the dry soil
GAIN_LIMIT = Decimal("0.1")  # % of the dry soil, which is our own limit

EARLIER_DRY = Number(
    TIN.earlier_dry,
    "Tare and dry soil, earlier",
    "g",
    "10",
    "80000",
    rare=True,
    help="Before further drying",
)
FURTHER_LOSS = Output("further_loss", "Loss on further drying", "%", HUNDREDTH, only_if_any=True)


def check_constant_mass(
    rows: Iterable[Row], tin: Tin = TIN, limit: Decimal = LOSS_LIMIT, which: str = "", into: Row | None = None
) -> None:
    """Judge this `tin` in each row that has both of its dry weighings. `which` tells it from the row's other tin.

    The loss is shown in the row, or else in `into`.
    """
    constant = []
    for row in rows:
        if row.given(tin.earlier_dry) and _is_constant(row, tin, limit, which, into or row):
            constant.append(row)
    if constant:
        names = ", ".join(row.label for row in constant)
        constant[0].sheet.passed("D2216", f"Dried to constant mass{which}: {names}")


def _is_constant(row: Row, tin: Tin, limit: Decimal, which: str, into: Row) -> bool:
    """Show the further loss, and raise a finding if it is too large either way."""
    tare = row.number(tin.tare)
    earlier = row.number(tin.earlier_dry)
    dry = row.number(tin.dry)
    if tare is None or earlier is None or dry is None or dry <= tare:
        return False
    loss = equations.further_loss(tare=tare, earlier=earlier, tare_and_dry=dry)
    formula = f"100 × ({plain(earlier)} − {plain(dry)}) / ({plain(dry)} − {plain(tare)})"
    into.put_number(tin.prefix + FURTHER_LOSS.name, loss, formula, "D2216")
    if row.is_left_out:
        return False
    sheet = row.sheet
    name = row.label + which
    wet = _wet_mass(row, tin)
    if wet is not None and dry > wet:
        return False
    if wet is not None and earlier > wet:
        sheet.suspect(row.field(tin.earlier_dry), f"{name}: the earlier dry mass is above the wet mass.")
        return False
    digit = 100 * _last_digit(earlier, dry, wet) / (dry - tare)
    if settled(-loss - digit) >= GAIN_LIMIT:
        why = f"{name} is {dry - earlier:f} g heavier after further drying."
        advice = "Check both dry masses and their order. Dry soil also takes up water if it cools uncovered."
        sheet.suspect(row.field(tin.dry), why, advice)
        return False
    if settled(loss - digit) >= limit:
        statement = (
            f"{name} lost a further {beyond(loss, limit, places=2)} % between its last two weighings, "
            f"and a constant mass loses under {limit} %."
        )
        sheet.deviation(
            "mass-not-constant", "D2216", row.field(tin.dry), statement, "Dry it longer and weigh it again."
        )
        return False
    return True


def _wet_mass(row: Row, tin: Tin) -> Decimal | None:
    """A pan that is filled from a flask is not weighed wet."""
    if tin.filled_by:
        return None
    return row.number(tin.wet)


def _last_digit(*masses: Decimal | None) -> Decimal:
    """Give the balance's last digit in g. The finest mass shows it, since people leave off trailing zeros."""
    return min(Decimal(1).scaleb(int(mass.as_tuple().exponent)) for mass in masses if mass is not None)
