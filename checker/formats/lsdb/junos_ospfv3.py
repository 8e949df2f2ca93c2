"""Junos: `show ospf3 database extensive`, or `detail`."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.junos import lsa_of, opened, prefix_lsa_of, take_for_prefixes
from checker.formats.lsdb.ospfv3 import lacks_r_bit
from checker.formats.lsdb.records import IP, Record, RouterLink, area_id, link_kind, process_name

_HEADER = rf"([A-Za-z]+) *(\*?) *({IP}) +({IP}) +0x([0-9a-f]{{8}}) +(\d{{1,6}})\S* +0x([0-9a-f]{{1,4}}) +(\d{{1,5}})$"
SIGN = re.compile(r"(?m)^(OSPF3 database, [Aa]rea|Loc-If-Id )")
HEADING = re.compile(r"OSPF3 database, [Aa]rea ([\d.]+)")
BODY = re.compile(r"(?m)^(bits 0x\w+, Options|Loc-If-Id |Attached router)")
NETWORKS = re.compile(r"(?s)\A(?!.*ospf3 da[a-z]* [^\n]*\brouter\b)|ospf3 da[a-z]* [^\n]*\bnet")
_COMMAND = re.compile(r"\bospf3 da[a-z]*\b(?:.* instance (\S+))?")


def parse(text: str) -> Iterator[Record]:
    """An LSA counts once its body shows: the brief listing has the same header lines."""
    area = process = lsa = other = None
    for number, line in enumerate(text.split("\n"), 1):
        if found := HEADING.match(line):
            area, lsa = area_id(found[1], f"line {number}"), None
        elif found := re.fullmatch(r"Instance: (\S+)", line) or _COMMAND.search(line):
            process = process_name(None, None if found[1] in ("master", "all") else found[1])
        elif found := re.match(_HEADER, line):
            lsa = lsa_of(found, area, process, number, "ospfv3")
            other = prefix_lsa_of(found, area, process, number, "ospfv3")
        elif other:
            yield from take_for_prefixes(other, line)
        elif lsa is None:
            continue
        elif found := re.match(r"(?:bits 0x([0-9a-f]{1,2}), )?Options (0x\w+)", line):
            lsa.bits, lsa.no_transit = int(found[1] or "0", 16), lacks_r_bit(found[2])
            yield opened(lsa, number)
        elif found := re.match(r"Type (\w+) \(\d\), Metric (\d{1,9})", line):
            lsa.links.append(RouterLink(link_kind(found[1]), metric=int(found[2]), place=f"line {number}"))
        elif lsa.links and (
            found := re.match(rf"Loc-If-Id (\d{{1,9}}), Nbr-If-Id (\d{{1,9}}), Nbr-Rtr-Id ({IP})", line)
        ):
            link = lsa.links[-1]
            link.interface_id, link.far_interface_id, link.target = int(found[1]), int(found[2]), found[3]
        elif found := re.match(rf"Attached router ({IP})", line):
            lsa.attached.append(found[1])
            lsa.last_line = number
