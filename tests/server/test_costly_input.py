"""Small input that would cost much is sent three at once. The server answers clearly, and goes on serving others."""

import json
import re
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from PIL import Image

from tests.costly import AGS_START, ONE_SAMPLE, blank_png, blank_webp, saved_as, with_exif, xlsx
from tests.processes import DIRECT
from tests.server.labs import RunningLab

MOST_MEMORY = 700_000_000
LONGEST_REPLY = 100_000
NEARLY_20_MB = 19_000_000


def unknown_keys(count=300_000):
    return {f"k{number}": 1 for number in range(count)}


def phone_jpeg(**options):
    return saved_as("JPEG", Image.new("RGB", (8160, 6120), "brown"), **options)


def overlapping_tags():
    """Each of 2,700 tags claims the same 60 kB."""
    tags = [(tag, 7, 60_000, b"\x08\0\0\0") for tag in range(1000, 3700)]
    return with_exif(saved_as("JPEG", Image.new("RGB", (60, 40))), tags, bytes(30_000))


def many_short_cells():
    row = ",".join(f"{number:02x}" for number in range(60)).encode()
    return b"Description" + b",x" * 59 + b"\n" + (row + b"\n") * 100_000


# By name: where it goes, how it is made, the status of the reply, and words that the reply has.
INPUTS = {
    "a million empty samples": ("intake/", lambda: {"samples": [{}] * 1_000_000}, 400, "over 1,000,000 objects"),
    "somewhat fewer": ("intake/", lambda: {"samples": [{}] * 999_000}, 400, "no more than 200"),
    "unknown keys of a client": ("clients/", unknown_keys, 400, "299,980 more unknown fields"),
    "unknown readings": ("calculate/", lambda: {"method": "d698-00a", "readings": unknown_keys()}, 200, "299,980 more"),
    "unknown units": ("calculate/", lambda: {"method": "d698-00a", "units": unknown_keys()}, 400, "The units are"),
    "a WebP of 79 megapixels": ("photo", lambda: blank_webp(8888, 8888), 400, "may have 20"),
    "a PNG of 79 megapixels": ("photo", lambda: blank_png(8888, 8888), 400, "may have 64"),
    "a grey PNG of 79 megapixels": ("photo", lambda: blank_png(8888, 8888, grey=True), 200, "photo"),
    "the largest WebP": ("photo", lambda: blank_webp(5000, 4000), 200, "photo"),
    "the largest PNG": ("photo", lambda: blank_png(8000, 8000), 200, "photo"),
    "a phone's JPEG": ("photo", phone_jpeg, 200, "photo"),
    "a progressive one in full colour": ("photo", lambda: phone_jpeg(progressive=True, subsampling=0), 200, "photo"),
    "overlapping EXIF tags": ("photo", overlapping_tags, 200, "photo"),
    "13 million cells in a row": (
        "samples",
        lambda: xlsx(f"<row>{'<c/>' * 13_000_000}</row>"),
        400,
        "16,384 cells in one row",
    ),
    "millions of shared strings": (
        "samples",
        lambda: xlsx(strings="<si><t>ab</t></si>" * 5_000_000),
        400,
        "2,000,000 different texts",
    ),
    "millions of styles": (
        "samples",
        lambda: xlsx(styles=f"<cellXfs>{'<xf/>' * 5_000_000}</cellXfs>"),
        400,
        "1,000,000 styles",
    ),
    "many merged ranges": (
        "samples",
        lambda: xlsx(after="<mergeCells>" + '<mergeCell ref="B1:XFD9999"/>' * 100_000 + "</mergeCells>"),
        201,
        "are merged",
    ),
    "half a million formatted rows": (
        "samples",
        lambda: xlsx(ONE_SAMPLE + '<row ht="15" customHeight="1"/>' * 500_000),
        201,
        "Clay",
    ),
    "a CSV of blank lines": ("samples", lambda: b"Description\nClay" + b"\n" * NEARLY_20_MB, 201, "Clay"),
    "a CSV with blank lines first": ("samples", lambda: b"\n" * NEARLY_20_MB + b"Description", 400, "1,100,000 lines"),
    "a CSV of separators": ("samples", lambda: b",,,,,,,,,\n" * 1_900_000, 400, "no rows"),
    "a CSV of one line": ("samples", lambda: b"ab," * 6_000_000, 400, "over 1,000,000 characters"),
    "a CSV of short cells": ("samples", many_short_cells, 400, "3,000,000 filled cells"),
    "a CSV of accents and a bad byte": ("samples", lambda: "ő".encode() * 9_000_000 + b"\xff", 400, "is damaged"),
    "an AGS4 file of blank lines": ("ags", lambda: AGS_START + b"\r" * NEARLY_20_MB, 201, "BH-1"),
    "an AGS4 file of one line": ("ags", lambda: AGS_START + b"DATA" + b",ab" * 6_000_000, 400, "1,000,000 characters"),
    "an AGS4 file of short lines": ("ags", lambda: AGS_START + b"DATA,a,1\n" * 1_000_000, 400, "400,000 lines"),
}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """It has a server of its own, which has made a report, so that its peak is that of a working lab."""
    with RunningLab(tmp_path_factory.mktemp("costly") / "lab") as running:
        running.assert_one_report(running.approve())
        yield running


def request_for(lab, target, content):
    if target.endswith("/"):
        return target, json.dumps(content, separators=(",", ":")).encode(), "application/json"
    if target == "photo":
        test = lab.call("tests/", {"sample": lab.sample()["id"], "method": "d5102-09"})
        path = f"tests/{test['id']}/photo/"
        fields = {"field": "specimens.0.photo"}
    else:
        path = "imports/"
        fields = {"kind": target, "project": lab.project}
    return path, encode_multipart(BOUNDARY, {**fields, "file": SimpleUploadedFile("file", content)}), MULTIPART_CONTENT


def send(lab, path, body, content_type):
    headers = {"Authorization": f"Token {lab.tech}", "Content-Type": content_type}
    try:
        response = DIRECT.open(Request(f"{lab.web.url}/api/v1/{path}", body, headers), timeout=180)
    except HTTPError as refusal:
        response = refusal
    with response:
        return response.status, response.read().decode()


def peak_memory(lab):
    status = Path(f"/proc/{lab.web.process.pid}/status").read_text()
    return 1024 * int(re.search(r"VmHWM:\s*(\d+) kB", status)[1])


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="Only Linux tells a process's peak memory so")
@pytest.mark.parametrize("name", INPUTS)
def test_three_at_once_are_answered_while_other_work_goes_on(lab, name):
    target, make, status, words = INPUTS[name]
    request = request_for(lab, target, make())
    with ThreadPoolExecutor(3) as senders:
        sent = [senders.submit(send, lab, *request) for _ in range(3)]
        while True:
            assert lab.sample()["number"]
            if not wait(sent, timeout=0.5).not_done:
                break
    for each in sent:
        answered, reply = each.result()
        assert (answered, words in reply) == (status, True), reply[:500]
        assert len(reply) < LONGEST_REPLY
    assert peak_memory(lab) < MOST_MEMORY
