from collections.abc import Iterable
from functools import partial
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.accounts.permissions import RECORD, REVIEW
from core.records.refusals import Refused
from core.web.forms import form_for, form_of, reason_field
from core.web.pages import actor, bound, form_page, frame_for
from reports.models import Report
from reports.sending import listing, on_approval, services, telling
from reports.sending.copies import Prompt
from reports.sending.models import Mail, Recipient
from reports.services import project_archive
from samples.models import Project

REPORTS_ON_A_PAGE = 100
MAILS_ON_A_PAGE = 25
ON_ITS_WAY = "The mail is on its way."


def _tab(project_id: int) -> str:
    return reverse("project-sending", args=[project_id])


def ticked(request: HttpRequest) -> list[int]:
    """Give the ids of the reports that a link or a form names."""
    given = (request.POST if request.method == "POST" else request.GET).getlist("report")
    if len(given) > services.MOST_AT_ONCE:
        raise Refused.at("report", f"Choose up to {services.MOST_AT_ONCE} reports at a time.")
    if not all(text.isascii() and text.isdecimal() and len(text) <= 18 for text in given):
        raise Refused.at("report", "Name each report by its id, which is a whole number.")
    return [int(text) for text in given]


def _none_ticked(project_id: int) -> HttpResponse:
    return redirect(f"{_tab(project_id)}?show=all&ticked=none")


def _recipient_ticks(label: str, recipients: Iterable[Recipient]) -> forms.Field:
    choices = {recipient.pk: str(recipient) for recipient in recipients}
    return forms.TypedMultipleChoiceField(
        label=label,
        choices=list(choices.items()),
        coerce=int,
        initial=list(choices),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Tick at least one person.", "invalid_choice": "The list has changed. Tick again."},
    )


def _note_field() -> forms.Field:
    return reason_field("Message", required=False, help_text="It goes at the top of the mail.")


def sending_tab(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.select_related("client"), pk=pk)
    shows_all = request.GET.get("show") == "all"
    current = Paginator(listing.sendable(project), REPORTS_ON_A_PAGE)
    unsent = Paginator(listing.unsent(project), REPORTS_ON_A_PAGE)
    mails = Paginator(listing.log().filter(project=project), MAILS_ON_A_PAGE).get_page(request.GET.get("log"))
    context = {
        "project": project,
        "project_tab": "sending",
        "mail_is_set_up": settings.MAIL_IS_SET_UP,
        "recipients": services.recipients_of(project),
        "sends_on_approval": on_approval.sends_on_approval(project),
        "prompts": telling.prompts_of(project),
        "troubled": Mail.objects.in_trouble().filter(project=project).count(),
        "shows_all": shows_all,
        "current_count": current.count,
        "unsent_count": unsent.count,
        "reports": (current if shows_all else unsent).get_page(request.GET.get("page")),
        "mails": mails,
        "is_going": any(mail.is_about_to_go for mail in mails),
    }
    return render(request, "sending/tab.html", context)


def add_recipient(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    project = get_object_or_404(Project, pk=pk)
    client = project.client
    initial = {}
    if client.email and not project.recipients.filter(email__iexact=client.email).exists():
        initial = {"name": client.contact or client.name, "email": client.email}

    def act(name: str, email: str) -> str:
        services.add_recipient(actor(request), project, name, email)
        return _tab(pk)

    intro = "Adding someone sends them nothing."
    if on_approval.sends_on_approval(project):
        intro = "They will be sent each report that is signed from now on."
    form = bound(request, form_for(Recipient, ("name", "email")), initial)
    return form_page(request, form, act, title="New recipient", button="Add", intro=intro, back=_tab(pk))


@require_POST
def remove_recipient(request: HttpRequest, pk: int) -> HttpResponse:
    recipient = get_object_or_404(Recipient, pk=pk)
    services.remove_recipient(actor(request), recipient)
    messages.success(request, f"{recipient} is no longer a recipient.")
    return redirect(_tab(recipient.project_id))


@require_POST
def switch(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=pk)
    on_approval.set_send_on_approval(actor(request), project, is_on=request.POST.get("turn") == "on")
    return redirect(_tab(pk))


def send(request: HttpRequest, pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    project = get_object_or_404(Project, pk=pk)
    ids = ticked(request)
    if not ids:
        return _none_ticked(pk)
    reports = services.chosen_reports(project, ids)
    recipients = list(services.recipients_of(project))
    title = f"Send {reports[0]}" if len(reports) == 1 else f"Send {len(reports)} reports"
    context: dict[str, Any] = {"project": project, "reports": reports, "title": title, "back": _tab(pk)}
    if not (settings.MAIL_IS_SET_UP and recipients):
        context |= {"frame": frame_for(request), "mail_is_set_up": settings.MAIL_IS_SET_UP}
        return render(request, "sending/cannot_send.html", context)
    fields = {"recipients": _recipient_ticks("To", recipients), "note": _note_field()}
    if listing.unsent(project).filter(pk__in=ids).count() < len(reports):
        help_text = "Otherwise each person is sent only what they lack."
        fields["again"] = forms.BooleanField(
            label="Send again to those who have it", required=False, help_text=help_text
        )

    def act(**values: Any) -> Report | str:
        services.send_reports(actor(request), project, ids, **values)
        return reports[0] if len(reports) == 1 else _tab(pk)

    form = bound(request, form_of(fields))
    return form_page(request, form, act, button="Send", template="sending/send.html", done=ON_ITS_WAY, **context)


def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    project = get_object_or_404(Project, pk=pk)
    ids = ticked(request)
    if not ids:
        return _none_ticked(pk)
    chosen = [report.pk for report in services.chosen_reports(project, ids)]
    archive = project_archive(Report.objects.filter(pk__in=chosen))
    return FileResponse(archive, as_attachment=True, filename=f"{project.number}-reports.zip")


def _prompts(request: HttpRequest, project: Project) -> list[Prompt]:
    """The form names the reports that it showed, so that nothing is told which was not seen."""
    return telling.open_prompts(project, ticked(request) or None)[: services.MOST_AT_ONCE]


def _telling_page(
    request: HttpRequest, project: Project, prompts: list[Prompt], form: forms.Form, service: Any, **context: Any
) -> HttpResponse:
    def act(**values: Any) -> str:
        service(reports=[prompt.report.pk for prompt in prompts], **values)
        return _tab(project.pk)

    return form_page(
        request, form, act, template="sending/tell.html", prompts=prompts, back=_tab(project.pk), **context
    )


def tell(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    project = get_object_or_404(Project, pk=pk)
    return _telling_page(
        request,
        project,
        _prompts(request, project),
        bound(request, form_of({"note": _note_field()})),
        partial(telling.tell, actor(request), project),
        title="Tell the same people",
        intro="A revised report is attached. For any other change they get a notice, which gives no reason.",
        button="Send",
        done=ON_ITS_WAY,
    )


def record_told(request: HttpRequest, pk: int) -> HttpResponse:
    REVIEW.require(actor(request))
    project = get_object_or_404(Project, pk=pk)
    prompts = _prompts(request, project)
    holders = (recipient for prompt in prompts for recipient in prompt.recipients)
    fields = {
        "recipients": _recipient_ticks("People who were told", holders),
        "how": reason_field("How they were told", help_text="Such as: by telephone, this morning"),
    }
    return _telling_page(
        request,
        project,
        prompts,
        bound(request, form_of(fields)),
        partial(telling.record_told, actor(request), project),
        title="Record that they were told",
        intro="Nothing is mailed.",
        button="Record it",
        done="Recorded.",
    )


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    mail = services.retry_mail(actor(request), get_object_or_404(Mail, pk=pk))
    messages.success(request, ON_ITS_WAY)
    return redirect(_tab(mail.project_id))


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    mail = services.cancel_mail(actor(request), get_object_or_404(Mail, pk=pk))
    return redirect(_tab(mail.project_id))
