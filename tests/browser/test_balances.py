"""Balances that type like a keyboard, and balances on a simulated serial port."""

from pathlib import Path

from playwright.sync_api import expect

from tests.balance_lines import NO_LINES, REFUSED, STABLE
from tests.worksheets import stored_proctor

FAKE_SERIAL = Path(__file__).with_name("fake_serial.js").read_text()
TARE = "points.0.tare"
METTLER = {"command": "SI", "settings": "9600 8N1", "vendor": 1}
# Each make's command and usual settings, its lines as a weight settles, and that weight in grams.
MAKES = {
    "Mettler Toledo": ("SI", "9600 8N1", ["S D     129.07 g", "S S     100.00 g"], "100.00"),
    "Kern": ("SI", "9600 8N1", ["S I", "S S     101.00 g"], "101.00"),
    "A&D": ("Q", "2400 7E1", ["US,+00000100  g", "ST,+00029.84  g"], "29.84"),
    "Sartorius": ("\x1bP", "9600 8O1", ["N     +    99.12     ", "N     +   102.34 g  "], "102.34"),
    "Sartorius, older": ("\x1bP", "1200 7O1", ["+    99.12    ", "+   103,45 g  "], "103.45"),
    "Ohaus": ("IP", "9600 8N1", ["     12.345 g ?", "   0.360 kg    G"], "360"),
    "Ohaus, older": ("P", "2400 7N2", ["     12.345 g ?", "   0.361 kg    N"], "361"),
    "Adam": ("P", "4800 8N1", ["+ 0.190kg", "+ 0.190kg", "+ 0.200kg"], "200"),
}


def open_proctor(demo, script=FAKE_SERIAL, **changes):
    """Its molds are weighed on B-01, and its tins on B-02."""
    test = demo.start(stored_proctor("", **{"tested_on": None, "points": None, "mold_mass": None} | changes))
    tech = demo.log_in("tech")
    tech.page.add_init_script(script)
    tech.page.goto(f"/tests/{test}/")
    tech.box(TARE).wait_for()
    return tech, test


def plug_in(tech, answers, **port):
    tech.page.evaluate("port => bench.chosen = bench.plugIn(port) - 1", METTLER | port | {"answers": answers})


def choose_port(tech, fields):
    dialog = tech.page.get_by_role("dialog", name="Pair a balance")
    for label, value in fields.items():
        dialog.get_by_label(label, exact=True).select_option(label=value)
    tech.press("Choose its port")
    expect(dialog).to_have_count(0)


def pair(tech, fields):
    tech.page.get_by_text("More", exact=True).click()
    tech.press("Pair a balance")
    choose_port(tech, fields)


def shown_over(tech, path):
    return tech.page.locator(f'.weighed:has(+ [name="{path}"])')


def bar(tech):
    return tech.page.locator(".balance-bar")


def test_the_page_and_the_server_know_the_same_lines(demo):
    tech, _ = open_proctor(demo)
    script = """async lines => {
        const { readLine } = await import("/static/js/balances/lines.js");
        return lines.map((line) => readLine(line)?.state ?? "");
    }"""
    states = {
        "unstable-weight": {"moving"},
        "balance-fault": {"overloaded", "underloaded", "fault"},
        "balance-tare": {"tare"},
        "not-a-mass": {"no-mass"},
    }
    assert set(tech.page.evaluate(script, list(STABLE))) == {"stable"}
    assert set(tech.page.evaluate(script, [*NO_LINES, "12.5", "+12.5"])) == {""}
    for code, lines in REFUSED.items():
        assert set(tech.page.evaluate(script, list(lines))) == states[code]


def test_a_balance_types_its_line_and_enter(demo):
    tech, test = open_proctor(demo)
    mass = "points.0.mold_and_specimen"
    tech.box(mass).focus()
    tech.page.keyboard.type("US,+0005.901 kg\n")
    expect(bar(tech)).to_contain_text("Not taken. The weight is still moving")
    expect(tech.box(mass)).to_be_focused()

    tech.page.keyboard.type("ST,+0005.984 kg\n")
    expect(tech.box(mass)).not_to_be_focused()
    expect(shown_over(tech, mass)).to_have_text("5984")
    expect(bar(tech)).to_have_text("")

    tech.box(TARE).focus()
    tech.page.keyboard.type("S D     129.07 g\t")
    expect(shown_over(tech, TARE)).to_have_text("Moving")
    expect(tech.box(TARE)).to_have_attribute("aria-invalid", "true")
    tech.wait_until_saved()
    assert demo.stored(test)["readings"]["points"][0]["mold_and_specimen"] == "ST,+0005.984 kg"


def test_a_pasted_column_of_lines_is_not_taken_for_headings(demo):
    tech, _ = open_proctor(demo)
    tech.paste(TARE, "S S  112.4 g\tS S  110.1 g\r\nS S  512.4 g\tS S  530.9 g\r\n")
    expect(shown_over(tech, "points.1.tare")).to_have_text("110.1")
    expect(shown_over(tech, "points.0.tare_and_wet")).to_have_text("512.4")


def test_each_make_is_paired_and_read_once_it_has_settled(demo):
    tech, test = open_proctor(demo)
    for vendor, (make, (command, settings, answers, grams)) in enumerate(MAKES.items()):
        plug_in(tech, answers, command=command, settings=settings, vendor=vendor)
        pair(tech, {"Balance": "B-02", "Make": make})
        tech.box(TARE).press("F2")
        expect(tech.box(TARE)).to_have_value(answers[-1])
        tech.wait_until_saved()
        expect(shown_over(tech, TARE)).to_have_text(grams)
    assert demo.stored(test)["readings"]["points"][0]["tare"] == "+ 0.200kg"


def test_a_balance_is_paired_on_its_page_and_only_the_named_one_is_read(demo):
    tech, test = open_proctor(demo)
    (item,) = [each for each in demo.call("equipment/?kind=balance")["results"] if each["number"] == "B-02"]
    response = tech.page.goto(f"/equipment/{item['id']}/")
    assert response.headers["permissions-policy"] == "serial=(self)"
    plug_in(tech, [])
    tech.press("Pair this balance")
    choose_port(tech, {"Make": "Mettler Toledo", "Baud rate": "19200"})
    tech.sees("Paired in this browser: Mettler Toledo, 19200 baud, 8N1.")

    tech.page.goto(f"/tests/{test}/")
    plug_in(tech, ["S S     112.40 g"], settings="19200 8N1")
    tech.box(TARE).click()
    tech.press("Read B-02")
    expect(bar(tech)).to_contain_text("112.40 g from B-02")
    assert tech.page.evaluate("bench.timesAsked") == 0

    tech.box("mold_mass").press("F2")
    expect(tech.page.get_by_role("dialog").get_by_label("Balance", exact=True)).to_have_text("B-01")
    plug_in(tech, ["S S      4.218 kg"], vendor=2)
    choose_port(tech, {})
    expect(tech.box("mold_mass")).to_have_value("S S      4.218 kg")


def test_a_sheet_that_names_no_balance_comes_to_name_the_one_that_was_read(demo):
    tech, _ = open_proctor(demo, tin_balance=None)
    plug_in(tech, ["S S     112.40 g"])
    pair(tech, {"Balance": "B-02"})
    tech.box(TARE).press("F2")
    expect(bar(tech)).to_contain_text("from B-02, which the page now names")
    expect(tech.box("tin_balance")).to_have_value("B-02")


def test_of_two_ports_that_look_alike_the_person_picks_one(demo):
    tech, _ = open_proctor(demo)
    plug_in(tech, [])
    pair(tech, {"Balance": "B-02"})
    tech.page.reload()
    plug_in(tech, ["S S     999.00 g"])
    plug_in(tech, ["S S     112.40 g"])
    for path in (TARE, "points.1.tare"):
        tech.box(path).press("F2")
        expect(tech.box(path)).to_have_value("S S     112.40 g")
    assert tech.page.evaluate("bench.timesAsked") == 1


def test_what_keeps_a_weight_from_being_read_is_said_and_the_box_is_kept(demo):
    tech, _ = open_proctor(demo)
    plug_in(tech, [])
    pair(tech, {"Balance": "B-02"})
    tech.box(TARE).fill("112.4")
    troubles = {
        "does not answer": {},
        "still moving": {"answers": ["S D     129.07 g"]},
        "overloaded": {"answers": ["S +"]},
        "cannot be read": {"settings": "2400 7E1"},
        "busy in another tab": {"isBusy": True},
        "unplugged": {"connected": False},
    }
    for words, port in troubles.items():
        tech.page.evaluate("port => { bench.isHurried = true; Object.assign(bench.ports[0], port); }", port)
        tech.box(TARE).press("F2")
        expect(bar(tech)).to_contain_text(words)

    port = METTLER | {"isBusy": False, "connected": True, "answers": ["S D     129.07 g"]}
    tech.page.evaluate("port => { bench.isHurried = false; Object.assign(bench.ports[0], port); }", port)
    tech.box(TARE).press("F2")
    expect(bar(tech)).to_contain_text("Waiting for B-02 to settle")
    tech.page.evaluate("bench.ports[0].unplug()")
    expect(bar(tech)).to_contain_text("unplugged")
    expect(tech.box(TARE)).to_have_value("112.4")


def test_a_tin_is_weighed_again_in_its_dialog(demo):
    tech, _ = open_proctor(demo)
    plug_in(tech, [])
    pair(tech, {"Balance": "B-02"})
    tin = demo.call("containers/", {"number": "BAL-1", "mass": "21.30"})
    tech.page.goto(f"/containers/{tin['id']}/")
    plug_in(tech, ["S S      21.34 g"])
    tech.press("Weigh again")
    tech.page.get_by_label("Mass, g").click()
    tech.press("Read a balance")
    expect(bar(tech)).to_contain_text("21.34 g from B-02")
    tech.send({}, "Save")
    assert demo.call(f"containers/{tin['id']}/")["mass"] == "21.34"


def test_a_browser_without_web_serial_says_so_only_when_asked(demo):
    tech, _ = open_proctor(demo, script="delete Navigator.prototype.serial")
    tech.box(TARE).focus()
    expect(bar(tech)).to_be_hidden()
    tech.box(TARE).press("F2")
    expect(bar(tech)).to_contain_text("This browser has no Web Serial")
