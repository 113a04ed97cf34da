"""A file is counted and measured as it is read. What people really save is still taken."""

import io
import unicodedata
import zipfile

import pytest

from core.spreadsheets import grid, text_lines, workbook, xlsx_parts
from core.spreadsheets.outcome import Unusable
from samples.importing import ags_groups
from tests.core.spreadsheets.test_reading import read
from tests.costly import AGS_START, MAIN, ONE_SAMPLE, text_cell, xlsx


def descriptions(content):
    outcome = read(content)
    assert outcome.problems == []
    return [record["description"] for record in outcome.records]


def repacked(content, method=zipfile.ZIP_DEFLATED, change=lambda text: text):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(saved, "w", method) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name).decode()))
    return saved.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "\n" * 1_100_001 + "Description\nClay", "over 1,100,000 lines"),
        (lambda: ",;,\r\n" * 1000, "has no rows"),
        (lambda: "Description\n" + "Clay," * 250_000, "Row 2 has over 1,000,000 characters"),
        (lambda: "Description,Ref\n" + '"a\nb",' * 250_000, "Row 2 has over 1,000,000 characters"),
        (lambda: "Description,Ref\nClay" + "," * 16_384 + "x", "Row 2 has over 16,384 cells"),
        (lambda: "Description" + ",x" * 1000 + "\nClay", "over 1,000 columns"),
        (lambda: xlsx(f"<row>{'<c/>' * 16_385}</row>"), "16,384 cells in one row"),
        (lambda: xlsx(f"<row>{text_cell('x' * 100_001)}</row>"), "100,000 characters in one cell"),
        (lambda: xlsx(strings=f"<si>{'<r><t>0123456789</t></r>' * 10_001}</si>"), "100,000 characters in one cell"),
        (lambda: xlsx(f'<row spans="{"1" * 3_000_000}"/>'), "2 MB in one cell or setting"),
        (
            lambda: xlsx('<row><c t="s"><v>0</v></c></row>' * 401, strings=f"<si><t>{'x' * 100_000}</t></si>"),
            "40,000,000 characters",
        ),
        (lambda: xlsx(sheets=1001), "1,000 sheets"),
        (lambda: xlsx(before='<!DOCTYPE worksheet [<!ENTITY a "b">]>'), "damaged"),
        (lambda: xlsx(after="<a>" * 50_000 + "</a>" * 50_000), "damaged"),
        (lambda: xlsx(after="".join(f"<a{number}/>" for number in range(10_001))), "damaged"),
        (lambda: xlsx('<row><c t="s"><v>7</v></c></row>'), "damaged"),
        (lambda: repacked(xlsx(), zipfile.ZIP_BZIP2), "damaged"),
        (lambda: xlsx() + b"PK\x01\x02" * 10_000, "10,000 parts"),
    ],
)
def test_a_table_over_a_limit_names_it(make, cause):
    with pytest.raises(Unusable, match=cause):
        read(make())


@pytest.mark.parametrize(
    ("module", "limit", "content", "cause"),
    [
        (grid, "MOST_CELLS", "Description,Ref\n" + "Clay,1\n" * 50, "100 filled cells"),
        (grid, "MOST_SEARCHED", xlsx(sheets=51), "100 cells in the first rows"),
        (xlsx_parts, "MOST_ELEMENTS", xlsx(ONE_SAMPLE + "<row><c/></row>" * 50), "100 cells, values and formats"),
        (workbook, "MOST_STRINGS", xlsx(strings="<si/>" * 101), "100 different texts"),
        (workbook, "MOST_STYLES", xlsx(styles=f"<cellXfs>{'<xf/>' * 101}</cellXfs>"), "100 styles"),
        (text_lines, "MOST_LINES", AGS_START + b"\n" * 100 + AGS_START, "100 lines, counting blank ones"),
        (ags_groups, "MOST_GROUP_LINES", AGS_START + b"DATA,a,1\n" * 100, "100 lines"),
        (ags_groups, "MOST_VALUES", AGS_START + b"DATA,a,1\n" * 50, "100 values"),
        (ags_groups, "MOST_GROUPS", AGS_START * 101, "its groups over 100 times"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isupper() else "",
)
def test_the_limits_that_take_a_large_file_to_reach(monkeypatch, module, limit, content, cause):
    kind = "ags" if module in (text_lines, ags_groups) else "samples"
    assert read(content, kind).records
    monkeypatch.setattr(module, limit, 100)
    with pytest.raises(Unusable, match=cause):
        read(content, kind)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (AGS_START + b"DATA" + b",a" * 500_000, "Line 4 has over 1,000,000 characters"),
        (AGS_START + b"HEADING" + b",a" * 16_384, "over 16,384 headings"),
        (AGS_START + b'"HEADING","LOCA_ID","SAMP_REF"\n', "no usable headings"),
        (AGS_START + b"\n,,\nDATA,a\n", "line 6 does not fit"),
        (AGS_START + b"GROUP,LBST\nHEADING,LOCA_ID,SAMP_TOP\n" + b"DATA,BH-1,0.50\n" * 501, "over 500 tests on one"),
    ],
    ids=range(5),
)
def test_an_ags_file_over_a_limit_names_it(content, cause):
    with pytest.raises(Unusable, match=cause):
        read(content, "ags")


@pytest.mark.parametrize(
    "make",
    [
        lambda: "Description,Ref\r\nClay,1\r\n" + ",\r\n" * 1_048_574,
        lambda: "Description,Ref" + "," * 16_382 + "\nClay,1" + "," * 16_382,
        lambda: xlsx(ONE_SAMPLE + f'<row r="2000000000">{text_cell("far", "XFD2000000000")}</row>'),
        lambda: xlsx(styles=f"<cellXfs>{'<xf/>' * 65_000}</cellXfs>"),
        lambda: repacked(
            xlsx(), change=lambda text: text.replace("<row", f'<x:row xmlns:x="{MAIN}"').replace("</row", "</x:row")
        ),
    ],
    ids=["every row of a sheet", "every column", "a far cell", "all of Excel's styles", "prefixed names"],
)
def test_what_a_spreadsheet_leaves_around_a_table_does_no_harm(make):
    assert descriptions(make()) == ["Clay"]


def test_a_workbooks_runs_of_text_and_its_calendar():
    content = xlsx(
        f"<row>{text_cell('Description')}{text_cell('Date')}</row>"
        '<row><c t="s"><v>0</v></c><c s="1"><v>44000</v></c></row>',
        strings='<si><r><t xml:space="preserve">Brown </t></r><r><t>clay</t></r><rPh><t>kurei</t></rPh></si>',
        styles='<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>',
        settings='<workbookPr date1904="1"/>',
    )
    (record,) = read(content).records
    assert (record["description"], record["sampled_on"]) == ("Brown clay", "2024-06-19")


def test_a_workbooks_cautions_can_be_had_alone():
    content = xlsx(after='<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="A2:XFD1048576"/></mergeCells>')
    assert [caution[:27] for caution in workbook.cautions(content)] == ["Cells such as A2:XFD1048576"]


def test_notes_on_rows_are_counted_once_there_are_many():
    notes = read("Description\nClay\n" + "# a remark\n" * 1000).notes
    assert (len(notes), notes[-1]) == (51, "950 more notes are not listed.")


def test_a_preview_repeats_only_the_start_of_a_long_cell():
    outcome = read("Description\n" + "x" * 100_000)
    assert "over 300 characters" in outcome.problems[0].message
    assert len(outcome.model_dump_json()) < 5000


def test_accents_join_their_letters_anywhere_in_a_file():
    assert set(descriptions(unicodedata.normalize("NFD", "Description\n" + "Sét béo ướt\n" * 200))) == {"Sét béo ướt"}
