"""The review that opens when a tin's mass in the register is found to have been wrong."""

from core.models import Event, Status, Worksheet
from core.models.worksheet import SIGNED
from standards.tin_places import tin_key
from tests_app.impact.cases import add_cases, open_review
from tests_app.impact.models import ImpactReview
from tests_app.models import LabTest
from tests_app.tins.tares import corrected_tares


def consider_tare(event: Event) -> None:
    """A test whose tare was typed did not rest on the register."""
    named_it = LabTest.objects.filter(tins_held__contains=f" {tin_key(event.subject_label)} ", status__in=SIGNED)
    took_it = [test for test in named_it.only("status", "sources").order_by("pk") if corrected_tares(test, event)]
    standing = [test.pk for test in took_it if test.status == Status.APPROVED]
    behind = [test.pk for test in took_it if test.status != Status.APPROVED]
    if standing or Worksheet.objects.filter(pins__source__in=behind, status=Status.APPROVED).exists():
        review = open_review(event.actor, note=event.reason, edit=event, cause=ImpactReview.Cause.CORRECTED)
        add_cases(event.actor, review, dict.fromkeys(standing), behind)
