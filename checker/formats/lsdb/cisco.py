"""The text of Cisco IOS, XE, XR and NX-OS, and of FRR, which follows it."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.records import IP, MAX_AGE, Lsa, RouterLink, area_id, link_kind, process_name

SIGN = re.compile(r"(?im)^(OSPF Router with ID|LS Type: *(router|network)|(Router|Net|Network) Link States \(Area)")
_AREA = re.compile(r"Link States \(Area ([\d.]+)")
_FIELD = re.compile(r"(\(Link (?:ID|Data)\))[^:]*?:? *(?=\S+$)|([A-Za-z][A-Za-z0-9 ]*): *")


def parse(text: str) -> Iterator[Lsa]:
    area = instance = vrf = process = None
    lsa, age = None, 0
    for number, line in enumerate(text.split("\n"), 1):
        place = f"line {number}"
        if line.startswith("OSPF Router with ID"):
            named = re.search(r"Process ID ([^\s)]+)", line), re.search(r"VRF ([^\s)]+)", line)
            process = process_name(named[0][1] if named[0] else instance, named[1][1] if named[1] else vrf)
            lsa = instance = vrf = None
        elif found := _AREA.search(line):
            area, lsa = area_id(found[1], place), None
        elif field := _FIELD.match(line[:300]):
            key, value = (field[1] or field[2]).lower(), line[field.end() :]
            if key == "ospf instance":
                instance = value
            elif key == "vrf name":
                vrf = value
            elif key == "ls age":
                lsa, age = None, _age(value)
            elif key == "ls type":
                kind = re.match(r"(?i)router|network", value)
                lsa = kind and Lsa(kind[0].lower() == "router", area, process, age=age)
                yield from filter(None, [lsa])
            elif lsa:
                _take(lsa, key, value, place)


def _age(value: str) -> int:
    if "maxage" in value.lower():
        return MAX_AGE
    clock = re.match(r"\d{1,6}(:\d\d){0,2}", value)
    return sum(int(part) * 60**power for power, part in enumerate(reversed(clock[0].split(":")))) if clock else 0


def _take(lsa: Lsa, key: str, value: str, place: str) -> None:
    # With name lookups on, a host name stands where an address would.
    word = value.split()[0] if value.split() else ""
    digits, hexadecimal = re.fullmatch(r"\d{1,9}", word), re.fullmatch(r"(?i)(0x)?[0-9a-f]{1,8}", word)
    if key == "link state id":
        lsa.id = word
    elif key == "advertising router":
        lsa.origin = word
    elif key == "ls seq number" and hexadecimal:
        lsa.sequence = int(word, 16)
    elif key == "checksum" and hexadecimal:
        lsa.checksum = int(word, 16)
    elif key == "number of links" and digits:
        lsa.declared_links = int(word)
    elif key == "network mask":
        lsa.mask = word.lstrip("/")
    elif key == "attached router":
        lsa.attached.append(word)
    elif key == "link connected to":
        lsa.links.append(RouterLink(link_kind(value), place=place))
    elif lsa.links and key == "(link id)":
        lsa.links[-1].target = word
    elif lsa.links and key == "(link data)" and re.fullmatch(IP, word):
        lsa.links[-1].address = word
    elif lsa.links and key in ("tos 0 metric", "tos 0 metrics") and digits:
        lsa.links[-1].metric = int(word)
