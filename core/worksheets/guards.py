"""Who may do what to a worksheet in which state. Each guard raises the reason, which pages show."""

from collections.abc import Callable

from core.accounts.permissions import RECORD, REVIEW
from core.models import Lab, Status, User, Worksheet
from core.models.worksheet import STATUS_WORDS
from core.records.refusals import Forbidden, Refused, WrongState
from core.worksheets.hands import hands_in

Guard = Callable[[User, Worksheet], None]

_WAY_ON = {
    Status.DRAFT: "It has not been submitted.",
    Status.SUBMITTED: "To change it, its author can recall it, or a supervisor can return it.",
    Status.APPROVED: "To correct it, amend it.",
    Status.SUPERSEDED: "Open its latest revision.",
    Status.WITHDRAWN: "To issue it again, amend it.",
    Status.CANCELLED: "To go on with it, reopen it.",
}


def _must_be(record: Worksheet, *states: Status) -> None:
    if record.status not in states:
        state = "a draft" if record.status == Status.DRAFT else STATUS_WORDS[record.status].lower()
        raise WrongState(f"{record} is {state}. {_WAY_ON[Status(record.status)]}")


def had_a_hand_in(user: User, record: Worksheet) -> bool:
    return user.pk in hands_in([record])[record.pk]


def _filled_in(user: User, record: Worksheet) -> bool:
    return record.author_id == user.pk or record.entered_by.filter(pk=user.pk).exists()


def may_edit(user: User, record: Worksheet) -> None:
    RECORD.require(user)
    _must_be(record, Status.DRAFT)


def may_recall(user: User, record: Worksheet) -> None:
    RECORD.require(user)
    _must_be(record, Status.SUBMITTED)
    if not _filled_in(user, record):
        raise Forbidden(f"Only those who filled in {record} can recall it. A supervisor can return it.")


def may_return(user: User, record: Worksheet) -> None:
    REVIEW.require(user)
    _must_be(record, Status.SUBMITTED)


def may_approve(user: User, record: Worksheet) -> None:
    may_return(user, record)
    if had_a_hand_in(user, record) and not Lab.get().may_sign_own_work:
        what = record if record.revision == 1 else f"{record} or an earlier revision"
        raise Forbidden(f"You entered or submitted {what}, so another supervisor must sign it.")


def may_amend(user: User, record: Worksheet) -> None:
    RECORD.require(user)
    _must_be(record, Status.APPROVED, Status.WITHDRAWN)
    if successor := record.successor:
        raise WrongState(f"{record} already has an amendment, {successor}. Go on with that one.")


def may_withdraw(user: User, record: Worksheet) -> None:
    REVIEW.require(user)
    _must_be(record, Status.APPROVED)


def may_reopen(user: User, record: Worksheet) -> None:
    RECORD.require(user)
    _must_be(record, Status.CANCELLED)
    if record.replaces:
        may_amend(user, record.replaces)


def why_not(guard: Guard, user: User, record: Worksheet) -> Refused | None:
    try:
        guard(user, record)
    except Refused as refusal:
        return refusal
    return None
