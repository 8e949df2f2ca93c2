"""Junos: `show ospf database extensive`, or `detail`."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.records import IP, Lsa, RouterLink, area_id, link_kind

_HEADER = rf"([A-Za-z]+) *\*? *({IP}) +({IP}) +0x([0-9a-f]{{8}}) +(\d{{1,6}})\S* +0x[0-9a-f]+ +0x([0-9a-f]+)"
SIGN = re.compile(rf"(?m)^(OSPF (link state )?database, [Aa]rea|{_HEADER})")


def parse(text: str) -> Iterator[Lsa]:
    """An LSA counts once its body shows: the brief listing has the same header lines."""
    area, lsa = None, None
    for number, line in enumerate(text.split("\n"), 1):
        place = f"line {number}"
        if found := re.match(r"OSPF (?:link state )?database, [Aa]rea ([\d.]+)", line):
            area, lsa = area_id(found[1], place), None
        elif found := re.match(_HEADER, line):
            kind, lsa_id, origin, sequence, age, checksum = found.groups()
            lsa = Lsa(kind == "Router", area, None, lsa_id, origin, int(sequence, 16), int(checksum, 16), int(age))
            lsa = lsa if kind in ("Router", "Network") else None
        elif lsa is None:
            continue
        elif found := re.match(r"bits 0x\w+, link count (\d{1,9})", line):
            lsa.declared_links = int(found[1])
            yield lsa
        elif found := re.match(rf"mask ({IP})", line):
            lsa.mask = found[1]
            yield lsa
        elif found := re.match(rf"id ({IP}), data ({IP}), [Tt]ype (\w+)", line):
            lsa.links.append(RouterLink(link_kind(found[3]), found[1], found[2], place=place))
        elif lsa.links and (found := re.search(r"(?:Default metric:|TOS 0 metric:?) (\d{1,9})", line)):
            lsa.links[-1].metric = int(found[1])
        elif found := re.match(rf"attached router ({IP})", line):
            lsa.attached.append(found[1])
