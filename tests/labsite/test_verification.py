"""Altering the database and the files directly, and seeing `verify` name what was done."""

import pytest
from django.db import DatabaseError, connection, transaction

from core.audit import triggers
from core.documents import files
from core.models import ChainHead, Event, Signature, Worksheet
from labsite.verification import all_faults
from samples.models import CustodyEntry, Sample
from tests_app.models import LabTest


@pytest.fixture
def signed(lab):
    test = lab.approved()
    lab.issued(test)
    assert all_faults() == []
    return test


def behind_the_triggers(change):
    # PostgreSQL will not alter a table that has deferred checks waiting.
    connection.check_constraints()
    for name in triggers._wanted():
        triggers.drop(name)
    change()
    connection.check_constraints()
    triggers.install()


@pytest.mark.parametrize(
    ("model", "change"), [(Event, {"reason": "x"}), (CustodyEntry, {"note": "x"}), (Signature, {"meaning": "x"})]
)
def test_the_database_itself_refuses_to_change_or_delete(signed, model, change):
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
        model.objects.update(**change)
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {model._meta.db_table}")


def middle_event():
    return Event.objects.filter(action="registered")


def last_event():
    return Event.objects.filter(pk=Event.objects.latest("id").pk)


TAMPERING = {
    "an altered event": (lambda test: middle_event().update(actor_name="Another"), "(Another registered S-"),
    "a missing event": (lambda test: middle_event().delete(), "events are missing between"),
    "the last event": (lambda test: last_event().delete(), "Audit events are missing after"),
    "the head": (lambda test: ChainHead.objects.all().delete(), "Audit events are missing after"),
    "a reading": (
        lambda test: Worksheet.objects.filter(pk=test.pk).update(readings={}),
        "-0001 was altered after it was signed",
    ),
    "the sample": (lambda test: LabTest.objects.update(sample=None), "was altered after it was signed"),
    "a status": (
        lambda test: Worksheet.objects.filter(pk=test.pk).update(status="withdrawn"),
        "its history says approved",
    ),
    "a signer": (
        lambda test: Signature.objects.filter(worksheet=test).update(signer_name="Another"),
        "is not the one that was given",
    ),
    "a signature": (lambda test: Signature.objects.filter(worksheet=test).delete(), "has no signature"),
    "custody": (lambda test: CustodyEntry.objects.update(held_by="Another"), "is not as it was recorded"),
    "missing custody": (lambda test: CustodyEntry.objects.all().delete(), "A custody entry of S-"),
    "a PDF": (lambda test: files.path_of(test.reports.get().sha256).write_bytes(b"%PDF"), "-0001 has been altered"),
    "a missing PDF": (
        lambda test: files.path_of(test.reports.get().sha256).unlink(),
        "is missing from the data folder",
    ),
    "a swapped PDF": (
        lambda test: test.reports.update(sha256=files.keep(b"%PDF")),
        "does not refer to the file that was issued",
    ),
    "a report's code": (lambda test: test.reports.update(code="A" * 20), "Report R-"),
    "a report's project": (lambda test: test.reports.update(project=None), "Report R-"),
    "what a report covers": (lambda test: test.reports.get().worksheets.clear(), "Report R-"),
    "a sample's whereabouts": (lambda test: Sample.objects.update(status="disposed"), "not what its custody says"),
    "a test's kind": (lambda test: Worksheet.objects.filter(pk=test.pk).update(kind="other"), "A part of T-"),
    "a report's status": (lambda test: test.reports.update(status="withdrawn"), "its history says current"),
}


def test_verify_names_each_kind_of_tampering(signed):
    path = files.path_of(signed.reports.get().sha256)
    pdf = path.read_bytes()
    for name, (tamper, named) in TAMPERING.items():
        with transaction.atomic():
            behind_the_triggers(lambda tamper=tamper: tamper(signed))
            assert named in " ".join(all_faults()), name
            transaction.set_rollback(True)
        path.write_bytes(pdf)


def test_a_removed_last_event_still_shows_after_more_work(lab, signed):
    behind_the_triggers(lambda: last_event().delete())
    ChainHead.objects.update(link=Event.objects.latest("id").hash)
    lab.sample()
    assert "events are missing between" in " ".join(all_faults())


def test_a_missing_trigger_is_named(signed):
    connection.check_constraints()
    triggers.drop("core_signature_no_update")
    assert all_faults() == ["The trigger core_signature_no_update is missing, altered or switched off."]


def test_a_record_altered_before_its_report_is_made_is_not_sealed(lab):
    test = lab.approved()
    Worksheet.objects.filter(pk=test.pk).update(headline="125.5 lbf/ft³")
    report = lab.issued(test)
    assert report.issued_at is None
    assert "was altered after it was signed" in report.job.error


@pytest.mark.skipif(connection.vendor != "sqlite", reason="Only SQLite has the statement")
def test_a_row_cannot_be_replaced(signed):
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("INSERT OR REPLACE INTO core_event SELECT * FROM core_event LIMIT 1")
