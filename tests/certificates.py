"""Certificates made for a test, and a reader's view of a seal."""

import io
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext
from pypdf import PdfReader, PdfWriter

from core.documents import seal

USAGES = (
    "digital_signature",
    "content_commitment",
    "key_encipherment",
    "data_encipherment",
    "key_agreement",
    "key_cert_sign",
    "crl_sign",
    "encipher_only",
    "decipher_only",
)
SIGNING = ("digital_signature", "content_commitment")


class Holder(NamedTuple):
    key: Any
    certificate: x509.Certificate

    def file(self, *others):
        certificates = [other.certificate for other in others]
        return pkcs12.serialize_key_and_certificates(
            b"", self.key, self.certificate, certificates, serialization.NoEncryption()
        )


def holder(name="Quarry Lane", *, starts=-100, ends=365, issuer=None, key=None, usages=SIGNING, purposes=None):
    """`starts` and `ends` are in days from now."""
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name.from_rfc4514_string(f"CN={name}")
    now = datetime.now(UTC)
    builder = x509.CertificateBuilder(
        issuer_name=issuer.certificate.subject if issuer else subject,
        subject_name=subject,
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=now + timedelta(starts),
        not_valid_after=now + timedelta(ends),
    )
    if usages:
        builder = builder.add_extension(x509.KeyUsage(*(usage in usages for usage in USAGES)), critical=True)
    if "key_cert_sign" in usages:
        builder = builder.add_extension(x509.BasicConstraints(ca=True, path_length=None), critical=True)
    if purposes:
        builder = builder.add_extension(x509.ExtendedKeyUsage(purposes), critical=True)
    return Holder(key, builder.sign(issuer.key if issuer else key, hashes.SHA256()))


def issuer(name="Issuing house", **options):
    return holder(name, usages=("key_cert_sign", "crl_sign"), **options)


def as_asn1(certificate):
    return Certificate.load(certificate.public_bytes(serialization.Encoding.DER))


def seal_on(pdf, *trusted):
    """As judged by a reader that trusts these holders, or else the lab's certificate."""
    roots = [each.certificate for each in trusted] or [seal.certificate()]
    context = ValidationContext(trust_roots=[as_asn1(root) for root in roots], allow_fetching=False)
    (signature,) = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
    return validate_pdf_signature(signature, context)


def is_archival(pdf):
    """It declares PDF/A-3, has its colour profile, and its seal is within the format's limit on a string."""
    root = PdfReader(io.BytesIO(pdf)).root_object
    metadata = root["/Metadata"].get_data().decode()
    is_declared = 'part="3"' in metadata or "part>3<" in metadata
    (signature,) = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
    return is_declared and "/OutputIntents" in root and len(signature.sig_object["/Contents"]) <= 32_767


def blank_pdf():
    writer = PdfWriter()
    writer.add_blank_page(200, 200)
    return writer.write(io.BytesIO())[1].getvalue()
