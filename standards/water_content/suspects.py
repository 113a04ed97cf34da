"""Likely slips among the tins of one soil. Every limit here is our own."""

from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from statistics import median, median_low

from standards.replicates import Numbers, Slip, closeness, odd_ones, point_at, slips_in
from standards.rounding import TENTH, within
from standards.sheet import Row, Sheet
from standards.water_content import equations
from standards.water_content.tins import TIN_NAMES

APART_POINTS = Decimal("0.5")  # % of water by which tins may differ, with the share below on top
APART_SHARE = Decimal("0.1")  # of their water content
DRIEST = Decimal("0.1")  # %
WETTEST_FINE = Decimal(120)  # %, which only peat and the softest clays pass
WETTEST_GRAVELLY = Decimal(60)  # %
GRAVELLY = ("9.5mm", "19mm", "37.5mm")
USUAL = Decimal(20)  # %, which a slip is sought near when there is no other tin


def content_of(masses: Numbers) -> Decimal | None:
    """Give the water content in % of a tin's three masses, or None if no tin could have them."""
    if not masses["tare"] < masses["tare_and_dry"] <= masses["tare_and_wet"]:
        return None
    return equations.water_content(*(masses[name] for name in TIN_NAMES))


def doubt_tins(sheet: Sheet, contents: Mapping[Row, Decimal]) -> None:
    """`contents` has the water content in % of each tin that is complete. Tins that agree vouch for each other."""
    if len(contents) == 1:
        _doubt_lone_tin(sheet, *next(iter(contents.items())))
    elif contents:
        _compare(sheet, contents)


def _allowed(content: Decimal) -> Decimal:
    return APART_POINTS + APART_SHARE * content


def _is_likely(sheet: Sheet, content: Decimal) -> bool:
    if sheet.text("largest_particle") in GRAVELLY:
        return within(content, DRIEST, WETTEST_GRAVELLY)
    return within(content, DRIEST, WETTEST_FINE)


def _doubt_lone_tin(sheet: Sheet, row: Row, content: Decimal) -> None:
    if _is_likely(sheet, content):
        return

    def fit(masses: Numbers) -> float:
        mended = content_of(masses)
        if mended is None or not _is_likely(sheet, mended):
            return 0
        return float(min(mended / USUAL, USUAL / mended))

    why = f"{row.label} gives {TENTH(content)} %, which is unlikely for soil."
    unless = "Peat and very soft clay can be as wet."
    if content < DRIEST:
        unless = "Soil that was dried already can be as dry."
    point_at(sheet, slips_in(row, TIN_NAMES, fit), why, row.path, unless)


def _compare(sheet: Sheet, contents: Mapping[Row, Decimal]) -> None:
    odd = odd_ones(contents, _allowed(median_low(contents.values())))
    if len(odd) == len(contents):
        slips = [slip for row in odd for slip in _slips(row, contents)]
        why = f"The specimens give from {TENTH(min(contents.values()))} to {TENTH(max(contents.values()))} %."
        unlikely = [row for row in odd if not _is_likely(sheet, contents[row])]
        otherwise = "specimens"
        if len(unlikely) == 1:
            otherwise = unlikely[0].path
        point_at(sheet, slips, f"{why} One soil's tins agree better.", otherwise)
        return
    sound = {row: content for row, content in contents.items() if row not in odd}
    for row in odd:
        why = f"{row.label} gives {TENTH(contents[row])} %, and the others about {TENTH(median(sound.values()))} %."
        point_at(sheet, _slips(row, sound), why, row.path)


def _slips(row: Row, contents: Mapping[Row, Decimal]) -> list[Slip]:
    others = [content for other, content in contents.items() if other is not row]
    middle = median(others)
    if max(abs(other - middle) for other in others) > _allowed(middle):
        return []
    return slips_in(row, TIN_NAMES, partial(_fit_beside, middle), fellows=list(contents))


def _fit_beside(expected: Decimal, masses: Numbers) -> float:
    content = content_of(masses)
    if content is None:
        return 0
    # A wet soil's limit is wide, so more slips fall within it by chance, and each says less.
    return closeness(content - expected, _allowed(expected)) / float(_allowed(expected))
