from functools import partial

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from core.accounts.permissions import RECORD, REVIEW
from core.models import Attachment
from core.models.worksheet import BULKY, uses_outdated_source
from core.web.forms import reason_field, version_field
from core.web.lists import list_page
from core.web.pages import actor, bound, form_page
from core.worksheets import guards
from samples.models import Project, Sample
from tests_app import columns, curves, filters, services
from tests_app.field.failures import open_failures
from tests_app.models import LabTest
from tests_app.offered import offers, units_on_page
from tests_app.project_progress import progress_of

RECENT = 6


def listed_tests() -> QuerySet[LabTest]:
    """Newest first, with what a row of a list shows and no more."""
    own = ("kind", "number", "revision", "method", "status", "headline", "performed_on", "doubts")
    of_sample = [f"sample__{name}" for name in ("number", "description", "location", "depth", "depth_unit")]
    shown = (*own, "promised_on", *of_sample, "project__name", "author__name", "assigned_to__name")
    tests = LabTest.objects.select_related("sample", "project", "author", "assigned_to").only(*shown)
    return tests.annotate(is_outdated=uses_outdated_source()).order_by("-pk")


def tests(request: HttpRequest) -> HttpResponseBase:
    return list_page(request, "tests/tests.html", filters.LabTestFilter(request.GET, listed_tests()), columns.tests)


def project_page(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.select_related("client"), pk=pk)
    context = {
        "project": project,
        "samples": project.samples.order_by("-id")[:RECENT],
        "tests": listed_tests().filter(project=project)[:RECENT],
        "progress": progress_of(project),
        "failures": open_failures(pk, doubted_retests=True),
        "specifications": project.specifications.all(),
        "field_methods": offers(project, on_site=True),
        "files": Attachment.of(project),
        "locations": project.locations.all()[:200],
    }
    return render(request, "samples/project.html", context)


def project_curves(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=pk)
    tests = list(curves.compaction_tests(project).defer(*BULKY)[:100])
    asked = request.GET.getlist("test")
    chosen = [test for test in tests if str(test.pk) in asked] if request.GET else tests[: curves.AT_FIRST]
    drawn = [test.pk for test in chosen[: curves.MOST_CURVES]]
    chart = curves.overlay(list(LabTest.objects.filter(pk__in=drawn).order_by("pk")))
    left_out = chosen[curves.MOST_CURVES :]
    context = {"project": project, "tests": tests, "chosen": chosen, "left_out": left_out, "most": curves.MOST_CURVES}
    return render(request, "tests/curves.html", {**context, "chart": chart and chart.model_dump()})


@require_POST
def start(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    sample = get_object_or_404(Sample, pk=pk)
    method = request.POST.get("method", "")
    units = units_on_page(actor(request), sample.project, method)
    return redirect(services.start_test(actor(request), sample, method, units=units))


class MoveForm(forms.Form):
    sample = forms.ModelChoiceField(
        Sample.objects.all(),
        to_field_name="number",
        label="The right sample's number",
        widget=forms.TextInput,
        error_messages={"invalid_choice": "No sample has that number."},
    )
    reason = reason_field(help_text="Shown in the history of both samples")
    version = version_field()


def move(request: HttpRequest, pk: int) -> HttpResponse:
    test = get_object_or_404(LabTest, pk=pk)
    guards.may_edit(actor(request), test)
    return form_page(
        request,
        bound(request, MoveForm, {"version": test.version}),
        partial(services.move_test, actor(request), test),
        title=f"Move {test} to another sample",
        button="Move",
        done="{} is moved.",
        back=test.get_absolute_url(),
    )


class WaiverForm(forms.Form):
    reason = reason_field(help_text="Printed on the report, with your name")
    version = version_field()


def waive(request: HttpRequest, pk: int) -> HttpResponse:
    test = get_object_or_404(LabTest, pk=pk)
    REVIEW.require(actor(request))
    guards.may_edit(actor(request), test)
    return form_page(
        request,
        bound(request, WaiverForm, {"version": test.version}),
        partial(services.waive_equipment, actor(request), test),
        title=f"Waive unfit equipment: {test}",
        button="Waive",
        intro=" ".join(
            f"{source.role} {source.number}: {'; '.join(source.faults.values()).rstrip('.')}."
            for source in services.unfit_equipment(test)
        ),
        done="{} can now be submitted with this equipment.",
        back=test.get_absolute_url(),
    )
