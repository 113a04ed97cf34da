"""What a test would come to with an item's new value. Nothing here is stored."""

from pydantic import BaseModel

from core.models import Status
from core.worksheets.long_logs import fetch_log
from equipment.gate import values_for
from equipment.models import Calibration
from equipment.standing import approved_calibrations
from standards.answer import Value
from standards.calibrations.instrument_limits import requirement_of
from standards.declaration import EquipmentLink
from standards.shape import places
from standards.worksheet import open_sheet
from tests_app.impact.models import ImpactCase, ImpactReview
from tests_app.models import LabTest


class Shift(BaseModel):
    name: str
    label: str
    reported: Value
    would_be: Value | None


class Forecast(BaseModel):
    calibration: int
    calibration_label: str
    # Empty for an item that supplies no value, such as a rammer.
    shifts: list[Shift]
    unfit_because: list[str]


def place_of(calibration: Calibration) -> tuple[object, ...]:
    """Give what orders an item's calibrations."""
    return (calibration.performed_on, calibration.begun_at)


def new_calibration(review: ImpactReview) -> Calibration | None:
    """The best knowledge of the item: what failed it, or what has taken the place of a calibration that is gone.

    One that failed its own check knows nothing. It is given only while no sound calibration has followed it.
    """
    doubted = review.calibration
    stands = doubted is not None and doubted.status == Status.APPROVED
    if doubted and stands and doubted.verdict.is_sound:
        return doubted
    approved = [each for each in approved_calibrations([review.item])[review.item_id] if each.verdict.is_sound]
    if doubted and stands:
        return next((each for each in approved if place_of(each) > place_of(doubted)), doubted)
    later = [
        each for each in approved if str(each.performed_on) >= str(doubted.performed_on if doubted else review.since)
    ]
    if doubted is None:
        return next(iter(later), None)
    same = [each for each in approved if each.number == doubted.number]
    return next(iter(same or later or approved[::-1]), None)


def forecast(test: LabTest, review: ImpactReview, calibration: Calibration | None) -> Forecast | None:
    if calibration is None:
        return None
    unsound = []
    if not calibration.verdict.is_sound:
        unsound.append(f"{calibration.label} gives no value to amend with, as {calibration.verdict.reason}")
    # A flask fails by hundredths of a millilitre, so its mean is still a guide to how far a result would move.
    if unsound and review.item.kind != "pycnometer":
        return Forecast(
            calibration=calibration.pk, calibration_label=calibration.label, shifts=[], unfit_because=unsound
        )
    method = test.declaration
    stored = test.as_stored()
    links = [
        (path, link)
        for path, link, number in places(method, test.readings)
        if isinstance(link, EquipmentLink) and link.kind == review.item.kind and number.strip() == review.item.number
    ]
    new = {
        name: value for path, link in links for name, value in values_for(review.item, calibration, link, path).items()
    }
    sheet = open_sheet(method, test.typed_in, test.readings, stored.supplied | new, fetch_log)
    results = sheet.work_out().results
    has_value = any(wanted in calibration.reported for _, link in links for wanted in link.supplies.values())
    requirements = filter(None, (requirement_of(method, link) for _, link in links))
    unmet = [fault for requirement in requirements for fault in requirement.faults(calibration.measured, sheet)]
    return Forecast(
        calibration=calibration.pk,
        calibration_label=calibration.label,
        shifts=[
            Shift(name=name, label=output.label, reported=stored.answer.results[name], would_be=results.get(name))
            for name, output in method.outputs.items()
            if has_value and output.key and name in stored.answer.results
        ],
        unfit_because=[*unsound, *unmet],
    )


def cases_with_forecasts(review: ImpactReview) -> list[ImpactCase]:
    """An open case is forecast afresh, and a closed one shows what its supervisor saw."""
    calibration = new_calibration(review)
    related = review.cases.select_related("test__sample", "test__project", "closed_by")
    cases = list(related.prefetch_related("test__reports", "test__amendments").order_by("test__performed_on", "id"))
    for case in cases:
        if case.outcome == ImpactCase.Outcome.OPEN:
            expected = forecast(case.test, review, calibration)
            case.forecast = expected and expected.model_dump()
    return cases
