"""Slips in a specimen's masses, sizes and tins, as its other readings and its fellows show them.

All the limits here are our own.
"""

from collections.abc import Callable
from decimal import Decimal
from statistics import median

from standards.declaration import Number
from standards.lime import equations
from standards.lime.specimen_readings import SPECIMENS
from standards.rounding import HUNDREDTH, TENTH
from standards.sheet import Row
from standards.slips import likeliest_meant
from standards.water_content.equations import water_content
from standards.water_content.tins import TIN_NAMES

MOST_SWELL = Decimal("0.03")  # of the volume, in curing, with no change of mass
SWELL_FOR_MASS = 2  # the share of its volume that a specimen may change by, for each share of its mass
MOST_MASS_CHANGE = Decimal("0.03")  # of the mass, in curing, with nothing to account for it
LIKE_CHANGE = Decimal("0.02")  # of the mass, within which two changes are alike
MOST_WATER_UNEXPLAINED = Decimal(4)  # points in curing, of which lime binds one or two
MOST_WATER_APART = Decimal("2.5")  # points, between fellows
MOST_DENSITY_APART = Decimal("0.04")  # between fellows
MOST_APART = {"mass": Decimal("0.05"), "diameter": Decimal("0.012"), "height": Decimal("0.03")}  # between fellows
POWER_IN_DENSITY = {"mass": 1, "diameter": 2, "height": 1}
USUAL_DENSITY = Decimal("1.95")  # Mg/m³, moist
DENSEST_LIKELY = Decimal("2.45")  # Mg/m³, moist
DENSITY_OF_UNIT_WEIGHT = 1 / Decimal("62.43")  # Mg/m³ per lbf/ft³
NO_CHANGE = Decimal(0)
LEAST_SWELL_FOR_MASS = Decimal("0.5")  # of the change of mass, for the size to account for it
FITS = Decimal("0.01")  # of the expected mass or size
FITS_WATER = Decimal(1)  # points

Measure = Callable[[Row], Decimal | None]


def query_weighings(rows: list[Row]) -> None:
    """`rows` are the specimens that are not left out. A specimen's own readings are the better witness, so go first."""
    for row in rows:
        fellows = [other for other in rows if other is not row]
        _query_cured_size(row, fellows)
        _query_cured_mass(row, fellows)
    _query_molding([row for row in rows if not _is_doubted(row, "mass", "diameter", "height")])
    for row in rows:
        _query_density(row)
        _query_water_in_curing(row, [other for other in rows if other is not row])
    for prefix in ("", "final_"):
        _query_tins([row for row in rows if not _is_doubted(row, *_water_names(prefix))], prefix)


def _is_doubted(row: Row, *names: str) -> bool:
    answer = row.sheet.answer
    doubted = {each.field for each in (*answer.suspects, *answer.errors) if each.code != "missing-reading"}
    return any(row.field(name) in doubted for name in names)


def _usual(rows: list[Row], measure: Measure) -> Decimal | None:
    values = [value for value in map(measure, rows) if value is not None]
    return median(values) if values else None


def _reading(name: str) -> Measure:
    return lambda row: row.number(name)


def _change(row: Row, name: str) -> Decimal | None:
    """Give the share by which a mass or a dimension changed in curing."""
    molded = row.number(name)
    cured = row.number(f"cured_{name}")
    if molded is None or cured is None:
        return None
    return cured / molded - 1


def _swell(row: Row) -> Decimal:
    wider = _change(row, "diameter") or NO_CHANGE
    taller = _change(row, "height") or NO_CHANGE
    return (1 + wider) ** 2 * (1 + taller) - 1


def _query(row: Row, name: str, expected: Decimal, why: str) -> None:
    """Query a mass or a size. `expected` is in the base unit."""
    typed = row.as_typed(name)
    value = row.number(name)
    reading = SPECIMENS.readings[name]
    if typed is None or value is None or not isinstance(reading, Number):
        return

    def misfit(meant: Decimal) -> Decimal | None:
        apart = abs(meant * value / typed / expected - 1)
        return apart if apart <= FITS else None

    why = f"{row.label}: the {reading.label.lower()} of {typed:f} {reading.symbol(row.sheet.units)} {why}."
    if row.was_keyed(name) and (meant := likeliest_meant(typed, misfit)):
        why += f" {meant:f} would fit."
    row.sheet.suspect(row.field(name), why)


def _query_either(row: Row, fellows: list[Row], name: str, why: str) -> None:
    """Of a reading as molded and the same after curing, query the one that is less like the fellows'."""
    molded = row.number(name)
    cured = row.number(f"cured_{name}")
    usual = _usual(fellows, _reading(name))
    if molded is None or cured is None or _is_doubted(row, name, f"cured_{name}"):
        return
    is_too_dense = (_density(row) or 0) > DENSEST_LIKELY and (molded > cured) == (name == "mass")
    if is_too_dense or (usual is not None and abs(molded - usual) > abs(cured - usual)):
        _query(row, name, cured, why)
    else:
        _query(row, f"cured_{name}", molded, why)


def _query_cured_size(row: Row, fellows: list[Row]) -> None:
    gain = abs(_change(row, "mass") or NO_CHANGE)
    if abs(_swell(row)) <= MOST_SWELL + SWELL_FOR_MASS * gain:
        return
    name = max(("diameter", "height"), key=lambda name: abs(_change(row, name) or NO_CHANGE) * POWER_IN_DENSITY[name])
    why = f"means that its volume changed by {TENTH(100 * abs(_swell(row)))} % in curing, with no such change of mass"
    _query_either(row, fellows, name, why)


def _query_cured_mass(row: Row, fellows: list[Row]) -> None:
    gain = _change(row, "mass")
    if gain is None or abs(gain) <= MOST_MASS_CHANGE or _swell(row) / gain > LEAST_SWELL_FOR_MASS:
        return
    before = _water(row, "")
    after = _water(row, "final_")
    explained = [_change(fellow, "mass") for fellow in fellows]
    if before is not None and after is not None:
        explained.append((after - before) / (100 + before))
    if all(other is None or abs(gain - other) > LIKE_CHANGE for other in explained):
        why = f"means a change of {TENTH(100 * abs(gain))} % in curing, which neither its size nor its water shows"
        _query_either(row, fellows, "mass", why)


def _density(row: Row) -> Decimal | None:
    mass = row.number("mass")
    diameter = row.number("diameter")
    height = row.number("height")
    if mass is None or diameter is None or height is None:
        return None
    return mass / equations.specimen_volume(diameter=diameter, height=height)


def _query_density(row: Row) -> None:
    """A specimen that has no fellow to differ from can still be denser than soil-lime is."""
    density = _density(row)
    if density is None or density <= DENSEST_LIKELY or _is_doubted(row, "mass", "diameter", "height"):
        return
    why = f"{row.label} has a moist density of {HUNDREDTH(density)} Mg/m³, which is unlikely for soil-lime."
    row.sheet.suspect(row.path, why, "Check its diameter, height and mass against the bench.")


def _odd_one(rows: list[Row], measure: Measure, misfit: Measure) -> tuple[Row, Decimal, Decimal] | None:
    """Give the row that is least like the rest, its value and theirs. Of a pair, it is that with the greater misfit."""
    values = {row: value for row in rows if (value := measure(row)) is not None}
    if len(values) < 2:
        return None
    middle = median(values.values())
    if len(values) == 2:
        odd = max(reversed(values), key=lambda row: misfit(row) or 0)
    else:
        odd = max(values, key=lambda row: abs(values[row] - middle))
    return odd, values[odd], median(value for row, value in values.items() if row is not odd)


def _density_misfit(row: Row) -> Decimal | None:
    density = _density(row)
    dry = row.sheet.number("target_dry_unit_weight")
    water = row.sheet.number("target_water_content")
    if density is None:
        return None
    if dry is None or water is None:
        return abs(density - USUAL_DENSITY)
    return abs(density - equations.moist_mass(dry=dry * DENSITY_OF_UNIT_WEIGHT, water_content=water))


def _query_molding(rows: list[Row]) -> None:
    """A specimen that was trimmed shorter is lighter too, so a reading is queried only if the density is odd also."""
    for name in ("diameter", "height", "mass"):
        found = _odd_one(rows, _reading(name), _density_misfit)
        if found is None:
            continue
        row, value, usual = found
        fellows = [other for other in rows if other is not row]
        apart = abs(value / usual - 1)
        density = _density(row)
        usual_density = _usual(fellows, _density)
        if density is None or usual_density is None:
            is_odd = apart > 2 * MOST_APART[name]
        else:
            density_apart = abs(density / usual_density - 1)
            explains_it = apart * POWER_IN_DENSITY[name] > density_apart / 2
            least = 2 * MOST_APART[name] if name == "diameter" else MOST_DENSITY_APART
            is_odd = explains_it and density_apart > least and apart > min(MOST_APART[name], MOST_DENSITY_APART)
        if is_odd:
            _query(row, name, usual, f"is {TENTH(100 * apart)} % from that of {_named(fellows)}")
            rows = fellows


def _named(fellows: list[Row]) -> str:
    return fellows[0].label if len(fellows) == 1 else "the other specimens"


def _water_names(prefix: str) -> list[str]:
    return [prefix + name for name in ("water_content", *TIN_NAMES)]


def _water(row: Row, prefix: str) -> Decimal | None:
    shown = row.cells.get(f"{prefix}water_content")
    return shown.number if shown else None


def _query_water_in_curing(row: Row, fellows: list[Row]) -> None:
    """The solids stay as they were, so the water content after curing follows from the change of mass."""
    before = _water(row, "")
    after = _water(row, "final_")
    gain = _change(row, "mass")
    if before is None or after is None or gain is None or _is_doubted(row, "mass", "cured_mass"):
        return
    unexplained = after - before - gain * (100 + before)
    if abs(unexplained) <= MOST_WATER_UNEXPLAINED:
        return
    usual = _usual(fellows, lambda fellow: _water(fellow, "")) or row.sheet.number("target_water_content")
    if usual is not None and abs(before - usual) > abs(unexplained) / 2:
        _query_tin(row, fellows, "", before + unexplained, "its masses and its water content after curing")
    else:
        _query_tin(row, fellows, "final_", after - unexplained, "its masses and its water content as molded")


def _query_tins(rows: list[Row], prefix: str) -> None:
    def misfit(row: Row) -> Decimal | None:
        water = _water(row, prefix)
        other = _water(row, "" if prefix else "final_") or row.sheet.number("target_water_content")
        if water is None or other is None:
            return None
        return abs(water - other)

    found = _odd_one(rows, lambda row: _water(row, prefix), misfit)
    if found is None:
        return
    row, water, usual = found
    # One that dried or soaked in curing has a water content of its own.
    is_explained = bool(prefix) and abs(_change(row, "mass") or NO_CHANGE) > LIKE_CHANGE
    if abs(water - usual) > MOST_WATER_APART and not is_explained:
        fellows = [other for other in rows if other is not row]
        _query_tin(row, fellows, prefix, usual, f"the readings of {_named(fellows)}")


def _query_tin(row: Row, fellows: list[Row], prefix: str, expected: Decimal, witness: str) -> None:
    when = "after curing" if prefix else "as molded"
    why = f"{row.label} has {_water(row, prefix)} % of water {when}, where {witness} suggest {TENTH(expected)} %."
    if row.given(f"{prefix}water_content"):
        row.sheet.suspect(row.field(f"{prefix}water_content"), why)
        return
    tin = {name: mass for name in TIN_NAMES if (mass := row.number(prefix + name)) is not None}
    typed = [name for name in reversed(tin) if row.field(prefix + name) not in row.sheet.supplied]
    keyed = [name for name in typed if row.was_keyed(prefix + name)]
    mends = {name: meant for name in keyed if (meant := _mend(tin, name, expected)) is not None}
    if not mends:
        row.sheet.suspect(row.field(f"{prefix}tare_and_dry"), why, "Check the tin's three masses against the bench.")
        return

    def comes_nearer(name: str) -> Decimal:
        usual = _usual(fellows, _reading(prefix + name))
        if usual is None:
            return Decimal(0)
        return abs(tin[name] - usual) - abs(mends[name] - usual)

    name = max(mends, key=comes_nearer)
    why += f" {mends[name]:f} g for {tin[name]:f} g would fit."
    row.sheet.suspect(row.field(prefix + name), why, "Check the tin's three masses against the bench.")


def _mend(tin: dict[str, Decimal], name: str, expected: Decimal) -> Decimal | None:
    """Give the mass, one slip from this one, with which the tin has the expected water content."""

    def misfit(meant: Decimal) -> Decimal | None:
        masses = tin | {name: meant}
        if masses["tare"] >= masses["tare_and_dry"]:
            return None
        apart = abs(water_content(**masses) - expected)
        return apart if apart <= FITS_WATER else None

    return likeliest_meant(tin[name], misfit)
