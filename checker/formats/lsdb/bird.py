"""BIRD: `show ospf state`. It prints no addresses and no sequence numbers."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.records import IP, Lsa, RouterLink, area_id, link_kind

SIGN = re.compile(rf"(?m)^(area {IP}\s+^router {IP}$|router {IP}\n(distance \d|unreachable)|Type +LS ID +Router +)")
_LINK = re.compile(r"(router|network|vlink) (\S+) metric (\d{1,9})$")
_KINDS = {"router": "point-to-point", "network": "transit", "vlink": "virtual"}


def parse(text: str) -> Iterator[Lsa]:
    """Pastes lose their indentation, so a block is known by the distance that follows its first line."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line]
    area, lsa, inside = None, None, True
    for (number, line), (_, following) in zip(lines, [*lines[1:], (0, "")], strict=False):
        place = f"line {number}"
        opens = following.startswith(("distance ", "unreachable", "dr "))
        if found := re.fullmatch(rf"area ({IP})", line):
            area, lsa, inside = area_id(found[1], place), None, True
        elif line == "other ASBRs":
            lsa, inside = None, False
        elif found := re.fullmatch(r"(router|network) (\S+)", line):
            if lsa and not lsa.is_router and found[1] == "router" and not opens:
                lsa.attached.append(found[2])
            elif inside:
                # A later listing of the same router replaces an earlier one.
                yield (lsa := Lsa(found[1] == "router", area, None, found[2], found[2], sequence=number))
        elif lsa and not lsa.is_router and line.startswith("dr "):
            lsa.origin = line.split()[1]
        elif lsa and (found := _LINK.match(line)):
            lsa.links.append(RouterLink(link_kind(_KINDS[found[1]]), found[2], None, int(found[3]), place))
