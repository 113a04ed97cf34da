"""The graph of stress against strain for a worksheet's specimens (D5102 14.4)."""

from standards.chart import Chart, Series, axis_for
from standards.lime.loading import STRESS_UNIT
from standards.lime.specimen import Broken
from standards.sheet import Sheet


def stress_chart(sheet: Sheet, broken: list[Broken]) -> Chart | None:
    series = []
    for specimen in broken:
        if specimen.curve.plotted:
            series += _series_of(specimen)
    if not series:
        return None
    strains = [max(strain, 0) for each in series for strain in each.x]
    stresses = [max(stress, 0) for each in series for stress in each.y]
    return Chart(
        summary="Stress against strain for each specimen, with its strength marked",
        x=axis_for("Axial strain, %", [0, *strains], least_span=1, below=0, above=0.03),
        y=axis_for(f"Stress, {STRESS_UNIT.of(sheet.units)}", [0, *stresses], least_span=1, below=0, above=0.12),
        series=series,
    )


def _series_of(specimen: Broken) -> list[Series]:
    """Draw a specimen's curve, and mark its strength if it has one."""
    row = specimen.row
    name = row.text("label") or row.label
    if row.is_left_out:
        name += ", left out"
    is_counted = specimen.strength is not None and not row.is_left_out
    curve = Series(
        name=name,
        group=row.position - 1,
        style="curve" if is_counted else "provisional",
        x=[round(float(100 * step.strain), 4) for step in specimen.curve.plotted],
        y=[round(float(step.force * specimen.per_newton), 2) for step in specimen.curve.plotted],
    )
    if specimen.strength is None:
        return [curve]
    failure = Series(
        name=name,
        group=curve.group,
        style="points",
        x=[round(float(100 * specimen.curve.strain_at_failure), 4)],
        y=[round(float(specimen.strength), 2)],
        labels=[f"{row.label}: {row.cells['strength']} at {row.cells['strain_at_failure']}"],
    )
    return [curve, failure]
