"""FRR: `show ipv6 ospf6 database router detail`, and the same for `network`."""

import re
from collections.abc import Iterator

from checker.formats.lsdb import prefix_fields
from checker.formats.lsdb.ospfv3 import lacks_r_bit
from checker.formats.lsdb.records import (
    Lsa,
    PrefixLsa,
    Record,
    RouterLink,
    area_id,
    link_kind,
    process_name,
    unread_start,
    whole_number,
)

SIGN = re.compile(r"(?m)^(Area Scoped Link State Database|Age: +\d+ Type: (Router|Network))")
HEADING = re.compile(r"Area Scoped Link State Database \(Area ([\d.]+)\)")
BODY = re.compile(r"(?m)^(Age: +\d|Type: \S+ Metric|Neighbor Router ID)")
NETWORKS = re.compile(r"\bda[a-z]* +(net|det)|Type: Network")


def parse(text: str) -> Iterator[Record]:
    area = process = lsa = other = None
    for number, line in enumerate(text.split("\n"), 1):
        key, _, value = line.partition(": ")
        if found := HEADING.match(line):
            area, lsa = area_id(found[1], f"line {number}"), None
        elif found := re.fullmatch(r"VRF Name: (\S+)", line) or re.search(r"\bipv6 ospf6 (?:vrf (\S+) )?da", line):
            process = process_name(None, None if found[1] == "all" else found[1])
        elif found := re.match(r"Age: +(\d{1,6}) Type: (\S+)", line):
            lsa = other = None
            if kind := prefix_fields.prefix_kind(found[2]):
                other = PrefixLsa(kind, area, process, "ospfv3", number, age=int(found[1]))
                yield other
            elif found[2] in ("Router", "Network"):
                lsa = Lsa(found[2] == "Router", area, process, age=int(found[1]), first_line=number, protocol="ospfv3")
                yield lsa
        elif other:
            _take_for_prefixes(other, key, value.strip())
        elif lsa is None:
            continue
        elif key == "Link State ID":
            lsa.id = value
        elif key == "Advertising Router":
            if lsa.origin:
                raise unread_start(number)
            lsa.origin = value
        elif found := re.match(r"LS Sequence Number: 0x([0-9a-f]{1,8})", line):
            lsa.sequence = int(found[1], 16)
        elif found := re.match(r"CheckSum: 0x([0-9a-f]{1,4}) Length: (\d{1,5})", line):
            lsa.checksum, lsa.length = int(found[1], 16), int(found[2])
        elif key == "Bits":
            lsa.bits = prefix_fields.router_bits(value.split()[0])
            lsa.no_transit = lacks_r_bit(line.partition("Options: ")[2])
        elif key == "Attached Router":
            lsa.attached.append(value)
            lsa.last_line = number
        elif found := re.match(r"Type: (\S+) Metric: (\d{1,9})", line):
            lsa.links.append(RouterLink(link_kind(found[1]), metric=int(found[2]), place=f"line {number}"))
        elif lsa.links and key == "Interface ID":
            lsa.links[-1].interface_id = whole_number(value)
        elif lsa.links and key == "Neighbor Interface ID":
            lsa.links[-1].far_interface_id = whole_number(value)
        elif lsa.links and key == "Neighbor Router ID":
            lsa.links[-1].target = value


def _take_for_prefixes(lsa: PrefixLsa, key: str, value: str) -> None:
    if key == "Bits":
        lsa.is_type_2 = value.startswith("E")
    elif found := re.fullmatch(r"Network Id: (\S+) Adv: (\S+)", value):
        prefix_fields.refer_to_lan(lsa, found[1], found[2])
    else:
        prefix_fields.take(lsa, key.lower(), value)
