"""Every route, found from the URL configuration, so that a new one cannot be forgotten."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver

from core.accounts.tokens import issue_token
from core.documents.attachments import attach
from core.models import ApiToken, Event, Job, User, Webhook
from core.webhooks.services import add_webhook
from core.worksheets import signoff
from equipment.containers.services import add_container
from equipment.services import add_item
from reports.models import Report
from reports.sending import outbox
from reports.sending.services import add_recipient
from samples.models import Sample
from tests.lab import days_ago
from tests_app.field.services import add_specification
from tests_app.imports.services import start_import
from tests_app.trays.services import start_tray

ROLES = ("nobody", "client", "viewer", "tech", "supervisor", "manager")

# For each route by name, the least role that may read it and the least that may write to it. A new route must be added.
PAGES = {
    ("nobody", "nobody"): "login health setup password-forgotten password-reset verify verify-report lab-logo-file",
    ("client", "client"): "home logout password search report-index report-page report-pdf project-archive",
    ("viewer", "viewer"): """
        scan attachment-file client-index client-page project-index project-page project-curves
        sample-index sample-page sample-labels sample-custody-form equipment-index equipment-page test-index review
        impact-review-index impact-review-page study-page study-batch-sheet study-labels study-design study-preview
        project-sending project-download
        container-index container-page project-samples project-tests project-field project-reports project-history
        tally tally-tests project-tally
        tray-index tray-page tray-state tray-samples oven oven-find
        project-summary summary-preview
        curing report-state project-ags import-page import-template
        *-page *-history *-analysis *-log *-preview *-lineage report-lineage""",
    ("viewer", "tech"): "board",
    ("tech", "tech"): """
        client-new client-edit project-new project-edit sample-new sample-new-several sample-edit sample-move
        sample-split sample-receipt sample-strike-out sample-start-test sample-plan-study study-mold equipment-new
        equipment-edit equipment-calibrate equipment-upkeep equipment-attach equipment-detach test-move report-retry
        container-new container-edit container-correct
        project-send recipient-new recipient-remove mail-retry mail-cancel
        tray-new tray-setup tray-line tray-add tray-take-off tray-submit oven-weigh
        test-plan project-schedule import-schedule
        equipment-new-several first-steps-next first-steps-project
        import-samples import-ags project-start-day import-decide test-import
        *-live *-photo *-attach *-detach *-cancel *-amend *-reopen *-recall *-submit""",
    ("supervisor", "supervisor"): """
        test-waive impact-review-unaffected impact-review-amend impact-review-decide
        project-send-on-approval project-tell project-told
        review-sign study-issue summary-issue report-withdraw
        specification-new specification-page equipment-endorse
        *-withdraw *-return *-approve""",
    ("manager", "manager"): """
        tally-months prices project-prices
        person-new-several first-steps-lab lab-mail-test
        person-index person-new person-page lab-page lab-logo lab-seal token-index token-revoke client-login
        lab-built-in-seal lab-timestamp-test operations job-retry webhook-index webhook-page delivery-resend""",
}
API = {
    ("nobody", "nobody"): "schema docs",
    ("client", "tech"): "report-list report-detail report-pdf report-retry project-archive export",
    ("viewer", "viewer"): "calculate",
    ("client", "supervisor"): "report-withdraw",
    ("viewer", "tech"): """
        method-list method-detail client-list client-detail project-list project-detail project-curves sample-list
        sample-detail sample-custody sample-split sample-strike-out sample-correct-receipt sample-custody-form
        sample-labels intake equipment-list equipment-detail equipment-standing equipment-upkeep equipment-attach
        equipment-detach notice-list notice-detail notice-check attachment-list attachment-detail attachment-file
        test-move test-precision test-offers study-list study-detail study-batch-sheet study-labels study-design
        project-failures container-list container-detail container-import container-correct
        tray-list tray-detail tray-add tray-take-off tray-enter tray-submit oven
        board test-plan project-schedule import-schedule
        equipment-several equipment-file
        project-send recipient-list recipient-detail recipient-remove mail-list mail-detail mail-retry mail-cancel
        project-summary
        tally tally-tests project-tally
        schedule project-ags project-locations import-list import-detail import-answer import-confirm import-template
        event-list event-detail *-list *-detail *-preview *-log *-photo *-attach *-detach *-cancel *-amend *-reopen
        *-recall *-submit *-lineage report-lineage""",
    ("viewer", "supervisor"): """
        test-waive impact-review-list impact-review-detail impact-review-unaffected impact-review-amend review-approve
        project-sending project-tell project-told
        summary-report case-list case-detail case-unaffected case-amend case-withdraw
        equipment-endorse specification-list specification-detail study-report *-withdraw *-return *-approve""",
    ("viewer", "manager"): "lab lab-logo lab-seal lab-timestamp-test lab-mail-test client-logins",
    ("manager", "manager"): """
        tally-months prices project-prices
        person-list person-detail token-list token-detail token-revoke webhook-list webhook-detail delivery-list
        delivery-detail delivery-resend operations counters job-retry person-several""",
}
LEAST_ROLES = {
    prefix + name.replace("*", kind): roles
    for prefix, table in (("", PAGES), ("api:", API))
    for roles, names in table.items()
    for name in names.split()
    for kind in ("test", "calibration")
}


def routes(patterns=None, prefix="/", namespace=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + str(entry.pattern).strip("^$")
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, path, f"{entry.namespace}:" if entry.namespace else "")
        else:
            yield namespace + entry.name, path


@pytest.fixture
def ids(lab):
    """By the first part of an address, a record that it could name."""
    webhook = add_webhook(lab.manager, name="Portal", url="https://receiver.invalid/", events=["test.approved"])
    test, report = lab.draft(), lab.issued(lab.approved())
    assert lab.client
    issue_token(None, lab.viewer)
    recipient = add_recipient(lab.tech, lab.project, "Engineer", "engineer@example.org")
    return {
        "recipients": recipient.pk,
        "mails": outbox.post(lab.tech, recipient, [outbox.item_for(report)])[0].pk,
        "people": lab.tech.pk,
        "account": lab.tech.pk,
        "tokens": lab.viewer.auth_token_set.get().pk,
        "clients": lab.project.client_id,
        "projects": lab.project.pk,
        "samples": test.sample_id,
        "equipment": lab.mold.pk,
        "calibrations": lab.mold.calibrations.get().pk,
        "tests": test.pk,
        "reports": report.pk,
        "events": Event.objects.first().pk,
        "studies": lab.study().pk,
        "trays": start_tray(lab.tech, samples=[test.sample]).pk,
        "jobs": Job.objects.first().pk,
        "specifications": add_specification(lab.manager, project=lab.project, name="Fill", least_compaction="95").pk,
        "webhooks": webhook.pk,
        "deliveries": webhook.deliveries.get().pk,
        "imports": start_import(lab.tech, "samples", "list.csv", b"Description\nClay", lab.project).pk,
        "methods": "d698-00a",
        "attachments": attach(lab.tech, lab.mold, "certificate.pdf", b"%PDF-1.4").pk,
        "impact-reviews": lab.calibrate_mold(lab.mold, days_ago(0), "mold-deformed").item.impact_reviews.get().pk,
        "containers": add_container(lab.tech, number="A1", mass="21.34").pk,
        "cases": lab.mold.impact_reviews.get().cases.first().pk,
        "notices": lab.mold.notices.get().pk,
    }


@pytest.fixture
def addresses(ids):
    code, number = Report.objects.get(pk=ids["reports"]).code, Sample.objects.first().number
    texts = {"field": "specimens.0.loading", "code": code, "number": number, "token": "used"}
    texts |= {"kind": "samples", "list": "reports"}
    found = {}
    for name, route in routes():
        own = str(ids.get(route.removeprefix("/api/v1").split("/")[1]))
        found[name] = re.sub(
            r"<str:(\w+)>", lambda match: texts[match[1]], re.sub(r"\(\?P<pk>.*?\)|<id:\w+>", own, route)
        )
    # Logging out comes last.
    return dict(sorted(found.items(), key=lambda pair: pair[0] == "logout"))


def is_turned_away(response):
    if response.status_code == 403:
        return "This link has been used" not in response.text
    return response.status_code == 401 or (response.status_code == 302 and "/login/?next" in response.url)


@pytest.mark.parametrize("role", ROLES)
def test_every_route_as_every_role(lab, addresses, client, role):
    assert set(addresses) == set(LEAST_ROLES)
    browser = client if role == "nobody" else lab.browser(getattr(lab, role))
    events, wrong = Event.objects.count(), []
    for name, address in addresses.items():
        for method in ("get", "patch", "post") if name.startswith("api:") else ("get", "post"):
            response = getattr(browser, method)(address)
            is_allowed = ROLES.index(role) >= ROLES.index(LEAST_ROLES[name][method != "get"])
            if response.status_code >= 500 or (response.status_code != 405 and is_turned_away(response) == is_allowed):
                wrong.append((method, name, response.status_code))
    assert wrong == []
    assert ROLES.index(role) >= ROLES.index("tech") or Event.objects.count() == events


def test_a_read_only_token_reads_no_secret(lab, addresses, client):
    full = lab.api(lab.manager)
    calls = {
        "/api/v1/webhooks/": {"name": "Second", "url": "https://receiver.invalid/", "events": ["report.issued"]},
        "/api/v1/tokens/": {"person": lab.manager.pk, "name": "Sync"},
    }
    webhook, token = (full.post(path, body, headers={"Idempotency-Key": path}).json() for path, body in calls.items())
    assert full.get(f"/api/v1/webhooks/{webhook['id']}/").json()["secret"] == webhook["secret"] != ""
    secrets = [
        token["token"],
        *Webhook.objects.values_list("secret", flat=True),
        *ApiToken.objects.values_list("digest", flat=True),
        *User.objects.values_list("password", flat=True),
    ]
    headers = {"Authorization": f"Token {issue_token(None, lab.manager, read_only=True)}"}
    for path, body in calls.items():
        replay = client.post(path, body, "application/json", headers=headers | {"Idempotency-Key": path})
        assert replay.status_code == 403
    for address in addresses.values():
        content = client.get(address, {"page_size": 500}, headers=headers).getvalue()
        assert not any(secret.encode() in content for secret in secrets), address
    assert client.get(addresses["api:webhook-detail"], headers=headers).json()["secret"] == ""


def test_lists_take_as_many_queries_for_many_rows_as_for_few(lab):
    browser = lab.browser(lab.manager)
    lists = [
        route
        for _, route in routes()
        if "<" not in route and "logout" not in route and not re.search("schema|labels", route)
    ]

    def add_work_and_count():
        signoff.amend(lab.tech, lab.approved(), "Typo")
        lab.submitted()
        lab.edit(lab.study().tests.first(), molded_on=str(days_ago(7)))
        start_tray(lab.tech, samples=[lab.sample()])
        lab.calibrate_mold(add_item(lab.tech, kind="mold"), days_ago(1), "mold-deformed")
        counts = {}
        for address in lists:
            with CaptureQueriesContext(connection) as queries:
                browser.get(address)
            counts[address] = len(queries)
        return counts

    assert add_work_and_count() == add_work_and_count()


def test_an_id_too_long_for_the_database_is_not_found(lab):
    browser = lab.browser(lab.tech)
    assert {browser.get(f"{base}/tests/{'9' * 30}/").status_code for base in ("", "/api/v1")} == {404}
