"""The mold in which a point was compacted: the sheet's, unless the point names another."""

from standards.sheet import Row

OWN_MOLD = ("mold", "mold_mass", "mold_volume")


def has_own_mold(row: Row) -> bool:
    return row.given(*OWN_MOLD)


def mold_of(row: Row) -> Row:
    """Give the row or the sheet, whichever holds the mold's readings. A mass and a volume never come one from each."""
    if has_own_mold(row):
        return row
    return row.sheet


def ask_for_own_mold(row: Row) -> None:
    """A point that gives anything of another mold must give all of it."""
    if has_own_mold(row):
        row.needed_for_result("mold_mass")
        row.needed_for_result("mold_volume")
        row.needed_to_submit("mold")
