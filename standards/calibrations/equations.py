"""The equations that calibrate molds, pycnometers, rammers, sand cones and other instruments."""

from decimal import Decimal

from standards.units import PI

AIR = Decimal("0.0012")  # g/cm³, γa in SOP 75 8.1
GLASS_EXPANSION = Decimal("0.00001")  # of the volume for each °C, ε in SOP 75 8.1
GLASS_TEMPERATURE = Decimal(20)  # °C, Tc in SOP 75 8.1


def mold_volume_by_filling(*, water_mass: Decimal, water_density: Decimal) -> Decimal:
    """D698 A1.4.1.9: V = M / ρw.

    water_mass: M, the water that fills the mold, in g
    water_density: ρw, in g/cm³
    Returns cm³.
    """
    return water_mass / water_density


def mold_volume_by_measurement(*, height: Decimal, top: Decimal, bottom: Decimal) -> Decimal:
    """D698 Eq A1.2 (A1.4.2.4): V = π h (dt + db)² / (16 × 1000).

    height: h, the mean height, in mm
    top: dt, the mean diameter at the top, in mm
    bottom: db, the mean diameter at the bottom, in mm
    Returns cm³.
    """
    return PI * height * (top + bottom) ** 2 / (16 * 1000)


def mold_volumes_apart(*, filled: Decimal, linear: Decimal, nominal: Decimal) -> Decimal:
    """D698 A1.5.2: the difference between a mold's two volumes.

    filled: the volume by water filling, in cm³
    linear: the volume by measurement, in cm³
    nominal: the nominal volume, in cm³
    Returns % of the nominal volume.
    """
    return 100 * abs(filled - linear) / nominal


def mold_taper(*, top: Decimal, bottom: Decimal, height: Decimal) -> Decimal:
    """D698 6.1: the change in a mold's diameter over its height, 12 |dt − db| / h.

    top: dt, the mean diameter at the top, in mm
    bottom: db, the mean diameter at the bottom, in mm
    height: h, the mean height, in mm
    Returns in./ft.
    """
    return 12 * abs(top - bottom) / height


def flask_volume(*, with_water: Decimal, flask_mass: Decimal, water_density: Decimal) -> Decimal:
    """D854 Eq 1 (8.7): Vp = (Mpw,c − Mp) / ρw,c.

    with_water: the flask full of water, in g
    flask_mass: the mean mass of the dry flask, in g
    water_density: in g/mL at the filling's temperature
    Returns mL.
    """
    return (with_water - flask_mass) / water_density


def expanded_water(temperature: Decimal, density: Decimal) -> Decimal:
    """SOP 75 8.1: the factor (1 + ΔT ε)(γT − γa).

    temperature: T, in °C
    density: γT, of water at that temperature, in g/mL
    Returns g of water for each mL that the flask holds at 20 °C.
    """
    return (1 + GLASS_EXPANSION * (temperature - GLASS_TEMPERATURE)) * (density - AIR)


def flask_volume_with_expansion(
    *, with_water: Decimal, flask_mass: Decimal, temperature: Decimal, water_density: Decimal
) -> Decimal:
    """SOP 75 8.1, solved for the volume: Vp = (Mpw,t − Wp) / ((1 + ΔT ε)(γT − γa)).

    with_water: the flask full of water, in g
    flask_mass: the mean mass of the dry flask, in g
    temperature: T, in °C
    water_density: γT, in g/mL
    Returns mL at 20 °C.
    """
    return (with_water - flask_mass) / expanded_water(temperature, water_density)


def equal_circle_diameter(*, radius: Decimal, angle: Decimal) -> Decimal:
    """For D558-03 5.2: the diameter of the circle that has a sector face's area, 2 r √(θ / 360).

    radius: r, in mm
    angle: θ, in degrees
    Returns mm.
    """
    return 2 * radius * (angle / 360).sqrt()


def bulk_density_of_sand(*, mass: Decimal, volume: Decimal) -> Decimal:
    """For D1556, whose text we do not hold: ρ = M / V.

    mass: M, the sand that fills the container, in g
    volume: V, the container's, in cm³
    Returns Mg/m³.
    """
    return mass / volume


def allowed_error(*, reference: Decimal, fixed: Decimal, percent: Decimal) -> Decimal:
    """The lab's own tolerance: the larger of a fixed amount and a share of the reference.

    reference: in the instrument's unit
    fixed: in the same unit
    percent: in % of the reference
    Returns the instrument's unit.
    """
    return max(fixed, (abs(reference) * percent / 100).normalize())
