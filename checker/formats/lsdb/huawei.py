"""Huawei: `display ospf lsdb router`, and the same for `network`."""

import re
from collections.abc import Iterator

from checker.formats.lsdb import prefix_fields
from checker.formats.lsdb.records import IP, Lsa, PrefixLsa, Record, RouterLink, area_id, link_kind, seconds_of

SIGN = re.compile(r"(?m)^(OSPF Process \d+ with Router ID|Adv rtr +: )")
HEADING = re.compile(r"(?m)^Area: *([\d.]+)$")
BODY = re.compile(r"(?m)^(Ls id +:|Link count *:|Link Type: )")
NETWORKS = re.compile(r"(?m)\blsdb +net|^Type +: Network")
_FIELD = re.compile(r"(?:\* *)?([A-Za-z][A-Za-z# ]{0,20}?) *: *(\S+)")
_KINDS = {"transnet": "transit", "stubnet": "stub", "virtual": "virtual"}


def parse(text: str) -> Iterator[Record]:
    area = process = viewer = lsa = other = None
    for number, line in enumerate(text.split("\n"), 1):
        if found := re.match(rf"OSPF Process (\d+) with Router ID ({IP})", line):
            process, viewer, lsa = found[1], found[2], None
        elif found := HEADING.match(line):
            area, lsa = area_id(found[1], f"line {number}"), None
        elif found := re.fullmatch(r"Type +: (\S+)", line):
            lsa = other = None
            if kind := prefix_fields.prefix_kind(found[1]):
                other = PrefixLsa(kind, area, process, first_line=number)
                yield other
            elif found[1] in ("Router", "Network"):
                lsa = Lsa(found[1] == "Router", area, process, viewer=viewer, first_line=number)
                yield lsa
        elif other:
            key, _, value = line.partition(":")
            prefix_fields.take(other, " ".join(key.lower().split()), value.strip())
        elif lsa and line.startswith("Options"):
            lsa.bits = prefix_fields.router_bits(line) if lsa.is_router else 0
        elif lsa and (found := re.match(rf"Attached Router:? +({IP})", line)):
            lsa.attached.append(found[1])
            lsa.last_line = number
        elif lsa and (found := _FIELD.match(line)):
            _take(lsa, found[1].lower(), found[2], number)


def _take(lsa: Lsa, key: str, value: str, line: int) -> None:
    number = int(value) if re.fullmatch(r"[0-9]{1,9}", value) else None
    hexadecimal = int(value, 16) if re.fullmatch(r"(?i)(0x)?[0-9a-f]{1,8}", value) else 0
    match key:
        case "ls id":
            lsa.set_id(value, line)
        case "adv rtr":
            lsa.origin = value
        case "ls age":
            lsa.age = seconds_of(value)
        case "len":
            lsa.length = number
        case "seq#":
            lsa.sequence = hexadecimal
        case "chksum":
            lsa.checksum = hexadecimal
        case "net mask":
            lsa.mask = value
        case "link count":
            lsa.declared_links = number
        case "link id":
            lsa.links.append(RouterLink("point-to-point", value, place=f"line {line}"))
        case "data" if lsa.links:
            lsa.links[-1].address = value
        case "link type" if lsa.links:
            lsa.links[-1].kind = link_kind(_KINDS.get(value.lower(), ""))
        case "metric" if lsa.links and lsa.links[-1].metric is None:
            lsa.links[-1].metric = number
            lsa.last_line = line
