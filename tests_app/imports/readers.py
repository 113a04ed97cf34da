"""The kinds of file that can be imported. Nothing here needs Django."""

from collections.abc import Mapping
from datetime import date, datetime

from core.spreadsheets.outcome import Outcome
from samples.importing import ags, sample_list
from tests_app.imports import load_frame

TEMPLATES = {"samples": sample_list.TEMPLATE, "load-frame": load_frame.TEMPLATE}


def read_file(
    kind: str,
    content: bytes,
    answers: Mapping[str, str],
    today: date,
    now: datetime | None = None,
    people: Mapping[str, str] | None = None,
) -> Outcome:
    """Raises `Unusable` for a file of which nothing can be made."""
    if kind == "load-frame":
        return load_frame.read_load_frame(content, answers)
    if kind == "ags":
        return ags.read_ags(content, answers, today)
    return sample_list.read_sample_list(content, answers, today, now, people)
