"""The equations of ASTM D5102-09. Strain is a fraction here, where the standard has a percentage and divides by 100."""

from decimal import Decimal

from standards.units import PI

STRAIN_LIMIT = Decimal("0.05")  # as a fraction, 14.4
# This is k in A = A₀ / (1 − k ε), by the shape of the failure.
AREA_CORRECTION = {
    "brittle": Decimal(0),  # 14.2.1
    "cylindrical": Decimal(1),  # Eq 2, 14.2.2
    "barrel": Decimal("0.6"),  # Eq 3, 14.2.3
}


def axial_strain(*, deformation: Decimal, height: Decimal) -> Decimal:
    """D5102 Eq 1 (14.1): ε = ΔL / L₀.

    deformation: ΔL, in mm
    height: L₀, in mm
    Returns a fraction.
    """
    return deformation / height


def initial_area(diameter: Decimal) -> Decimal:
    """For D5102 14.2 and 15.1.8: A₀ = π D² / 4.

    diameter: D, in mm
    Returns mm².
    """
    return PI * diameter**2 / 4


def corrected_force(*, load: Decimal, strain: Decimal, k: Decimal) -> Decimal:
    """D5102 Eq 2 and 3 (14.2), with the area's correction moved to the load: P (1 − k ε).

    Since A = A₀ / (1 − k ε), the stress P / A of Eq 4 is this force over A₀.

    load: P, in N
    strain: ε, as a fraction
    k: from `AREA_CORRECTION`, with no unit
    Returns N.
    """
    return load * (1 - k * strain)


def stress(*, force: Decimal, area: Decimal) -> Decimal:
    """D5102 Eq 4 (14.3): σ = P / A, which is P (1 − k ε) / A₀.

    force: from `corrected_force`, in N
    area: A₀, in mm²
    Returns MPa.
    """
    return force / area


def force_at_strain_limit(
    *, force_below: Decimal, strain_below: Decimal, force_above: Decimal, strain_above: Decimal
) -> Decimal:
    """D5102 14.4.1: the value at 5 % strain, on the straight line between the readings on either side.

    force_below: the corrected force before the limit, in N
    strain_below: its strain, as a fraction
    force_above: the corrected force after the limit, in N
    strain_above: its strain, as a fraction
    Returns N.
    """
    return force_below + (force_above - force_below) * (STRAIN_LIMIT - strain_below) / (strain_above - strain_below)


def strain_rate(*, strain: Decimal, seconds: Decimal) -> Decimal:
    """For D5102 13.2: the strain gained in each minute.

    strain: as a fraction
    seconds: the time that it took, in s
    Returns %/min.
    """
    return 100 * strain * 60 / seconds


def mass_change(*, molded: Decimal, cured: Decimal) -> Decimal:
    """For D5102 13.1: the mass gained in curing, which is negative for a loss.

    molded: in g
    cured: in g
    Returns % of the molded mass.
    """
    return 100 * (cured - molded) / molded


def specimen_volume(*, diameter: Decimal, height: Decimal) -> Decimal:
    """For D5102 10.2 and 15.1.18: V = π D² L / 4000.

    diameter: D, in mm
    height: L, in mm
    Returns cm³.
    """
    return PI * diameter**2 * height / 4000


def dry_unit_weight(*, moist: Decimal, water_content: Decimal) -> Decimal:
    """For D5102 15.1.18: γd = γm / (1 + w / 100).

    moist: γm, in lbf/ft³ or kN/m³
    water_content: w, in %
    Returns the unit of `moist`.
    """
    return moist / (1 + water_content / 100)


def dry_soil_in_mixture(*, solids: Decimal, lime_content: Decimal) -> Decimal:
    """For D5102 10.2: the soil among the solids, when lime is a share of the dry soil (3.2.1).

    solids: dry soil and lime together, in g
    lime_content: in % of the dry soil
    Returns g.
    """
    return solids / (1 + lime_content / 100)


def moist_mass(*, dry: Decimal, water_content: Decimal) -> Decimal:
    """For D5102 10.2: M = Md (1 + w / 100).

    dry: Md, in g
    water_content: w, in %
    Returns g.
    """
    return dry * (1 + water_content / 100)


def water_to_add(*, solids: Decimal, target_water: Decimal, dry_soil: Decimal, soil_water: Decimal) -> Decimal:
    """For D5102 10.2: the water that the mixture needs, less what the soil already holds.

    solids: dry soil and lime together, in g
    target_water: in % of the solids
    dry_soil: in g
    soil_water: in % of the dry soil
    Returns g.
    """
    return (solids * target_water - dry_soil * soil_water) / 100
