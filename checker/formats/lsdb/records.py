"""LSAs, whichever router printed them. IS-IS has router and network LSAs too, and calls them LSPs."""

import re
from dataclasses import dataclass, field
from ipaddress import IPv4Address, IPv4Network
from typing import Literal

from checker.core.addresses import IPV4_BITS, subnet_of
from checker.core.areas import AreaKind
from checker.core.errors import InputError, quote

MAX_AGE = 3600
# The bit above these is DoNotAge.
_AGE_BITS = 0x7FFF
IP = r"\d{1,3}(?:\.\d{1,3}){3}"
STANDARD, IPV6 = "standard", "ipv6"
Kind = Literal["point-to-point", "transit", "virtual", "stub"]
PrefixKind = Literal["summary", "asbr", "external", "nssa", "intra"]
# A kind of LSA in one area, or in all that a dump has.
Section = tuple[PrefixKind, str | None]
# The bits of a router LSA.
IS_ABR, IS_ASBR = 1, 2


@dataclass
class RouterLink:
    """`target` is the neighbour's router ID, or the id of the transit network's LSA.

    Only OSPFv3 has the ids of the interfaces. Only IS-IS has `far_address`, `capacity`, narrow metrics and a
    `topology`. `addresses` are all that are given for its interface, and `has_sid` says that a segment ID is.
    """

    kind: Kind
    target: str = ""
    address: str | None = None
    metric: int | None = None
    place: str = ""
    interface_id: int | None = None
    far_interface_id: int | None = None
    far_address: str | None = None
    capacity: float | None = None
    is_narrow: bool = False
    topology: str = STANDARD
    addresses: set[str] = field(default_factory=set)
    has_sid: bool = False
    is_zero: bool = False


@dataclass
class Reach:
    """One prefix in an LSA. `is_down` is the up/down bit of IS-IS, which marks what is leaked into level 1."""

    prefix: str | None = None
    metric: int | None = None
    is_down: bool = False
    topology: str = STANDARD


@dataclass(eq=False)
class PrefixLsa:
    """An LSA that holds nothing but prefixes. That of OSPFv2 has its address for an `id`, and a `mask`.

    An "intra" of OSPFv3 has the prefixes of its router or of a `lan`. That of an "asbr" is the ASBR's router ID.
    """

    kind: PrefixKind
    area: str | None
    process: str | None = None
    protocol: str = "ospfv2"
    first_line: int = 0
    id: str = ""
    origin: str = ""
    sequence: int = 0
    age: int = 0
    mask: str | None = None
    reaches: list[Reach] = field(default_factory=lambda: [Reach()])
    is_type_2: bool = True
    forward: str | None = None
    lan: str | None = None

    @property
    def key(self) -> tuple[str, str | None, str, str]:
        """What the copies of one LSA share."""
        return self.kind, None if self.kind == "external" else self.area, self.origin, self.id

    @property
    def flushed(self) -> bool:
        return self.age & _AGE_BITS >= MAX_AGE

    @property
    def recency(self) -> tuple[int, bool, bool]:
        return self.sequence - 2**32 * (self.sequence >= 2**31), self.flushed, self.is_whole

    @property
    def is_whole(self) -> bool:
        return bool(self.origin) and all(prefix and metric is not None for prefix, metric in self.prefixes)

    @property
    def prefixes(self) -> list[tuple[str | None, int | None]]:
        """Each with its metric. A LAN's have none of their own."""
        if self.kind == "intra":
            return [(reach.prefix, reach.metric or 0) for reach in self.reaches if reach.prefix]
        own = subnet_of(self.id, IPV4_BITS if self.kind == "asbr" else self.mask) if self.protocol == "ospfv2" else None
        has_length = self.kind == "asbr" or self.mask
        return [(reach.prefix or (own if has_length else None), reach.metric) for reach in self.reaches]


@dataclass(eq=False)
class Dump:
    """One vendor's output in one file.

    `ends_in_value` is true if the file stops on a cost or router ID of its last LSA, which may have lost digits.
    `has_networks` is true if the command that printed it prints network LSAs.
    `is_closed` is true if the output marks its own end, so that nothing can be missing there.
    `protocol` is what its reader mostly reads, for the advice if it holds no LSA.
    `area_kinds` has those that its headings name, and `printed` the sections that it has, even if they are empty.
    """

    file: str = ""
    vendor: str = ""
    lsas: list["Lsa"] = field(default_factory=list)
    lacks_head: bool = False
    ends_at_pager: bool = False
    ends_in_value: bool = False
    has_networks: bool = False
    is_closed: bool = False
    platform: str | None = None
    protocol: str = "ospfv2"
    prefix_lsas: list[PrefixLsa] = field(default_factory=list)
    area_kinds: dict[str, AreaKind] = field(default_factory=dict)
    printed: set[Section] = field(default_factory=set)


@dataclass(eq=False)
class Lsa:
    """`viewer` is the router that printed it. `first_line` and `last_line` span the lines that were read into it.

    Only BIRD gives `reachable`, `distance` and `listing`, the line of the area heading above. It gives no `sequence`.
    In OSPFv3 and IS-IS one router may have several LSAs, which `part` numbers. The `area` of IS-IS is its level.
    `caveats` say what the LSA holds that is not read, or what its output cannot tell.
    `is_partial` is true if the reader saw that the text stops inside it, and `has_body` if it saw more than its header.
    `overloaded_for_ipv6` is the overload bit of that topology, where the output shows one.
    `reaches` are its prefixes, but for the stub links of OSPFv2. Only IS-IS has `is_attached` and an `area_address`.
    """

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
    length: int | None = None
    viewer: str | None = None
    reachable: bool | None = None
    listing: int | None = None
    first_line: int = 0
    last_line: int = 0
    dump: Dump = field(default_factory=Dump, repr=False)
    protocol: str = "ospfv2"
    part: int = 0
    name: str | None = None
    system_id: str | None = None
    no_transit: bool = False
    sends_narrow: bool = False
    is_partial: bool = False
    caveats: set[str] = field(default_factory=set)
    distance: int | None = None
    has_body: bool = False
    overloaded_for_ipv6: bool | None = None
    bits: int = 0
    reaches: list[Reach] = field(default_factory=list)
    is_attached: bool = False
    area_address: str | None = None

    def set_id(self, text: str, line: int) -> None:
        """A second id belongs to an LSA whose first line was not understood."""
        if self.id and self.id != text:
            raise unread_start(line)
        self.id = text

    @property
    def key(self) -> tuple[bool, str, str, int]:
        """What the copies of one LSA share."""
        return self.is_router, self.id, "" if self.is_router else self.origin, self.part

    @property
    def place(self) -> str:
        return f"line {self.first_line} of {self.dump.file}" if self.dump.file else f"line {self.first_line}"

    @property
    def transit_links(self) -> list[RouterLink]:
        """The links that can carry traffic for others: all but stubs."""
        return [link for link in self.links if link.kind != "stub"]

    @property
    def is_last(self) -> bool:
        return self is self.dump.lsas[-1]

    @property
    def ends_in_value(self) -> bool:
        return self.is_last and self.dump.ends_in_value

    @property
    def flushed(self) -> bool:
        return self.age & _AGE_BITS >= MAX_AGE

    @property
    def recency(self) -> tuple[int, int, bool, int, bool]:
        """RFC 2328, 13.1. OSPF's sequence numbers are signed. Of two copies, the one that was not cut short wins."""
        signed = self.sequence - 2**32 if self.sequence >= 2**31 and self.protocol != "isis" else self.sequence
        shown = sum(link.metric is not None for link in self.links) + len(self.attached)
        return signed, self.checksum, self.flushed, shown, not (self.is_partial or self.ends_in_value)

    @property
    def prefix(self) -> str | None:
        address = f"{self.id}/{self.mask}" if self.mask else self.id
        if "/" not in address:
            return None
        try:
            return str(IPv4Network(address, strict=False))
        except ValueError:
            return None


def unread_start(line: int) -> InputError:
    """Reading on would give that record's links to the router before it."""
    cause = "this belongs to a record whose first line cannot be read; check the output just above, and print it again"
    return InputError(cause, f"line {line}")


def link_kind(words: str) -> Kind:
    kinds: tuple[Kind, ...] = ("stub", "transit", "virtual")
    return next((kind for kind in kinds if kind in words.lower()), "point-to-point")


def whole_number(text: object) -> int | None:
    """The id of an interface or an LSA of OSPFv3, which some print as a number and some as an address."""
    try:
        return int(IPv4Address(int(str(text)) if str(text).isdecimal() else str(text)))
    except ValueError:
        return None


def seconds_of(clock: str) -> int:
    """An age, in seconds or as 00:10:05."""
    if "maxage" in clock.lower():
        return MAX_AGE
    found = re.match(r"\d{1,6}(:\d\d){0,2}", clock)
    seconds = 0
    for part in found[0].split(":") if found else ():
        seconds = 60 * seconds + int(part)
    return seconds


def area_id(text: str, place: str) -> str:
    """Areas are written 1 or 0.0.0.1."""
    try:
        return str(IPv4Address(int(text) if text.strip().isdecimal() else text.strip()))
    except ValueError:
        raise InputError(f"{quote(text)} is no area; write it as 1 or 0.0.0.1", place) from None


def process_name(process: str | None, vrf: str | None) -> str | None:
    """Such as "1", "1 vrf red" or "vrf red". None for a nameless process in the default VRF."""
    words = [process] if process else []
    if vrf and vrf != "default":
        words.append(f"vrf {vrf}")
    return " ".join(words) or None


Record = Lsa | PrefixLsa
