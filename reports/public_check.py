"""The pages on which anyone who holds a report can check it."""

import hashlib
import re

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from core.documents.uploads import uploaded_bytes
from core.records.refusals import Missing, Refused
from core.web.pages import bound
from reports.models import Report


def _with_code(typed: str) -> Report | None:
    code = re.sub(r"[^A-Z0-9]", "", typed.upper())[:40]
    return Report.objects.filter(code=code).exclude(issued_at=None).first()


class CodeForm(forms.Form):
    code = forms.CharField(label="Verification code", max_length=60, help_text="At the foot of the report")


class CopyForm(forms.Form):
    file = forms.FileField(label="Your copy of the PDF")


@login_not_required
def enter_code(request: HttpRequest) -> HttpResponse:
    form = CodeForm(request.GET or None)
    if form.is_valid():
        if report := _with_code(form.cleaned_data["code"]):
            return redirect("verify-report", report.code)
        form.add_error("code", "No report of this lab has that code.")
    return render(request, "reports/enter_code.html", {"form": form})


@login_not_required
@never_cache
@csrf_exempt  # It stores nothing, and knows no visitor.
def verify_report(request: HttpRequest, code: str) -> HttpResponse:
    """Shows the report's number, date and standing, and nothing else of the lab's."""
    report = _with_code(code)
    if report is None:
        raise Missing("No report of this lab has that code.")
    form, is_same = bound(request, CopyForm), None
    if form.is_valid():
        try:
            is_same = hashlib.sha256(uploaded_bytes(form.cleaned_data["file"])).hexdigest() == report.sha256
        except Refused as refusal:
            form.add_error("file", refusal.message)
    response = render(request, "reports/verify.html", {"report": report, "form": form, "is_same": is_same})
    response["X-Robots-Tag"] = "noindex"
    return response
