"""What an amendment changed, for its reviewer."""

from core import audit
from core.models import Worksheet
from core.sources import Evaluation
from standards.shape import flatten


def changes_from_last_revision(record: Worksheet, evaluation: Evaluation) -> list[audit.Change]:
    if record.replaces is None:
        return []
    earlier, method = record.replaces, record.declaration

    def contents(sheet: Worksheet, worked: Evaluation) -> dict[str, object]:
        readings = dict(flatten(sheet.readings)) | {path: value for path, value in worked.supplied.items() if value}
        results = {f"Result: {method.outputs[name].label}": str(value) for name, value in worked.answer.results.items()}
        return {
            **dict(sorted(results.items())),
            **{method.label_of(path): value for path, value in readings.items() if not path.endswith(".id")},
            **{f"Units, {name}": unit for name, unit in sheet.units.items()},
            **{fact["label"]: fact["text"] for fact in sheet.particulars or earlier.particulars},
        }

    return audit.differences(contents(earlier, earlier.as_stored()), contents(record, evaluation), str)
