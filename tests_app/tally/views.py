from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse

from core.accounts.permissions import MANAGE
from core.audit.history import history_of
from core.records.refusals import Refused, Stale
from core.web.forms import form_of, version_field
from core.web.pages import actor, bound, form_page
from samples.models import Project
from standards.registry import METHODS, methods_of_kind
from tests_app.tally import charts, spreadsheets
from tests_app.tally.asking import EntriesForm, PeriodForm, project_or_lab
from tests_app.tally.models import LONGEST_CURRENCY, PriceList
from tests_app.tally.months import MONTHS_SHOWN, last_months
from tests_app.tally.periods import Period, recent_months
from tests_app.tally.prices import label_of, price_field, prices_for, set_prices
from tests_app.tally.totals import tally_of

TESTS_ON_A_PAGE = 100


def tally_page(request: HttpRequest, pk: int | None = None) -> HttpResponseBase:
    """Show the period that is asked for, or else last month beside this month."""
    project = project_or_lab(pk)
    prices = prices_for(actor(request), project)
    form = PeriodForm(request.GET)
    if "export" in request.GET:
        return spreadsheets.by_method(request.GET["export"], tally_of(form.period, project, prices))
    months = [Period.month_of(first) for first in recent_months(MONTHS_SHOWN)]
    is_asked = "from" in request.GET or "to" in request.GET
    periods = []
    if not is_asked:
        periods = months[-2:]
    elif form.is_valid():
        periods = [form.period]
    context = {
        "project": project,
        "project_tab": "tally",
        "form": form,
        "months": months[::-1],
        "asked": periods[0] if is_asked and periods else None,
        "tallies": [tally_of(period, project, prices) for period in periods],
        "prices": prices,
    }
    template = "tally/project.html" if project else "tally/lab.html"
    return render(request, template, context, status=400 if form.errors else 200)


def tests_page(request: HttpRequest) -> HttpResponseBase:
    """List the tests behind a count."""
    form = EntriesForm(request.GET)
    project = form.asked()["project"]
    if "export" in request.GET:
        return spreadsheets.by_test(request.GET["export"], form, prices_for(actor(request), project))
    context = {
        "project": project,
        "period": form.period,
        "method": METHODS.get(form.asked()["method"]),
        "withdrawn": form.wants_withdrawn,
        "page": Paginator(form.entries(), TESTS_ON_A_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "tally/tests.html", context)


def months_page(request: HttpRequest) -> HttpResponse:
    MANAGE.require(actor(request))
    months = last_months()
    drawn = {
        "workload": charts.workload_chart(months),
        "turnaround": charts.turnaround_chart(months),
        "on_time": charts.on_time_chart(months),
    }
    described = {name: chart.model_dump() for name, chart in drawn.items() if chart}
    return render(request, "tally/months.html", {"months": months[::-1], "charts": described})


def prices_page(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    MANAGE.require(actor(request))
    project = project_or_lab(pk)
    price_list = PriceList.of(project)
    stored = {"currency": price_list.currency, "version": price_list.version, **price_list.prices}
    form = bound(request, _prices_form(project), stored)
    back = reverse("project-tally", args=[pk]) if project else reverse("tally")

    def act(version: int, currency: str | None = None, **prices: Any) -> str:
        try:
            set_prices(actor(request), project, version, prices, currency)
        except Stale:
            form.data["version"] = str(price_list.version)  # type: ignore[index]
            raise Refused(
                "Someone changed the prices while you had them open, as the history below shows."
                " Save again to keep what you see here."
            ) from None
        return back

    return form_page(
        request,
        form,
        act,
        title=f"Prices for {project}" if project else "Price list",
        button="Save",
        template="tally/prices.html",
        done="The prices are saved.",
        back=back,
        project=project,
        history=history_of(PriceList.noun, [price_list.pk] if price_list.pk else []),
    )


def _prices_form(project: Project | None) -> type[forms.Form]:
    fields: dict[str, forms.Field] = {"version": version_field()}
    if project is None:
        fields["currency"] = forms.CharField(
            label="Currency", required=False, max_length=LONGEST_CURRENCY, help_text="A label, such as USD"
        )
    usual = PriceList.of(None)
    for method in methods_of_kind("test"):
        hints = []
        if method.counted_by:
            hints.append("For each shot")
        if project and method.id in usual.prices:
            hints.append(f"The lab's price is {usual.prices[method.id]} {usual.currency}".strip())
        fields[method.id] = price_field(label_of(method.id), ". ".join(hints))
    form = form_of(fields)
    form.hides_optional = True  # type: ignore[attr-defined]
    return form
