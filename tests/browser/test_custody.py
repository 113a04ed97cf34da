from playwright.sync_api import expect

from tests.worksheets import stored_proctor


def test_registering_many_and_moving_one_by_its_label_at_phone_width(demo):
    tech = demo.log_in("tech")
    tech.page.goto("/samples/new/several/")
    tech.page.get_by_label("Project").select_option(index=1)
    rows = "".join(
        f"{n:03}\tTP-9\t0,{n}\t{'03/04/2020' if n == 2 else '2020-03-17'}\t<b>Clay</b>\t25\n" for n in range(1, 11)
    )
    tech.paste_into(tech.page.get_by_label("Sample 1, Client"), rows)
    tech.send({"Water content": True}, "Register them")
    tech.sees("Write the date as YYYY-MM-DD")
    tech.send({"Sample 2, Date": "2020-04-03"}, "Register them")
    expect(tech.page.locator("tbody tr")).to_have_count(10)
    number = tech.page.locator("tbody a").first.inner_text()

    tech.page.set_viewport_size({"width": 375, "height": 700})
    tech.page.get_by_role("searchbox", name="Search", exact=True).fill(f"{demo.server.url}/scan/{number}/")
    tech.page.keyboard.press("Enter")
    tech.sees(f"Move {number}")
    assert tech.page.evaluate("document.documentElement.scrollWidth") <= 375
    tech.send({"To where": "Shelf 9"}, "Record")
    tech.sees("<b>Clay</b>")
    tech.sees("Transferred from Demo Technician to Demo Technician, Shelf 9")


def test_signing_several_from_the_queue(demo):
    day = demo.call("equipment/")["results"][0]["standing"]["day"]
    tests = [demo.call(f"tests/{demo.start(stored_proctor(day))}/submit/", {}) for _ in range(2)]
    supervisor = demo.log_in("supervisor")
    supervisor.page.goto("/review/")
    supervisor.send({f"Sign {test['number']}": True for test in tests}, "Sign those that are ticked")
    supervisor.send({"Your password": demo.password}, "Sign them all")
    assert [demo.stored(test["id"])["status"] for test in tests] == ["approved"] * 2
