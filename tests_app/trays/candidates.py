"""The samples that can go on a tray, and what a typed or scanned label names."""

import re

from django.db.models import Exists, OuterRef, QuerySet

from core.models import Status
from core.models.worksheet import LIVE
from core.records.refusals import Refused
from core.search import search
from samples.models import Holding, Sample
from standards.control_characters import on_one_line
from standards.parsing import quoted
from tests_app.models import LabTest
from tests_app.trays.lines import is_unused
from tests_app.trays.shared_setup import METHOD

MOST_OFFERED = 50


def unused_drafts() -> QuerySet[LabTest]:
    """Narrow the tests down to those that may be blank. `is_unused` has the last word."""
    return LabTest.objects.filter(method=METHOD.id, status=Status.DRAFT, replaces=None, tins_held="", tins_in_oven="")


def ordered_samples(words: str = "") -> list[Sample]:
    """List the samples whose water content was ordered, and is neither begun nor on a tray. The oldest is first."""
    drafts = unused_drafts().filter(tray_line=None, sample__status=Holding.HELD).select_related("sample__project")
    if words:
        drafts = search(drafts, words, ())
    samples = (test.sample for test in drafts.order_by("pk")[: 4 * MOST_OFFERED] if test.sample and is_unused(test))
    return list(dict.fromkeys(samples))[:MOST_OFFERED]


def other_samples(words: str = "") -> list[Sample]:
    """List the latest samples in the lab that have no water content, in the order of their numbers."""
    tested = LabTest.objects.filter(sample=OuterRef("pk"), method=METHOD.id, status__in=LIVE)
    samples = Sample.objects.filter(~Exists(tested), status=Holding.HELD, subsamples=None).select_related("project")
    if words:
        samples = search(samples, words, ())
    return list(samples.order_by("-pk")[:MOST_OFFERED])[::-1]


def labelled(label: str) -> Sample | LabTest:
    """Find a sample by its number, its label's address or its client's reference, or a draft by its number."""
    text = on_one_line(label).strip()
    if scanned := re.search(r"/scan/([\w-]+)/?$", text, re.IGNORECASE):
        text = scanned[1]
    if not text:
        raise Refused.at("labels", "Type a sample's number, or scan its label.")
    if sample := Sample.objects.filter(number=text.upper()).first():
        return sample
    if test := LabTest.objects.filter(number=text.upper()).order_by("pk").last():
        return test
    referred = list(Sample.objects.filter(client_reference__iexact=text, status=Holding.HELD)[:2])
    if len(referred) == 1:
        return referred[0]
    if referred:
        raise Refused.at("labels", f"Several samples have the reference {quoted(text)}. Give the sample's number.")
    raise Refused.at("labels", f"No sample has the number {quoted(text)}.")
