"""The chain of custody. It is only ever added to: a mistake is put right by a further entry."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from core import audit
from core.accounts.permissions import RECORD
from core.models import Event, Lab, User
from core.records import clock, editing
from core.records.numbering import next_number_this_year
from core.records.refusals import Refused, WrongState, given_reason
from core.records.transactions import writing
from samples.models import CLOCK_SLACK, CustodyEntry, Holding, Sample, receipt_time_fault, typed_mass
from samples.promises import assignee_fault
from standards.control_characters import on_one_line

Kind = CustodyEntry.Kind
MOST_SUBSAMPLES = 26
ENDINGS = {Kind.RETURNED: Holding.RETURNED, Kind.DISPOSED: Holding.DISPOSED}


def standing_entries(sample: Sample) -> list[CustodyEntry]:
    """Those that no later entry has corrected, in the order in which they happened."""
    return uncorrected(list(CustodyEntry.objects.filter(sample=sample)))


def uncorrected(entries: list[CustodyEntry]) -> list[CustodyEntry]:
    corrected = {entry.corrects_id for entry in entries}
    standing = (entry for entry in entries if entry.pk not in corrected and entry.kind != Kind.STRUCK_OUT)
    return sorted(standing, key=lambda entry: (entry.kind not in (Kind.RECEIVED, Kind.SPLIT_OFF), entry.at, entry.pk))


def _store(actor: User, entries: list[CustodyEntry]) -> list[Event]:
    """Returns the events to log."""
    events = []
    for entry in CustodyEntry.objects.bulk_create(entries):
        told = {name: getattr(entry, name) for name in ("released_by", "held_by", "place", "mass")}
        told = {"entry": str(entry.kind), "when": entry.at.isoformat(), **told}
        changes = [audit.change(name, None, value) for name, value in told.items() if value]
        events.append(audit.event_for(actor, "custody", entry.sample, changes, entry.note, entry.evidence))
    return events


def where_after(last: CustodyEntry) -> tuple[str, str, str]:
    return ENDINGS.get(Kind(last.kind), Holding.HELD), last.held_by, last.place


def _add(actor: User, sample: Sample, kind: str, at: datetime, **values: Any) -> None:
    entry = CustodyEntry(sample=sample, kind=kind, at=at, recorded_by=actor, **values)
    editing.validate(entry)
    audit.log_all(_store(actor, [entry]))
    sample.status, sample.held_by, sample.place = where_after(
        standing_entries(sample)[-1] if entry.corrects_id else entry
    )
    sample.save()


def begin_custody(actor: User, samples: Sequence[Sample]) -> list[Event]:
    receipts = [
        CustodyEntry(
            sample=sample,
            kind=Kind.RECEIVED,
            at=sample.received_at,
            released_by=sample.received_from,
            held_by=sample.held_by,
            place=sample.place,
            mass=sample.mass,
            note=sample.condition,
            recorded_by=actor,
        )
        for sample in samples
    ]
    return _store(actor, receipts)


def kept_until(received_at: datetime, lab: Lab) -> date:
    return received_at.astimezone(lab.zone).date() + timedelta(days=lab.retention_days)


def _checked(actor: User, sample: Sample, at: datetime | None, version: int | None) -> tuple[Sample, datetime]:
    RECORD.require(actor)
    sample, at = editing.current(sample, version), at or clock.now()
    if sample.status != Holding.HELD:
        raise WrongState(
            f"{sample} has been {sample.get_status_display().lower()}. If that entry is a mistake, strike it out first."
        )
    if at > clock.now() + CLOCK_SLACK:
        raise Refused.at("at", "That time has not come yet.")
    last = standing_entries(sample)[-1]
    # A form gives whole minutes.
    if at < last.at.replace(second=0, microsecond=0):
        what = "it was received" if last.kind == Kind.RECEIVED else "its last entry"
        raise Refused.at("at", f"That is before {what}, at {last.at.astimezone(Lab.get().zone):%H:%M on %d %b %Y}.")
    sample.version += 1
    return sample, max(at, last.at)


@writing()
def move_sample(
    actor: User,
    sample: Sample,
    kind: str,
    at: datetime | None = None,
    held_by: str = "",
    place: str = "",
    note: str = "",
    version: int | None = None,
) -> Sample:
    """A transfer between people or places, a return, or disposal."""
    sample, at = _checked(actor, sample, at, version)
    held_by = on_one_line(held_by)
    place = on_one_line(place)
    if kind == Kind.TRANSFERRED:
        held_by, place = held_by or sample.held_by, place or sample.place
        if (held_by, place) == (sample.held_by, sample.place):
            raise Refused.at("place", "It is with that person, in that place, already.")
    elif kind == Kind.RETURNED and not held_by:
        raise Refused.at("held_by", "Say to whom it was returned.")
    elif kind not in ENDINGS:
        raise Refused.at("kind", "A sample is transferred, returned or disposed of.")
    elif kind == Kind.DISPOSED:
        held_by = place = ""
    _add(actor, sample, kind, at, released_by=sample.held_by, held_by=held_by, place=place, note=note)
    return sample


@writing()
def split_sample(
    actor: User,
    sample: Sample,
    masses: Sequence[str],
    at: datetime | None = None,
    note: str = "",
    version: int | None = None,
) -> list[Sample]:
    """Each subsample gets a number and a custody of its own."""
    sample, at = _checked(actor, sample, at, version)
    try:
        weights = [Decimal(typed_mass(mass)) for mass in masses]
    except ValueError as fault:
        raise Refused.at("masses", str(fault)) from None
    if not 0 < len(weights) <= MOST_SUBSAMPLES:
        raise Refused.at("masses", f"Give the masses of 1 to {MOST_SUBSAMPLES} subsamples.")
    total = sum(weights, Decimal(0))
    if (left := sample.mass_left) is not None and total > left:
        raise Refused.at("masses", f"These come to {total:f} kg, and {sample} has {left:f} kg left.")
    parts = []
    for weight in weights:
        part = Sample.objects.get(pk=sample.pk)
        part.pk, part._state.adding, part.version, part.created_at = None, True, 1, clock.now()
        part.number, part.parent, part.mass = next_number_this_year("S"), sample, f"{weight:f}"
        part.is_tested = False
        if assignee_fault(part.assigned_to):
            part.assigned_to = None
        parts.append(editing.create(actor, part, ("parent", "mass"), "registered"))
        _add(
            actor,
            part,
            Kind.SPLIT_OFF,
            at,
            held_by=sample.held_by,
            place=sample.place,
            mass=part.mass,
            note=f"From {sample}",
        )
    into = f"Into {', '.join(part.number for part in parts)}. {note}".strip()
    _add(actor, sample, Kind.SPLIT, at, held_by=sample.held_by, place=sample.place, mass=f"{total:f}", note=into)
    return parts


@writing()
def strike_out(actor: User, sample: Sample, entry: int, reason: str) -> Sample:
    """The entry stays in sight, and no longer counts."""
    RECORD.require(actor)
    sample = editing.current(sample, None)
    moves = [each for each in standing_entries(sample) if each.kind in (Kind.TRANSFERRED, *ENDINGS)]
    if (wrong := next((each for each in moves if each.pk == entry), None)) is None:
        raise Refused.at("entry", "Only a transfer, a return or a disposal that still stands can be struck out.")
    if wrong != moves[-1]:
        raise Refused.at("entry", "Later moves follow from this one. Strike those out first, then enter them again.")
    sample.version += 1
    _add(actor, sample, Kind.STRUCK_OUT, clock.now(), corrects=wrong, note=given_reason(reason))
    return sample


@writing()
def correct_receipt(actor: User, sample: Sample, reason: str, version: int | None = None, **values: Any) -> Sample:
    RECORD.require(actor)
    sample, reason = editing.current(sample, version), given_reason(reason)
    receipt, *later = standing_entries(sample)
    changed = {name: value for name, value in values.items() if value != getattr(sample, name)}
    if sample.parent and changed.keys() - {"mass"}:
        raise WrongState(f"{sample} was split from {sample.parent}. Only its mass is its own: correct the rest there.")
    if "received_at" in changed and (fault := receipt_time_fault(changed["received_at"])):
        raise Refused.at("received_at", fault)
    if later and changed.get("received_at", sample.received_at) > later[0].at and not sample.parent:
        raise Refused.at("received_at", "That is after the sample's next entry.")
    if "received_at" in changed and sample.retain_until == kept_until(sample.received_at, Lab.get()):
        changed["retain_until"] = kept_until(changed["received_at"], Lab.get())
    corrected = editing.edit(actor, sample, sample.version, changed)
    if corrected.version == sample.version:
        raise Refused("Nothing is different from the receipt as it stands.")
    for whole in filter(None, (corrected, corrected.parent)):
        if (whole.mass_left or 0) < 0:
            raise Refused.at("mass", f"The subsamples of {whole} would then weigh more than it does.")
    at, note = (receipt.at, f"From {sample.parent}") if sample.parent else (corrected.received_at, corrected.condition)
    kept = {"held_by": receipt.held_by, "place": receipt.place, "mass": corrected.mass, "corrects": receipt}
    sender = "" if sample.parent else corrected.received_from
    _add(actor, corrected, receipt.kind, at, released_by=sender, note=f"{note} (corrected: {reason})".strip(), **kept)
    _pass_on(actor, corrected, {name: value for name, value in changed.items() if name != "mass"})
    return corrected


def foresee_correction(sample: Sample, values: dict[str, Any]) -> Iterator[tuple[Sample, Sample]]:
    """Give the sample and each subsample as it is, and as `correct_receipt` would leave it. Nothing is saved."""
    changed = {name: value for name, value in values.items() if value != getattr(sample, name)}
    yield sample, editing.as_edited(sample, changed)
    passed_on = {name: value for name, value in changed.items() if name != "mass"}
    for part in sample.subsamples.all():
        yield from foresee_correction(part, passed_on)


def _pass_on(actor: User, sample: Sample, values: dict[str, Any]) -> None:
    for part in sample.subsamples.all():
        _pass_on(actor, editing.edit(actor, part, part.version, values), values)
