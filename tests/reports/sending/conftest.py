import pytest

from core.documents.pdf import Rendered
from reports import tasks
from reports.sending.services import add_recipient
from tests.smtp import MailServer


@pytest.fixture
def server(settings):
    with MailServer() as server:
        settings.MAIL_IS_SET_UP = True
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST = "127.0.0.1"
        settings.EMAIL_PORT = server.port
        settings.DEFAULT_FROM_EMAIL = "lab@example.org"
        yield server


@pytest.fixture
def quick_pdfs(monkeypatch):
    """Making a real PDF takes most of a second, and mail does not look inside its files."""

    def render(report, now):
        return Rendered(content=f"%PDF of {report}".encode().ljust(1000), pages=1, missing_characters="")

    monkeypatch.setattr(tasks, "_render", render)
    monkeypatch.setattr(tasks, "seal", lambda content, name: content)
    monkeypatch.setattr(tasks, "check_usable", lambda: None)


@pytest.fixture
def engineer(lab):
    return add_recipient(lab.tech, lab.project, "Engineer", "engineer@example.org")


@pytest.fixture
def inspector(lab):
    return add_recipient(lab.tech, lab.project, "Inspector", "inspector@example.org")


@pytest.fixture
def report(lab, quick_pdfs):
    return lab.issued(lab.approved())
