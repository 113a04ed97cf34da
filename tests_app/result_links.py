"""Results that one test takes from another. A link names a revision, so it never changes by itself."""

import re
from typing import TYPE_CHECKING

from django.db.models import OuterRef, QuerySet, Subquery

from core.models import Status
from core.models.worksheet import SIGNED
from core.sources import Source
from standards.declaration import ResultLink
from standards.parsing import quoted
from standards.shape import beside, flatten, is_blank, places
from tests_app.impact.models import UNDECIDED, ImpactCase

if TYPE_CHECKING:
    from tests_app.models import LabTest

MOST_OFFERED = 200


def _candidates(test: "LabTest", link: ResultLink) -> QuerySet["LabTest"]:
    related = {"project": test.project_id} if link.whole_project else {"sample": test.sample_id}
    needed = ("number", "revision", "method", "status", "headline", "readings", "answer", "sample")
    return type(test).objects.filter(method__in=list(link.offers), **related).only(*needed).order_by("-pk")


def _with_review(tests: QuerySet["LabTest"]) -> QuerySet["LabTest"]:
    cases = ImpactCase.objects.filter(test=OuterRef("pk"), outcome__in=UNDECIDED)
    return tests.annotate(in_review=Subquery(cases.values("review__number")[:1]))


def _taken(test: "LabTest", link: ResultLink, other: "LabTest") -> dict[str, str]:
    """Values as the other test reports them."""
    values = dict(flatten(other.readings)) | other.answer["read_as"]
    values |= {name: result["value"] for name, result in other.answer["results"].items()}
    values |= {f"{name}.unit": result["unit"] for name, result in other.answer["results"].items()}
    values |= flatten(other.answer["measured"], "measured")
    taken = link.offers[other.method](values, dict(flatten(test.readings)))
    return {name: value for name, value in taken.items() if value}


def on_offer(test: "LabTest", link: ResultLink) -> list[tuple[str, str]]:
    """Label and description of each approved test that has something to give, newest first."""
    approved = _candidates(test, link).filter(status=Status.APPROVED)
    approved = _with_review(approved).select_related("sample") if link.whole_project else approved
    return [(other.label, _described(other, link)) for other in approved[:MOST_OFFERED] if _taken(test, link, other)]


def _described(other: "LabTest", link: ResultLink) -> str:
    soil = [other.sample.description, other.declaration.name] if link.whole_project and other.sample else []
    doubt = ["▲ Under impact review"] if getattr(other, "in_review", None) else []
    return " · ".join([other.label, *doubt, *soil, other.headline])


def _labelled(test: "LabTest", link: ResultLink, label: str) -> "LabTest | None":
    named = re.fullmatch(r"(\S+)(?: rev ([0-9]{1,3}))?", label)
    signed = _with_review(_candidates(test, link)).filter(status__in=SIGNED)
    return signed.filter(number=named[1], revision=int(named[2] or 1)).first() if named else None


def results_named_in(test: "LabTest") -> list[Source]:
    sources, seen = [], dict[tuple[str, str], "LabTest | None"]()
    for path, link, label in places(test.declaration, test.readings):
        if not isinstance(link, ResultLink) or is_blank(label):
            continue
        source = Source(field=path, role=test.declaration.label_of(path), number=label.strip())
        sources.append(source)
        if (key := (link.name, source.number)) not in seen:
            seen[key] = _labelled(test, link, source.number)
        other = seen[key]
        if not other or not (taken := _taken(test, link, other)):
            scope = "project" if link.whole_project else "sample"
            source.state, source.summary = (
                "bad",
                f"This {scope} has no approved test {quoted(source.number)} to take it from",
            )
            continue
        source.record, source.record_label = other.pk, other.label
        source.supplied = {beside(path, name): value for name, value in taken.items()}
        source.summary = f"{other.declaration.name}, {other.declaration.standard}"
        if other.status != Status.APPROVED:
            source.state, source.summary = "bad", f"{other} has been {other.status}"
        elif review := getattr(other, "in_review", None):
            source.state, source.summary = "warning", f"{other} is under impact review {review}"
    return sources
