from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from core.accounts.permissions import RECORD
from core.audit.history import history_of
from core.documents.labels import stock_named
from core.models import Status
from core.models.worksheet import with_pins
from core.records import clock
from core.records.refusals import Refused, Stale, WrongState
from core.web.downloads import pdf_response
from core.web.lists import exported
from core.web.pages import actor, bound, form_page, site_of
from samples.models import Sample
from standards.lime.batch import LIME_BATCH
from standards.lime.d5102 import D5102_09
from standards.units import Units
from tests_app.columns import SCHEDULE
from tests_app.curves import compaction_tests
from tests_app.lime import printing, services
from tests_app.lime.design import design_of
from tests_app.lime.forms import MoldingForm, PlanForm
from tests_app.lime.models import LimeStudy
from tests_app.lime.schedule import curing, schedule
from tests_app.lime.study_proctor import proctor_doubt
from tests_app.offered import units_on_page


def plan(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    sample = get_object_or_404(Sample, pk=pk)
    proctors = compaction_tests(sample.project).filter(status=Status.APPROVED).defer("readings", "answer")
    proctors = proctors.prefetch_related(with_pins())

    units = Units.model_validate(units_on_page(actor(request), sample.project, D5102_09.id))
    form_class = partial(PlanForm, proctors=proctors, units=units)

    def act(proctor: Any, length: str, **readings: Any) -> LimeStudy:
        try:
            return services.plan_typed_study(actor(request), sample, readings, length, proctor)
        except Refused as refusal:
            raise Refused(
                refusal.message, {name.partition(".")[0]: texts for name, texts in refusal.fields.items()}
            ) from None

    return form_page(
        request,
        bound(request, form_class, {"proctor": proctors.filter(sample=sample).first()}),
        act,
        title=f"Plan a lime study of {sample}",
        button="Plan the study",
        intro="This works out the batches, and makes a test for each lime content and age.",
        done="{} is planned. Print its batch sheet and labels.",
        back=sample.get_absolute_url(),
    )


def study_page(request: HttpRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(LimeStudy, pk=pk)
    tests = services.standing_tests(study)
    batches = [
        (content, [test for test in tests if test.readings.get("lime_content") == content])
        for content in dict.fromkeys(test.readings.get("lime_content") for test in tests)
    ]
    context = {
        "study": study,
        "proctor_doubt": proctor_doubt(study),
        "batches": [(content, own, any(test.status == Status.DRAFT for test in own)) for content, own in batches],
        "today": clock.today(),
        "history": history_of(study.noun, [pk], LIME_BATCH),
    }
    return render(request, "lime/study.html", context)


def mold(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    study = get_object_or_404(LimeStudy, pk=pk)
    content = request.GET.get("lime", "")
    tests = services.batch_of(study, content)
    if not tests:
        raise WrongState("That batch has no test that is still a draft. Choose one on the study's page.")
    today = {} if tests[0].readings.get("molded_on") else {"molded_on": clock.today().isoformat()}
    form = bound(request, partial(MoldingForm, tests=tests), today)
    assert isinstance(form, MoldingForm)

    def act(**values: Any) -> LimeStudy:
        versions = {test.pk: values[f"version-{test.pk}"] for test in tests}
        try:
            return services.record_molding(actor(request), study, versions, *form.typed())
        except Stale as stale:
            for test in tests:
                form.data[f"version-{test.pk}"] = str(test.version)  # type: ignore[index]
            differing = [
                f"{form[name].label}: “{form[name].initial}”"
                for name in form.changed_data
                if form[name].initial and "version" not in name
            ]
            raise Refused(
                f"{stale.message} It has {'; '.join(differing) or 'no other values here'}. Save again to keep yours."
            ) from None

    title = f"{study}: molding at {content} % lime"
    return form_page(
        request,
        form,
        act,
        title=title,
        button="Save",
        template="lime/mold.html",
        done="Saved.",
        back=study.get_absolute_url(),
        study=study,
        proctor_doubt=proctor_doubt(study),
    )


def batch_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(LimeStudy, pk=pk)
    return pdf_response(printing.batch_sheet_pdf(study), f"{study}-batches.pdf")


def labels(request: HttpRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(LimeStudy, pk=pk)
    content = printing.specimen_labels_pdf(study, stock_named(request.GET.get("stock", "sheet")), site_of(request))
    return pdf_response(content, f"{study}-labels.pdf")


def design_page(request: HttpRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(LimeStudy, pk=pk)
    found = design_of(study)
    chart = found.design.chart and found.design.chart.model_dump()
    return render(request, "lime/design.html", {"study": study, **found._asdict(), "chart": chart, "found": found})


def schedule_page(request: HttpRequest) -> HttpResponseBase:
    studies = LimeStudy.objects.select_related("sample__project").order_by("-id")[:25]
    return exported(request, "schedule", SCHEDULE, curing()) or render(
        request, "lime/schedule.html", {"schedule": schedule(), "studies": studies}
    )
