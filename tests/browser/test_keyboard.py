"""A Proctor from its sample to its signature, with no pointer."""

from playwright.sync_api import expect

from tests.worksheets import stored_proctor

IS_FOCUSED = """(words) => {
    const here = document.activeElement;
    const said = here.matches("a, button, summary") ? here.textContent : here.labels?.[0]?.textContent;
    return here.name === words || (/^[A-Z]/.test(words) && said?.includes(words));
}"""
POINT = ("mold_and_specimen", "tin", "tare", "tare_and_wet", "tare_and_dry")


def tab_to(page, words):
    """A reading by its name, or anything else by what it says."""
    for _ in range(200):
        page.keyboard.press("Tab")
        if page.evaluate(IS_FOCUSED, words):
            assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") != "none"
            return
    raise AssertionError(f"Tab never reaches {words}")


def follow(page, words):
    tab_to(page, words)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def fill(page, words, text):
    tab_to(page, words)
    page.keyboard.type(text)


def open_dialog(page, words):
    tab_to(page, words)
    page.keyboard.press("Enter")
    expect(page.locator("#dialog :focus")).to_be_visible()


def test_a_proctor_by_keyboard_alone(demo):
    tech, readings = demo.log_in("tech"), stored_proctor("", tested_on=None)
    page, points = tech.page, readings.pop("points")
    page.goto("/")
    follow(page, "Register a sample")
    tab_to(page, "project")
    page.keyboard.press("ArrowDown")
    fill(page, "description", "Brown clay")
    follow(page, "Register sample")
    follow(page, "Standard Proctor")
    tech.box("procedure")
    on_the_page = page.eval_on_selector_all("#sheet [name]", "boxes => boxes.map((box) => box.name)")
    for name in filter(readings.get, on_the_page):
        fill(page, name, readings[name])
    tab_to(page, "points.0.mold_and_specimen")
    for text in (point.get(name, "") for point in points for name in POINT):
        page.keyboard.type(text)
        page.keyboard.press("Enter")
    tech.sees_result("max_dry_unit_weight", "109.6")
    open_dialog(page, "Submit for review")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    tech.sees("is submitted for review")
    number = page.title().split()[0]

    supervisor = demo.log_in("supervisor")
    page = supervisor.page
    page.goto("/")
    follow(page, "Review")
    follow(page, number)
    open_dialog(page, "Return")
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="Return")).to_be_focused()
    open_dialog(page, "Sign")
    page.keyboard.type(demo.password)
    page.keyboard.press("Enter")
    supervisor.sees("is signed")
    assert "109.6 lbf/ft³" in supervisor.pdf_text()
