"""Junos: `show ospf database extensive`, or `detail`."""

import re
from collections.abc import Iterator

from checker.formats.lsdb import prefix_fields
from checker.formats.lsdb.records import (
    IP,
    Lsa,
    PrefixLsa,
    Record,
    RouterLink,
    area_id,
    link_kind,
    process_name,
    unread_start,
)

_HEADER = (
    rf"([A-Za-z]+) *(\*?) *({IP}) +({IP}) +0x([0-9a-f]{{8}}) +(\d{{1,6}})\S* +0x[0-9a-f]+ +0x([0-9a-f]+)"
    r"(?: +(\d{1,5}))?"
)
SIGN = re.compile(rf"(?m)^(OSPF (link state )?database, [Aa]rea|{_HEADER})")
HEADING = re.compile(r"OSPF (?:link state )?database, [Aa]rea ([\d.]+)")
BODY = re.compile(rf"(?m)^(bits 0x|id {IP}, data|Topology count|attached router)")
# Network LSAs are printed unless the command asks for router LSAs alone.
NETWORKS = re.compile(r"(?s)\A(?!.*ospf da[a-z]* [^\n]*\brouter\b)|ospf da[a-z]* [^\n]*\bnet")
_PREFIX_FIELD = re.compile(
    r"(?i)(?:^|, |-> )(mask|prefix|metric|type|fwd addr|dest-router-id|tos 0x0, metric):? ([^\s,]+)"
)
_PREFIX_KEYS = {"Dest-router-id": "destination router id", "TOS 0x0, metric": "metric"}
_COMMAND = re.compile(r"\bospf da[a-z]*\b(?:.* instance (\S+))?")


def parse(text: str) -> Iterator[Record]:
    """An LSA counts once its body shows: the brief listing has the same header lines."""
    area = process = lsa = other = None
    for number, line in enumerate(text.split("\n"), 1):
        place = f"line {number}"
        if found := HEADING.match(line):
            area = area_id(found[1], place)
            lsa = None
        elif found := re.fullmatch(r"Instance: (\S+)", line) or _COMMAND.search(line):
            process = process_name(None, None if found[1] in ("master", "all") else found[1])
        elif found := re.match(_HEADER, line):
            lsa = lsa_of(found, area, process, number, "ospfv2")
            other = prefix_lsa_of(found, area, process, number, "ospfv2")
        elif other:
            yield from take_for_prefixes(other, line)
        elif lsa is None:
            continue
        elif found := re.match(r"bits 0x([0-9a-f]{1,2}), link count (\d{1,9})", line):
            lsa.bits, lsa.declared_links = int(found[1], 16), int(found[2])
            yield opened(lsa, number)
        elif found := re.match(rf"mask ({IP})", line):
            lsa.mask = found[1]
            yield opened(lsa, number)
        elif found := re.match(rf"id ({IP}), data ({IP}), [Tt]ype (\w+)", line):
            lsa.links.append(RouterLink(link_kind(found[3]), found[1], found[2], place=place))
        elif lsa.links and (found := re.search(r"(?:Default metric:|TOS 0 metric:?) (\d{1,9})", line)):
            if lsa.links[-1].metric is not None:
                raise unread_start(number)
            lsa.links[-1].metric = int(found[1])
            lsa.last_line = number
        elif found := re.match(rf"attached router ({IP})", line):
            lsa.attached.append(found[1])
            lsa.last_line = number


def opened(lsa: Lsa, line: int) -> Lsa:
    """At the first line of its body, which comes only once."""
    if lsa.links or lsa.attached:
        raise unread_start(line)
    return lsa


def lsa_of(header: re.Match[str], area: str | None, process: str | None, line: int, protocol: str) -> Lsa | None:
    kind, own, lsa_id, origin, sequence, age, checksum, length = header.groups()
    if kind not in ("Router", "Network"):
        return None
    lsa = Lsa(kind == "Router", area, process, lsa_id, origin, int(sequence, 16), int(checksum, 16), int(age))
    lsa.first_line, lsa.protocol = line, protocol
    lsa.length = int(length) if length else None
    # A star marks the LSAs of the router that prints.
    lsa.viewer = origin if own else None
    return lsa


def prefix_lsa_of(
    header: re.Match[str], area: str | None, process: str | None, line: int, protocol: str
) -> PrefixLsa | None:
    name, _, lsa_id, origin, sequence, age, *_ = header.groups()
    kind = prefix_fields.prefix_kind(name)
    return PrefixLsa(kind, area, process, protocol, line, lsa_id, origin, int(sequence, 16), int(age)) if kind else None


def take_for_prefixes(lsa: PrefixLsa, line: str) -> Iterator[PrefixLsa]:
    """Yields the LSA at the first line of its body. Only the default topology counts, which comes first."""
    if re.match(r"mask |Ref-lsa-type |Dest-router-id ", line) or (line.startswith("Prefix ") and lsa.kind != "intra"):
        yield lsa
    if found := re.match(r"Ref-lsa-type Network, Ref-lsa-id (\S+), Ref-router-id (\S+)", line):
        prefix_fields.refer_to_lan(lsa, found[1], found[2])
    for key, value in _PREFIX_FIELD.findall(line):
        prefix_fields.take(lsa, _PREFIX_KEYS.get(key, key.lower()), value)
