"""The counter that the counted jobs rely on."""

from types import SimpleNamespace

import pytest

from tests.browser.effort import Effort

PAGE = """<form action="/next">
  <label>Name <input name="name"></label>
  <label>Unit <select name="unit"><option>g<option>kg</select></label>
  <label><input type="checkbox" name="sure"> <span>Sure</span></label>
  <button type="button" onclick="document.querySelector('dialog').showModal()">Ask</button>
  <dialog><button>Send</button></dialog>
</form>"""


def test_screens_fields_and_clicks_are_counted_as_they_happen(chromium):
    with chromium.new_context() as context:
        context.route("**/*", lambda route: route.fulfill(body=PAGE, content_type="text/html"))
        effort = Effort()
        page = effort.watch(SimpleNamespace(page=context.new_page())).page

        page.goto("http://localhost/")
        page.get_by_label("Name").press_sequentially("Clay")
        page.get_by_label("Unit").select_option("kg")
        page.get_by_text("Sure").click()
        assert effort.counts() == (1, 2, 1)

        page.get_by_text("Ask").click()
        with page.expect_navigation():
            page.keyboard.press("Enter")
        page.get_by_label("Name").fill("Silt")
        assert effort.counts() == (3, 3, 3)
        with pytest.raises(AssertionError, match="3 screens, 3 fields, 3 clicks"):
            effort.assert_within(screens=3, fields=2, clicks=3)
