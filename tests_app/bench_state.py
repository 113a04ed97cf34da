"""What the tray and the oven both tell their scripts about a line."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any

from pydantic import BaseModel, Field

from core.models import User
from core.web.converters import LARGEST_ID
from standards.answer import SUSPECT, Finding

Id = Annotated[int, Field(ge=1, le=LARGEST_ID)]
TONES = {"error": "error", "deviation": "warning", "note": ""}


class Typed(BaseModel):
    """Boxes that were typed in, by name. Without `save`, they are only worked out."""

    values: dict[str, str]
    seen: dict[str, list[str]] = {}
    save: bool = True


def owner_of_copies(user: User) -> str:
    """A browser keeps unsaved readings for one person of one lab, although two labs may have served one address."""
    return f"{user.pk}:{user.created_at}"


def message(text: str, tone: str = "") -> dict[str, str]:
    return {"text": text, "tone": tone}


def messages_for(findings: Iterable[Finding], is_constant: bool | None) -> list[dict[str, str]]:
    messages = [message("The mass is constant.", "good")] if is_constant else []
    for finding in findings:
        if finding.code == SUSPECT:
            messages.append(message(f"Suspect reading. {finding.message}", "suspect"))
        else:
            messages.append(message(finding.message, TONES[finding.level]))
    return messages


def marks_for(findings: Iterable[Finding], paths: Mapping[str, str]) -> dict[str, Any]:
    """Give, by a box's name, the gravest kind of finding that points at it."""
    kinds = {(each.field, "suspect" if each.code == SUSPECT else each.level) for each in findings}
    marks: dict[str, str] = {}
    for kind in ("deviation", "suspect", "error"):
        marks |= {name: kind for name, path in paths.items() if (path, kind) in kinds}
    return marks
