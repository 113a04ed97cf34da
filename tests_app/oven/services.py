"""Recording the dry mass of one tin."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from core.models import User
from core.records.editing import current
from core.records.refusals import Refused, WrongState
from core.records.transactions import writing
from core.worksheets import guards
from core.worksheets.box_edits import Seen, with_boxes
from core.worksheets.services import save_readings
from standards.shape import Readings
from standards.tin_places import tin_key
from tests_app.models import LabTest
from tests_app.oven.tins import OvenTin, tins_of


class WhichTin(NamedTuple):
    """A tin as it was listed. Its number and wet mass show whether that place on the sheet still holds it."""

    field: str
    tin: str | None = None
    wet: str | None = None

    def matches(self, found: OvenTin) -> bool:
        """Someone may have corrected the number or the wet mass since. If both differ, it is another tin."""
        if found.place.path != self.field:
            return False
        if self.tin is None and self.wet is None:
            return True
        if self.tin and tin_key(self.tin) == found.place.key:
            return True
        return self.wet == found.wet or (self.wet is None and not self.tin and not found.place.key)


def tin_on(test: LabTest, which: WhichTin) -> OvenTin:
    for tin in tins_of(test):
        if which.matches(tin):
            return tin
    raise WrongState(f"{test} no longer has that tin in that row. Look at its sheet.")


def dry_readings(actor: User, test: LabTest, which: WhichTin, typed: Mapping[str, str], seen: Seen) -> Readings:
    """Give a draft's readings with the tin's `dry` or `earlier_dry` changed."""
    guards.may_edit(actor, test)
    paths = tin_on(test, which).paths
    if not typed.keys() <= paths.keys():
        raise Refused.at("values", f"This tin takes only: {', '.join(paths)}.")
    return with_boxes(test, paths, typed, seen)


@writing()
def record_dry_mass(actor: User, test: LabTest, which: WhichTin, typed: Mapping[str, str], seen: Seen) -> OvenTin:
    """Change only these weighings of the draft, whatever else has been typed on it meanwhile."""
    test = current(test, None)
    saved = save_readings(actor, test, test.version, dry_readings(actor, test, which, typed, seen))
    return replace(tin_on(saved, which), was_just_weighed=True)
