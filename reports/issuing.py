"""What every issued report has: a way to check it, and its data."""

import json
from typing import Any

from django.urls import reverse

from core.documents.pdf import qr_image
from core.models import Lab
from reports.models import Report


def check_context(report: Report | None, lab: Lab) -> dict[str, str]:
    if report is None or not lab.public_address:
        return {}
    address = lab.site() + reverse("verify-report", args=[report.code])
    return {"check_address": address, "check_qr": qr_image(address)}


def attached_data(report: Report | None, content: dict[str, Any]) -> bytes | None:
    if report is None:
        return None
    return json.dumps(
        {"report": report.number, "report_revision": report.revision, **content}, ensure_ascii=False
    ).encode()
