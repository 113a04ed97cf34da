"""Working out a stored worksheet: its readings, with what the lab's other records supply."""

from core.models import Attachment, Status, Worksheet
from core.records import clock
from core.worksheets.long_logs import fetch_log
from core.worksheets.source_kinds import Prompt, kinds_for
from core.worksheets.sources import Evaluation, Source
from standards.answer import Answer, Finding
from standards.declaration import Photo
from standards.shape import beside, is_blank, is_left_out, places
from standards.worksheet import open_sheet


def evaluate(record: Worksheet) -> Evaluation:
    evaluation = Evaluation(answer=Answer(), sources=record.find_sources(), outstanding=[])
    sheet = open_sheet(record.declaration, record.typed_in, record.readings, evaluation.supplied, fetch_log)
    evaluation.sheet = sheet
    evaluation.answer = sheet.work_out()
    evaluation.outstanding = sheet.outstanding
    _ask_for_links(record, evaluation)
    _report_sources(record, evaluation)
    _check_dates(record, evaluation)
    _check_photos(record, evaluation)
    _compare_with_last_revision(record, evaluation)
    record.judge(evaluation, sheet)
    evaluation.answer.sort_findings()
    missing = {finding.field for finding in evaluation.answer.errors}
    evaluation.outstanding = [finding for finding in evaluation.outstanding if finding.field not in missing]
    return evaluation


def as_it_stands(record: Worksheet) -> Evaluation:
    """A draft follows the lab's records as they are now. Anything else is shown as it was frozen."""
    if record.status != Status.DRAFT:
        return record.as_stored()
    return record.evaluation or evaluate(record)


def _ask_for_links(record: Worksheet, evaluation: Evaluation) -> None:
    """A mold's volume is not typed here, so when it is missing the thing to do is to choose the mold."""
    if not any(finding.code == "missing-reading" for finding in evaluation.answer.findings):
        return
    kinds = kinds_for(record)
    for path, reading, chosen in places(record.declaration, record.readings):
        for kind in kinds:
            if prompt := kind.prompt_for(reading, chosen):
                _ask_for_link(record, evaluation.answer, path, prompt)


def _ask_for_link(record: Worksheet, answer: Answer, path: str, prompt: Prompt) -> None:
    supplied = {beside(path, name) for name in prompt.supplies}
    lacking = [each for each in answer.findings if each.code == "missing-reading" and each.field in supplied]
    if lacking:
        answer.findings = [finding for finding in answer.findings if finding not in lacking]
        message = f"{record.declaration.label_of(path)}: {prompt.advice}."
        answer.findings.append(Finding(code="missing-reading", level="error", field=path, message=message))


def _report_sources(record: Worksheet, evaluation: Evaluation) -> None:
    """A source may have been found not to be there, no longer to stand, or to be in doubt."""
    findings = evaluation.answer.findings
    for source in evaluation.sources:
        if source.state == "bad":
            findings.append(_unusable(record, source))
        elif source.doubt or source.state == "warning":
            message = source.doubt or f"{source.summary}, so its values may change."
            if all(finding.message != message for finding in findings):
                findings.append(Finding.of("deviation", "source-in-doubt", source.field, message))


def _unusable(record: Worksheet, source: Source) -> Finding:
    code = "source-outdated" if source.record else "unknown-source"
    advice = "Choose another." if record.declaration.on_site else "Choose another, or type the value."
    return Finding.of("error", code, source.field, f"{source.summary}.", advice)


def _compare_with_last_revision(record: Worksheet, evaluation: Evaluation) -> None:
    """An amendment takes its sources as they are now, which may change more than its reason says."""
    if record.replaces is None:
        return
    findings = evaluation.answer.findings
    earlier = {(source["field"], source["number"]): source["supplied"] for source in record.replaces.sources}
    for source in evaluation.sources:
        supplied_before = earlier.get((source.field, source.number), {})
        for path, value in source.supplied.items():
            was = supplied_before.get(path, value)
            if was != value:
                label = record.declaration.label_of(path)
                message = f"{label} is now {value}, from {source.record_label}, where the last revision had {was}."
                findings.append(Finding.of("note", "source-changed", source.field, message))


def _check_photos(record: Worksheet, evaluation: Evaluation) -> None:
    method = record.declaration
    photos = {path: digest for path, reading, digest in places(method, record.readings) if isinstance(reading, Photo)}
    if not photos:
        return
    findings = evaluation.answer.findings
    attached = _attached_photos(record)
    left_out = _rows_left_out(record)
    for path, digest in photos.items():
        row = path.rpartition(".")[0]
        if not is_blank(digest) and digest not in attached:
            message = f"{method.label_of(path)}: that picture is not attached."
            findings.append(Finding.of("error", "unknown-photo", path, message, "Add it again."))
        elif is_blank(digest) and evaluation.answer.results and row not in left_out:
            message = f"{method.label_of(path)}: there is none."
            findings.append(Finding.of("deviation", "no-photo", path, message, "Add a photo of it, or of a sketch."))


def _attached_photos(record: Worksheet) -> set[str]:
    if not record.pk:
        return set()
    return set(Attachment.of(record).filter(content_type="image/jpeg").values_list("sha256", flat=True))


def _rows_left_out(record: Worksheet) -> set[str]:
    return {
        f"{name}.{index}"
        for name, table in record.declaration.tables.items()
        for index, row in enumerate(record.readings.get(name, []))
        if is_left_out(table, row)
    }


def _check_dates(record: Worksheet, evaluation: Evaluation) -> None:
    name = record.declaration.date_reading
    day = record.day(name)
    if day and day > clock.today():
        message = f"{record.declaration.label_of(name)}: {clock.written(day)} has not come yet."
        evaluation.answer.findings.append(Finding(code="date-in-future", level="error", field=name, message=message))
