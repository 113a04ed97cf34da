"""The families of methods. Exports, comparisons and links go by family, so a new edition joins them with no edit."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Family:
    """Methods that find the same thing, and give it under the same names."""

    name: str
    # Every member declares these results, and these tables with these computed lines.
    results: tuple[str, ...] = ()
    tables: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # Every member states each of these facts about itself, as one of the words listed.
    traits: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


NO_FAMILY = Family("")
COMPACTION = Family(
    "compaction",
    results=("max_dry_unit_weight", "optimum_water_content", "max_dry_density"),
    tables={"points": ("water_content", "dry_density")},
    traits={"effort": ("standard", "modified")},
)
WATER_CONTENT = Family("water-content", results=("water_content",))
# The specific gravity of the solids, in which any gravel counts by its apparent value.
SOLIDS_GRAVITY = Family("solids-gravity", results=("specific_gravity", "average_specific_gravity"))
# The specific gravity of both fractions, in which the gravel counts by its bulk value.
COMBINED_GRAVITY = Family(
    "combined-gravity", results=("specific_gravity", "coarse_specific_gravity", "average_specific_gravity")
)
COARSE_AGGREGATE = Family(
    "coarse-aggregate",
    results=("relative_density_od", "relative_density_ssd", "relative_density_apparent", "absorption"),
)
STRENGTH = Family(
    "strength",
    results=("mean_strength", "age"),
    tables={"specimens": ("moist_unit_weight", "dry_unit_weight", "strength", "strain_at_failure")},
)
FIELD_DENSITY = Family(
    "field-density",
    results=("passed", "failed"),
    tables={"tests": ("wet_density", "water_content", "dry_unit_weight", "compaction", "from_optimum", "verdict")},
    traits={"technique": ("sand-cone", "nuclear")},
)
CALIBRATION = Family("calibration")
BATCH_PLAN = Family("batch-plan")
