"""Asking a timestamp authority (RFC 3161) to vouch for the time of a seal."""

import asyncio
import hashlib
import socket
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

import aiohttp
from aiohttp.abc import AbstractResolver, ResolveResult
from asn1crypto import tsp
from django.utils import timezone
from pyhanko.sign.general import extract_certificate_info, extract_signer_info
from pyhanko.sign.timestamps import TimeStamper
from pyhanko.sign.validation.generic_cms import validate_sig_integrity

from core import __version__
from core.records.refusals import Refused
from core.webhooks import addresses

DEADLINE = 10  # s, from looking the name up to the last byte of the answer
# Every PDF keeps this much room for its timestamp. PDF/A allows 32,767 bytes for the whole seal.
LARGEST_ANSWER = 16_384  # bytes
LARGEST_CLOCK_DIFFERENCE = timedelta(days=1)
HEADERS = {
    "Content-Type": "application/timestamp-query",
    "Accept": "application/timestamp-reply",
    "Accept-Encoding": "identity",
    "User-Agent": f"Subgrade/{__version__}",
}


class NoTimestamp(Exception):
    """Its message ends a sentence that begins "The timestamp authority"."""


class _Checked(AbstractResolver):
    """Leads to the addresses that were checked, since the name might lead elsewhere a moment later."""

    def __init__(self, found: list[str]) -> None:
        self.found = found

    async def resolve(
        self, host: str, port: int = 0, family: socket.AddressFamily = socket.AF_INET
    ) -> list[ResolveResult]:
        return [
            ResolveResult(hostname=host, host=address, port=port, family=family, proto=0, flags=socket.AI_NUMERICHOST)
            for address in self.found
        ]

    async def close(self) -> None:
        """It holds nothing open."""


class Authority(TimeStamper):
    """It gives a timestamp that has been checked, or raises `NoTimestamp`."""

    def __init__(self, address: str, *, allow_private: bool) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.address = address
        self.allow_private = allow_private

    def try_out(self) -> None:
        asyncio.run(self.async_timestamp(hashlib.sha256(b"Subgrade").digest(), "sha256"))

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        _, request = self.request_cms(message_digest, md_algorithm)  # type: ignore[no-untyped-call]
        try:
            async with asyncio.timeout(DEADLINE):
                answer = await self._post(request.dump())
        except TimeoutError:
            raise NoTimestamp(f"did not answer within {DEADLINE} seconds.") from None
        except Refused as refusal:
            raise NoTimestamp(f"was not asked. {refusal.message}") from None
        except aiohttp.ClientSSLError:
            raise NoTimestamp("could not be reached over HTTPS that this server trusts.") from None
        except (aiohttp.ClientConnectorError, aiohttp.InvalidURL):
            raise NoTimestamp("could not be reached.") from None
        except (aiohttp.ClientError, OSError):
            raise NoTimestamp("broke off, or did not answer in HTTP.") from None
        try:
            return _checked_token(answer, request)
        except NoTimestamp:
            raise
        except Exception as fault:
            # The parser raises errors of many kinds, and what a stranger sent is not ours to show.
            raise NoTimestamp("answered with something that is not a timestamp.") from fault

    async def _post(self, request: bytes) -> bytes:
        found = await _look_up(urlsplit(self.address).hostname or "")
        addresses.check(found, allow_private=self.allow_private)
        connector = aiohttp.TCPConnector(resolver=_Checked(found))
        async with (
            aiohttp.ClientSession(connector=connector, auto_decompress=False) as session,
            session.post(self.address, data=request, headers=HEADERS, allow_redirects=False) as response,
        ):
            if response.status != 200:
                raise NoTimestamp(f"answered HTTP {response.status}.")
            answer = b""
            async for part in response.content.iter_any():
                answer += part
                if len(answer) > LARGEST_ANSWER:
                    raise NoTimestamp(f"answered with more than {LARGEST_ANSWER:,} bytes.")
            return answer


async def _look_up(host: str) -> list[str]:
    """A look-up cannot be interrupted, so it has a thread that nothing waits for after the deadline."""
    thread = ThreadPoolExecutor(1, "timestamp")
    try:
        return await asyncio.wrap_future(thread.submit(addresses.resolve, host, 0))
    finally:
        thread.shutdown(wait=False)


class _Answer(tsp.TimeStampResp):  # type: ignore[misc]
    """The library's own class insists on a token, which a refusal does not have."""

    _fields = [("status", tsp.PKIStatusInfo), ("time_stamp_token", tsp.ContentInfo, {"optional": True})]


def _checked_token(answer: bytes, request: Any) -> Any:
    """Whether to trust the authority is for each reader to decide. All else about its token is checked here."""
    response = _Answer.load(answer)
    if response["status"]["status"].native not in ("granted", "granted_with_mods"):
        raise NoTimestamp("refused the request.")
    token = response["time_stamp_token"]
    content = token["content"]["encap_content_info"]["content"]
    stamp = content.parsed
    if any(stamp[part].native != request[part].native for part in ("message_imprint", "nonce")):
        raise NoTimestamp("answered with a timestamp of something else.")

    signer = extract_signer_info(token["content"])
    certificate = extract_certificate_info(token["content"]).signer_cert
    digest = hashlib.new(signer["digest_algorithm"]["algorithm"].native, bytes(content)).digest()
    if not all(validate_sig_integrity(signer, certificate, "tst_info", digest)):
        raise NoTimestamp("answered with a timestamp whose signature is wrong.")

    stamped_at = stamp["gen_time"].native
    if abs(stamped_at - timezone.now()) > LARGEST_CLOCK_DIFFERENCE:
        raise NoTimestamp("gave a time that is over a day from this server's clock.")
    if not certificate.not_valid_before <= stamped_at <= certificate.not_valid_after:
        raise NoTimestamp("signed with a certificate that is out of date.")
    purposes = certificate.extended_key_usage_value
    if purposes is None or "time_stamping" not in purposes.native:
        raise NoTimestamp("signed with a certificate that is not for timestamps.")
    return token
