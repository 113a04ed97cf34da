"""Reading a key and its certificates from a PKCS #12 file, and judging whether they can seal a document."""

from dataclasses import dataclass
from datetime import datetime

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import NoEncryption, pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID

from core.records.refusals import Refused

# A certificate that lists its purposes must list one of these.
DOCUMENT_PURPOSES = {
    ExtendedKeyUsageOID.ANY_EXTENDED_KEY_USAGE,
    ExtendedKeyUsageOID.CODE_SIGNING,
    ExtendedKeyUsageOID.EMAIL_PROTECTION,
    x509.ObjectIdentifier("1.3.6.1.5.5.7.3.36"),  # document signing, RFC 9336
    x509.ObjectIdentifier("1.2.840.113583.1.1.5"),  # Adobe's authentic documents
    x509.ObjectIdentifier("1.3.6.1.4.1.311.10.3.12"),  # Microsoft's document signing
}


@dataclass(frozen=True)
class Bundle:
    """A key, its certificate, and whatever other certificates came in the same file."""

    key: ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey
    certificate: x509.Certificate
    others: list[x509.Certificate]

    def as_file(self) -> bytes:
        return pkcs12.serialize_key_and_certificates(b"seal", self.key, self.certificate, self.others, NoEncryption())

    def chain(self, now: datetime) -> list[x509.Certificate]:
        """The certificate, then its issuer, and so on, as far as the file goes.

        A file may hold an issuer's old certificate beside its new one. The one that is valid for longest is taken.
        """
        chain = [self.certificate]
        while chain[-1].subject != chain[-1].issuer:
            issuers = [other for other in self.others if other not in chain and _issued(other, chain[-1])]
            if not issuers:
                break
            chain.append(max(issuers, key=lambda issuer: (is_valid_at(issuer, now), issuer.not_valid_after_utc)))
        return chain


def open_bundle(content: bytes, password: str = "") -> Bundle:
    try:
        key, certificate, others = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except (ValueError, UnsupportedAlgorithm):
        raise Refused.at("file", "That is not a .p12 or .pfx file that this password opens.") from None
    if not isinstance(key, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey) or not (certificate or others):
        raise Refused.at("file", "The file must hold a certificate and its RSA or elliptic-curve key.")
    if certificate is None or certificate.public_key() != key.public_key():
        raise Refused.at("file", "The key in the file does not belong to its certificate. Export the two together.")
    return Bundle(key, certificate, others)


def _issued(issuer: x509.Certificate, certificate: x509.Certificate) -> bool:
    if issuer.subject != certificate.issuer:
        return False
    try:
        certificate.verify_directly_issued_by(issuer)
    except InvalidSignature:
        return False
    except (ValueError, TypeError, UnsupportedAlgorithm):
        # The library cannot check this kind of signature, so the names decide.
        return True
    return True


def is_valid_at(certificate: x509.Certificate, moment: datetime) -> bool:
    return certificate.not_valid_before_utc <= moment <= certificate.not_valid_after_utc


def fingerprint(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(hashes.SHA256()).hex()


def usage_fault(certificate: x509.Certificate) -> str:
    """Why it is not for signing documents, or nothing. One that states no usage may be used for anything."""
    try:
        stated = [extension.value for extension in certificate.extensions]
    except (ValueError, x509.DuplicateExtension, x509.UnsupportedGeneralNameType):
        return "its extensions cannot be read"
    for usage in stated:
        if isinstance(usage, x509.KeyUsage) and not (usage.digital_signature or usage.content_commitment):
            return "its key usage has neither digital signature nor non-repudiation"
        if isinstance(usage, x509.ExtendedKeyUsage) and DOCUMENT_PURPOSES.isdisjoint(usage):
            return "its extended key usage names only other purposes, such as a web server"
    return ""
