"""A client's AGS4 file: its project, locations, samples and test schedule."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from core.spreadsheets import dates
from core.spreadsheets.decoding import check_size, decode
from core.spreadsheets.outcome import MOST_ROWS, Outcome, Reader, Unusable
from samples.importing.ags_groups import Row as Row
from samples.importing.ags_groups import read_groups
from samples.limits import DEEPEST, EARLIEST_YEAR, LONGEST
from standards.typed import meanings

KEYS = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
NEEDED, HELPFUL = ("PROJ", "SAMP"), ("LOCA", "LBSG", "LBST", "ABBR")
LOCATION = {
    "name": "LOCA_ID",
    "kind": "LOCA_TYPE",
    "easting": "LOCA_NATE",
    "northing": "LOCA_NATN",
    "ground_level": "LOCA_GL",
    "final_depth": "LOCA_FDEP",
}
SCHEDULED = {"test": "LBST_TEST", "method": "LBST_METH", "due": "LBST_DUE", "status": "LBST_STAT", "note": "LBST_REM"}
PROJECT = {"reference": ("PROJ_ID", 100), "name": ("PROJ_NAME", 200), "site": ("PROJ_LOC", 200)}

# Every heading that is read.
HEADINGS = {
    *KEYS,
    *LOCATION.values(),
    *SCHEDULED.values(),
    *(heading for heading, _ in PROJECT.values()),
    *("SAMP_DTIM", "SAMP_DESC", "ABBR_HDNG", "ABBR_CODE", "ABBR_DESC", "LBSG_REF", "LBSG_DUE"),
}
MOST_SCHEDULED = 500  # tests on one sample


def read_ags(content: bytes, answers: Mapping[str, str], today: date) -> Outcome:
    check_size(content)
    reader = Reader(answers)
    groups = read_groups(reader, decode(reader, content, "AGS4 text"), NEEDED, HELPFUL, HEADINGS)
    rows = {name: [row for row in group if row["HEADING"] == "DATA"] for name, group in groups.items()}
    if len(rows["SAMP"]) > MOST_ROWS:
        raise Unusable(f"The file has over {MOST_ROWS:,} samples, which is the most that can be imported.")
    if not rows["SAMP"]:
        raise Unusable("The file has no samples: its SAMP group is missing or empty.")
    if missing := [key for key in KEYS[:2] if key not in rows["SAMP"][0]]:
        raise Unusable(f"The SAMP group has no {' or '.join(missing)} heading.")
    unit = next((row.get("SAMP_TOP", "").strip() for row in groups["SAMP"] if row["HEADING"] == "UNIT"), "") or "m"
    if unit not in ("m", "ft"):
        raise Unusable(f"SAMP_TOP is in “{unit[:20]}”. Depths are taken in m or ft.")
    kinds = {
        row.get("ABBR_CODE"): row.get("ABBR_DESC", "") for row in rows["ABBR"] if row.get("ABBR_HDNG") == "SAMP_TYPE"
    }
    samples: dict[tuple[str, ...], Row] = {}
    for row in rows["SAMP"]:
        if _key(row) in samples:
            reader.note_on_a_row(f"Line {row['line_number']} repeats a sample's keys, and was passed over.")
        else:
            samples[_key(row)] = _sample(reader, row, kinds, today) | {"depth_unit": unit}
    _schedule(reader, samples, _with_due_dates(rows["LBST"], rows["LBSG"]))
    project = rows["PROJ"][0] if rows["PROJ"] else {}
    locations = {row["LOCA_ID"]: row for row in (*rows["SAMP"], *rows["LOCA"]) if row.get("LOCA_ID")}
    reader.outcome.records = list(samples.values())
    reader.outcome.about = {
        "project": {name: project.get(heading, "").strip()[:most] for name, (heading, most) in PROJECT.items()},
        "locations": [
            {name: row.get(heading, "")[:100] for name, heading in LOCATION.items()} for row in locations.values()
        ],
    }
    return reader.finish()


def _key(row: Row) -> tuple[str, ...]:
    return tuple(row.get(key, "") for key in KEYS)


def _sample(reader: Reader, row: Row, kinds: Mapping[Any, str], today: date) -> Row:
    location, top, reference, kind, identifier = (text.strip() for text in _key(row))
    depths = [depth for depth in meanings(top) if 0 <= depth < DEEPEST]
    if top and not depths:
        reader.fault(f"“{top[:20]}” is not a depth from 0 to under {DEEPEST:,}.", row["line_number"], "SAMP_TOP")
    for key in KEYS:
        if len(row.get(key, "")) > LONGEST["location"]:
            reader.fault(f"This is over {LONGEST['location']} characters.", row["line_number"], key)
    day = dates.meanings(stamp := row.get("SAMP_DTIM", "").strip()[:60]).get("ymd")
    if stamp and not (day and day <= today and day.year >= EARLIEST_YEAR):
        reader.note("Some values of SAMP_DTIM are not dates in the past, and were left out.")
        day = None
    kind = kinds.get(kind) or kind
    return {
        "client_reference": (reference or identifier)[: LONGEST["client_reference"]],
        "location": location[: LONGEST["location"]],
        "depth": f"{depths[0]:f}" if depths else "",
        "sample_type": kind[:100],
        "sampled_on": day and day.isoformat(),
        "description": (row.get("SAMP_DESC", "").strip() or kind or "Not described")[: LONGEST["description"]],
        "ags_keys": {key: row.get(key, "")[: LONGEST["location"]] for key in KEYS},
        "schedule": [],
    }


def _with_due_dates(tests: list[Row], schedules: list[Row]) -> list[Row]:
    """A test with no due date of its own is due when its schedule is."""
    due = {row.get("LBSG_REF"): row.get("LBSG_DUE", "") for row in schedules}
    for row in tests:
        row["LBST_DUE"] = row.get("LBST_DUE") or due.get(row.get("LBSG_REF"), "")
    return tests


def _schedule(reader: Reader, samples: Mapping[tuple[str, ...], Row], rows: list[Row]) -> None:
    strays = [row for row in rows if _key(row) not in samples]
    if strays:
        first = strays[0]["line_number"]
        reader.note(f"{len(strays)} scheduled tests name a sample that the file lacks, the first on line {first}.")
    for row in rows:
        if sample := samples.get(_key(row)):
            if len(sample["schedule"]) == MOST_SCHEDULED:
                raise Unusable(f"Line {row['line_number']} schedules over {MOST_SCHEDULED} tests on one sample.")
            sample["schedule"].append({name: row.get(heading, "")[:300] for name, heading in SCHEDULED.items()})
