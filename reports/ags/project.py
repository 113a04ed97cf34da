"""A project's AGS4 file. Each result goes out with the details under which it was signed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from core.audit.past_values import Edits
from core.models import Lab, Status
from core.records import clock
from reports.ags.dictionary import EDITION
from reports.ags.results import Rows, Values, rows_of
from reports.ags.sample_keys import Keys, SampleKeys
from reports.ags.writing import Groups, ags_text
from samples.models import Client, Project, Sample
from tests_app.signed_details import SignedDetails


@dataclass
class SignedTest:
    """What the file needs of an approved test, without its bulky readings."""

    number: str
    revision: int
    approved_at: datetime
    under_review: bool
    sample: Sample | None
    project_row: Values
    rows: list[tuple[str, Values]]


def project_as_ags(project: Project) -> bytes:
    """Every sample, and the results of the tests that are approved."""
    lab = Lab.get()
    tests = list(_signed_tests(project))
    in_order_of_signing = sorted(tests, key=lambda test: test.approved_at)
    samples = list(project.samples.defer("schedule").order_by("id"))
    imported = _as_imported(project, samples)
    keys = _keys_for(samples, in_order_of_signing, list(imported.values()))

    # A file has one PROJ row. A test that was signed under other names says so in its remarks.
    project_row = in_order_of_signing[-1].project_row if tests else _project_row(project, project.client)
    groups: Groups = defaultdict(list)
    groups["PROJ"] = [project_row]
    groups["TRAN"] = [_transmission(lab, project_row, tests)]
    groups["LOCA"] = []
    groups["SAMP"] = keys.rows
    for test in tests:
        own = keys.of(test.sample) if test.sample else {}
        remarks = list(_remarks(test, project_row, imported))
        for group, row in _result_rows(lab, test, own, remarks):
            groups[group].append(row)
    places = dict.fromkeys(row["LOCA_ID"] for row in (*groups["SAMP"], *groups["IDEN"]))
    groups["LOCA"] += ({"LOCA_ID": name} for name in places)
    kinds = {
        ("SAMP_TYPE", sample.ags_keys["SAMP_TYPE"]): sample.sample_type
        for sample in samples
        if sample.ags_keys and sample.sample_type not in ("", sample.ags_keys["SAMP_TYPE"])
    }
    filled = {group: rows for group, rows in groups.items() if rows}
    return ags_text(filled, kinds, keys.depth_heading).encode()


def _signed_tests(project: Project) -> Iterator[SignedTest]:
    approved = project.tests.filter(status=Status.APPROVED)
    details = SignedDetails(approved)
    for test in approved.select_related("sample").defer("sample__schedule").order_by("number").iterator(100):
        yield SignedTest(
            number=test.number,
            revision=test.revision,
            approved_at=test.approved_at or test.created_at,
            under_review=test.under_review,
            sample=details.sample(test),
            project_row=_project_row(details.project(test), details.client(test)),
            rows=list(rows_of(test)),
        )


def _as_imported(project: Project, samples: list[Sample]) -> dict[int, Sample]:
    """The client's keys never change. By id, give each sample that has them as the client's file described it."""
    edits = Edits(Sample, project.samples.exclude(ags_keys={}).values("pk"))
    imported: dict[int, Sample] = {}
    for sample in samples:
        if sample.parent_id in imported:
            imported[sample.pk] = imported[sample.parent_id]
        elif sample.ags_keys:
            imported[sample.pk] = edits.as_registered(sample)
    return imported


def _keys_for(samples: list[Sample], tests: list[SignedTest], imported: list[Sample]) -> SampleKeys:
    """A sample is listed as its tests were signed, the earliest first, or as it is today if it has none."""
    signed: dict[int, list[Sample]] = defaultdict(list)
    for test in tests:
        if test.sample:
            signed[test.sample.pk].append(test.sample)
    keys = SampleKeys(imported[0].depth_unit if imported else "m")
    for sample in samples:
        for version in signed.get(sample.pk, [sample]):
            keys.of(version)
    return keys


def _project_row(project: Project, client: Client) -> Values:
    return {
        "PROJ_ID": project.reference or project.number,
        "PROJ_NAME": project.name,
        "PROJ_LOC": project.site,
        "PROJ_CLNT": client.name,
    }


def _transmission(lab: Lab, project_row: Values, tests: list[SignedTest]) -> Values:
    row: Values = {
        "TRAN_ISNO": f"{clock.now():%Y%m%d%H%M%S}",
        "TRAN_DATE": clock.today(),
        "TRAN_PROD": lab.name,
        "TRAN_STAT": "Final",
        "TRAN_DESC": "Approved laboratory results",
        "TRAN_AGS": EDITION,
        "TRAN_RECV": project_row["PROJ_CLNT"],
        "TRAN_DLIM": "|",
        "TRAN_RCON": "+",
    }
    if doubted := [test.number for test in tests if test.under_review and test.rows]:
        row["TRAN_STAT"] = "Preliminary"
        row["TRAN_DESC"] = "Laboratory results, of which some are under review"
        row["TRAN_REM"] = f"Under review: {', '.join(doubted)}. Ask the lab before you rely on these."
    return row


def _remarks(test: SignedTest, project_row: Values, imported: dict[int, Sample]) -> Iterator[str]:
    """Say what the rest of the file would lead a reader to get wrong about this test."""
    if test.under_review:
        yield "Under review."
    if test.project_row != project_row:
        names = ", ".join(str(name) for name in test.project_row.values() if name)
        yield f"Signed under project {names}."
    sample = test.sample
    if sample and sample.pk in imported and _identity(sample) != _identity(imported[sample.pk]):
        yield f"Signed as sample {_identity(sample) or sample.number}."


def _identity(sample: Sample) -> str:
    return ", ".join(filter(None, (sample.client_reference, sample.origin)))


def _result_rows(lab: Lab, test: SignedTest, keys: Keys, remarks: list[str]) -> Rows:
    status = "Under review" if test.under_review else "Approved"
    for group, values in test.rows:
        about = {
            "SPEC_REF": test.number,
            f"{group}_LAB": lab.name,
            "IDEN_CONT": lab.name,
            f"{group}_CRED": lab.accreditation,
            "TEST_STAT": f"{status}, revision {test.revision}",
        }
        own_remark = str(values.get(f"{group}_REM") or "")
        yield group, {**keys, **about, **values, f"{group}_REM": " ".join([*remarks, own_remark]).strip()}
