"""Likely slips on a D854 sheet. Every limit here is our own."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from statistics import mean, median

from standards.gravity import equations, flask, likely
from standards.replicates import Fit, Numbers, Slip, closeness, numbers_in, odd_ones, point_at, slips_in
from standards.rounding import HUNDREDTH, THOUSANDTH
from standards.sheet import Row, Sheet

READINGS = ("pycnometer_mass", "pycnometer_volume", "pycnometer_water_soil", "temperature", "tare", "tare_and_dry")
DRY_FLASK = ("pycnometer_check_mass", "pycnometer_mass")
BEYOND_SCATTER = Decimal("1.25")  # times the range of Table 3, from which a slip is likelier than scatter
TEMPERATURES_APART = Decimal(3)  # °C, between flasks that stood in one container
BEYOND_DRIFT = Decimal("0.5")  # g, which is more than a flask gains or loses

Trials = Mapping[Row, Decimal]


def doubt_trials(sheet: Sheet, trials: Trials, allowed: Decimal) -> None:
    """`trials` has the specific gravity of each one that is complete, and `allowed` is the range of Table 3."""
    limit = BEYOND_SCATTER * allowed
    if len(trials) == 1:
        _doubt_lone_trial(sheet, *next(iter(trials.items())))
    elif trials and (odd := odd_ones(trials, limit)):
        _doubt_odd_trials(sheet, trials, odd, limit)
    elif trials:
        _doubt_temperatures(sheet, trials)
        _doubt_all(sheet, mean(trials.values()))


def _soil(sheet: Sheet) -> likely.Likely:
    return likely.soil_on(sheet, is_tropical=sheet.flag("tropical"))


def _gravity(row: Row, numbers: Numbers) -> Decimal | None:
    """Work a trial out from other numbers than its own. The day's weighing vouches for the calibrated mass."""
    water = flask.water_if_liquid(numbers["temperature"])
    today = row.number("pycnometer_check_mass")
    is_mass_changed = numbers["pycnometer_mass"] != row.number("pycnometer_mass")
    if water is None or (is_mass_changed and today and abs(numbers["pycnometer_mass"] - today) > flask.MOST_DRIFT):
        return None
    with_water = equations.flask_and_water(
        flask_mass=numbers["pycnometer_mass"], flask_volume=numbers["pycnometer_volume"], water_density=water.density
    )
    solids = numbers["tare_and_dry"] - numbers["tare"]
    return flask.gravity_if_any(solids, with_water, numbers["pycnometer_water_soil"], water)


def _slips_in_trial(row: Row, fit: Fit, fellows: Sequence[Row] = ()) -> list[Slip]:
    """A slip in the calibrated mass also explains why the day's weighing is off it, so it is preferred."""
    slips = slips_in(row, READINGS, fit, fellows)
    if _drift(row) > flask.MOST_DRIFT:
        return [slip for slip in slips if slip.field == row.field("pycnometer_mass")] or slips
    return slips


def _drift(row: Row) -> Decimal:
    masses = numbers_in(row, DRY_FLASK).values()
    return max(masses, default=Decimal(0)) - min(masses, default=Decimal(0))


def _slips_to_likely(row: Row) -> list[Slip]:
    soil = _soil(row.sheet)
    return _slips_in_trial(row, lambda numbers: soil.fit(_gravity(row, numbers)))


def _doubt_lone_trial(sheet: Sheet, row: Row, gravity: Decimal) -> None:
    if not _soil(sheet).holds(gravity):
        why = f"{row.label} gives {HUNDREDTH(gravity)}, which is unlikely for this soil."
        point_at(sheet, _slips_to_likely(row), why, row.path, likely.ODD_SOILS)


def _doubt_all(sheet: Sheet, gravity: Decimal) -> None:
    if not _soil(sheet).widened(likely.VOUCHED_GRAVITY).holds(gravity):
        why = f"The trials agree on {HUNDREDTH(gravity)}, which is unlikely for this soil."
        sheet.suspect("trials", why, f"Check the flasks' calibration and the deairing. {likely.ODD_SOILS}")


def _doubt_odd_trials(sheet: Sheet, trials: Trials, odd: list[Row], limit: Decimal) -> None:
    unlikely = [row for row, gravity in trials.items() if not _soil(sheet).holds(gravity)]
    if len(odd) == len(trials) and 0 < len(unlikely) < len(trials):
        odd = unlikely
    if len(odd) == len(trials):
        slips = [slip for row in odd for slip in _slips(row, trials, limit)]
        why = f"The trials give from {THOUSANDTH(min(trials.values()))} to {THOUSANDTH(max(trials.values()))}."
        point_at(sheet, slips, why, "trials")
        return
    sound = {row: gravity for row, gravity in trials.items() if row not in odd}
    for row in odd:
        why = f"{row.label} gives {THOUSANDTH(trials[row])}, and the rest {THOUSANDTH(median(sound.values()))}."
        point_at(sheet, _slips(row, sound, limit), why, row.path)


def _slips(row: Row, trials: Trials, limit: Decimal) -> list[Slip]:
    others = [gravity for other, gravity in trials.items() if other is not row]
    expected = median(others)
    if max(abs(other - expected) for other in others) > limit:
        return []
    # Of two trials, the one that is more like soil is the likelier to be right.
    trust = _soil(row.sheet).fit(expected) or 1

    def fit(numbers: Numbers) -> float:
        gravity = _gravity(row, numbers)
        return 0 if gravity is None else trust * closeness(gravity - expected, limit)

    return _slips_in_trial(row, fit, fellows=list(trials))


def _doubt_temperatures(sheet: Sheet, trials: Trials) -> None:
    """A temperature unlike its fellows is doubted only if one like them would make the trials agree better."""
    temperatures = {row: numbers_in(row, READINGS)["temperature"] for row in trials}
    odd = odd_ones(temperatures, TEMPERATURES_APART)
    slips = [slip for row in odd for slip in _temperature_slips(row, trials, temperatures)]
    if slips:
        why = f"The trials were at {min(temperatures.values()):f} to {max(temperatures.values()):f} °C."
        point_at(sheet, slips, f"{why} Flasks that stood together are closer.", "trials")


def _temperature_slips(row: Row, trials: Trials, temperatures: Mapping[Row, Decimal]) -> list[Slip]:
    others = [other for other in trials if other is not row]
    usual = median(temperatures[other] for other in others)
    expected = median(trials[other] for other in others)

    def fit(changed: Numbers) -> float:
        gravity = _gravity(row, {**numbers_in(row, READINGS), **changed})
        if gravity is None or 2 * abs(gravity - expected) >= abs(trials[row] - expected):
            return 0
        return closeness(changed["temperature"] - usual, TEMPERATURES_APART)

    return slips_in(row, ("temperature",), fit)


def doubt_dry_flask(row: Row, is_vouched_for: bool) -> None:
    """Call this after `doubt_trials`. Another trial that agrees with this one vouches for its calibrated mass."""
    is_doubted = any(finding.field == row.field("pycnometer_mass") for finding in row.sheet.answer.suspects)
    if is_doubted or _drift(row) <= BEYOND_DRIFT:
        return
    today, calibrated = DRY_FLASK
    slips = slips_in(row, DRY_FLASK, lambda masses: closeness(masses[today] - masses[calibrated], flask.MOST_DRIFT))
    if is_vouched_for:
        slips = [slip for slip in slips if slip.field == row.field(today)]
    why = f"{row.label}: the dry flask is {_drift(row):f} g off its calibrated mass, which is more than a flask drifts."
    point_at(row.sheet, slips, why, row.field(today), "It may be another flask than the one named.")


def doubt_gravel(sheet: Sheet, trials: Trials) -> None:
    """Judge the gravel's value by stone, and by the fines unless those are in doubt themselves."""
    name = "coarse_specific_gravity"
    gravel = sheet.number(name)
    if gravel is None:
        return
    fines = None
    if trials and not sheet.answer.suspects:
        fines = mean(trials.values())
    likely.doubt_share_passing(sheet)
    is_unlike = fines is not None and likely.is_unlike_fines(sheet, gravel, fines)
    is_like = fines is not None and abs(gravel - fines) <= likely.GRAVEL_FROM_FINES

    def fit(numbers: Numbers) -> float:
        if fines is not None and likely.is_unlike_fines(sheet, numbers[name], fines):
            return 0
        return likely.STONE.fit(numbers[name])

    if not likely.STONE.holds(gravel) and not is_like:
        why = f"An apparent specific gravity of {gravel:f} is unlikely for stone."
        point_at(sheet, slips_in(sheet, (name,), fit), why, name, likely.ODD_STONES)
    elif fines is not None and is_unlike:
        why = f"The gravel's {gravel:f} is unlike the {HUNDREDTH(fines)} of its fines."
        slips = slips_in(sheet, (name,), fit)
        if len(trials) == 1 and likely.STONE.fit(gravel) > _soil(sheet).fit(fines):
            slips = _slips_to_likely(next(iter(trials)))
        point_at(sheet, slips, why, name, likely.ODD_GRAVEL)
