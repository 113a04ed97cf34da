import csv
import io
from datetime import date
from pathlib import Path

import pytest
from python_ags4 import AGS4

from core.records.refusals import Refused
from core.spreadsheets.outcome import Unusable
from samples.importing.ags import KEYS, read_ags
from samples.models import Project, Sample
from tests.lab import markup
from tests.tests_app.test_lime import broken, study  # noqa: F401
from tests.tests_app.test_methods_stored import sample, start  # noqa: F401
from tests_app.imports.services import confirm_import, start_import

REAL = Path(__file__).parents[3] / "shared" / "data" / "ags"
OURS = """"GROUP","PROJ"
"HEADING","PROJ_ID","PROJ_NAME"
"DATA","0042","Weir repair"

"GROUP","GEOL"
"HEADING","LOCA_ID"
"DATA","a row that","does not fit"

"GROUP","SAMP"
"HEADING","LOCA_ID","SAMP_TOP","SAMP_REF","SAMP_TYPE","SAMP_ID"
"UNIT","","m","","",""
"DATA","BH01","0.50","007","B",""

"DATA","BH01","1.20","008","LB+D","0099"

"GROUP","LBST"
"HEADING","LOCA_ID","SAMP_TOP","SAMP_REF","SAMP_TYPE","SAMP_ID","LBST_TEST"
"DATA","BH01","0.50","007","B","","Compaction"
"""


def imported(lab, content):
    return confirm_import(lab.tech, start_import(lab.tech, "ags", "in.ags", content, client=lab.project.client))


def rows_in(text):
    groups = {}
    for cells in filter(None, csv.reader(io.StringIO(text.lstrip("\ufeff")))):
        if cells[0] == "GROUP":
            rows = groups[cells[1]] = []
        elif cells[0] == "HEADING":
            headings = cells
        elif cells[0] == "DATA":
            rows.append(dict(zip(headings, cells, strict=False)))
    return groups


def exported(lab, project, tmp_path):
    content = lab.api(lab.viewer).get(f"/api/v1/projects/{project.pk}/results.ags").content
    (tmp_path / "out.ags").write_bytes(content)
    found = AGS4.check_file(tmp_path / "out.ags")
    assert {rule: faults for rule, faults in found.items() if rule.startswith(("AGS", "Validator"))} == {}
    return rows_in(content.decode())


def keys(rows):
    return sorted(tuple(row[key] for key in KEYS) for row in rows)


def test_a_file_makes_its_project_and_a_later_one_adds_to_the_schedule(lab, tmp_path):
    project = imported(lab, OURS.encode()).project
    later = imported(lab, OURS.replace("Compaction", "Water content").encode())
    assert (later.project, later.new, project.reference, project.locations.get().name) == (project, 0, "0042", "BH01")
    page = markup(lab.browser(lab.viewer).get(Sample.objects.get(client_reference="007").get_absolute_url()))
    assert "Compaction <small>" in page
    assert "Water content <small>" in page
    assert keys(exported(lab, project, tmp_path)["SAMP"]) == keys(rows_in(OURS)["SAMP"])


@pytest.mark.skipif(not REAL.exists(), reason="The real files are not here")
@pytest.mark.parametrize(
    ("name", "locations", "samples"),
    [("schedule-small", 2, 20), ("schedule-medium", 11, 72), ("compaction-results", 35, 535)],
)
def test_a_real_file_comes_back_with_every_key(lab, tmp_path, name, locations, samples):
    content = (REAL / f"{name}.ags").read_bytes()
    project = imported(lab, content).project
    assert (project.locations.count(), project.samples.count(), Project.objects.count()) == (locations, samples, 2)
    first = project.samples.first()
    lab.approved(sample=first)
    back = exported(lab, project, tmp_path)
    assert keys(back["SAMP"]) == keys(rows_in(content.decode())["SAMP"])
    assert keys(back["CMPG"]) == keys(rows_in(content.decode())["SAMP"][:1])


def test_each_methods_results(lab, sample, study, tmp_path):  # noqa: F811
    for method in ("d854-02", "c127-04", "d2216-19", "d558-11", "sop-75"):
        lab.sign_off(start(lab, sample, method, remarks='Grün, 5 ± 1 "in"\nand more'), "As found")
    lab.sign_off(broken(lab, study.tests.first()), "As found")
    lab.approved()
    lab.submitted()
    for place in ("Süd–2", "ПК 1", "ВЛ 1"):
        lab.sample(location=place)
    back = exported(lab, lab.project, tmp_path)
    assert len({row["LOCA_ID"] for row in back["SAMP"][-3:]}) == 3
    counts = {group: len(back[group]) for group in ("CMPG", "LPDN", "LNMC", "LUCT", "AWAD")}
    assert counts == {"CMPG": 2, "LPDN": 3, "LNMC": 1, "LUCT": 1, "AWAD": 1}
    # The example peaks at 1.7549 Mg/m³, which rounding its reported 1.755 would make 1.76.
    # Its first point is (5976 − 4218) / 943.6 / 1.124 Mg/m³.
    assert back["CMPG"][1]["CMPG_MAXD"] == "1.75"
    assert next(row["CMPT_DDEN"] for row in back["CMPT"] if row["SPEC_REF"] == back["CMPG"][1]["SPEC_REF"]) == "1.658"
    # 3642 N and 1160 g, on a cylinder of 71.1 by 152.4 mm.
    assert [back["LUCT"][0][f"LUCT_{name}"] for name in ("UCS", "BDEN", "DIA")] == ["917", "1.92", "71.10"]
    assert back["LNMC"][0]["LNMC_REM"] == "Grun, 5 +/- 1 'in' and more"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('"**PROJ"\n"*PROJ_ID"\n"1"\n', "an AGS3 file"),
        ("Description\nClay\n", "not an AGS4 file"),
        (OURS.replace('"008",', ""), "SAMP group cannot be read: line 14"),
        (OURS.replace('"SAMP"', '"SOMP"'), "no samples"),
    ],
)
def test_what_cannot_be_read_says_why(content, cause):
    with pytest.raises(Unusable, match=cause):
        read_ags(content.encode(), {}, date(2026, 1, 1))


def test_depths_in_feet_do_not_join_a_project_in_metres(lab):
    imported(lab, OURS.encode())
    with pytest.raises(Refused, match="have depths in m"):
        imported(lab, OURS.replace('"m"', '"ft"').encode())
