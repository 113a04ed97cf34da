"""Working out a stored worksheet: its readings, with what the lab's other records supply."""

from core.models import Attachment, Status, Worksheet
from core.records import clock
from core.worksheets.long_logs import fetch_log
from core.worksheets.sources import Evaluation
from standards.answer import Answer, Finding
from standards.declaration import EquipmentLink, Photo, ProjectLink, ResultLink
from standards.shape import beside, is_blank, is_left_out, places, reading_at
from standards.worksheet import open_sheet


def evaluate(record: Worksheet) -> Evaluation:
    evaluation = Evaluation(answer=Answer(), sources=record.find_sources(), outstanding=[])
    sheet = open_sheet(record.declaration, record.typed_in, record.readings, evaluation.supplied, fetch_log)
    evaluation.sheet, evaluation.answer = sheet, sheet.work_out()
    evaluation.outstanding = sheet.outstanding
    _ask_for_links(record, evaluation)
    _judge_sources(record, evaluation)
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
    return (record.evaluation or evaluate(record)) if record.status == Status.DRAFT else record.as_stored()


def _ask_for_links(record: Worksheet, evaluation: Evaluation) -> None:
    """A mold's volume is not typed here, so when it is missing the thing to do is to choose the mold."""
    method, answer = record.declaration, evaluation.answer
    for path, link, number in places(method, record.readings):
        if not isinstance(link, EquipmentLink | ResultLink):
            continue
        supplied = {beside(path, name) for name in link.supplies}
        lacking = [f for f in answer.findings if f.code == "missing-reading" and f.field in supplied]
        answer.findings = [finding for finding in answer.findings if finding not in lacking]
        if lacking:
            message = f"{method.label_of(path)}: {_what_to_choose(link, number)}."
            answer.findings.append(Finding(code="missing-reading", level="error", field=path, message=message))


def _what_to_choose(link: EquipmentLink | ResultLink, chosen: object) -> str:
    if isinstance(link, ResultLink):
        return "choose an approved one"
    return "choose one" if is_blank(chosen) else "choose one whose approved calibration gives what is needed"


def _judge_sources(record: Worksheet, evaluation: Evaluation) -> None:
    """A test or a specification that a link names may not be there, no longer stand, or be in doubt."""
    findings = evaluation.answer.findings
    for source in (each for each in evaluation.sources if each.state != "good"):
        if not isinstance(reading_at(record.declaration, source.field), ResultLink | ProjectLink):
            continue
        if source.state == "bad":
            code = "source-outdated" if source.record else "unknown-source"
            message = f"{source.summary}. Choose another{', or type the value' * (not record.declaration.on_site)}."
            findings.append(Finding(code=code, level="error", field=source.field, message=message))
        elif (message := f"{source.summary}, so its values may change.") not in (each.message for each in findings):
            findings.append(Finding(code="source-in-doubt", level="deviation", field=source.field, message=message))


def _compare_with_last_revision(record: Worksheet, evaluation: Evaluation) -> None:
    """An amendment takes its sources as they are now, which may change more than its reason says."""
    if record.replaces is None:
        return
    earlier = {(source["field"], source["number"]): source["supplied"] for source in record.replaces.sources}
    for source in evaluation.sources:
        for path, value in source.supplied.items():
            if (was := earlier.get((source.field, source.number), {}).get(path, value)) != value:
                label = record.declaration.label_of(path)
                message = f"{label} is now {value}, from {source.record_label}, where the last revision had {was}."
                evaluation.answer.findings.append(
                    Finding(code="source-changed", level="note", field=source.field, message=message)
                )


def _check_photos(record: Worksheet, evaluation: Evaluation) -> None:
    photos = [
        (path, digest) for path, each, digest in places(record.declaration, record.readings) if isinstance(each, Photo)
    ]
    attached = (
        set(Attachment.of(record).filter(content_type="image/jpeg").values_list("sha256", flat=True))
        if photos and record.pk
        else ()
    )
    left_out = {
        f"{name}.{index}"
        for name, table in record.declaration.tables.items()
        for index, row in enumerate(record.readings.get(name, []))
        if is_left_out(table, row)
    }
    for path, digest in photos:
        label, findings = record.declaration.label_of(path), evaluation.answer.findings
        if not is_blank(digest) and digest not in attached:
            findings.append(
                Finding(
                    code="unknown-photo",
                    level="error",
                    field=path,
                    message=f"{label}: that picture is not attached. Add it again.",
                )
            )
        elif is_blank(digest) and evaluation.answer.results and path.rpartition(".")[0] not in left_out:
            findings.append(
                Finding(
                    code="no-photo",
                    level="deviation",
                    field=path,
                    message=f"{label}: there is none. Add a photo of it, or of a sketch.",
                )
            )


def _check_dates(record: Worksheet, evaluation: Evaluation) -> None:
    name = record.declaration.date_reading
    if (day := record.day(name)) and day > clock.today():
        message = f"{record.declaration.label_of(name)}: {clock.written(day)} has not come yet."
        evaluation.answer.findings.append(Finding(code="date-in-future", level="error", field=name, message=message))
