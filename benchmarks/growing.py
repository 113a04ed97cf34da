"""Grow the lab in SUBGRADE_DATA by some thousands of samples.

One sample is taken through two signed tests by the real services. Its rows, with their history, are then copied in SQL,
since the services would take hours. A tenth of the copies are in one project and the rest in many, and one in forty is
still in the lab. The copies' hashes are not their own, so such a lab fails `verify`.
"""

import sys
from typing import Any

from django.apps import apps
from django.db import connection, transaction
from django.db.models import Max
from django.utils import timezone

from labsite.commands.opening import open_lab

COPIED = (
    *("samples.Sample", "samples.CustodyEntry", "core.Worksheet", "tests_app.LabTest", "core.Worksheet_entered_by"),
    *("core.Signature", "core.Pin", "equipment.Use", "reports.Report", "reports.Report_worksheets", "core.Event"),
)
IN_A_PROJECT = 100
# So many copies keep their date, which takes the equipment part of the way through its count of specimens.
RECENT, LONG_AGO = 80, "2016-01-01"
SUBJECTS = {"sample": "samples.Sample", "test": "core.Worksheet", "report": "reports.Report"}


def _last_ids() -> dict[str, int]:
    return {name: apps.get_model(name).objects.aggregate(last=Max("pk"))["last"] or 0 for name in COPIED}


def _work_on_one_sample() -> None:
    from core import jobs
    from core.models import User
    from core.worksheets import signoff
    from samples.models import Project
    from samples.services import register_sample
    from tests_app.models import LabTest
    from tests_app.services import start_test

    tech, supervisor = (User.objects.get(username=name) for name in ("tech", "supervisor"))
    sample = register_sample(tech, project=Project.objects.earliest("id"), description="Brown clay", location="TP-1")
    for method in ("d698-00a", "d2216-19"):
        model = LabTest.objects.filter(method=method, status="approved").earliest("pk")
        test = signoff.submit(tech, start_test(tech, sample, method, model.readings), "As found")
        signoff.sign(supervisor, test, test.version)
    jobs.run_due()


def _add_projects(count: int) -> int:
    """Returns the id of the first."""
    from core.models import User
    from samples.services import register_client, register_project

    tech, projects = User.objects.get(username="tech"), []
    for place in range(count):
        if place % 10 == 0:
            client = register_client(tech, name=f"Contractor {place // 10}")
        projects.append(register_project(tech, client=client, name=f"Contract {place}", site="Embankment"))
    return projects[0].pk


def _copy(name: str, count: int, first_project: int, before: dict[str, int], after: dict[str, int]) -> None:
    def shifted(column: str, table: str) -> str:
        table = "core.Worksheet" if table == "tests_app.LabTest" else table
        stride = after[table] - before[table]
        return f"CASE WHEN {column} > {before[table]} THEN {column} + n * {stride} ELSE {column} END"

    def value(field: Any) -> str:
        column = connection.ops.quote_name(field.column)
        target = field.related_model._meta.label if field.is_relation else name if field.primary_key else ""
        subjects = " ".join(f"WHEN '{noun}' THEN {shifted(column, table)}" for noun, table in SUBJECTS.items())
        special = {
            "number": f"{column} || '-' || n",
            "client_reference": "'B' || (n * 7919 % 1000003)",
            "project_id": f"CASE WHEN n % 10 = 0 THEN {column} ELSE {first_project} + (n - 1) / {IN_A_PROJECT} END",
            "search_text": f"{column} || ' b' || (n * 7919 % 1000003) || ' contract ' || ((n - 1) / {IN_A_PROJECT})",
            "code": f"substr({column}, 1, 12) || n",
            "subject_id": f"CASE subject_type {subjects} ELSE {column} END",
            "used_on": f"CASE WHEN n <= {RECENT} THEN {column} ELSE '{LONG_AGO}' END",
            "status": f"CASE WHEN n % 40 = 0 THEN {column} ELSE 'disposed' END" if name == "samples.Sample" else column,
        }
        return shifted(column, target) if target in before else special.get(field.column, column)

    meta = apps.get_model(name)._meta
    fields = meta.local_concrete_fields
    columns = ", ".join(connection.ops.quote_name(field.column) for field in fields)
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH RECURSIVE copies(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < {count}) "
            f"INSERT INTO {meta.db_table} ({columns}) SELECT {', '.join(map(value, fields))} "
            f"FROM copies CROSS JOIN {meta.db_table} "
            f"WHERE {meta.pk.column} BETWEEN {before[name] + 1} AND {after[name]}"
        )


def _clear_the_bench() -> None:
    """Of what was done at a smaller size, so that each size starts alike."""
    apps.get_model("equipment.Use").objects.update(used_on=LONG_AGO)
    left = apps.get_model("core.Worksheet").objects.filter(status="draft", created_at__date=timezone.now().date())
    left.update(status="cancelled")


def grow_to(samples: int) -> None:
    from labsite.backup.tables import reset_sequences

    _clear_the_bench()
    count = samples - apps.get_model("samples.Sample").objects.count() - 1
    with transaction.atomic():
        first_project = _add_projects(count // IN_A_PROJECT + 1)
    before = _last_ids()
    _work_on_one_sample()
    after = _last_ids()
    with transaction.atomic():
        for name in COPIED:
            _copy(name, count, first_project, before, after)
        reset_sequences(map(apps.get_model, COPIED))
    if connection.vendor == "postgresql":
        # As autovacuum would have done long since.
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")


if __name__ == "__main__":
    open_lab(create=True)
    grow_to(int(sys.argv[1]))
