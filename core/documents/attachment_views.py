from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from core.accounts.permissions import RECORD
from core.documents import attachments
from core.documents.uploads import uploaded_bytes
from core.models import Attachment, Record, Worksheet
from core.web.downloads import file_response
from core.web.forms import ReasonForm
from core.web.pages import actor, bound, form_page
from core.worksheets import guards
from core.worksheets.photos import add_photo


def attachment_response(attachment: Attachment) -> HttpResponse:
    return file_response(attachment.read(), attachment.name, attachment.content_type)


def download(request: HttpRequest, pk: int) -> HttpResponse:
    return attachment_response(get_object_or_404(Attachment, pk=pk))


class FileForm(forms.Form):
    file = forms.FileField(help_text="Up to 20 MB")


def attach(request: HttpRequest, model: type[Record], pk: int) -> HttpResponse:
    RECORD.require(actor(request))
    record = get_object_or_404(model, pk=pk)

    def act(file: "UploadedFile[bytes]") -> Record:
        attachments.attach_upload(actor(request), record, file)
        return record

    title, back = f"Attach a file to {record.label}", record.get_absolute_url()
    return form_page(request, bound(request, FileForm), act, title=title, button="Attach", done="Attached.", back=back)


def detach(request: HttpRequest, model: type[Record], pk: int, attachment: int) -> HttpResponse:
    RECORD.require(actor(request))
    record = get_object_or_404(model, pk=pk)
    return form_page(
        request,
        bound(request, ReasonForm),
        lambda reason: attachments.detach(actor(request), record, attachment, reason),
        title=f"Take a file off {record.label}",
        button="Take it off",
        back=record.get_absolute_url(),
    )


class PhotoForm(forms.Form):
    file = forms.FileField(
        label="Photo",
        help_text="Take one, or choose a JPEG, PNG or WebP",
        widget=forms.FileInput({"accept": "image/*"}),
    )


def photo(request: HttpRequest, model: type[Worksheet], pk: int, field: str) -> HttpResponse:
    record = get_object_or_404(model, pk=pk)
    guards.may_edit(actor(request), record)
    return form_page(
        request,
        bound(request, PhotoForm),
        lambda file: add_photo(actor(request), record, field, uploaded_bytes(file)),
        title=record.declaration.label_of(field),
        button="Add the photo",
        back=record.get_absolute_url(),
    )
