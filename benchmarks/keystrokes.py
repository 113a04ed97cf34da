"""From a key going down in a worksheet's box to the frame that shows its result, with the curve redrawn."""

import statistics
from collections.abc import Iterator

from playwright.sync_api import sync_playwright

from benchmarks.timing import Figure
from benchmarks.visitor import Proctor, Visitor
from tests.browser.chromium import find_chromium, launch

KEYSTROKES = 20
STOPWATCH = """() => {
  window.shown = new Promise((resolve) => {
    let pressed;
    addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true });
    document.getElementById("chart").once("plotly_afterplot", () =>
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed))));
  });
}"""


def measure(technician: Visitor) -> Iterator[Figure]:
    sheet, delays = Proctor(technician), []
    with sync_playwright() as playwright:
        context = launch(playwright, find_chromium()).new_context(base_url=technician.url)
        context.add_cookies([{"name": n, "value": v, "url": technician.url} for n, v in technician.cookies.items()])
        page = context.new_page()
        page.goto(sheet.address)
        page.wait_for_selector("#chart .main-svg")
        box = page.locator('[name="points.2.mold_and_specimen"]')
        for count in range(KEYSTROKES):
            box.evaluate("box => (box.focus(), box.setSelectionRange(box.value.length - 1, box.value.length))")
            page.wait_for_timeout(400)
            page.evaluate(STOPWATCH)
            page.keyboard.press("2" if box.input_value().endswith(("7", "8")) else str(7 + count % 2))
            delays.append(page.evaluate("window.shown"))
    yield Figure("Keystroke to result, ms", "300", statistics.median(delays))
