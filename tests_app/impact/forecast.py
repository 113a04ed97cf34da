"""What a record would come to if the cause of a review were put right. Nothing here is stored."""

import copy
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from core.models import Status, Worksheet
from core.worksheets.long_logs import fetch_log
from core.worksheets.retaking import current_revision, values_taken
from core.worksheets.source_kinds import links_filled_in
from core.worksheets.sources import Evaluation
from equipment.models import Calibration
from equipment.standing import approved_calibrations
from standards.calibrations.instrument_limits import requirement_of
from standards.declaration import EquipmentLink
from standards.sheet import Sheet
from standards.worksheet import open_sheet
from tests_app.impact.models import UNDECIDED, ImpactCase, ImpactReview, with_citing_reports
from tests_app.impact.outlook import Forecast as Forecast
from tests_app.impact.outlook import Outlook, shifts_between
from tests_app.impact.outlook import Shift as Shift
from tests_app.impact.printed_details import edited_details
from tests_app.models import LabTest
from tests_app.mold_masses import corrected_masses
from tests_app.result_links import is_of_another_sample
from tests_app.tins.tares import corrected_tares


def place_of(calibration: Calibration) -> tuple[object, ...]:
    """Give what orders an item's calibrations."""
    return (calibration.performed_on, calibration.begun_at)


def new_calibration(review: ImpactReview) -> Calibration | None:
    """The best knowledge of the item: what failed it, or what has taken the place of a calibration that is gone.

    One that failed its own check knows nothing. It is given only while no sound calibration has followed it.
    """
    if review.item is None:
        return None
    doubted = review.calibration
    stands = doubted is not None and doubted.status == Status.APPROVED
    if doubted and stands and doubted.verdict.is_sound:
        return doubted
    approved = [each for each in approved_calibrations([review.item])[review.item.pk] if each.verdict.is_sound]
    if doubted and stands:
        return next((each for each in approved if place_of(each) > place_of(doubted)), doubted)
    later = [
        each for each in approved if str(each.performed_on) >= str(doubted.performed_on if doubted else review.since)
    ]
    if doubted is None:
        return next(iter(later), None)
    same = [each for each in approved if each.number == doubted.number]
    return next(iter(same or later or approved[::-1]), None)


@dataclass
class _Trial:
    """One record, worked out again."""

    values: dict[str, str] = field(default_factory=dict)  # by path, what it would take in place of what it took
    remarks: list[str] = field(default_factory=list)
    unfit_because: list[str] = field(default_factory=list)
    is_known: bool = True  # false once some new value is not to be had
    would_be: Worksheet | None = None  # an unsaved copy, with the new answer


class Forecaster:
    """This works a review's records out again, each with what its own sources would then give it."""

    def __init__(self, review: ImpactReview, calibration: Calibration | None = None) -> None:
        self.review = review
        self.calibration = calibration or new_calibration(review)
        self._trials: dict[int, _Trial] = {}

    def as_json(self, case: ImpactCase) -> dict[str, Any] | None:
        outlook = self.outlook(case.record, case.used_the_item)
        return outlook.model_dump() if outlook else None

    def outlook(self, record: Worksheet, used_the_item: bool) -> Outlook | None:
        """A review of an item has none while the item has no calibration to compare with."""
        if (edit := self.review.edit) and self.review.cause == ImpactReview.Cause.EDITED:
            return Outlook(shifts=[], unfit_because=[], details=edited_details(record, edit.subject_type))
        if self.review.item and not self.calibration:
            return None
        trial = self._trial(record, used_the_item)
        shifts = shifts_between(record, trial.would_be) if trial.would_be else []
        outlook = Outlook(shifts=shifts, unfit_because=trial.unfit_because, remarks=trial.remarks)
        if not self.calibration:
            return outlook
        return Forecast(calibration=self.calibration.pk, calibration_label=self.calibration.label, **dict(outlook))

    def _trial(self, record: Worksheet, used_the_item: bool) -> _Trial:
        if record.pk in self._trials:
            return self._trials[record.pk]
        # Amendments can make two records rest on each other, so a trial is remembered before it is made.
        trial = self._trials[record.pk] = _Trial()
        if used_the_item:
            self._take_from_item(trial, record)
        elif self.review.edit:
            trial.values |= corrected_tares(record, self.review.edit)
        elif self.review.source:
            self._take_mold_masses(trial, record, self.review.source)
        for pinned in Worksheet.objects.filter(dependants__worksheet=record.pk).only("kind", "number", "status"):
            self._take_from_source(trial, record, pinned)
        if not trial.values and not used_the_item:
            return trial
        stored = record.as_stored()
        sheet = open_sheet(
            record.declaration, record.typed_in, record.readings, stored.supplied | trial.values, fetch_log
        )
        answer = sheet.work_out()
        if trial.is_known and trial.values:
            trial.would_be = copy.copy(record)
            trial.would_be.take(Evaluation(answer, stored.sources, []))
        if used_the_item:
            trial.unfit_because += self._unmet(record, sheet)
        return trial

    def _take_mold_masses(self, trial: _Trial, record: Worksheet, origin: Worksheet) -> None:
        masses = corrected_masses(record, origin.number)
        trial.values |= masses
        if not all(masses.values()):
            trial.is_known = False
            trial.remarks.append(f"It took its mold's mass from {origin}, which no longer gives one.")

    def _links_to_item(self, record: Worksheet) -> list[EquipmentLink]:
        item = self.review.item
        assert item is not None
        links = links_filled_in(record.declaration, record.readings, EquipmentLink)
        return [link for _, link, number in links if (link.kind, number) == (item.kind, item.number)]

    def _take_from_item(self, trial: _Trial, record: Worksheet) -> None:
        calibration = self.calibration
        assert calibration is not None
        if not calibration.verdict.is_sound:
            reason = calibration.verdict.reason
            trial.unfit_because.append(f"{calibration.label} gives no value to amend with, as {reason}")
            # A flask fails by hundredths of a millilitre, so its mean is still a guide to how far a result would move.
            if calibration.item.kind != "pycnometer":
                trial.is_known = False
                return
        wanted = [name for link in self._links_to_item(record) for name in link.supplies.values()]
        trial.values |= values_taken(record, calibration, calibration)
        if not any(name in calibration.reported for name in wanted):
            trial.is_known = False
            trial.remarks.append(f"{calibration.item} supplies no value from which to work out another result.")

    def _unmet(self, record: Worksheet, sheet: Sheet) -> list[str]:
        calibration = self.calibration
        assert calibration is not None
        if not calibration.verdict.is_sound and calibration.item.kind != "pycnometer":
            return []
        requirements = filter(None, (requirement_of(record.declaration, link) for link in self._links_to_item(record)))
        faults = (fault for requirement in requirements for fault in requirement.faults(calibration.measured, sheet))
        # Several rows may name one item.
        return list(dict.fromkeys(faults))

    def _take_from_source(self, trial: _Trial, record: Worksheet, pinned: Worksheet) -> None:
        cases = list(self.review.cases.filter(worksheet__number=pinned.number))
        if not cases and not (self.review.source and self.review.source.number == pinned.number):
            return
        source = current_revision(pinned)
        if source is None:
            trial.is_known = False
            trial.remarks.append(f"{pinned} has been withdrawn, so it gives no value.")
            return
        if is_of_another_sample(source, pinned):
            trial.is_known = False
            trial.remarks.append(f"{source} is of another sample, so it gives no value.")
            return
        for case in cases:
            if case.worksheet_id == source.pk and case.outcome in UNDECIDED:
                its_trial = self._trial(source.record, case.used_the_item)
                if its_trial.would_be is None:
                    trial.is_known = False
                    trial.remarks += [remark for remark in its_trial.remarks if remark not in trial.remarks]
                    return
                source = its_trial.would_be
        taken = values_taken(record, pinned, source)
        trial.values |= taken
        # What a sheet holds as its own reading, such as a molding target, shows in no result.
        before = values_taken(record, pinned, pinned)
        for path in sorted((taken.keys() & before.keys()) - record.as_stored().supplied.keys()):
            if taken[path] != before[path]:
                label = record.declaration.label_of(path)
                trial.remarks.append(f"{label} would be {taken[path]}, where {pinned} gave {before[path]}.")


def forecast(test: LabTest, review: ImpactReview, calibration: Calibration | None) -> Forecast | None:
    """Work out a test that used the review's item with this calibration of it."""
    found = Forecaster(review, calibration).outlook(test, used_the_item=True) if calibration else None
    return found if isinstance(found, Forecast) else None


def listed_cases(review: ImpactReview) -> QuerySet[ImpactCase]:
    """Give a review's cases with all that a list of them shows. A source comes before the work that rests on it."""
    related = ("worksheet__calibration__item", "test__sample", "test__project__client", "through", "closed_by")
    cases = review.cases.select_related(*related)
    return cases.prefetch_related("worksheet__reports", with_citing_reports(), "worksheet__amendments").order_by("id")


def with_forecasts(review: ImpactReview, cases: list[ImpactCase]) -> list[ImpactCase]:
    """An open case is forecast afresh, and a closed one shows what its supervisor saw."""
    forecaster = Forecaster(review)
    for case in cases:
        if case.outcome == ImpactCase.Outcome.OPEN:
            case.forecast = forecaster.as_json(case)
        else:
            case.forecast = case.forecast_as_kept
    return cases


def cases_with_forecasts(review: ImpactReview) -> list[ImpactCase]:
    """Give the cases of the review's tests, in the order of their dates."""
    return with_forecasts(review, list(listed_cases(review).exclude(test=None).order_by("test__performed_on", "id")))
