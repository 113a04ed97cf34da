"""What an amendment changed, for its reviewer."""

from core import audit
from core.audit.wording import reading_in_words
from core.models import Attachment, Worksheet
from core.worksheets.long_logs import fetch_log
from core.worksheets.sources import Evaluation
from standards.declaration import Log
from standards.shape import flatten, in_words, places
from standards.weighings import lines_read

MOST_SHOWN = 200


def changes_from_last_revision(record: Worksheet, evaluation: Evaluation) -> list[audit.Change]:
    if record.replaces is None:
        return []
    earlier = record.replaces
    method = record.declaration

    def contents(sheet: Worksheet, worked: Evaluation) -> dict[str, object]:
        supplied = {path: value for path, value in worked.supplied.items() if value}
        read_as = worked.answer.read_as
        weighed = {path: read_as[path] for path in lines_read(sheet.readings, read_as)}
        readings = supplied | _with_logs(sheet) | weighed | supplied
        results = {f"Result: {method.outputs[name].label}": str(value) for name, value in worked.answer.results.items()}
        return {
            **dict(sorted(results.items())),
            **{f"Units, {name}": in_words(method, f"units.{name}", unit) for name, unit in sheet.units.items()},
            **{f"File, {file.sha256[:8]}": file.name for file in Attachment.of(sheet.record)},
            **{fact["label"]: fact["text"] for fact in sheet.particulars or earlier.particulars},
            **{
                method.label_of(path): reading_in_words(method, path, value)
                for path, value in readings.items()
                if not path.endswith(".id")
            },
        }

    changes = audit.differences(contents(earlier, earlier.as_stored()), contents(record, evaluation), str)
    if (more := len(changes) - MOST_SHOWN) > 0:
        changes[MOST_SHOWN:] = [audit.change("further changes", None, f"{more:,}")]
    return changes


def _with_logs(sheet: Worksheet) -> dict[str, object]:
    """The rows of long logs come last, so that they crowd nothing else out."""
    readings = dict(flatten(sheet.readings))
    rows = dict[str, object]()
    for path, reading, stored in places(sheet.declaration, sheet.readings):
        if isinstance(reading, Log) and isinstance(stored, str):
            del readings[path]
            rows |= flatten(fetch_log(stored), path)
    return readings | rows
