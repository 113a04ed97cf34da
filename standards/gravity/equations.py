"""The equations of ASTM D854-02, ASTM C127-04 and SOP 75. A specific gravity has no unit.

Those that calibrate the flask are in `standards.calibrations.equations`.
"""

from collections.abc import Sequence
from decimal import Decimal

from standards.calibrations.equations import expanded_water


def flask_and_water(*, flask_mass: Decimal, flask_volume: Decimal, water_density: Decimal) -> Decimal:
    """D854 Eq 2 (10.1), and SOP 75 8.1: Mpw,t = Mp + Vp ρw,t.

    flask_mass: Mp, in g
    flask_volume: Vp, in mL
    water_density: ρw,t, in g/mL at the test's temperature
    Returns g.
    """
    return flask_mass + flask_volume * water_density


def flask_and_water_with_expansion(
    *, flask_mass: Decimal, flask_volume: Decimal, temperature: Decimal, water_density: Decimal
) -> Decimal:
    """SOP 75 8.1, its second form: Mpw,t = Wp + Vp (1 + ΔT ε)(γT − γa).

    flask_mass: Wp, in g
    flask_volume: Vp, in mL at 20 °C
    temperature: T, in °C
    water_density: γT, in g/mL
    Returns g.
    """
    return flask_mass + flask_volume * expanded_water(temperature, water_density)


def displaced_water(*, solids: Decimal, with_water: Decimal, with_soil: Decimal) -> Decimal:
    """The divisor of D854 Eq 3 (10.2): Mpw,t − (Mpws,t − Ms).

    solids: Ms, in g
    with_water: Mpw,t, the flask and water, in g
    with_soil: Mpws,t, the flask, water and soil, in g
    Returns g.
    """
    return with_water - (with_soil - solids)


def gravity_at_test(*, solids: Decimal, displaced: Decimal) -> Decimal:
    """D854 Eq 3 (10.2), and SOP 75 8.1: Gt = Ms / (Mpw,t − (Mpws,t − Ms)).

    solids: Ms, in g
    displaced: the divisor, from `displaced_water`, in g
    Returns a ratio, which has no unit.
    """
    return solids / displaced


def corrected_to_20(*, k: Decimal, gravity: Decimal) -> Decimal:
    """D854 Eq 4 (10.3): G20 = K Gt.

    k: K, from Table 2, with no unit
    gravity: Gt, the specific gravity at the test's temperature
    Returns a ratio, which has no unit.
    """
    return k * gravity


def average_gravity(*, passing: Decimal, coarse: Decimal, fine: Decimal) -> Decimal:
    """D854 Eq 5 (10.4), which is printed garbled, and SOP 75 8.3: G = 1 / (R / (100 G₁) + P / (100 G₂)).

    passing: P, in % passing the No. 4 sieve
    coarse: G₁, the specific gravity of what is retained
    fine: G₂, the specific gravity of what passes
    Returns a ratio, which has no unit.
    """
    retained = 100 - passing
    return 1 / (retained / (100 * coarse) + passing / (100 * fine))


def oven_dry_mass(*, air_dry: Decimal, hygroscopic_water: Decimal) -> Decimal:
    """For SOP 75 7.1, which prints no equation: Ms = M / (1 + w / 100).

    air_dry: M, in g
    hygroscopic_water: w, in % of the dry soil
    Returns g.
    """
    return air_dry / (1 + hygroscopic_water / 100)


def relative_density_od(*, oven_dry: Decimal, surface_dry: Decimal, in_water: Decimal) -> Decimal:
    """C127 Eq 1 (9.1.1), and SOP 75 8.2: A / (B − C).

    oven_dry: A, in g
    surface_dry: B, in g
    in_water: C, the apparent mass in water, in g
    Returns a ratio, which has no unit.
    """
    return oven_dry / (surface_dry - in_water)


def relative_density_ssd(*, surface_dry: Decimal, in_water: Decimal) -> Decimal:
    """C127 Eq 2 (9.1.2): B / (B − C).

    surface_dry: B, in g
    in_water: C, the apparent mass in water, in g
    Returns a ratio, which has no unit.
    """
    return surface_dry / (surface_dry - in_water)


def relative_density_apparent(*, oven_dry: Decimal, in_water: Decimal) -> Decimal:
    """C127 Eq 3 (9.1.3): A / (A − C).

    oven_dry: A, in g
    in_water: C, the apparent mass in water, in g
    Returns a ratio, which has no unit.
    """
    return oven_dry / (oven_dry - in_water)


def density(*, water_density: Decimal, relative_density: Decimal) -> Decimal:
    """C127 Eq 4 to 9 (9.2): the density of water times the relative density on the same basis.

    water_density: at 23 °C, in kg/m³ or lb/ft³
    relative_density: from Eq 1, 2, 3 or 10, with no unit
    Returns the unit of `water_density`.
    """
    return water_density * relative_density


def average_relative_density(*, shares: Sequence[Decimal], gravities: Sequence[Decimal]) -> Decimal:
    """C127 Eq 10 (9.3): G = 1 / (P₁ / (100 G₁) + … + Pn / (100 Gn)).

    shares: P₁ to Pn, in % by mass
    gravities: G₁ to Gn, with no unit
    Returns a ratio, which has no unit.
    """
    return Decimal(1) / sum(share / (100 * gravity) for share, gravity in zip(shares, gravities, strict=True))


def absorption(*, oven_dry: Decimal, surface_dry: Decimal) -> Decimal:
    """C127 Eq 11 (9.4): 100 (B − A) / A.

    oven_dry: A, in g
    surface_dry: B, in g
    Returns %.
    """
    return 100 * (surface_dry - oven_dry) / oven_dry


def average_absorption(*, shares: Sequence[Decimal], absorptions: Sequence[Decimal]) -> Decimal:
    """C127 Eq 12 (9.5): A = P₁ A₁ / 100 + … + Pn An / 100.

    shares: P₁ to Pn, in % by mass
    absorptions: A₁ to An, in %
    Returns %.
    """
    return sum((share * each / 100 for share, each in zip(shares, absorptions, strict=True)), Decimal(0))
