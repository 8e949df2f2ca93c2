"""BIRD: `show ospf state`. It prints no addresses and no sequence numbers, and OSPFv3 as it does OSPFv2."""

import re
from collections.abc import Iterator

from checker.core.addresses import subnet_of
from checker.formats.lsdb import prefix_fields
from checker.formats.lsdb.records import (
    IP,
    Lsa,
    PrefixKind,
    PrefixLsa,
    Reach,
    Record,
    RouterLink,
    area_id,
    link_kind,
    unread_start,
)

SIGN = re.compile(rf"(?m)^(area {IP}\s+^router {IP}$|router {IP}\n(distance \d|unreachable)|Type +LS ID +Router +)")
HEADING = re.compile(rf"(?m)^area ({IP})$")
BODY = re.compile(r"(?m)^(distance \d|(router|network|stubnet) \S+ metric \d)")
NETWORKS = HEADING
_LINK = re.compile(r"(router|network|vlink) (\S+) metric (\d{1,9})$")
# Only the names of LANs and the prefixes tell the two versions apart.
_OSPFV3 = re.compile(
    r"(?m)^(network \[[\d.]+-\d+\]|(stubnet|xnetwork|external|nssa-ext) [0-9a-f]*:[0-9a-f:]*/\d+ metric)"
)
_PREFIX_LSA = re.compile(r"(xnetwork|xrouter|external|nssa-ext) (\S+) metric(2?) (\d{1,9})(?: via (\S+))?")
_PREFIX_KINDS: dict[str, PrefixKind] = {
    "xnetwork": "summary",
    "xrouter": "asbr",
    "external": "external",
    "nssa-ext": "nssa",
}
_GREETING = re.compile(r"(?m)^BIRD \S+ ready\.$")
_KINDS = {"router": "point-to-point", "network": "transit", "vlink": "virtual"}


def parse(text: str) -> Iterator[Record]:
    """Each call of birdc prints one protocol, below a greeting. One with no neighbour does not show its version."""
    first_line, protocols = 1, []
    for answer in _GREETING.split(text):
        protocols.append(list(_one_protocol(answer, first_line)))
        first_line += answer.count("\n")
    in_use = [records for records in protocols if _is_in_use(records)]
    for lsas in in_use if any(in_use) else protocols:
        yield from lsas


def _is_in_use(records: list[Record]) -> bool:
    lsas = [record for record in records if isinstance(record, Lsa)]
    return len(lsas) != 1 or bool(lsas[0].links)


def _one_protocol(text: str, first_line: int) -> Iterator[Record]:
    """Pastes lose their indentation, so a block is known by the distance that follows its first line."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), first_line) if line]
    protocol = "ospfv3" if _OSPFV3.search(text) else "ospfv2"
    if protocol == "ospfv3":
        lines = [(number, re.sub(r"^network \[(\S+)\]", r"network \1", line)) for number, line in lines]
    area = lsa = None
    router = ""
    listing = 0
    in_area = True
    for (number, line), (_, following) in zip(lines, [*lines[1:], (0, "")], strict=False):
        place = f"line {number}"
        opens = following.startswith(("distance ", "unreachable", "dr "))
        if found := HEADING.match(line):
            area = area_id(found[1], place)
            lsa = None
            listing = number
            in_area = True
        elif line == "other ASBRs":
            lsa = None
            in_area = False
        elif found := re.fullmatch(r"(router|network) (\S+)", line):
            if lsa and not lsa.is_router and found[1] == "router" and not opens:
                lsa.attached.append(found[2])
                lsa.last_line = number
                continue
            router = found[2]
            if in_area:
                lsa = Lsa(found[1] == "router", area, None, found[2], found[2], listing=listing, first_line=number)
                lsa.protocol = protocol
                lsa.origin = lsa.origin.partition("-")[0]
                yield lsa
        elif (found := _PREFIX_LSA.match(line)) and router:
            yield _prefix_lsa(found, router, area, protocol, number)
        elif lsa is None:
            continue
        elif line.startswith(("distance ", "unreachable")):
            if lsa.links or lsa.attached:
                raise unread_start(number)
            lsa.reachable = line != "unreachable"
            lsa.distance = int(found[1]) if (found := re.fullmatch(r"distance (\d{1,10})", line)) else None
        elif not lsa.is_router and line.startswith("dr "):
            lsa.origin = line.split()[1]
        elif found := re.fullmatch(r"stubnet (\S+) metric (\d{1,9})|address (\S+)", line):
            lsa.reaches.append(Reach(subnet_of(found[1] or found[3]), int(found[2] or 0)))
        elif found := _LINK.match(line):
            lsa.links.append(RouterLink(link_kind(_KINDS[found[1]]), found[2], None, int(found[3]), place))
            lsa.last_line = number


def _prefix_lsa(found: re.Match[str], router: str, area: str | None, protocol: str, line: int) -> PrefixLsa:
    lsa = PrefixLsa(_PREFIX_KINDS[found[1]], area, None, protocol, line, found[2], router, is_type_2=bool(found[3]))
    lsa.reaches = [Reach(subnet_of(found[2]), int(found[4]))]
    prefix_fields.take(lsa, "forward address", found[5] or "")
    return lsa
