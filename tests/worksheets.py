"""The worked examples, whose answers were worked out apart from Subgrade, and worksheets built on them.

A file in `examples/` has these parts:

- `about`: what it shows, and a sentence with "the answer is from".
- `worksheet`: a bare calculation's method, units and readings.
- `expect`: `values` by path in the answer, whether it has `errors`, and the codes of `findings` and `no_findings`.
- `stored`, in one example of each method: what it takes to store the sheet. Any of its parts may be left out.
  - `readings`: more readings, by path. The date and the equipment are filled in from the declaration.
  - `equipment`: by a link's path, the readings in which its item differs from the example of that kind's certificate.
  - `links`: by a link's path, the id of the method whose stored example it names.
  - `specifications`: those that the project must have.
  - `ags`: by group, each row that the test gives to an AGS4 file, with the headings to check.
"""

import copy
import json
from pathlib import Path

from standards.worksheet import calculate

EXAMPLES = {path.stem: json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("examples/*.json"))}


def stored_examples(method_id):
    return [each for each in EXAMPLES.values() if each["worksheet"]["method"] == method_id and "stored" in each]


def readings_of(example, **changes):
    """A change to None removes the reading."""
    readings = copy.deepcopy(EXAMPLES[example]["worksheet"]["readings"]) | changes
    return {name: value for name, value in readings.items() if value is not None}


def answer_to(example, units=None, **changes):
    worksheet = EXAMPLES[example]["worksheet"]
    units = worksheet.get("units", {}) | (units or {})
    return calculate({"method": worksheet["method"], "units": units, "readings": readings_of(example, **changes)})


def codes(answer):
    return [finding.code for finding in answer.findings]


def finding(answer, code):
    return next(finding for finding in answer.findings if finding.code == code)


def values(answer):
    return {name: result.value for name, result in answer.results.items()}


def assert_as_expected(answer, expect):
    for path, expected in expect["values"].items():
        found = answer
        for key in path.split("."):
            found = found[int(key)] if key.isdigit() else found[key]
        assert found["value"] == expected, path
    errors = [finding for finding in answer["findings"] if finding["level"] == "error"]
    found_codes = {finding["code"] for finding in answer["findings"]}
    assert bool(errors) == expect["errors"]
    assert not (errors and answer["results"])
    assert found_codes >= set(expect["findings"])
    assert not found_codes & set(expect["no_findings"])
    if "field" in expect:
        assert expect["field"] in [error["field"] for error in errors]


def stored_proctor(day, **changes):
    """The lean clay, with all that a stored test needs. It peaks at 109.6 lbf/ft³ and 16.8 % in mold M-01."""
    complete = {
        "mold_volume": None,
        "tested_on": str(day),
        "preparation": "moist",
        "classification": "CL",
        "standing_time": "18",
        "specific_gravity_source": "estimated",
        "mold": "M-01",
        "rammer": "R-01",
        "balance": "B-01",
        "tin_balance": "B-02",
    }
    return readings_of("d698-lean-clay", **complete | changes)


def stored_readings(method, day, **changes):
    """An example of each method as a stored test, on equipment numbered as in the demo lab."""
    bench = {"mold": "M-01", "rammer": "R-01", "balance": "B-01", "tin_balance": "B-02"}
    flask = {
        "classification": "SC",
        "deairing": "heat",
        "deairing_time": "2",
        "balance": "B-03",
        "thermometer": "TH-01",
    }
    soaked = {"soak_time": "24", "water_temperature": "23"}
    trials = [
        {name: value for name, value in trial.items() if name not in ("pycnometer_mass", "pycnometer_volume")}
        | {"pycnometer": number}
        for trial, number in zip(readings_of("d854-with-gravel")["trials"], ("PY-01", "PY-02"), strict=True)
    ]
    gravel = readings_of("sop-75-by-volume")["coarse"] | soaked | {"nominal_max_size": "19"}
    cement = ("d558-11-method-a", bench | {"mold_volume": None, "cement_type": "I", "retained_no4": "0"})
    example, complete = {
        "d558-11": cement,
        "d558-03": cement,
        "d2216-19": ("d2216-exact-tie", {"largest_particle": "no4", "balance": "B-02"}),
        "d854-02": ("d854-with-gravel", flask | {"trials": trials}),
        "c127-04": (
            "c127-light-sample",
            soaked
            | {
                "balance": "B-02",
                "fractions": [readings_of("c127-light-sample")["fractions"][0] | {"nominal_max_size": "12.5"}],
            },
        ),
        "sop-75": (
            "sop-75-by-volume",
            flask
            | {
                "pycnometer": "PY-01",
                "pycnometer_mass": None,
                "pycnometer_volume": None,
                "coarse_balance": "B-02",
                "coarse": gravel,
            },
        ),
    }[method]
    return readings_of(example, **{"tested_on": str(day), **complete, **changes})


LIME_PLAN = {
    "procedure": "A",
    "lime_type": "hydrated",
    "lime_source": "Lot 12",
    "classification": "CH",
    "lime_contents": ["3", "5"],
    "ages": ["7", "28"],
    "replicates": "2",
    "soil_water_content": "10",
    "target_dry_unit_weight": "15.6912",  # 1.6 Mg/m³
    "target_water_content": "20",
    "diameter": "71.1",
    "height": "152.4",
}
