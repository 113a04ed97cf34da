from __future__ import annotations

from django.core.files.uploadedfile import UploadedFile

from core.records.refusals import Refused
from core.spreadsheets.outcome import LARGEST


def uploaded_bytes(file: UploadedFile[bytes]) -> bytes:
    if (file.size or 0) > LARGEST:
        raise Refused.at("file", "The file is over 20 MB.")
    return bytes(file.read())


def printable_name(name: str) -> str:
    return "".join(filter(str.isprintable, name))[-200:] or "file"
