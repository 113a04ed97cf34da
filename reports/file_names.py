"""The names of reports' files, which say what is in them."""

import re
import unicodedata
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reports.models import Report

LONGEST_PART = 28  # characters
NAMED_FACTS = ("Sample", "Client's reference", "Location, depth", "Item")


def _plain(text: str) -> str:
    """Keep only what every file system and every header takes. Accents come off their letters."""
    unaccented = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    words = re.findall(r"[A-Za-z0-9]+(?:(?<=[0-9])[.+][0-9]+)*", unaccented)
    return "-".join(words)[:LONGEST_PART].rstrip("-.+")


def full_name(report: "Report") -> str:
    """Such as `R-26-0012-rev1_S-26-0031_B7-1_BH-7-1.00-m_T-26-0040_Water-content.pdf`.

    It is made from what was signed, so a later edit of the sample does not change it.
    """
    if report.covered:
        record = report.covered[0]
        facts = record.particulars
        tested = [record.number, record.declaration.name]
    else:
        facts = report.content.get("facts", [])
        tested = ["Summary of results" if report.kind == report.Kind.SUMMARY else report.title]
    texts = {fact["label"]: fact["text"] for fact in facts}
    subject = [texts[label] for label in NAMED_FACTS if label in texts]
    if not subject and report.project:
        subject = [report.project.number, report.project.name]
    parts = [_plain(part) for part in (*subject, *tested) if part != report.number]
    return "_".join([f"{report.number}-rev{report.revision}", *filter(None, parts)]) + ".pdf"
