"""The chain of custody. It is only ever added to: a mistake is put right by a further entry."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from core import audit, clock, editing
from core.models import Lab, User
from core.numbering import next_number_this_year
from core.permissions import RECORD
from core.refusals import Refused, WrongState, given_reason
from core.transactions import writing
from core.verification import vouched_for
from samples.models import CLOCK_SLACK, CustodyEntry, Holding, Sample, typed_mass

Kind = CustodyEntry.Kind
MOST_SUBSAMPLES = 26
ENDINGS = {Kind.RETURNED: Holding.RETURNED, Kind.DISPOSED: Holding.DISPOSED}


def standing_entries(sample: Sample) -> list[CustodyEntry]:
    """Those that no later entry has corrected, in the order in which they happened."""
    entries = list(CustodyEntry.objects.filter(sample=sample))
    corrected = {entry.corrects_id for entry in entries}
    standing = (entry for entry in entries if entry.pk not in corrected and entry.kind != Kind.STRUCK_OUT)
    return sorted(standing, key=lambda entry: (entry.kind not in (Kind.RECEIVED, Kind.SPLIT_OFF), entry.at, entry.pk))


def _add(actor: User, sample: Sample, kind: str, at: datetime, **values: Any) -> None:
    entry = CustodyEntry(sample=sample, kind=kind, at=at, recorded_by=actor, **values)
    editing.validate(entry)
    entry.save()
    told = {
        "when": at.isoformat(),
        **{name: getattr(entry, name) for name in ("released_by", "held_by", "place", "mass")},
    }
    changes = [audit.change(name, None, value) for name, value in told.items() if value]
    audit.log(actor, "custody", sample, [audit.change("entry", None, kind), *changes], entry.note, entry.evidence)
    last = standing_entries(sample)[-1] if entry.corrects_id else entry
    sample.status, sample.held_by, sample.place = ENDINGS.get(Kind(last.kind), Holding.HELD), last.held_by, last.place
    sample.save()


def begin_custody(actor: User, sample: Sample, kind: str = Kind.RECEIVED, **more: Any) -> None:
    values = {
        "released_by": sample.received_from,
        "held_by": actor.name,
        "place": sample.place,
        "note": sample.condition,
    }
    _add(actor, sample, kind, sample.received_at, **{**values, "mass": sample.mass, **more})


def kept_until(received_at: datetime) -> date:
    return clock.date_of(received_at) + timedelta(days=Lab.get().retention_days)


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
    wrong = next((each for each in standing_entries(sample) if each.pk == entry), None)
    if wrong is None or wrong.kind not in (Kind.TRANSFERRED, *ENDINGS):
        raise Refused.at("entry", "Only a transfer, a return or a disposal that still stands can be struck out.")
    sample.version += 1
    _add(actor, sample, Kind.STRUCK_OUT, clock.now(), corrects=wrong, note=given_reason(reason))
    return sample


@writing()
def correct_receipt(actor: User, sample: Sample, reason: str, version: int | None = None, **values: Any) -> Sample:
    RECORD.require(actor)
    sample, reason = editing.current(sample, version), given_reason(reason)
    receipt, *later = standing_entries(sample)
    if receipt.kind != Kind.RECEIVED:
        raise WrongState(f"{sample} was split from {sample.parent}. Correct that one's receipt.")
    if later and values.get("received_at", sample.received_at) > later[0].at:
        raise Refused.at("received_at", "That is after the sample's next entry.")
    corrected = editing.edit(actor, sample, sample.version, values)
    if corrected.version == sample.version:
        raise Refused("Nothing is different from the receipt as it stands.")
    note = f"{corrected.condition} (corrected: {reason})".strip()
    begin_custody(actor, corrected, corrects=receipt, held_by=receipt.held_by, place=receipt.place, note=note)
    return corrected


def custody_faults() -> Iterator[str]:
    expected = vouched_for((Sample.noun,), ("custody",))
    for entry in CustodyEntry.objects.select_related("sample").iterator(2000):
        if expected.pop(entry.evidence, None) is None:
            yield f"Custody entry {entry.pk} ({entry}) is not as it was recorded."
    for label in expected.values():
        yield f"A custody entry of {label} is missing or was altered."
