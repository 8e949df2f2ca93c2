"""Router and network LSAs, whichever router printed them."""

from dataclasses import dataclass, field
from ipaddress import IPv4Address, IPv4Network
from typing import Literal

from checker.errors import InputError, quote

MAX_AGE = 3600
IP = r"\d{1,3}(?:\.\d{1,3}){3}"
Kind = Literal["point-to-point", "transit", "virtual", "stub"]


@dataclass
class RouterLink:
    """`target` is the neighbour's router ID, or the id of the transit network's LSA."""

    kind: Kind
    target: str = ""
    address: str | None = None
    metric: int | None = None
    place: str = ""


@dataclass
class Lsa:
    is_router: bool
    area: str | None
    process: str | None = None
    id: str = ""
    origin: str = ""
    sequence: int = 0
    checksum: int = 0
    age: int = 0
    declared_links: int | None = None
    links: list[RouterLink] = field(default_factory=list)
    mask: str | None = None
    attached: list[str] = field(default_factory=list)

    @property
    def flushed(self) -> bool:
        # The top bit is DoNotAge.
        return self.age & 0x7FFF >= MAX_AGE

    @property
    def recency(self) -> tuple[int, int, bool, int]:
        """RFC 2328, 13.1. Sequence numbers are signed. Of two copies, the one that was not cut short wins."""
        signed = self.sequence - 2**32 if self.sequence >= 2**31 else self.sequence
        return signed, self.checksum, self.flushed, len(self.links) + len(self.attached)

    @property
    def prefix(self) -> str | None:
        try:
            return (
                str(IPv4Network(f"{self.id}/{self.mask}" if self.mask else self.id, strict=False))
                if self.mask or "/" in self.id
                else None
            )
        except ValueError:
            return None


def link_kind(words: str) -> Kind:
    kinds: tuple[Kind, ...] = ("stub", "transit", "virtual")
    return next((kind for kind in kinds if kind in words.lower()), "point-to-point")


def area_id(text: str, place: str) -> str:
    """Areas are written 1 or 0.0.0.1."""
    try:
        return str(IPv4Address(int(text) if text.strip().isdecimal() else text.strip()))
    except ValueError:
        raise InputError(f"{quote(text)} is no area; write it as 1 or 0.0.0.1", place) from None


def process_name(process: str | None, vrf: str | None) -> str | None:
    return " ".join(filter(None, (process, f"vrf {vrf}" if vrf and vrf != "default" else None))) or None
