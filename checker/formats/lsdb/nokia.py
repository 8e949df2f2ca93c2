"""Nokia SR OS: `show router ospf database detail`. A line may hold two fields."""

import re
from collections.abc import Iterator

from checker.formats.lsdb import prefix_fields
from checker.formats.lsdb.records import Lsa, Record, RouterLink, area_id, link_kind, seconds_of

SIGN = re.compile(r"(?m)^((Rtr \S+ )?OSPF(v2)? .*Link State Database \([Tt]ype|Area Id +: \S+ +Adv Router Id)")
HEADING = re.compile(r"(?m)^(Rtr \S+ )?OSPF(v2)? .*Link State Database \([Tt]ype")
BODY = re.compile(r"(?m)^(Area Id +:|Link Type \(\d+\) +:)")
NETWORKS = re.compile(r"(?i)\(type *: *(all|network)")
_TITLE = re.compile(r"(?:Rtr \S+ )?OSPF(v[23])? (?:\((\d+)\)|Instance (\d+))?.*Link State Database")
_KEY = re.compile(
    r"(Area Id|Adv Router Id|Link State Id|LSA Type|Sequence No|Checksum|Age|Length|Link Count|Link Type|DR Rtr Id"
    r"|Nbr Rtr Id|I/F Address|Metric-0|Network Mask|Router Id|Network|Mask|Fwding Address|Metric Type|Flags)"
    r"(?: \(\d+\))? *: *((?:AS |Type )?\S+(?: ASBR)?)"
)


def parse(text: str) -> Iterator[Record]:
    process = lsa = other = None
    is_ospfv2 = True
    for number, line in enumerate(text.split("\n"), 1):
        if title := _TITLE.match(line):
            is_ospfv2, process, lsa = title[1] != "v3", title[2] or title[3], None
        for key, value in _KEY.findall(line) if is_ospfv2 else ():
            if key == "Area Id":
                area = None if value == "N/A" else area_id(value, f"line {number}")
                lsa, other = Lsa(False, area, process, first_line=number), None
            elif other:
                prefix_fields.take(other, key.lower(), value)
            elif lsa and key == "LSA Type":
                lsa.is_router = value == "Router"
                if value in ("Router", "Network"):
                    yield lsa
                    continue
                if kind := prefix_fields.prefix_kind(value):
                    other = prefix_fields.like(lsa, kind)
                    yield other
                lsa = None
            elif lsa:
                _take(lsa, key, value, number)


def _take(lsa: Lsa, key: str, value: str, line: int) -> None:
    number = int(value) if re.fullmatch(r"[0-9]{1,9}", value) else None
    hexadecimal = int(value, 16) if re.fullmatch(r"0x[0-9a-f]{1,8}", value) else 0
    match key:
        case "Link State Id":
            lsa.set_id(value, line)
        case "Adv Router Id":
            lsa.origin = value
        case "Sequence No":
            lsa.sequence = hexadecimal
        case "Checksum":
            lsa.checksum = hexadecimal
        case "Age":
            lsa.age = seconds_of(value)
        case "Length":
            lsa.length = number
        case "Link Count":
            lsa.declared_links = number
        case "Network Mask":
            lsa.mask = value
        case "Router Id" if not lsa.is_router:
            lsa.attached.append(value)
            lsa.last_line = line
        case "Flags":
            lsa.bits = prefix_fields.router_bits(value)
        case "Link Type":
            lsa.links.append(RouterLink(link_kind(value), place=f"line {line}"))
        # Despite its name, the first of these is the designated router's address.
        case "DR Rtr Id" | "Nbr Rtr Id" | "Network" if lsa.links:
            lsa.links[-1].target = value
        case "I/F Address" | "Mask" if lsa.links:
            lsa.links[-1].address = value
        case "Metric-0" if lsa.links:
            lsa.links[-1].metric = number
            lsa.last_line = line
