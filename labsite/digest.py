"""The daily email to those who work in the lab."""

from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string

from core.accounts.permissions import RECORD
from core.documents import seal
from core.models import Lab, User
from core.records import clock
from equipment.models import Notice
from equipment.notices import open_notices
from tests_app.lime.schedule import schedule


def _key_of(notice: seal.Notice | None) -> str:
    """It differs for each certificate, and for each stage of its expiry."""
    if notice is None:
        return ""
    certificate = seal.describe() or {}
    return f"{certificate.get('fingerprint')}:{notice.code}"


def send_digest(*, with_breaks: bool) -> bool:
    """Sent only when there is a new notice, or a break this week. It then lists what is still open too."""
    readers = User.objects.filter(is_active=True, role__in=RECORD.roles).exclude(email="")
    notices = open_notices()
    new = [notice for notice in notices if notice.mailed_at is None]
    breaks = schedule() if with_breaks else None
    seal_notice = seal.notice()
    seal_key = _key_of(seal_notice)
    is_seal_news = seal_notice is not None and seal_key != Lab.get().seal_notice_mailed
    has_news = new or is_seal_news or (breaks and breaks.pressing)
    if not (settings.MAIL_IS_SET_UP and has_news and readers):
        return False
    lab = Lab.get().name_on_one_line
    earlier = [notice for notice in notices if notice.mailed_at]
    context = {"seal_notice": seal_notice, "breaks": breaks, "new": new, "earlier": earlier}
    body = render_to_string("digest.txt", context).strip() + "\n"
    send_mail(f"{lab}: what is due, {clock.written(clock.today())}", body, None, [reader.email for reader in readers])
    Notice.objects.filter(pk__in=[notice.pk for notice in new]).update(mailed_at=clock.now())
    Lab.objects.update_or_create(pk=1, defaults={"seal_notice_mailed": seal_key})
    return True
