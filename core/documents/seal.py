"""The certificate that PDFs are sealed with: the lab's own, or a built-in one that is generated for it.

Readers judge a seal by the real time, so this module never uses `core.records.clock.now`, which the demo sets back.
"""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.utils import timezone

from core.documents import files
from core.models import Lab
from core.records import clock
from core.records.refusals import Refused, Unavailable
from core.records.transactions import writing

if TYPE_CHECKING:
    from cryptography import x509

    from core.documents.certificates import Bundle
    from core.documents.timestamps import Authority

GENERATED_YEARS = 30
SOON = timedelta(days=30)
VERY_SOON = timedelta(days=7)
WAY_ON = "A manager can replace it, or switch to a new built-in seal, under Lab settings."

# pyHanko names DSA as it loads. No seal of ours uses it.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")


class CannotSeal(Unavailable):
    """The certificate or the timestamp authority is at fault, and the document itself is sound."""


@dataclass(frozen=True)
class Notice:
    """What a manager must know about the certificate."""

    code: str
    statement: str
    stops_reports: bool = False

    @property
    def message(self) -> str:
        if self.stops_reports:
            return f"{self.statement} Signed reports wait, and are issued once that is put right. {WAY_ON}"
        return f"{self.statement} {WAY_ON}"


def _path() -> Path:
    return Path(settings.DATA_FOLDER) / "keys" / "seal.p12"


def _write(bundle: "Bundle", *, replace: bool) -> None:
    _path().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    # Two workers may each have generated one, and the first must stand.
    with writing():
        if replace or not _path().exists():
            with files.written_whole(_path()) as file:
                file.write(bundle.as_file())


@lru_cache(maxsize=1)
def _opened(content: bytes) -> "Bundle | None":
    """None if the file is damaged. Opening an RSA key is too slow to repeat for each page."""
    from core.documents.certificates import open_bundle

    try:
        return open_bundle(content)
    except Refused:
        return None


def _stored() -> "Bundle | None":
    if not _path().exists():
        return None
    return _opened(_path().read_bytes())


def _generated(lab_name: str) -> "Bundle":
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes
    from cryptography.hazmat.primitives.asymmetric import ec

    from core.documents.certificates import Bundle

    key = ec.generate_private_key(ec.SECP256R1())
    now = timezone.now()
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, lab_name.encode()[:64].decode(errors="ignore"))])
    builder = x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
    builder = builder.not_valid_before(now - timedelta(days=1))
    builder = builder.not_valid_after(now + timedelta(days=365 * GENERATED_YEARS))
    for_signing = x509.KeyUsage(True, True, False, False, False, False, False, False, False)
    return Bundle(key, builder.add_extension(for_signing, critical=True).sign(key, hashes.SHA256()), [])


def generate_if_absent(lab_name: str) -> None:
    if not _path().exists():
        _write(_generated(lab_name), replace=False)


def generate_anew(lab_name: str) -> None:
    """Put a new built-in seal in the place of whatever certificate there is."""
    _write(_generated(lab_name), replace=True)


def install(content: bytes, password: str) -> None:
    """The lab's own certificate and key, from a PKCS #12 file."""
    from core.documents.certificates import open_bundle, usage_fault

    bundle = open_bundle(content, password)
    if fault := _out_of_date(bundle, "That certificate"):
        raise Refused.at("file", f"{fault.statement} Every certificate in its chain must be valid today.")
    if misuse := usage_fault(bundle.certificate):
        advice = "Ask its issuer for a document-signing certificate."
        raise Refused.at("file", f"That certificate is not for signing documents: {misuse}. {advice}")
    _write(bundle, replace=True)


def certificate() -> "x509.Certificate | None":
    if bundle := _stored():
        return bundle.certificate
    return None


def describe() -> dict[str, Any] | None:
    from core.documents.certificates import fingerprint

    if (bundle := _stored()) is None:
        return None
    found = bundle.certificate
    return {
        "subject": found.subject.rfc4514_string(),
        "issuer": found.issuer.rfc4514_string(),
        "is_self_signed": found.subject == found.issuer,
        "expires_at": found.not_valid_after_utc,
        "usable_until": _first_to_expire(bundle).not_valid_after_utc,
        "fingerprint": fingerprint(found),
    }


def _first_to_expire(bundle: "Bundle") -> "x509.Certificate":
    return min(bundle.chain(timezone.now()), key=lambda member: member.not_valid_after_utc)


def _named(member: "x509.Certificate", bundle: "Bundle", own_name: str) -> str:
    """The subject of a sentence about one member of the chain."""
    if member == bundle.certificate:
        return own_name
    return f"{own_name} depends on one for “{member.subject.rfc4514_string()}”, which"


def _written(moment: datetime) -> str:
    local = moment.astimezone(Lab.get().zone)
    return f"{clock.written(local.date())} at {local:%H:%M}"


def _out_of_date(bundle: "Bundle", own_name: str) -> Notice | None:
    now = timezone.now()
    for member in bundle.chain(now):
        name = _named(member, bundle, own_name)
        if now > member.not_valid_after_utc:
            statement = f"{name} expired on {_written(member.not_valid_after_utc)}."
            return Notice("expired", statement, stops_reports=True)
        if now < member.not_valid_before_utc:
            statement = f"{name} is not valid until {_written(member.not_valid_before_utc)}, by this server's clock."
            return Notice("not-yet-valid", statement, stops_reports=True)
    return None


def notice() -> Notice | None:
    """The gravest thing that there is to say about the stored certificate, or None if all is well."""
    if not _path().exists():
        return None
    return _notice_of(_stored())


def _notice_of(bundle: "Bundle | None") -> Notice | None:
    from core.documents.certificates import usage_fault

    own_name = "The seal's certificate"
    if bundle is None:
        return Notice("damaged", f"{own_name}, keys/seal.p12 in the data folder, is damaged.", stops_reports=True)
    if fault := _out_of_date(bundle, own_name):
        return fault
    first = _first_to_expire(bundle)
    left = first.not_valid_after_utc - timezone.now()
    if left <= SOON:
        expiry = f"{_named(first, bundle, own_name)} expires on {_written(first.not_valid_after_utc)}."
        code = "7-days" if left <= VERY_SOON else "30-days"
        return Notice(code, f"{expiry} No report can be issued with it after that.")
    # Release 0.1.0 took such certificates. A lab that has one is told, and is not stopped.
    if misuse := usage_fault(bundle.certificate):
        return Notice("wrong-usage", f"{own_name} is not for signing documents: {misuse}. Readers may reject it.")
    return None


def _refuse_if_stopped(found: Notice | None) -> None:
    if found and found.stops_reports:
        raise CannotSeal(f"{found.statement} {WAY_ON}")


def check_usable() -> None:
    """Raise `CannotSeal` now, rather than after a document has been rendered for nothing."""
    _refuse_if_stopped(notice())


@contextmanager
def _authority() -> Iterator["Authority"]:
    from core.documents.timestamps import Authority, NoTimestamp

    lab = Lab.get()
    try:
        yield Authority(lab.timestamp_address, allow_private=lab.allow_private_webhooks)
    except NoTimestamp as fault:
        advice = "A manager can test, change or clear its address under Lab settings."
        raise CannotSeal(f"The timestamp authority {fault} {advice}") from fault


def try_authority() -> None:
    """Ask the lab's authority for one timestamp, and raise `CannotSeal` unless it is good."""
    with _authority() as authority:
        authority.try_out()


@lru_cache(maxsize=1)
def _signer(content: bytes) -> Any:
    from pyhanko.sign.signers import SimpleSigner

    return SimpleSigner.load_pkcs12_data(content, [])


def seal(pdf: bytes, lab_name: str) -> bytes:
    """With a timestamp, if the lab has named an authority. It raises `CannotSeal` rather than make a lesser seal."""
    generate_if_absent(lab_name)
    keys = _path().read_bytes()
    _refuse_if_stopped(_notice_of(_opened(keys)))
    # The seal holds the certificates and a signature.
    room = len(keys) + 4096
    if not Lab.get().timestamp_address:
        return _sign(pdf, keys, room, None)
    from core.documents.timestamps import LARGEST_ANSWER

    with _authority() as authority:
        sealed = _sign(pdf, keys, room + LARGEST_ANSWER, authority)
    # The certificate may have run out while the authority was answering.
    _refuse_if_stopped(_notice_of(_opened(keys)))
    return sealed


def _sign(pdf: bytes, keys: bytes, room: int, authority: "Authority | None") -> bytes:
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    terms = signers.PdfSignatureMetadata(
        "Seal", reason="Issued by the laboratory", subfilter=fields.SigSeedSubFilter.PADES
    )
    document = IncrementalPdfFileWriter(io.BytesIO(pdf))
    # Without a size, it signs twice. The seal is written in hexadecimal, which doubles it.
    sealed = signers.sign_pdf(document, terms, _signer(keys), authority, bytes_reserved=2 * room)
    return bytes(sealed.getvalue())
