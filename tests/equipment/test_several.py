import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from core.records.refusals import Forbidden, Refused
from core.worksheets import signoff
from equipment.models import Calibration, Item
from equipment.services import add_item
from equipment.several.asked import values_of
from equipment.several.reading import read_list
from equipment.several.services import Row, enter_equipment
from tests.lab import CERTIFICATE, PASSWORD, days_ago

PAGE = "/equipment/new/several/"
API = "/api/v1/equipment/several/"


def balance(number="1", item=(), **changes):
    readings = {"certificate_number": number, "verdict": "conforming", "readability": "0.1", "capacity": "6000"}
    return Row({"kind": "balance", **dict(item)}, readings | changes)


def first_balance(**changes):
    return balance(issuer="Scale house", calibrated_on=str(days_ago(9)), **changes)


def enter(person, *rows):
    return enter_equipment(person, dict(enumerate(rows)))


def faults_of(person, *rows):
    with pytest.raises(Refused) as refusal:
        enter(person, *rows)
    return refusal.value.fields


def read(text, **answers):
    return read_list(text.encode(), answers)


def test_issuer_and_date_are_carried_down_and_each_certificate_waits_for_another_person(lab):
    rows = (first_balance(), Row({"kind": "sieve"}), balance("2", issuer="Other house"), balance("3"))
    entered = enter(lab.supervisor, *rows)
    assert [each.item.number for each in entered] == ["B-01", "SV-01", "B-02", "B-03"]
    assert entered[1].calibration is None
    last = entered[3].calibration
    assert (last.readings["issuer"], last.performed_on, last.status) == ("Other house", days_ago(9), "submitted")
    with pytest.raises(Forbidden):
        signoff.approve(lab.supervisor, last, PASSWORD)
    assert signoff.approve(lab.manager, last, PASSWORD).fit_for


def test_a_number_on_a_later_row_is_not_given_out_first(lab):
    entered = enter(lab.tech, first_balance(), balance("2", {"number": "B-01"}))
    assert [(each.item.number, each.is_new) for each in entered] == [("B-02", True), ("B-01", True)]


def test_an_item_in_the_register_takes_its_new_certificate_once(lab):
    item = add_item(lab.tech, kind="balance", serial_number="X1")
    row = first_balance(item={"number": "b-01", "kind": "", "serial_number": "x1"})
    (entered,) = enter(lab.tech, row)
    assert (entered.item, entered.is_new, entered.calibration.item) == (item, False, item)
    assert list(faults_of(lab.tech, row)) == ["items.0.certificate.certificate_number"]


def test_each_fault_is_on_its_own_cell_and_nothing_is_added(lab):
    add_item(lab.tech, kind="oven", serial_number="X1")
    faults = faults_of(
        lab.tech,
        first_balance(),
        balance("", capacity="6o00"),
        Row({"kind": "rammer"}),
        balance("4", {"number": "O-01"}),
        Row({"number": "O-01"}),
        Row({"kind": "oven", "serial_number": "X1"}),
        Row({"kind": "sand-cone"}, {"certificate_number": "7"}),
        balance("8", volume="944"),
    )
    faulty = "1.certificate.capacity 1.certificate.certificate_number 2.rammer_type 3.kind 4.number 5.number 6.kind"
    assert sorted(faults) == [f"items.{path}" for path in (*faulty.split(), "7.certificate.volume")]
    assert (Item.objects.count(), Calibration.objects.count()) == (1, 0)
    assert enter(lab.tech, first_balance())[0].item.number == "B-01"


def test_a_deviation_asks_for_its_reason_on_the_page(lab):
    browser = lab.browser(lab.tech)
    sent = {f"items.4.certificate.{name}": text for name, text in first_balance(verdict="failed").certificate.items()}
    sent |= {"items.4.kind": "balance", "items.5.certificate.verdict": "conforming"}
    row, blank = browser.post(PAGE, sent).context["rows"]
    assert "out of tolerance" in row.reason.faults[0]
    assert ([box.value for box in row.values[:2]], blank.reason.faults) == (["0.1", "6000"], [])
    assert browser.post(PAGE, sent | {"items.4.reason": "Dropped"}).status_code == 302
    assert Calibration.objects.get().deviation_reason == "Dropped"


def test_the_page_starts_in_the_labs_units_and_remembers_another_choice(lab):
    browser = lab.browser(lab.tech)

    def volume_unit():
        return next(
            box.value for box in browser.get(PAGE).context["kinds"]["mold"].values if box.path == "units.volume"
        )

    assert volume_unit() == "ft3"
    readings = {**CERTIFICATE, "calibrated_on": days_ago(9), "size": "4in", "volume": "943.6"}
    sent = {f"items.0.certificate.{name}": text for name, text in readings.items()}
    assert browser.post(PAGE, sent | {"items.0.kind": "mold", "items.0.units.volume": "cm3"}).status_code == 302
    assert volume_unit() == "cm3"


def test_a_kind_is_asked_only_for_its_own_values():
    assert list(values_of("oven")) == ["unit", "largest_error"]
    assert list(values_of("gauge")) == ["unit", "largest_error", "readability", "full_range"]
    assert values_of("sand-cone") == {}


def test_a_file_is_read_in_its_own_words_and_units(lab):
    rows, outcome = read(
        "Type;Rammer type;Cal date;Result;Mold size;Mass (lb);Drop (in);Face diameter;Capacity (kg);Largest error\n"
        "Hammer;Manual;17.03.2020;Pass;;5,5;12;50.8 mm;;\n"
        "Scale;;;Fail;;;;;30;2 oz\n"
        "Oven;;;;;;;;;2 °C\n"
        'Mould;;;;4";;;;;\n'
    )
    assert outcome.problems == []
    rammer, scale, oven, mold = rows
    assert (rammer.item, rammer.units) == ({"kind": "rammer", "rammer_type": "manual"}, {"mass": "lb", "length": "in"})
    paper = {"calibrated_on": "2020-03-17", "verdict": "conforming"}
    assert rammer.certificate == {**paper, "mass": "5,5", "drop": "12", "face_diameter": "2"}
    assert scale.certificate == {"verdict": "failed", "capacity": "30000", "largest_error": "2 oz"}
    assert (oven.certificate, mold.certificate) == ({"unit": "°C", "largest_error": "2"}, {"size": "4in"})


def test_a_value_that_a_kind_lacks_is_not_dropped_in_silence(lab):
    rows, outcome = read("Kind,Volume\nBalance,944\nToaster,\n")
    assert rows == []
    assert [(each.row, each.column) for each in outcome.problems] == [(2, "column B (Volume)"), (3, "column A (Kind)")]
    with pytest.raises(Refused, match="row of headings"):
        read("Balance,B-01\nMold,M-01\n")


def test_the_page_holds_a_file_while_it_asks_about_its_dates(lab):
    browser = lab.browser(lab.tech)
    file = SimpleUploadedFile("list.csv", b"Kind,Date,Verdict\nOven,03/04/2020,pass\nSieve,,\n")
    asked = browser.post(PAGE, {"file": file, "items.0.kind": "mold"}).context
    assert [choice.name for choice in asked["choices"]] == ["date_order"]
    answered = {"read": "", "held": asked["held"], "answer.date_order": "mdy", "items.0.kind": "mold"}
    mold, oven, sieve, _ = browser.post(PAGE, answered).context["rows"]
    assert (mold.item[0].value, oven.paper[0].value, sieve.paper[3].value) == ("mold", "2020-03-04", "")
    assert not Item.objects.exists()


def test_the_template_is_filled_in_read_and_entered_over_the_api(lab):
    api = lab.api(lab.tech)
    book = load_workbook(io.BytesIO(api.get(f"{API}file/?export=xlsx").getvalue()))
    headings = [cell.value for cell in book.active[1]]
    mold = {"Kind": "Mold", "Issued by": "Gauge house", "Certificate number": "007", "Mold size": "4 in."}
    mold |= {"It finds the item": "In tolerance", "Volume": 0.0333, "Volume unit": "ft³"}
    mold[next(heading for heading in headings if heading.startswith("Date"))] = days_ago(9)
    book.active.append([mold.get(heading) for heading in headings])
    book.active.append(["Sieve"])
    saved = io.BytesIO()
    book.save(saved)
    listed = api.post(
        f"{API}file/", {"file": SimpleUploadedFile("a.xlsx", saved.getvalue())}, format="multipart"
    ).json()
    assert listed["notes"] == []
    first, second = api.post(API, {"items": listed["items"]}, format="json").json()
    assert (first["number"], second["number"], second["calibration"]) == ("M-01", "SV-01", None)
    # 0.0333 ft³ × 28316.85 cm³/ft³ = 942.95 cm³
    measured = Calibration.objects.get(pk=first["calibration"]).measured
    assert float(measured["volume"]) == pytest.approx(942.95, abs=0.01)
