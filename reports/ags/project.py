import re
from collections import defaultdict
from decimal import Decimal

from core.models import Lab, Status
from core.records import clock
from reports.ags.dictionary import EDITION, Heading
from reports.ags.results import rows_of
from reports.ags.writing import Groups, ags_text, as_key
from samples.limits import METRES
from samples.models import Project, Sample
from standards.rounding import HUNDREDTH


def _depth(sample: Sample, unit: str) -> str:
    return HUNDREDTH(Decimal(sample.depth) * METRES[sample.depth_unit] / METRES[unit]) if sample.depth else ""


def _keys(sample: Sample, unit: str) -> dict[str, str]:
    """The client's own, unchanged. A sample that came in no AGS4 file is known by our number."""
    return sample.ags_keys or {
        "LOCA_ID": as_key(sample.location) or sample.number,
        "SAMP_TOP": _depth(sample, unit),
        "SAMP_REF": as_key(sample.client_reference),
        "SAMP_TYPE": "",
        "SAMP_ID": sample.number,
    }


def project_as_ags(project: Project) -> bytes:
    """Every sample, and the results of the tests that are approved."""
    lab, samples = Lab.get(), {sample.pk: sample for sample in project.samples.defer("schedule").order_by("id")}
    imported = [sample for sample in samples.values() if sample.ags_keys]
    unit = imported[0].depth_unit if imported else "m"
    keys = {pk: _keys(sample, unit) for pk, sample in samples.items()}
    groups: Groups = defaultdict(list)
    groups["PROJ"].append(
        {
            "PROJ_ID": project.reference or project.number,
            "PROJ_NAME": project.name,
            "PROJ_LOC": project.site,
            "PROJ_CLNT": project.client.name,
        }
    )
    groups["TRAN"].append(
        {
            "TRAN_ISNO": f"{clock.now():%Y%m%d%H%M%S}",
            "TRAN_DATE": clock.today(),
            "TRAN_PROD": lab.name,
            "TRAN_STAT": "Final",
            "TRAN_DESC": "Approved laboratory results",
            "TRAN_AGS": EDITION,
            "TRAN_RECV": project.client.name,
            "TRAN_DLIM": "|",
            "TRAN_RCON": "+",
        }
    )
    groups["LOCA"] = []
    # A subsample has its parent's keys.
    groups["SAMP"] += {tuple(sorted(own.items())): dict[str, object](own) for own in keys.values()}.values()
    for test in project.tests.filter(status=Status.APPROVED).order_by("number").iterator(100):
        own = keys[test.sample_id] if test.sample_id else {}
        for group, values in rows_of(test):
            about = {
                "SPEC_REF": test.number,
                f"{group}_LAB": lab.name,
                "IDEN_CONT": lab.name,
                f"{group}_CRED": lab.accreditation,
            }
            groups[group].append({**own, **about, "TEST_STAT": f"Approved, revision {test.revision}", **values})
    places = dict.fromkeys(row["LOCA_ID"] for row in (*groups["SAMP"], *groups["IDEN"]))
    groups["LOCA"] += ({"LOCA_ID": name} for name in places)
    kinds = {
        ("SAMP_TYPE", sample.ags_keys["SAMP_TYPE"]): sample.sample_type
        for sample in imported
        if sample.sample_type not in ("", sample.ags_keys["SAMP_TYPE"])
    }
    is_usual = all(re.fullmatch(r"([0-9]+\.[0-9]{2})?", own["SAMP_TOP"]) for own in keys.values())
    filled = {group: rows for group, rows in groups.items() if rows}
    return ags_text(filled, kinds, Heading("2DP" if is_usual else "X", unit, True)).encode()
