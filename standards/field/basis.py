"""What a percent compaction is a percentage of: the curve's standard, its effort and its sieve.

Only a stored sheet names an approved curve, so a bare calculation does without these.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from standards.compaction.edition import NO_4, THREE_EIGHTHS, THREE_QUARTERS
from standards.declaration import Method
from standards.field.curve import OVERSIZE_SIEVE
from standards.field.judging import EFFORT, LEAST
from standards.field.wording import tests_named
from standards.sheet import Row

# A curve signed with version 0.1.0 does not record its sieve. These are that version's methods, by their letters.
_ASTM = {"A": NO_4, "B": THREE_EIGHTHS, "C": THREE_QUARTERS}
_AASHTO = {"A": NO_4, "B": NO_4, "C": THREE_QUARTERS, "D": THREE_QUARTERS}
_SOIL_CEMENT = {"A": NO_4, "B": THREE_QUARTERS}
_RELEASED_SIEVES = {
    "d698-00a": _ASTM,
    "d698-12": _ASTM,
    "d1557-12": _ASTM,
    "t99": _AASHTO,
    "t180": _AASHTO,
    "d558-03": _SOIL_CEMENT,
    "d558-11": _SOIL_CEMENT,
}


class Basis(NamedTuple):
    """An approved curve, as a field report describes it."""

    label: str
    standard: str
    effort: str
    sieve: str  # the name of the one that its soil passed


def basis_of(label: str, method: Method, procedure: str, measured: Mapping[str, str]) -> Basis:
    """Describe a curve from its method, its lettered procedure and what its signed answer measured."""
    sieve = measured.get("sieve", "")
    released = _RELEASED_SIEVES.get(method.id, {}).get(procedure.strip().upper())
    if not sieve and released:
        sieve = released.name
    return Basis(label=label, standard=method.standard, effort=method.traits["effort"], sieve=sieve)


def state_basis(rows: Sequence[Row], basis: Basis) -> None:
    """Say what these tests are compared with, and check that it is what their specifications ask for."""
    by_target: dict[str, list[Row]] = {}
    by_specification: dict[str, list[Row]] = {}
    for row in rows:
        row.put_word("curve_standard", basis.standard, f"The standard of {basis.label}")
        _name_sieve(row, basis)
        by_target.setdefault(_target(row, basis), []).append(row)
        if row.text(EFFORT.name) not in ("", basis.effort):
            by_specification.setdefault(row.text("specification"), []).append(row)
    for target, alike in by_target.items():
        text = f"{tests_named(alike)}: {target}, {basis.effort} effort, by curve {basis.label}"
        alike[0].sheet.remark("Judged against", text)
    for specification, alike in by_specification.items():
        first = alike[0]
        statement = (
            f"{tests_named(alike)}: the specification {specification} asks for {first.text(EFFORT.name)} effort, "
            f"and the curve {basis.label} is of {basis.effort} effort ({basis.standard})."
        )
        advice = "Choose a curve of the effort that is specified."
        first.sheet.deviation("wrong-effort", "", first.field("curve"), statement, advice)


def _target(row: Row, basis: Basis) -> str:
    least = row.number(LEAST.name)
    if least is None:
        return basis.standard
    return f"{least:f} % of {basis.standard}"


def _name_sieve(row: Row, basis: Basis) -> None:
    """Name the sieve wherever the test or its curve has oversize."""
    has_oversize = row.given("oversize", OVERSIZE_SIEVE.name) or row.text("curve_oversize") != "none"
    if not basis.sieve or not has_oversize:
        return
    row.put_word("curve_sieve", basis.sieve, f"The soil of {basis.label} passed this sieve")
    own = OVERSIZE_SIEVE.options.get(row.text(OVERSIZE_SIEVE.name), basis.sieve)
    if own != basis.sieve:
        statement = (
            f"{row.label}: its oversize was separated on the {own} sieve, and its curve's on the {basis.sieve} sieve."
        )
        advice = "Separate it on the curve's sieve."
        row.sheet.deviation("oversize-sieve-differs", "D4718", row.field(OVERSIZE_SIEVE.name), statement, advice)
