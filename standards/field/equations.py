"""The equations of D1556, D6938 and D4718. We hold none of these texts, so they have no numbers here.

Dry density and unit weight are computed as in the laboratory, by `standards.compaction.equations`.
"""

from decimal import Decimal

from standards.compaction.equations import WATER_DENSITY


def hole_volume(before: Decimal, after: Decimal, cone: Decimal, sand_density: Decimal) -> Decimal:
    """D1556: V = (before − after − cone) / ρsand, in cm³.

    before: the jar and its sand before the hole is filled, in g.
    after: the same afterwards, in g.
    cone: the sand that fills the cone and plate, in g.
    sand_density: ρsand, in Mg/m³.
    """
    return (before - after - cone) / sand_density


def wet_density(wet_soil: Decimal, volume: Decimal) -> Decimal:
    """D1556: ρm = M / V, in Mg/m³.

    wet_soil: M, all that was dug from the hole, in g.
    volume: V, of the hole, in cm³.
    """
    return wet_soil / volume


def count_drift(count: Decimal, expected: Decimal) -> Decimal:
    """D6938: how far the day's standard count lies from the expected one, in % of that.

    count: the day's standard count.
    expected: the count expected over the same period.
    """
    return 100 * abs(count - expected) / expected


def fine_volume(density: Decimal, coarse: Decimal, specific_gravity: Decimal) -> Decimal:
    """D4718: the room that the oversize leaves to the fines is Vf = 1 / ρ − Pc / (ρw G), in m³ per Mg of dry soil.

    density: ρ, the whole soil's dry density, in Mg/m³.
    coarse: Pc, the oversize as a fraction of the dry mass, from 0 to 1.
    specific_gravity: G, the oversize's bulk oven-dry value, which has no unit.
    """
    return 1 / density - coarse / (WATER_DENSITY * specific_gravity)


def fine_density(coarse: Decimal, volume: Decimal) -> Decimal:
    """D4718: the dry density of the fines is ρf = (1 − Pc) / Vf, in Mg/m³.

    coarse: Pc, the oversize as a fraction of the dry mass, from 0 to 1.
    volume: Vf from `fine_volume`, in m³ per Mg.
    """
    return (1 - coarse) / volume


def fine_unit_weight(coarse: Decimal, volume: Decimal, factor: Decimal) -> Decimal:
    """D4718: the dry unit weight of the fines is γf = factor × (1 − Pc) / Vf, in lbf/ft³ or kN/m³.

    coarse: Pc, the oversize as a fraction of the dry mass, from 0 to 1.
    volume: Vf from `fine_volume`, in m³ per Mg.
    factor: the lbf/ft³ or kN/m³ for each Mg/m³.
    """
    return factor * (1 - coarse) / volume


def fine_water_content(water_content: Decimal, coarse: Decimal, coarse_water_content: Decimal) -> Decimal:
    """D4718: the water content of the fines is wf = (w − Pc wc) / (1 − Pc), in %.

    water_content: w, of the whole soil, in %.
    coarse: Pc, the oversize as a fraction of the dry mass, from 0 to 1.
    coarse_water_content: wc, of the oversize, in %.
    """
    return (water_content - coarse * coarse_water_content) / (1 - coarse)


def percent_compaction(density: Decimal, maximum: Decimal) -> Decimal:
    """What a specification judges: 100 ρd / ρd,max, in %.

    density: ρd, the dry density in place, in Mg/m³.
    maximum: ρd,max, the laboratory curve's maximum dry density, in Mg/m³.
    """
    return 100 * density / maximum


def air_content(density: Decimal, water_content: Decimal, specific_gravity: Decimal) -> Decimal:
    """The share of a soil's volume that its solids and water leave to air: 100 (1 − ρd (1 / Gs + w / 100) / ρw), in %.

    density: ρd, the dry density, in Mg/m³.
    water_content: w, in %.
    specific_gravity: Gs, of the solids, which has no unit.
    """
    return 100 * (1 - density * (1 / specific_gravity + water_content / 100) / WATER_DENSITY)
