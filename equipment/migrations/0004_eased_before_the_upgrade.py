"""Read from the audit trail who changed each item's interval and status, and in what role."""

from datetime import datetime
from typing import Any

from django.db import migrations
from django.db.models import Max


def was_technician(apps: Any, person: Any, moment: datetime) -> bool:
    """A person's role at some moment is the one that the next change of role took them from."""
    events = apps.get_model("core", "Event").objects
    for event in events.filter(subject_type="person", subject_id=person.pk, at__gt=moment).order_by("id"):
        for change in event.changes:
            if change["field"] == "role" and change["before"]:
                return bool(change["before"] == "technician")
    return bool(person.role == "technician")


def mark_upkeep(apps: Any, schema_editor: Any) -> None:
    for entry in apps.get_model("equipment", "Upkeep").objects.select_related("recorded_by"):
        entry.by_technician = was_technician(apps, entry.recorded_by, entry.recorded_at)
        entry.save(update_fields=["by_technician"])


def list_interval_changes(apps: Any, schema_editor: Any) -> None:
    edits = apps.get_model("core", "Event").objects.filter(subject_type="equipment", action="edited")
    for item in apps.get_model("equipment", "Item").objects.all():
        events = edits.filter(subject_id=item.pk).select_related("actor").order_by("id")
        changes = (interval_change(apps, item, event) for event in events)
        item.interval_changes = [change for change in changes if change]
        item.save(update_fields=["interval_changes"])


def interval_change(apps: Any, item: Any, event: Any) -> dict[str, Any] | None:
    change = next((each for each in event.changes if each["field"] == "interval_months"), None)
    if change is None:
        return None
    last = item.calibrations.filter(approved_at__lte=event.at).aggregate(day=Max("performed_on"))["day"]
    if last is None:
        return None
    return {
        "before": change["before"],
        "after": change["after"],
        "at": event.at.isoformat(),
        "by": event.actor_name,
        "by_technician": was_technician(apps, event.actor, event.at),
        "last_calibrated_on": last.isoformat(),
    }


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0001_initial"),
        ("equipment", "0003_who_eased_the_gate"),
    ]

    operations = [
        migrations.RunPython(mark_upkeep, migrations.RunPython.noop),
        migrations.RunPython(list_interval_changes, migrations.RunPython.noop),
    ]
