"""Labels, and the chain-of-custody form."""

from collections.abc import Iterable

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from core.documents.labels import Label, Stock, labels_pdf
from core.documents.pdf import qr_image, render_pdf
from core.models import Lab
from core.records import clock
from samples.models import Sample


def scan_address(site: str, number: str) -> str:
    """A phone opens this. A scanner types it into the search box, which takes the number from it."""
    return site + reverse("scan", args=[number])


def sample_labels_pdf(samples: Iterable[Sample], stock: Stock, site: str) -> bytes:
    zone = Lab.get().zone
    labels = [
        Label(
            scan_address(site, sample.number),
            sample.number,
            (
                sample.project.name,
                " · ".join(filter(None, (sample.client_reference, sample.origin))),
                sample.description,
                f"Received {clock.written(sample.received_at.astimezone(zone).date())}",
            ),
        )
        for sample in samples
    ]
    return labels_pdf(labels, stock)


def custody_form_pdf(sample: Sample, site: str) -> bytes:
    lab = Lab.get()
    context = {"lab": lab, "sample": sample, "now": clock.now(), "qr": qr_image(scan_address(site, sample.number))}
    with timezone.override(lab.zone):
        return render_pdf(render_to_string("pdf/custody.html", context)).content
