"""The certificate that PDFs are sealed with: the lab's own, or one that is generated for it."""

import io
import warnings
from datetime import timedelta
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.utils import timezone

from core import files
from core.refusals import Refused
from core.transactions import writing

if TYPE_CHECKING:
    from cryptography import x509

GENERATED_YEARS = 30

# pyHanko names DSA as it loads. No seal of ours uses it.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")


def _path() -> Path:
    return Path(settings.DATA_FOLDER) / "keys" / "seal.p12"


def _write(key: Any, certificate: "x509.Certificate", chain: list["x509.Certificate"], *, replace: bool) -> None:
    from cryptography.hazmat.primitives.serialization import NoEncryption, pkcs12

    _path().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    # Two workers may each have generated one, and the first must stand.
    with writing():
        if replace or not _path().exists():
            with files.written_whole(_path()) as file:
                file.write(pkcs12.serialize_key_and_certificates(b"seal", key, certificate, chain, NoEncryption()))


def generate_if_absent(lab_name: str) -> None:
    if _path().exists():
        return
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes
    from cryptography.hazmat.primitives.asymmetric import ec

    key, now = ec.generate_private_key(ec.SECP256R1()), timezone.now()
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, lab_name.encode()[:64].decode(errors="ignore"))])
    builder = x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
    builder = builder.not_valid_before(now - timedelta(days=1)).not_valid_after(
        now + timedelta(days=365 * GENERATED_YEARS)
    )
    for_signing = x509.KeyUsage(True, True, False, False, False, False, False, False, False)
    _write(key, builder.add_extension(for_signing, critical=True).sign(key, hashes.SHA256()), [], replace=False)


def install(content: bytes, password: str) -> None:
    """The lab's own certificate and key, from a PKCS #12 file."""
    from cryptography.hazmat.primitives.asymmetric import ec, rsa
    from cryptography.hazmat.primitives.serialization import pkcs12

    try:
        key, certificate, chain = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except ValueError:
        raise Refused.at("file", "That is not a .p12 or .pfx file that this password opens.") from None
    if certificate is None or not isinstance(key, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey):
        raise Refused.at("file", "The file must hold a certificate and its RSA or elliptic-curve key.")
    if not certificate.not_valid_before_utc <= timezone.now() <= certificate.not_valid_after_utc:
        raise Refused.at("file", "That certificate is not valid today.")
    _write(key, certificate, chain, replace=True)


def certificate() -> "x509.Certificate | None":
    from cryptography.hazmat.primitives.serialization import pkcs12

    return pkcs12.load_key_and_certificates(_path().read_bytes(), None)[1] if _path().exists() else None


def describe() -> dict[str, Any] | None:
    from cryptography.hazmat.primitives import hashes

    if (found := certificate()) is None:
        return None
    return {
        "subject": found.subject.rfc4514_string(),
        "is_self_signed": found.subject == found.issuer,
        "expires_at": found.not_valid_after_utc,
        "fingerprint": found.fingerprint(hashes.SHA256()).hex(),
    }


@lru_cache(maxsize=1)
def _signer(content: bytes) -> Any:
    from pyhanko.sign.signers import SimpleSigner

    return SimpleSigner.load_pkcs12_data(content, [])


def seal(pdf: bytes, lab_name: str) -> bytes:
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    generate_if_absent(lab_name)
    terms = signers.PdfSignatureMetadata(
        "Seal", reason="Issued by the laboratory", subfilter=fields.SigSeedSubFilter.PADES
    )
    keys = _path().read_bytes()
    # Without a size, it signs twice. The room is for the certificates and a signature, in hexadecimal.
    room = 2 * (len(keys) + 4096)
    sealed = signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(pdf)), terms, _signer(keys), bytes_reserved=room)
    return bytes(sealed.getvalue())
