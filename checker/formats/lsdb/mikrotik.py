"""MikroTik RouterOS: `/routing ospf lsa print detail`. Its areas have names, and its long lines are wrapped."""

import re
from collections.abc import Iterator

from checker.formats.lsdb import prefix_fields
from checker.formats.lsdb.records import (
    IP,
    IS_ABR,
    IS_ASBR,
    Lsa,
    PrefixKind,
    PrefixLsa,
    Record,
    RouterLink,
    area_id,
    link_kind,
    seconds_of,
    unread_start,
)

SIGN = re.compile(r'\btype="?(router|network)"?\s+(id|originator)=\d')
HEADING = re.compile(r"\binstance=")
BODY = re.compile(r"\b(metric|checksum)=")
NETWORKS = re.compile(r'\A(?![\s\S]*lsa print[^\n]*where)|type="?network"?\s+(id|originator)=\S+\s+(id|originator)=')
_START = re.compile(r"\binstance=")
_PAIR = re.compile(r'([\w-]+)=("[^"\n]*"|\S*)')
# RouterOS 7 and the older RouterOS 6 name each field of a link, and the newer RouterOS 6 does not.
_LINK = re.compile(
    rf"type=(\S+)\s+id=({IP})\s+data=({IP})\s+metric=(\d{{1,9}})"
    rf"|\b(Point-To-Point|Transit|Stub|Virtual\S*) +({IP}) +({IP}) +(\d{{1,9}})"
)
_ATTACHED = re.compile(rf"\brouter-?[iI]d=({IP})")


def parse(text: str) -> Iterator[Record]:
    starts = [found.start() for found in _START.finditer(text)]
    line, counted_to = 1, 0
    for start, end in zip(starts, [*starts[1:], len(text)], strict=False):
        line += text.count("\n", counted_to, start)
        counted_to = start
        if lsa := _lsa(text[start:end], line):
            yield lsa


def _lsa(record: str, line: int) -> Record | None:
    header, _, body = record.partition("body=")
    fields = {key: value.strip('"') for key, value in _PAIR.findall(header)}
    if not body:
        # With no id, it only marks a cut.
        return Lsa(False, None, first_line=line) if "age" not in fields else None
    if "body=" in body:
        raise unread_start(line + record.count("\n", 0, record.rindex("body=")))
    if prefix_kind := prefix_fields.prefix_kind(fields.get("type", "")):
        return _prefix_lsa(prefix_kind, fields, body, line)
    is_router = fields.get("type") == "router"
    # The LSAs of OSPFv3 are in the same list, and have a number for an id.
    if fields.get("type") not in ("router", "network") or fields.get("id", "0.").startswith("0."):
        return None
    lsa = Lsa(is_router, _area(fields.get("area", ""), line), fields["instance"], fields["id"], first_line=line)
    lsa.origin, lsa.age = fields.get("originator", ""), seconds_of(fields.get("age", ""))
    lsa.sequence = _hexadecimal(fields.get("sequence") or fields.get("sequence-number"))
    lsa.checksum = _hexadecimal(fields.get("checksum"))
    if mask := re.search(rf"netmask=({IP})", body):
        lsa.mask = mask[1]
    lsa.attached, lsa.bits = _ATTACHED.findall(body), _router_bits(body)
    for found in _LINK.finditer(body):
        kind, target, address, metric = filter(None, found.groups())
        lsa.links.append(
            RouterLink(link_kind(kind.replace("network", "transit")), target, address, int(metric), lsa.place)
        )
    if re.search(r"(metric=|[iI]d=[\d.]+|\.\d+ +)\d+\Z", record):
        lsa.last_line = line + record.count("\n")
    return lsa


def _router_bits(body: str) -> int:
    """RouterOS 7 has a letter for each, and RouterOS 6 a word."""
    found = re.search(r"\b(?:bits|flags)=([A-Z|,]*)", body)
    initials = {name[:1] for name in re.split(r"[|,]", found[1])} if found else set()
    return IS_ABR * ("B" in initials) | IS_ASBR * ("E" in initials)


def _prefix_lsa(kind: PrefixKind, header: dict[str, str], body: str, line: int) -> PrefixLsa | None:
    """One with a number for an id, and no mask, is of OSPFv3."""
    fields = {key: value.strip('"') for key, value in _PAIR.findall(body)}
    if kind == "intra" or "prefix" in fields:
        return None
    lsa = PrefixLsa(kind, _area(header.get("area", ""), line), header["instance"], first_line=line)
    for key, value in (header | fields).items():
        prefix_fields.take(lsa, key, value)
    lsa.is_type_2 &= not re.search(r"\btype-?1\b", body)
    return lsa


def _area(name: str, line: int) -> str | None:
    if name == "backbone":
        return "0.0.0.0"
    return area_id(name, f"line {line}") if re.fullmatch(rf"[0-9]{{1,9}}|{IP}", name) else name or None


def _hexadecimal(text: str | None) -> int:
    return int(text, 16) if text and re.fullmatch(r"(?i)0x[0-9a-f]{1,8}", text) else 0
