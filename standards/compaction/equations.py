"""The equations of the compaction standards. D698 is cited by its 00a edition; D558 numbers Eq 1 to 4 alike.

We do not hold D4718, so its equations are second-hand and have no numbers here.
"""

from decimal import Decimal

WATER_UNIT_WEIGHT = Decimal("62.32")  # lbf/ft³ at 20 °C, D698 11.5
WATER_DENSITY = Decimal("0.9995")  # Mg/m³, which is the 62.4 lbf/ft³ of D4718


def moist_density(mold_and_specimen: Decimal, mold: Decimal, volume: Decimal) -> Decimal:
    """D698 11.4 and D558 9.3, Eq 1: ρm = (Mt − Mmd) / V, in Mg/m³.

    mold_and_specimen: Mt, in g.
    mold: Mmd, in g.
    volume: V, in cm³. D698 divides by 1000 as well, because it has kg and m³.
    """
    return (mold_and_specimen - mold) / volume


def dry_density(moist_density: Decimal, water_content: Decimal) -> Decimal:
    """D698 11.4 and D558 9.3, Eq 2: ρd = ρm / (1 + w / 100), in Mg/m³.

    moist_density: ρm, in Mg/m³.
    water_content: w, in %.
    """
    return moist_density / (1 + water_content / 100)


def moist_density_from_dry(dry_density: Decimal, water_content: Decimal) -> Decimal:
    """D698 11.4 and D558 9.3, Eq 2 solved for the moist density: ρm = ρd (1 + w / 100), in Mg/m³.

    dry_density: ρd, in Mg/m³.
    water_content: w, in %.
    """
    return dry_density * (1 + water_content / 100)


def unit_weight(density: Decimal, factor: Decimal) -> Decimal:
    """D698 11.4 and D558 9.3, Eq 3 and 4: γ = factor × ρ, in lbf/ft³ (Eq 3) or kN/m³ (Eq 4).

    density: ρ, in Mg/m³.
    factor: the edition's lbf/ft³ or kN/m³ for each Mg/m³, such as 62.43 or 9.807.
    """
    return density * factor


def saturated_water_content(unit_weight: Decimal, specific_gravity: Decimal) -> Decimal:
    """D698 11.5, Eq 5: wsat = 100 (γw Gs − γd) / (γd Gs), in %.

    unit_weight: γd, dry, in lbf/ft³.
    specific_gravity: Gs, which has no unit.
    """
    return 100 * (WATER_UNIT_WEIGHT * specific_gravity - unit_weight) / (unit_weight * specific_gravity)


def saturated_unit_weight(water_content: Decimal, specific_gravity: Decimal) -> Decimal:
    """D698 11.5, Eq 5 solved for the dry unit weight: γd = γw Gs / (1 + wsat Gs / 100), in lbf/ft³.

    water_content: wsat, in %.
    specific_gravity: Gs, which has no unit.
    """
    return WATER_UNIT_WEIGHT * specific_gravity / (1 + water_content * specific_gravity / 100)


def degree_of_saturation(water_content: Decimal, saturated: Decimal) -> Decimal:
    """S = 100 w / wsat, in %. It follows from D698 11.5, which gives it no equation.

    water_content: w, in %.
    saturated: wsat from Eq 5, in %.
    """
    return 100 * water_content / saturated


def corrected_density(fine_density: Decimal, coarse: Decimal, specific_gravity: Decimal) -> Decimal:
    """D4718, by D698 11.1: the whole soil's dry density is 1 / ((1 − Pc) / ρf + Pc / (ρw G)), in Mg/m³.

    fine_density: ρf, the dry density of the soil tested, in Mg/m³.
    coarse: Pc, the oversize as a fraction of the dry mass, from 0 to 1.
    specific_gravity: G, the oversize's bulk oven-dry value, which has no unit.
    """
    return 1 / ((1 - coarse) / fine_density + coarse / (WATER_DENSITY * specific_gravity))


def corrected_water_content(fine_water_content: Decimal, coarse: Decimal, coarse_water_content: Decimal) -> Decimal:
    """D4718, by D698 11.1: the whole soil's water content is (1 − Pc) wf + Pc wc, in %.

    fine_water_content: wf, of the soil tested, in %.
    coarse: Pc, the oversize as a fraction of the dry mass, from 0 to 1.
    coarse_water_content: wc, of the oversize, in %.
    """
    return (1 - coarse) * fine_water_content + coarse * coarse_water_content


def percent_of(mass: Decimal, percent: Decimal) -> Decimal:
    """D558 7.2.1 and 8.1.4: the cement, water or sieve fraction that goes with a dry mass, in g.

    mass: the dry mass, in g.
    percent: the share of it, in %.
    """
    return mass * percent / 100


def water_to_add(water_content: Decimal, solids: Decimal, held: Decimal) -> Decimal:
    """D558 7.2.2 and 7.2.9: the water to weigh out, in g.

    water_content: the water content wanted, or the rise in it, in %.
    solids: the dry soil and cement, in g.
    held: how much of that water the soil holds already, in g.
    """
    return water_content / 100 * solids - held


def dry_mass(moist_mass: Decimal, water_content: Decimal) -> Decimal:
    """D558 7.2.7: the solids that leave the batch in a water-content specimen, in g.

    moist_mass: of the specimen, in g.
    water_content: in %.
    """
    return moist_mass / (1 + water_content / 100)


def passing_after_scalping(passing: Decimal, passing_3_4: Decimal) -> Decimal:
    """D558-11 8.1.4, by its table: what passes a sieve once the oversize is dropped, in %.

    passing: what passes that sieve in the sample, in %.
    passing_3_4: what passes ¾ in. in the sample, in %.
    """
    return 100 * passing / passing_3_4


def passing_after_replacing(passing: Decimal, passing_3_4: Decimal, passing_no4: Decimal) -> Decimal:
    """D558 8.1.4, by its text: what passes a sieve once finer gravel stands in for the oversize, in %.

    passing: what passes that sieve in the sample, in %.
    passing_3_4: what passes ¾ in. in the sample, in %.
    passing_no4: what passes No. 4, in the sample and in the batch alike, in %.
    """
    return passing_no4 + (passing - passing_no4) * (100 - passing_no4) / (passing_3_4 - passing_no4)


def oversize_fraction(oversize: Decimal, finer: Decimal) -> Decimal:
    """D698 3.2.1, by D4718: Pc = 100 Mc / (Mc + Mf), in %.

    oversize: Mc, the dry mass that the method's sieve retains, in g.
    finer: Mf, the dry mass that passes it, in g.
    """
    return 100 * oversize / (oversize + finer)
