from django import forms
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from core.accounts.permissions import REVIEW
from core.audit.history import history_of
from core.web.converters import LARGEST_ID
from core.web.forms import form_of, reason_field
from core.web.lists import list_page
from core.web.pages import actor, bound, form_page
from tests_app.columns import IMPACT_REVIEWS
from tests_app.impact import services
from tests_app.impact.filters import ImpactReviewFilter
from tests_app.impact.forecast import cases_with_forecasts, new_calibration
from tests_app.impact.models import UNDECIDED, ImpactCase, ImpactReview


def reviews(request: HttpRequest) -> HttpResponseBase:
    rows = ImpactReview.objects.select_related("item", "calibration").order_by("-id")
    counted = rows.annotate(total=Count("cases"), undecided=Count("cases", Q(cases__outcome__in=UNDECIDED)))
    return list_page(request, "tests/impact_reviews.html", ImpactReviewFilter(request.GET, counted), IMPACT_REVIEWS)


def review_page(request: HttpRequest, pk: int) -> HttpResponse:
    review = get_object_or_404(ImpactReview, pk=pk)
    context = {
        "review": review,
        "new": new_calibration(review),
        "findings": review.calibration.as_stored().answer.deviations if review.calibration else [],
        "cases": cases_with_forecasts(review),
        "history": history_of(review.noun, [pk]),
    }
    return render(request, "tests/impact_review.html", context)


def unaffected(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    review = get_object_or_404(ImpactReview, pk=pk)
    cases = review.cases.filter(outcome=ImpactCase.Outcome.OPEN).select_related("test").order_by("test__number")
    tests = forms.TypedMultipleChoiceField(
        choices=[(case.test_id, case.test.label) for case in cases], coerce=int, widget=forms.CheckboxSelectMultiple
    )
    form_class = form_of({"tests": tests, "reason": reason_field("Why they are unaffected")})
    return form_page(
        request,
        bound(request, form_class, {"tests": request.GET.getlist("test")}),
        lambda tests, reason: services.close_as_unaffected(actor(request), review, tests, reason),
        title="Close as unaffected",
        button="Close as unaffected",
        back=review.get_absolute_url(),
    )


class AmendForm(forms.Form):
    test = forms.IntegerField(widget=forms.HiddenInput, min_value=1, max_value=LARGEST_ID)
    reason = reason_field(help_text="Printed on the new report")


def amend(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    review = get_object_or_404(ImpactReview, pk=pk)
    new = new_calibration(review)
    basis = f"worked out with {review.item}'s calibration {new}" if new else "for you to correct"
    return form_page(
        request,
        bound(request, AmendForm, {"test": request.GET.get("test")}),
        lambda test, reason: services.amend_for_impact(actor(request), review, test, reason),
        title="Amend the test",
        button="Amend",
        intro=f"A signed test gets a new revision, and an unsigned one becomes a draft, {basis}.",
        done="{} is ready to be checked and submitted.",
        back=review.get_absolute_url(),
    )
