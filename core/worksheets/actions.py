"""The sign-off actions, listed once for the pages and the API."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from core.accounts.permissions import RECORD, REVIEW, Permission
from core.worksheets import guards, signoff


@dataclass(frozen=True)
class Action:
    name: str
    label: str
    guard: guards.Guard
    service: Callable[..., Any]
    asks: str  # the one thing that the person gives: a reason, a comment or a password
    explanation: str
    done: str
    writers: Permission = RECORD
    prominence: str = ""  # "main", or "menu" for the rare ones


ACTIONS = {
    action.name: action
    for action in (
        Action(
            "cancel",
            "Cancel draft",
            guards.may_edit,
            signoff.cancel,
            "reason",
            "The draft and its readings are kept, and it can be reopened.",
            "{} is cancelled.",
            prominence="menu",
        ),
        Action(
            "withdraw",
            "Withdraw",
            guards.may_withdraw,
            signoff.withdraw,
            "reason",
            "It and its report will be marked as withdrawn, and whatever used its values will be flagged.",
            "{} is withdrawn.",
            REVIEW,
        ),
        Action(
            "amend",
            "Amend",
            guards.may_amend,
            signoff.amend,
            "reason",
            "This starts a new revision as a draft. Once signed it gets a new report, which prints your reason.",
            "{} is ready to be corrected.",
        ),
        Action(
            "reopen",
            "Reopen",
            guards.may_reopen,
            signoff.reopen,
            "reason",
            "It becomes a draft again.",
            "{} is a draft.",
        ),
        Action(
            "recall",
            "Recall",
            guards.may_recall,
            signoff.recall,
            "reason",
            "It leaves the review queue and becomes a draft again.",
            "{} is a draft again.",
        ),
        Action(
            "return",
            "Return",
            guards.may_return,
            signoff.send_back,
            "comment",
            "It goes back to its author as a draft, with your comment at the top.",
            "{} is returned to its author.",
            REVIEW,
        ),
        Action(
            "submit",
            "Submit for review",
            guards.may_edit,
            signoff.submit,
            "reason",
            "The readings are locked while a supervisor reviews them. You can recall them until they are signed.",
            "{} is submitted for review.",
            prominence="main",
        ),
        Action(
            "approve",
            "Sign",
            guards.may_approve,
            signoff.approve,
            "password",
            "Your signature says that you have reviewed this version and stand by it. Its report is then issued.",
            "{} is signed.",
            REVIEW,
            "main",
        ),
    )
}
