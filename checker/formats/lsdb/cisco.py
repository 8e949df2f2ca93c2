"""OSPFv2 and OSPFv3 in the text of Cisco's routers, and of those that follow it: FRR, Arista, Dell and OpenBSD."""

import re
from collections.abc import Iterator

from checker.formats.lsdb import prefix_fields
from checker.formats.lsdb.ospfv3 import lacks_r_bit
from checker.formats.lsdb.records import (
    IP,
    Lsa,
    PrefixLsa,
    Record,
    RouterLink,
    area_id,
    link_kind,
    process_name,
    seconds_of,
    whole_number,
)

SIGN = re.compile(
    r"(?im)^(OSPF(v3)? Router with ID|OSPFv3 \S+ address-family|LS Type: *(router|network|summary|as.external)"
    r"|(Router|Net|Network) Link States \(Area)"
)
HEADING = re.compile(r"\(Area ([\d.]+)")
BODY = re.compile(r"(?im)^(LS age:|LS Type:|Link connected to|\(Link (ID|Data)\)|TOS +0 Metric|Attached Router:)")
# The brief listing has the same heading, above a table of headers.
NETWORKS = re.compile(r"(?im)\bda[a-z]* +net|^(Net|Network)( Link States)? \(Area.*+(?!\s*(Link ID|ADV Router))")
_FIELD = re.compile(r"(\(Link (?:ID|Data)\))[^:]*?:? *(?=\S+$)|([A-Za-z][A-Za-z0-9 ().]*): *")
_LONGEST_FIELD = 300
_TITLE = re.compile(r"OSPF(v3)? Router with ID|OSPF(v3) (\S+) address-family (ipv[46])")
_VIEWER = re.compile(rf"(?:with ID *\(|router-id )({IP})\)")
_PROCESS = re.compile(r"(?:Process|Instance) ID ([^\s,)]+)")
_VRF = re.compile(r"(?i)VRF ([^\s,)]+)")
_ROUTER_FLAGS = re.compile(r"(?i)Area Border R|AS Boundary R|Flags: ")
_OPENBSD_OPTIONS = re.compile(r"[*A-Z-]+\|")
_NEXT_RECORD = re.compile(r"(?i)LS age:|LS Type:|OSPF Instance:|VRF Name:")
_METRICS = ("tos 0 metric", "tos 0 metrics", "link metric", "metric")
_NEIGHBOURS = ("(link id)", "link id", "neighbor router id", "designated router id", "router id")
_FAR_INTERFACES = ("neighbor interface id", "dr interface id", "interface id")
# The first sign that fits tells who printed the output.
_PLATFORMS = {
    "openbsd": r"^(Link ID \(|Link \(Interface ID|(Flags|Options): [*-]\|)",
    "eos": r"with ID\(|\(Instance ID",
    "dell": r"^(Router|Network) \(Area",
    "frr": r"^OSPF Router with ID \([\d.]+\)$|^LS Type: router-LSA",
    "iosxr": r"^RP/\d|^[A-Z][a-z]{2} [A-Z][a-z]{2} +\d+ \d\d:\d\d:\d\d\.\d{3} ",
    "nxos": r"\(Process ID \S+ VRF |TOS {2,}0 Metric",
}


def platform(text: str) -> str:
    return next((name for name, sign in _PLATFORMS.items() if re.search(sign, text, re.MULTILINE)), "ios")


def parse(text: str) -> Iterator[Record]:
    area = instance = vrf = process = viewer = None
    protocol = "ospfv2"
    # An LSA's age, and on some routers its options and flags, come before its type.
    lsa = untyped = None
    other: PrefixLsa | None = None
    # Only their heading tells an NSSA's externals from the others.
    is_type_7 = False
    for number, line in enumerate(text.split("\n"), 1):
        place = f"line {number}"
        if "Link States" in line:
            is_type_7 = line.startswith("Type-7")
        if other and not _ends_a_record(line):
            _take_for_prefixes(other, line)
            continue
        other = None
        if lsa and (lsa.is_router or lsa is untyped) and _ROUTER_FLAGS.match(line):
            lsa.bits |= prefix_fields.router_bits(line)
        elif title := _TITLE.match(line):
            protocol = "ospfv3" if title[1] or title[2] else "ospfv2"
            named = f"{title[3]}/{title[4]}" if title[3] else _named(_PROCESS, line)
            process = process_name(named or instance, _named(_VRF, line) or vrf)
            viewer = _named(_VIEWER, line)
            lsa = instance = vrf = None
        elif found := HEADING.search(line):
            area = area_id(found[1], place)
            lsa = None
        elif field := _FIELD.match(line[:_LONGEST_FIELD]):
            key, value = _key(field), line[field.end() :]
            if key == "ospf instance":
                instance = value
            elif key == "vrf name":
                vrf = value
            elif key == "ls age":
                lsa = untyped = Lsa(False, area, process, viewer=viewer, first_line=number, protocol=protocol)
                lsa.age = seconds_of(value)
            elif key == "ls type":
                lsa = untyped or Lsa(False, area, process, viewer=viewer, protocol=protocol)
                untyped = None
                if kind := re.match(r"(?i)router(?!.info)|network", value):
                    lsa.is_router, lsa.first_line = kind[0].lower() == "router", number
                    yield lsa
                else:
                    if prefix_kind := prefix_fields.prefix_kind(value):
                        other = prefix_fields.like(lsa, "nssa" if is_type_7 else prefix_kind)
                        yield other
                    lsa = None
            elif lsa:
                if key == "options" and _OPENBSD_OPTIONS.match(value):
                    # OpenBSD prints no title. Its OSPFv2 has the options before the type, and its OSPFv3 after.
                    protocol = lsa.protocol = "ospfv2" if untyped else "ospfv3"
                _take(lsa, key, value, number)
                if found := re.match(rf"Link \(Interface ID ({IP})\)", line):
                    lsa.links[-1].interface_id = whole_number(found[1])
    if untyped:
        # The text stops before this LSA says what it is. With no id, it only marks the cut.
        yield Lsa(False, area, process, first_line=untyped.first_line, protocol=protocol)


def _ends_a_record(line: str) -> bool:
    return bool(_NEXT_RECORD.match(line) or _TITLE.match(line) or "(Area " in line)


def _take_for_prefixes(lsa: PrefixLsa, line: str) -> None:
    if field := _FIELD.match(line[:_LONGEST_FIELD]):
        key, value = _key(field), line[field.end() :]
        prefix_fields.take(lsa, key, value)
        if key == "referenced lsa type" and re.match(r"(?i)(0x)?2002|network", value):
            lsa.lan = ""
        elif key == "referenced link state id" and lsa.lan == "":
            prefix_fields.refer_to_lan(lsa, value, lsa.origin)
    prefix_fields.take_line(lsa, line)


def _named(pattern: re.Pattern[str], line: str) -> str | None:
    found = pattern.search(line)
    return found[1] if found else None


def _key(field: re.Match[str]) -> str:
    """Without remarks in brackets, and without the padding of NX-OS: "TOS   0 Metric"."""
    return " ".join((field[1] or re.sub(r"\(.*?\)", "", field[2])).lower().split())


def _take(lsa: Lsa, key: str, value: str, line: int) -> None:
    # With name lookups on, a host name stands where an address would.
    word = value.split()[0] if value.split() else ""
    digits = re.fullmatch(r"\d{1,9}", word)
    hexadecimal = re.fullmatch(r"(?i)(0x)?[0-9a-f]{1,8}", word)
    if key == "link state id":
        lsa.set_id(word, line)
    elif key == "advertising router":
        lsa.origin = word
    elif key == "ls seq number" and hexadecimal:
        lsa.sequence = int(word, 16)
    elif key == "checksum" and hexadecimal:
        lsa.checksum = int(word, 16)
    elif key == "options" and (lsa.protocol == "ospfv3" or "V6" in value):
        lsa.protocol, lsa.no_transit = "ospfv3", lacks_r_bit(value)
    elif key == "number of links" and digits:
        lsa.declared_links = int(word)
    elif key == "length" and digits:
        lsa.length = int(word)
    elif key == "network mask":
        lsa.mask = word.lstrip("/")
    elif key == "attached router" and word:
        lsa.attached.append(word)
        lsa.last_line = line
    elif key == "link connected to":
        lsa.links.append(RouterLink(link_kind(value), place=f"line {line}"))
    elif lsa.links and _take_for_link(lsa.links[-1], key, value):
        lsa.last_line = line


def _take_for_link(link: RouterLink, key: str, value: str) -> bool:
    """True if the line ends in a value that a cut could have shortened unseen."""
    word = value.split()[0] if value.split() else ""
    if key in _METRICS and link.metric is None and re.fullmatch(r"\d{1,9}", word):
        link.metric = int(word)
        return True
    if key in _NEIGHBOURS and not link.target:
        link.target = word
    elif key in ("(link data)", "link data") and re.fullmatch(IP, word):
        link.address = word
    elif key == "local interface id":
        link.interface_id = whole_number(word)
    elif key in _FAR_INTERFACES:
        link.far_interface_id = whole_number(word)
    return False
