from datetime import timedelta
from typing import Any

from core.documents import seal
from core.lab import operations
from core.models import Counter, Event, Job, Lab
from core.records import clock
from reports.awaiting_seal import waiting_reports


def lacks_backups() -> bool:
    lab, recent = Lab.get(), clock.now() - timedelta(days=7)
    taken = Event.objects.filter(subject_type=Lab.noun, subject_id=1, action="backed-up", at__gt=recent)
    return not (lab.is_demo or lab.nightly_backups or taken.exists())


def state() -> dict[str, Any]:
    events = Event.objects.filter(subject_type=Lab.noun, subject_id=1).order_by("-id")
    backup, restore = (events.filter(action=action).first() for action in ("backed-up", "restored"))
    check = Job.objects.filter(key__startswith="calibration-due:", state=Job.State.DONE).order_by("-key").first()
    return {
        "failed_jobs": operations.troubled_jobs()[:100],
        "late_jobs": operations.late_jobs().count(),
        "last_due_check": check and check.finished_at,
        "last_backup": backup and backup.at,
        "last_restore": restore and restore.reason,
        "seal": seal.describe(),
        "seal_notice": seal.notice(),
        "reports_awaiting_seal": waiting_reports().count(),
        "counters": Counter.objects.order_by("prefix"),
    }
