"""What a technician may decide about a load record: rows to leave out, and the row of contact.

Each needs a reason, which the report prints. The record itself is never changed.
"""

from standards.lime.loading import Curve, Edits
from standards.logs import places_named, rows_in_words
from standards.sheet import Row


def edits_of(row: Row) -> Edits:
    left_out: frozenset[int] = frozenset()
    if row.given("rows_left_out"):
        row.needed_for_result("rows_left_out_reason")
        try:
            left_out = places_named(row.text("rows_left_out"))
        except ValueError:
            row.impossible("rows_left_out", "give the numbers of rows, such as 5, 12-14.")
    if row.given("zero_row"):
        row.needed_for_result("zero_row_reason")
    number = row.number("zero_row")
    if number is None:
        return Edits(left_out)
    return Edits(left_out, int(number) - 1)


def state_edits(row: Row, edits: Edits, curve: Curve) -> None:
    """Put each decision on the report, or refuse one that the record does not bear out."""
    if edits.left_out and max(edits.left_out) >= curve.stored_rows:
        row.impossible("rows_left_out", f"the record ends at row {curve.stored_rows}.")
    elif edits.left_out and curve.first is None and not curve.faults:
        row.impossible("rows_left_out", "this leaves no row. Leave the specimen out instead.")
    elif edits.left_out:
        reason = row.text("rows_left_out_reason")
        row.sheet.remark("Rows left out", f"{row.label}, {rows_in_words(edits.left_out)} of its loading: {reason}")
    if edits.zero is None or curve.faults:
        return
    if curve.zero is None or curve.zero.place != edits.zero:
        row.impossible("zero_row", "choose a row of the record that is not left out, and comes before the peak.")
        return
    where = f"{row.label}, strain counts from row {edits.zero + 1} of its loading"
    row.sheet.remark("Zero chosen", f"{where}: {row.text('zero_row_reason')}")
