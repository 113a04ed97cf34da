from collections.abc import Sequence
from typing import NamedTuple

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from core.accounts.permissions import REVIEW
from core.audit.history import history_of
from core.records.editing import current
from core.records.refusals import Refused
from core.records.transactions import writing
from core.web.converters import LARGEST_ID
from core.web.forms import form_of, reason_field, version_field
from core.web.lists import list_page
from core.web.pages import actor, bound, form_page
from tests_app.columns import IMPACT_REVIEWS
from tests_app.impact import services
from tests_app.impact.filters import ImpactReviewFilter
from tests_app.impact.forecast import listed_cases, new_calibration, with_forecasts
from tests_app.impact.models import ImpactCase, ImpactReview, counted_reviews

CASES_ON_A_PAGE = 50
OPEN = ImpactCase.Outcome.OPEN


class Wording(NamedTuple):
    title: str
    reason: str
    intro: str
    done: str


WORDINGS = {
    "unaffected": Wording(
        title="Close as unaffected",
        reason="Why they are unaffected",
        intro="Their reports stand as they were issued. Work that is in doubt only through them is cleared too.",
        done="They are closed as unaffected.",
    ),
    "amend": Wording(
        title="Amend",
        reason="Reason, which the new reports print",
        intro="Each gets a draft, worked out with what stands now. It stays under review until that is signed.",
        done="Their drafts are ready to be checked and submitted.",
    ),
    "withdraw": Wording(
        title="Withdraw",
        reason="Why they are withdrawn",
        intro="Their reports are withdrawn with them, and the public check says so.",
        done="They are withdrawn.",
    ),
}


def reviews(request: HttpRequest) -> HttpResponseBase:
    filterset = ImpactReviewFilter(request.GET, counted_reviews().order_by("-id"))
    return list_page(request, "tests/impact_reviews.html", filterset, IMPACT_REVIEWS)


def review_page(request: HttpRequest, pk: int) -> HttpResponse:
    review = get_object_or_404(ImpactReview, pk=pk)
    page = Paginator(listed_cases(review), CASES_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "review": review,
        "new": new_calibration(review),
        "findings": review.calibration.as_stored().answer.deviations if review.calibration else [],
        "page": page,
        "cases": with_forecasts(review, list(page)),
        "open_count": review.cases.filter(outcome=OPEN).count(),
        # Version 0.1.0 listed these, and gave them no cases.
        "unlisted": review.calibrations_in_doubt.exclude(number__in=review.cases.values("worksheet__number")),
        "history": history_of(review.noun, [pk]),
    }
    return render(request, "tests/impact_review.html", context)


def _ticks(cases: Sequence[tuple[int, str]], label: str) -> forms.Field:
    return forms.TypedMultipleChoiceField(label=label, choices=cases, coerce=int, widget=forms.CheckboxSelectMultiple)


def decide(request: HttpRequest, pk: int) -> HttpResponse:
    """The address names the decision, and either the cases that were ticked or `all`."""
    REVIEW.require(actor(request))
    review = get_object_or_404(ImpactReview, pk=pk)
    decision = request.GET.get("decision", "")
    cases = review.cases.filter(outcome=OPEN).order_by("pk")
    is_all = "all" in request.GET
    if not is_all:
        ticked = [text for text in request.GET.getlist("case") if text.isdecimal() and len(text) < 18]
        cases = cases.filter(pk__in=ticked)
    if decision not in WORDINGS or not cases.exists():
        raise Refused("Tick one or more open cases, and then choose what to do with them.")
    wording = WORDINGS[decision]
    fields: dict[str, forms.Field] = {"reason": reason_field(wording.reason), "version": version_field()}
    if not is_all:
        named = [(case.pk, case.worksheet.label) for case in cases.select_related("worksheet")]
        fields = {"chosen": _ticks(named, "Records"), **fields}
    ids = list(cases.values_list("pk", flat=True))

    def act(reason: str, version: int, chosen: Sequence[int] = ids) -> ImpactReview:
        with writing():
            # "All" means those that were seen, and not any that have joined since.
            current(review, version if is_all else None)
            services.decide(actor(request), decision, chosen, reason)
        return review

    return form_page(
        request,
        bound(request, form_of(fields), {"chosen": ids, "version": review.version}),
        act,
        title=f"{wording.title}: all {len(ids):,} open in {review}" if is_all else wording.title,
        button=wording.title,
        intro=wording.intro,
        done=wording.done,
        back=review.get_absolute_url(),
    )


def unaffected(request: HttpRequest, pk: int) -> HttpResponse:
    """Only the record that the address names is offered, or every open one if it names none."""
    REVIEW.require(actor(request))
    review = get_object_or_404(ImpactReview, pk=pk)
    named = request.GET.getlist("test")
    cases = review.cases.filter(outcome=OPEN).select_related("worksheet").order_by("worksheet__number")
    offered = [(case.worksheet_id, case.worksheet.label) for case in cases]
    if request.method != "POST" and named:
        offered = [(record, label) for record, label in offered if str(record) in named]
    wording = WORDINGS["unaffected"]
    form_class = form_of({"tests": _ticks(offered, "Records"), "reason": reason_field(wording.reason)})
    return form_page(
        request,
        bound(request, form_class, {"tests": named}),
        lambda tests, reason: services.close_as_unaffected(actor(request), review, tests, reason),
        title=wording.title,
        button=wording.title,
        intro=wording.intro,
        back=review.get_absolute_url(),
    )


class AmendForm(forms.Form):
    test = forms.IntegerField(widget=forms.HiddenInput, min_value=1, max_value=LARGEST_ID)
    reason = reason_field(help_text="Printed on the new report")


def amend(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    review = get_object_or_404(ImpactReview, pk=pk)
    return form_page(
        request,
        bound(request, AmendForm, {"test": request.GET.get("test")}),
        lambda test, reason: services.amend_for_impact(actor(request), review, test, reason),
        title="Amend the test",
        button="Amend",
        intro="A signed test gets a new revision, and an unsigned one becomes a draft. It takes what stands now.",
        done="{} is ready to be checked and submitted.",
        back=review.get_absolute_url(),
    )
