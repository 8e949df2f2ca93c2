"""The one walk through IS-IS output as text. A `Dialect` holds what differs between vendors."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from checker.core.errors import InputError, quote
from checker.formats.lsdb.isis import lsps
from checker.formats.lsdb.isis.lsps import LSP_ID
from checker.formats.lsdb.records import IP, MAX_AGE, STANDARD, Lsa, RouterLink, process_name, unread_start

LEVEL = re.compile(r"(?im)level[- ]([12])\)? (?:link.state database|lsp \S+$)")
# The row that Cisco, FRR and Huawei print for an LSP.
COLUMNS = (
    rf"(?P<id>{LSP_ID}) *(?P<own>\*?)[*+]* *(?:\d+ +)?"
    r"(?P<sequence>0[xX][0-9a-fA-F]{1,8}) +(?P<checksum>(?:0[xX])?[0-9a-fA-F]{1,8})"
    r" +(?P<lifetime>\(?\d+).* (?P<attached>\d+)/\d/(?P<overload>\d)(?:/\d+)?(?!\S)"
)
ANY_ADDRESS = rf"({IP}|[0-9a-fA-F:]*:[0-9a-fA-F:]+)"
PREFIX = rf"(?P<prefix>{IP}(?:/\d{{1,2}}| +{IP})|[0-9a-fA-F:.]*:[0-9a-fA-F:.]*/\d{{1,3}})"
METRIC = r"(?P<metric>\d{1,10})"
_AREA_ADDRESS = re.compile(r"(?i)area addr(?:ess(?:es)?)? *:? +([0-9a-f]{2}(?:\.[0-9a-f]{2,4})*)(?![^\s(])")
# A line that starts an LSP, whether or not its columns can be read.
_ROW = re.compile(
    rf"(?:[HU] +)*{LSP_ID}(?![^\s*+\\])"
    rf"|.{{0,300}}?-[0-9a-fA-F]{{2}}[ *+]+(?:Sequence: |\d+ +)?(?:0x|\d+ +\d+ +\d)"
    r"|(?:\S+ +\*? *)?(?:\d+ +)?0x[0-9a-fA-F]{8} +\S+ +\(?\d"
)
_BODY = re.compile(r"(?i)area addr|nlpid|host ?name|protocols supp|tlvs:")
_SEGMENT_ID = re.compile(r"(?i).{0,20}(adj(acency)?.?sid|x.?sid)")
_INTERFACE_ID = re.compile(r"(?i)(?:link )?local (?:interface |link )?(?:id|index|identifier) *: *(\d{1,10})")
_NEVER = "(?!)"
_LONGEST_LINE = 600


@dataclass(frozen=True)
class Dialect:
    """Each is a pattern for the start of a line.

    `header` has the groups of `COLUMNS`. `neighbours` have `node`, `metric`, and perhaps `wide` or `topology`.
    `process` has `process`, `vrf` or both, and `topology_flags` has `topology` and `overload`.
    `prefixes` have `prefix`, `metric`, and perhaps `down` or `topology`.
    A line that is `unrelated` ends the last neighbour's details.
    """

    header: str
    process: str
    hostname: str
    neighbours: tuple[str, ...]
    prefixes: tuple[str, ...] = ()
    attached: str = _NEVER
    topology_flags: str = _NEVER
    unrelated: str = _NEVER
    address: str = _NEVER
    far_address: str = _NEVER
    kilobits: str = _NEVER
    overload: str = _NEVER
    # The neighbours so far were only a summary of those that follow.
    restart: str = _NEVER


class _Walk:
    def __init__(self, dialect: Dialect) -> None:
        self._neighbours = [re.compile(pattern) for pattern in dialect.neighbours]
        self._prefixes = [re.compile(pattern) for pattern in dialect.prefixes]
        self._patterns = {key: re.compile(value) for key, value in vars(dialect).items() if isinstance(value, str)}
        self._level: str | None = None
        self._process: str | None = None
        self._lsp: Lsa | None = None
        self._link: RouterLink | None = None
        self._unread_row: tuple[str, int] | None = None

    def take(self, line: str, number: int) -> Lsa | None:
        """Returns the LSP that this line starts, if any."""
        patterns = self._patterns
        if found := patterns["header"].match(line):
            self._lsp, self._link = self._start(found.groupdict(), number), None
            self._unread_row = None
            return self._lsp
        if _ROW.match(line):
            self._lsp, self._unread_row = None, (line, number)
        elif self._unread_row and any(pattern.match(line) for pattern in self._neighbours):
            row, place = self._unread_row
            raise InputError(f"the row {quote(row)} starts an LSP, but its columns cannot be read", f"line {place}")
        if found := patterns["process"].match(line):
            names = found.groupdict()
            self._process = process_name(names.get("process"), names.get("vrf"))
            self._lsp = None
        if level := LEVEL.search(line):
            self._level, self._lsp = level[1], None
        elif self._lsp and not self._take_neighbour(self._lsp, line, number):
            self._take_detail(self._lsp, line, number)
        return None

    def _start(self, fields: dict[str, str], number: int) -> Lsa:
        lsp = lsps.start(fields["id"], self._level, self._process, number)
        base = 16 if "x" in fields["sequence"].lower() else 10
        lsp.sequence, lsp.checksum = int(fields["sequence"], base), int(fields["checksum"], base)
        # A purged LSP has no lifetime left, and some show the time until it is forgotten in brackets instead.
        lsp.age = MAX_AGE if fields["lifetime"].startswith("(") or not int(fields["lifetime"]) else 0
        lsp.no_transit = fields.get("overload") not in (None, "0")
        lsp.is_attached = fields.get("attached") not in (None, "0")
        lsp.viewer = lsp.origin if fields.get("own") else None
        if fields.get("system"):
            lsp.system_id = fields["system"].lower()
        return lsp

    def _take_neighbour(self, lsp: Lsa, line: str, number: int) -> bool:
        found = next(filter(None, (pattern.match(line) for pattern in self._neighbours)), None)
        if found is None:
            return False
        groups = found.groupdict()
        is_narrow = "wide" in groups and not groups["wide"]
        place, topology = f"line {number}", groups.get("topology")
        self._link = lsps.add_neighbour(lsp, groups["node"], int(groups["metric"]), is_narrow, place, topology)
        if lsp.is_router and found.end("metric") == len(line):
            lsp.last_line = number
        return True

    def _take_detail(self, lsp: Lsa, line: str, number: int) -> None:
        patterns = self._patterns
        lsp.has_body |= bool(_BODY.match(line))
        lsp.is_attached |= bool(patterns["attached"].match(line))
        if found := next(filter(None, (pattern.match(line) for pattern in self._prefixes)), None):
            groups = found.groupdict()
            lsps.add_prefix(
                lsp, found["prefix"], int(found["metric"]), bool(groups.get("down")), groups.get("topology")
            )
            self._link = None
        elif found := _AREA_ADDRESS.match(line):
            lsp.area_address = lsp.area_address or found[1].lower()
        elif found := patterns["hostname"].match(line):
            if lsp.name not in (None, found[1]):
                raise unread_start(number)
            lsp.name = found[1]
        elif found := patterns["topology_flags"].match(line):
            if lsps.is_ipv6(found["topology"]):
                lsp.overloaded_for_ipv6 = found["overload"] not in (None, "0")
        elif patterns["unrelated"].match(line):
            self._link = None
        elif patterns["overload"].match(line):
            lsp.no_transit = True
        elif patterns["restart"].match(line):
            lsp.links = [link for link in lsp.links if link.topology != STANDARD]
            lsp.reaches = [reach for reach in lsp.reaches if reach.topology != STANDARD]
            lsp.attached, self._link = [], None
        elif self._link:
            self._take_for_link(self._link, line)

    def _take_for_link(self, link: RouterLink, line: str) -> None:
        patterns = self._patterns
        if found := patterns["address"].match(line):
            lsps.add_address(link, found[1])
        elif found := patterns["far_address"].match(line):
            lsps.add_far_address(link, found[1])
        elif found := patterns["kilobits"].match(line):
            link.capacity = int(found[1]) / 1000 or None
        elif found := _INTERFACE_ID.match(line):
            link.interface_id = int(found[1])
        elif _SEGMENT_ID.match(line):
            link.has_sid = True


def parse(text: str, dialect: Dialect) -> Iterator[Lsa]:
    walk = _Walk(dialect)
    wrapped = ""
    for number, line in enumerate(text.split("\n"), 1):
        # After a long name, the rest of an LSP's row may be on the next line.
        if re.fullmatch(rf"{LSP_ID}[ *+]*\\?", line[:_LONGEST_LINE]):
            wrapped = line.removesuffix("\\") + " "
        elif line:
            if lsp := walk.take(wrapped + line[:_LONGEST_LINE], number):
                yield lsp
            wrapped = ""
