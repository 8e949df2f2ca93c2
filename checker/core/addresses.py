"""IP prefixes as text and as numbers. `ipaddress` is too slow for the hundreds of thousands that a network may hold."""

import socket
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from checker.core.errors import InputError, quote

IPV4_BITS, IPV6_BITS = 32, 128
DEFAULT_IPV4, DEFAULT_IPV6 = "0.0.0.0/0", "::/0"
DEFAULTS = (DEFAULT_IPV4, DEFAULT_IPV6)
_FAMILIES = {IPV4_BITS: socket.AF_INET, IPV6_BITS: socket.AF_INET6}


class Span(NamedTuple):
    """`bits` is the size of the family's addresses. In sorted order, a prefix comes before those inside it."""

    bits: int
    start: int
    length: int

    def __str__(self) -> str:
        address = socket.inet_ntop(_FAMILIES[self.bits], self.start.to_bytes(self.bits // 8))
        return f"{address}/{self.length}"

    def shortened(self, length: int) -> "Span":
        host_bits = self.bits - length
        return Span(self.bits, self.start >> host_bits << host_bits, length)

    def covers(self, other: "Span") -> bool:
        return self.bits == other.bits and self.length <= other.length and other.shortened(self.length) == self


def span_of(text: str) -> Span | None:
    """Of a prefix, or of one address. Host bits are kept. None for any other text."""
    address, slash, length = text.partition("/")
    bits = IPV6_BITS if ":" in address else IPV4_BITS
    try:
        start = int.from_bytes(socket.inet_pton(_FAMILIES[bits], address))
    except (OSError, ValueError):
        return None
    if not slash:
        return Span(bits, start, bits)
    if not (length.isascii() and length.isdigit() and len(length) <= 3 and int(length) <= bits):
        return None
    return Span(bits, start, int(length))


def span(prefix: str) -> Span:
    """Of text that is known to be a prefix or an address."""
    found = span_of(prefix)
    assert found, prefix
    return found


def checked_span(text: object, place: str) -> Span:
    found = span_of(text) if isinstance(text, str) else None
    if found is None:
        raise InputError(f"{quote(text)} is no prefix; write it as 192.0.2.0/24 or 2001:db8::/32", place)
    whole = found.shortened(found.length)
    if whole != found:
        raise InputError(f"{quote(text)} has host bits set; did you mean {quote(str(whole))}?", place)
    return found


def subnet_of(address: str, mask: str | int | None = None) -> str | None:
    """The prefix that an address lies in, by a dotted mask or a length. None if either is malformed."""
    if isinstance(mask, str) and "." in mask:
        mask = _length_of(mask)
        if mask is None:
            return None
    found = span_of(address if mask is None else f"{address}/{mask}")
    return str(found.shortened(found.length)) if found else None


def _length_of(mask: str) -> int | None:
    found = span_of(mask)
    if found is None:
        return None
    length = found.start.bit_count()
    return length if found.shortened(length).start == found.start else None


def is_host(prefix: str) -> bool:
    return prefix.endswith("/128" if ":" in prefix else "/32")


class SpanIndex:
    """Finds the prefixes that cover an address."""

    def __init__(self, spans: Iterable[tuple[Span, str]]) -> None:
        self._text = dict(spans)
        self._lengths = sorted({known.length for known in self._text}, reverse=True)

    def covering(self, inner: Span) -> Iterator[str]:
        """The longest first, which may be the prefix itself."""
        for length in self._lengths:
            if length <= inner.length and (text := self._text.get(inner.shortened(length))):
                yield text
