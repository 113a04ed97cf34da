"""Labels with a QR code, for a label printer or for sheets."""

from collections.abc import Sequence
from typing import NamedTuple

from django.template.loader import render_to_string

from core.documents.pdf import qr_image, render_pdf
from core.models import Lab
from core.records.refusals import Refused

MOST_LABELS = 600


class Label(NamedTuple):
    code: str  # what scanning it gives
    title: str
    lines: Sequence[str]


class Stock(NamedTuple):
    """In mm."""

    name: str
    page: tuple[float, float]
    label: tuple[float, float]
    across: int
    down: int
    corner: tuple[float, float]
    gap: float = 0


ROLL = Stock("Label printer, 62 × 29 mm", (62, 29), (62, 29), 1, 1, (0, 0))
SHEETS = {
    "letter": Stock("Letter sheets of 30, 2⅝ × 1 in.", (215.9, 279.4), (66.675, 25.4), 3, 10, (4.7625, 12.7), 3.175),
    "A4": Stock("A4 sheets of 24, 63.5 × 33.9 mm", (210, 297), (63.5, 33.9), 3, 8, (7.2, 12.9), 2.5),
}


def stock_named(name: str) -> Stock:
    if name not in ("roll", "sheet"):
        raise Refused.at("stock", "Labels are printed on a roll or a sheet.")
    return ROLL if name == "roll" else SHEETS[Lab.get().paper]


def labels_pdf(labels: Sequence[Label], stock: Stock) -> bytes:
    if not 0 < len(labels) <= MOST_LABELS:
        raise Refused(f"Choose from 1 to {MOST_LABELS} labels at a time.")
    per_page, (width, height) = stock.across * stock.down, stock.label
    placed = [
        {
            "label": label,
            "qr": qr_image(label.code),
            "left": f"{stock.corner[0] + index % stock.across * (width + stock.gap):.2f}",
            "top": f"{stock.corner[1] + index % per_page // stock.across * height:.2f}",
        }
        for index, label in enumerate(labels)
    ]
    pages = [placed[start : start + per_page] for start in range(0, len(placed), per_page)]
    return render_pdf(render_to_string("pdf/labels.html", {"pages": pages, "stock": stock}), styles=None).content
