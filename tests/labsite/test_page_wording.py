"""What all pages share: one word for signing, the lab's name for outsiders, and the colour of messages."""

import io

from django.contrib.messages import constants
from django.contrib.messages.storage.base import Message
from django.template.loader import render_to_string
from django.utils.html import strip_tags
from PIL import Image

from core.lab.services import set_logo
from core.worksheets import signoff
from tests.lab import markup


def test_pages_say_signed_and_programs_still_read_approved(lab):
    test, waiting = lab.approved(), lab.submitted()
    browser = lab.browser(lab.supervisor)
    records = (test, test.sample, lab.project, lab.mold, lab.issued(test), waiting)
    others = ("/", "/tests/", "/review/", f"/tests/{waiting.pk}/approve/", f"/tests/{test.pk}/recall/")
    for address in (*(record.get_absolute_url() for record in records), *others):
        assert "approv" not in strip_tags(browser.get(address).text).lower(), address
    assert '<span class="badge approved">Signed</span>' in browser.get(test.get_absolute_url()).text
    assert b",Approved," in browser.get("/tests/?export=csv").getvalue()
    assert lab.api(lab.viewer).get(f"/api/v1/tests/{test.pk}/").json()["status"] == "approved"


def test_clients_and_the_public_see_the_labs_name_and_logo(lab, client):
    picture = io.BytesIO()
    Image.new("RGB", (40, 20), "navy").save(picture, "PNG")
    name = set_logo(lab.manager, picture.getvalue()).name
    report = lab.issued(lab.approved())
    visits = [(client, "/login/"), (client, f"/verify/{report.code}/"), (lab.browser(lab.client), "/reports/")]
    for browser, address in visits:
        page = markup(browser.get(address))
        assert f'<span class="lab-name">{name}</span>' in page
        assert 'src="/settings/logo.png"' in page
        assert browser.get("/settings/logo.png")["Content-Type"] == "image/png"


def test_a_client_sees_the_values_of_a_withdrawn_report_struck_out(lab):
    test = lab.approved()
    report = lab.issued(test)
    browser = lab.browser(lab.client)
    assert 'class="value current"' in browser.get("/reports/").text
    signoff.withdraw(lab.supervisor, test, "Wrong sample")
    assert 'class="value withdrawn"' in browser.get("/reports/").text
    assert 'class="result withdrawn"' in browser.get(report.get_absolute_url()).text


def test_only_a_success_is_drawn_green():
    levels = (constants.SUCCESS, constants.INFO, constants.WARNING, constants.ERROR)
    page = render_to_string("base.html", {"messages": [Message(level, "Said") for level in levels]})
    for style in ("good", "info", "warning", "error"):
        assert page.count(f'<p class="notice {style}" role="status">Said') == 1
