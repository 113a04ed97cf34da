"""A tray's actions. Each line is saved and submitted by the services that its own sheet uses."""

from collections.abc import Collection, Mapping, Sequence

from core import audit
from core.accounts.permissions import RECORD
from core.models import Status, User
from core.records import clock
from core.records.editing import current
from core.records.numbering import next_number_this_year
from core.records.refusals import Refused, WrongState
from core.records.transactions import writing
from core.worksheets import guards, signoff
from core.worksheets.box_edits import Seen, refuse_clashes, with_boxes
from core.worksheets.evaluation import evaluate
from core.worksheets.services import save_readings
from core.worksheets.suspects import suspects_of
from samples.models import Sample
from standards.shape import Readings, as_stored, cleaned, is_blank
from standards.water_content.tins import TIN
from tests_app.models import LabTest
from tests_app.offered import offered_method, units_on_page
from tests_app.services import start_test
from tests_app.trays.candidates import labelled, unused_drafts
from tests_app.trays.lines import BOXES, is_unused, tests_on
from tests_app.trays.models import Tray, TrayLine
from tests_app.trays.shared_setup import DATE, EQUIPMENT, METHOD, SETUP, first_setup

MOST_LINES = 100


@writing()
def start_tray(actor: User, setup: Mapping[str, str] | None = None, samples: Sequence[Sample] = ()) -> Tray:
    """What `setup` does not name is taken from the person's last choices."""
    RECORD.require(actor)
    offered_method(METHOD.id)
    chosen = _merged(first_setup(actor), setup or {})
    tray = Tray.objects.create(number=next_number_this_year("TR"), author=actor, setup=chosen)
    audit.log(actor, "started", tray, audit.differences({}, chosen, METHOD.label_of))
    add_lines(actor, tray, samples)
    return tray


@writing()
def empty_tray(actor: User) -> Tray:
    """Give the person a tray with nothing on it. One that they started today and never used will do."""
    RECORD.require(actor)
    unused = Tray.objects.filter(author=actor, lines=None).order_by("id").last()
    if unused and clock.date_of(unused.created_at) == clock.today():
        return unused
    return start_tray(actor)


def _merged(setup: Mapping[str, str], typed: Mapping[str, str]) -> dict[str, str]:
    _refuse_other_names(typed, SETUP, "setup")
    stored, faults = as_stored(METHOD, {**setup, **typed})
    if faults:
        raise Refused.of(faults)
    return {name: value.strip() for name, value in cleaned(stored).items() if not is_blank(value)}


def _refuse_other_names(typed: Mapping[str, str], known: Collection[str], field: str) -> None:
    if any(name not in known for name in typed):
        raise Refused.at(field, f"Name only these: {', '.join(known)}.")


@writing()
def change_setup(
    actor: User, tray: Tray, typed: Mapping[str, str], *, version: int | None = None, seen: Seen | None = None
) -> Tray:
    """Change the tray's set-up, and that of each draft on it which has no value of its own."""
    RECORD.require(actor)
    tray = current(tray, version)
    before = tray.setup
    after = _merged(before, typed)
    if seen is not None:
        refuse_clashes(tray, {name: before.get(name, "") for name in SETUP}, typed, seen, METHOD.label_of)
    changes = audit.differences(before, after, METHOD.label_of)
    if not changes:
        return tray
    tray.setup = after
    _log(actor, "edited", tray, changes)
    for test in tests_on(tray).filter(status=Status.DRAFT):
        save_readings(actor, test, test.version, _following(test.readings, before, after))
    return tray


def _following(readings: Readings, before: Mapping[str, str], after: Mapping[str, str]) -> Readings:
    """A date on the tray is that of every line. Without one, each line keeps the day on which it was weighed."""
    followed = dict(readings)
    for name in SETUP:
        if before.get(name) == after.get(name):
            continue
        if name == DATE:
            followed[name] = after.get(name) or readings.get(name, "")
        elif readings.get(name, "") in ("", before.get(name)):
            followed[name] = after.get(name, "")
    return followed


def _log(actor: User, action: str, tray: Tray, changes: list[audit.Change]) -> None:
    tray.version += 1
    tray.save()
    audit.log(actor, action, tray, changes)


@writing()
def add_lines(
    actor: User, tray: Tray, samples: Sequence[Sample] = (), labels: Sequence[str] = (), *, on_page: bool = False
) -> list[LabTest]:
    """Give the tests that were added. What is on the tray already is passed over, so a second scan does no harm."""
    RECORD.require(actor)
    tray = current(tray, None)
    added = []
    for named in [*samples, *map(labelled, labels)]:
        if test := _add_line(actor, tray, named, on_page=on_page):
            added.append(test)
    if added:
        _log(actor, "lines-added", tray, [audit.change("test", None, test.label) for test in added])
    return added


def _add_line(actor: User, tray: Tray, named: Sample | LabTest, *, on_page: bool) -> LabTest | None:
    same = {"test": named} if isinstance(named, LabTest) else {"test__sample": named, "test__status": Status.DRAFT}
    if tray.lines.filter(**same).exists():
        return None
    if tray.lines.count() >= MOST_LINES:
        raise Refused.at("samples", f"A tray holds {MOST_LINES} lines. Start another for the rest.")
    draft = named if isinstance(named, LabTest) else _ordered_draft(named)
    if draft:
        test = _adopt(actor, tray, draft)
    else:
        assert isinstance(named, Sample)
        units = units_on_page(actor, named.project, METHOD.id) if on_page else None
        test = start_test(actor, named, METHOD.id, tray.setup, units)
    TrayLine.objects.create(tray=tray, test=test, started_here=draft is None)
    return test


def _ordered_draft(sample: Sample) -> LabTest | None:
    """Find the sample's blank draft. One that is on no tray is preferred."""
    blank = [test for test in unused_drafts().filter(sample=sample).order_by("pk") if is_unused(test)]
    return min(blank, key=lambda test: hasattr(test, "tray_line"), default=None)


def _adopt(actor: User, tray: Tray, test: LabTest) -> LabTest:
    """A draft keeps what was typed on it. Its equipment is only a default until something has been weighed."""
    if test.method != METHOD.id:
        raise Refused.at("labels", f"{test} is not a water content, so it cannot go on a tray.")
    guards.may_edit(actor, test)
    if line := TrayLine.objects.filter(test=test).first():
        raise WrongState(f"{test.sample} is on tray {line.tray}, as {test}. Take it off that tray first.")
    readings = dict(test.readings)
    for name, value in tray.setup.items():
        if is_blank(readings.get(name)) or (name in (*EQUIPMENT, DATE) and is_unused(test)):
            readings[name] = value
    return save_readings(actor, test, test.version, readings)


def line_of(tray: Tray, test_id: int) -> LabTest:
    test = tests_on(tray).filter(pk=test_id).first()
    if test is None:
        raise WrongState(f"That test is not on tray {tray}. It may have been taken off.")
    return test


@writing()
def take_off(actor: User, tray: Tray, test_id: int) -> LabTest:
    """The test stays as it is, unless the tray started it and nothing was entered. Then it is cancelled."""
    RECORD.require(actor)
    tray = current(tray, None)
    test = line_of(tray, test_id)
    line = TrayLine.objects.get(test=test)
    line.delete()
    _log(actor, "line-taken-off", tray, [audit.change("test", test.label, None)])
    if line.started_here and test.status == Status.DRAFT and is_unused(test):
        return signoff.cancel(actor, test, f"Taken off tray {tray} before anything was weighed.")
    return test


def line_readings(actor: User, test: LabTest, typed: Mapping[str, str], seen: Seen) -> Readings:
    """Give a line's readings with these boxes changed. Its first mass dates it, as on a sheet."""
    guards.may_edit(actor, test)
    _refuse_other_names(typed, BOXES, "values")
    readings = with_boxes(test, BOXES, typed, seen)
    if is_blank(readings.get(DATE)) and not is_blank([typed.get(TIN.wet), typed.get(TIN.dry)]):
        readings[DATE] = clock.today().isoformat()
    return readings


@writing()
def save_line(actor: User, tray: Tray, test_id: int, typed: Mapping[str, str], seen: Seen) -> LabTest:
    """Change some boxes of one line. No other line is read or written."""
    test = line_of(tray, test_id)
    return save_readings(actor, test, test.version, line_readings(actor, test, typed, seen))


@writing()
def submit_lines(
    actor: User,
    tray: Tray,
    versions: Mapping[int, int | None] | None = None,
    reason: str = "",
    confirmed: Collection[str] = (),
    *,
    must_confirm: bool = False,
) -> list[LabTest]:
    """Submit the tests that `versions` names by id, or else every draft on the tray: all of them, or none.

    `reason` goes to each line that has a deviation. `confirmed` has the keys of the suspect readings of any line.
    """
    RECORD.require(actor)
    if versions is None:
        versions = dict.fromkeys(tests_on(tray).filter(status=Status.DRAFT).values_list("pk", flat=True))
    if not versions:
        raise WrongState(f"No line of {tray} is ready to submit.")
    tests = [current(line_of(tray, test_id), version) for test_id, version in versions.items()]
    keys = {test: _suspect_keys(test) for test in tests}
    found = {key for own in keys.values() for key in own}
    if set(confirmed) - found:
        message = "A reading or a check has changed since that was confirmed. Look at the suspect readings again."
        raise Refused.at("confirmed", message)
    if must_confirm and found - set(confirmed):
        raise Refused.at("confirmed", "Compare each suspect reading with the bench and tick it, or correct it.")
    return [_submit(actor, test, reason, keys[test] & set(confirmed)) for test in tests]


def _suspect_keys(test: LabTest) -> set[str]:
    if test.status == Status.DRAFT:
        test.take(evaluate(test))
    return {suspect.key for suspect in suspects_of(test)}


def _submit(actor: User, test: LabTest, reason: str, confirmed: Collection[str]) -> LabTest:
    has_deviations = bool(test.evaluation and test.evaluation.unexplained)
    try:
        return signoff.submit(actor, test, reason if has_deviations else "", confirmed=confirmed)
    except Refused as refusal:
        raise type(refusal)(f"None was submitted. {test.sample}: {refusal.message}", refusal.fields) from None
