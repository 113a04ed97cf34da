"""Why an action was not done, in words for the person who asked. Pages and the API both show these."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from standards.answer import Finding
from standards.control_characters import without_controls


class Refused(Exception):
    """Bad input. `fields` gives messages by the name of the field that they belong beside."""

    status = 400
    code = "invalid"
    title = "That cannot be done"

    def __init__(self, message: str, fields: Mapping[str, list[str]] | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.fields = dict(fields or {})

    @classmethod
    def at(cls, field: str, message: str) -> "Refused":
        return cls(message, {field: [message]})

    @classmethod
    def of(cls, findings: Sequence[Finding], opening: str = "") -> "Refused":
        fields: dict[str, list[str]] = {}
        for finding in findings:
            fields.setdefault(finding.field or "readings", []).append(finding.message)
        return cls(" ".join([opening, *(finding.message for finding in findings)]).strip(), fields)


class Forbidden(Refused):
    status = 403
    code = "forbidden"


class Missing(Refused):
    status = 404
    code = "not-found"
    title = "Not found"


class WrongState(Refused):
    status = 409
    code = "wrong-state"


class Stale(Refused):
    status = 412
    code = "stale"


class VersionNeeded(Refused):
    status = 428
    code = "version-needed"


class Throttled(Refused):
    status = 429
    code = "throttled"


class Unavailable(Refused):
    """The fault is the server's, and an administrator can mend it."""

    status = 503
    code = "unavailable"


class RowFaults:
    """Gathers the faults of a list's rows, so that one refusal names them all by paths such as `people.2.name`."""

    def __init__(self, list_name: str) -> None:
        self.list_name = list_name
        self.fields: dict[str, list[str]] = {}

    def add(self, place: int, field: str, message: str) -> None:
        self.fields.setdefault(f"{self.list_name}.{place}.{field}", []).append(message)

    def replace(self, place: int, field: str, message: str) -> None:
        self.fields[f"{self.list_name}.{place}.{field}"] = [message]

    @contextmanager
    def gathered(self, place: int) -> Iterator[None]:
        try:
            yield
        except Refused as refusal:
            for field, messages in (refusal.fields or {"row": [refusal.message]}).items():
                for message in messages:
                    self.add(place, field, message)

    def refuse(self, opening: str) -> None:
        """Raise the faults, if there are any."""
        if self.fields:
            messages = dict.fromkeys(message for messages in self.fields.values() for message in messages)
            raise Refused(" ".join([opening, *messages]), self.fields)


def given_reason(text: str, field: str = "reason") -> str:
    reason = without_controls(text).strip()
    if not reason:
        raise Refused.at(field, f"Give a {field}. It is kept in the history.")
    return reason
