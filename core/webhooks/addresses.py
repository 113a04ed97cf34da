"""Where a webhook may go."""

import socket
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from core.records.refusals import Refused

_TRANSLATED = ip_network("64:ff9b::/96")


def is_public(text: str) -> bool:
    address = ip_address(text.partition("%")[0])
    if isinstance(address, IPv6Address):
        if address.is_site_local:
            return False
        # These forms carry an IPv4 address, which is where they lead.
        translated = IPv4Address(address.packed[-4:]) if address in _TRANSLATED else None
        address = address.ipv4_mapped or address.sixtofour or translated or address
    return address.is_global and not (address.is_multicast or address.is_reserved)


def resolve(host: str, port: int) -> list[str]:
    try:
        return [str(found[4][0]) for found in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]
    except (OSError, UnicodeError):
        raise Refused.at("url", f"The name {host} was not found.") from None


def check(addresses: list[str], *, allow_private: bool) -> None:
    if not allow_private and (private := [address for address in addresses if not is_public(address)]):
        raise Refused.at("url", f"{private[0]} is a private address. A manager can allow those under Lab settings.")
