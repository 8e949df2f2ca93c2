"""Nokia SR OS: `show router isis database detail`. Each value of an LSP has a line and a label of its own."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.isis import lsps
from checker.formats.lsdb.isis.lsps import LSP_ID, NODE_ID, SYSTEM_ID
from checker.formats.lsdb.records import MAX_AGE, Lsa, RouterLink, process_name, unread_start

SIGN = re.compile(r"(?m)^((Router|Rtr) \S+ ISIS Instance \d+ Database|LSP ID +: \S+ +Level +: L[12])")
HEADING = re.compile(r"(?m)^Displaying Level [12] database")
BODY = NETWORKS = re.compile(r"(?m)^(LSP ID +:|Default Metric +:)")
_TITLE = re.compile(r"(?:Router|Rtr) (\S+) ISIS Instance (\d+) ")
_START = re.compile(rf"LSP ID +: ({LSP_ID}) +Level +: L([12])")
_COUNTERS = re.compile(r"Sequence +: 0x([0-9a-f]{1,8}) +Checksum +: 0x([0-9a-f]{1,8}) +Lifetime +: (\(?\d{1,5})")
_FIELD = re.compile(r"([A-Za-z][\w/. -]{0,30}?) *: *(.*)")
_NARROW = "IS Neighbors"


def parse(text: str) -> Iterator[Lsa]:
    process = reader = None
    for number, line in enumerate(text.split("\n"), 1):
        if title := _TITLE.match(line):
            process, reader = process_name(title[2], None if title[1] == "Base" else title[1]), None
        elif start := _START.match(line):
            reader = _Lsp(lsps.start(start[1], start[2], process, number))
            yield reader.lsp
        elif reader and (field := _FIELD.match(line)):
            reader.take(field[1], field[2], line, number)


class _Lsp:
    """A narrow neighbour's metric comes before its name, and a wide one's after."""

    def __init__(self, lsp: Lsa) -> None:
        self.lsp = lsp
        self._section = ""
        self._topology: str | None = None
        self._node: str | None = None
        self._metric: int | None = None
        self._link: RouterLink | None = None
        self._length, self._is_down = "", False

    def take(self, key: str, value: str, line: str, number: int) -> None:
        if key == "Sequence":
            self._take_counters(line, number)
        elif not value and key not in ("Unresvd BW", "Sub TLV"):
            self.lsp.has_body = True
            self._section, self._topology, self._node, self._metric, self._link = key, None, None, None, None
        elif key == "Attributes":
            self.lsp.is_attached = bool(re.search(r"\bATT\b", value))
            self.lsp.no_transit = bool(re.search(r"\b(OV|OL)\b", value))
        elif key == "SYS ID" and (found := re.match(SYSTEM_ID, value)):
            self.lsp.system_id = found[0].lower()
        elif key == "IS-Hostname":
            self.lsp.name = value
        elif key == "MT ID":
            self._take_topology(value)
        elif "IS N" in self._section:
            self._take_for_neighbour(key, value, number)
        elif "Reach" in self._section:
            self._take_for_prefix(key, value)
        elif key == "Area Address":
            self.lsp.area_address = self.lsp.area_address or value.rpartition(" ")[2]

    def _take_for_prefix(self, key: str, value: str) -> None:
        """The metric comes first, then any flags, and the prefix last."""
        if key in ("Default Metric", "Metric") and (found := re.fullmatch(r"(?:\(\w\) *)?(\d{1,10})", value)):
            self._metric, self._is_down = int(found[1]), False
        elif key == "Control Info" and (found := re.search(r"prefLen (\d{1,3})", value)):
            self._length, self._is_down = found[1], bool(re.match(r"D\b", value))
        elif key == "IP Address":
            self._node = value
        elif key == "IP Mask" and self._metric is not None:
            lsps.add_prefix(self.lsp, f"{self._node} {value}", self._metric, False)
        elif key == "Prefix" and self._metric is not None:
            prefix = value if "/" in value else f"{value}/{self._length}"
            lsps.add_prefix(self.lsp, prefix, self._metric, self._is_down, self._topology)

    def _take_counters(self, line: str, number: int) -> None:
        if self.lsp.has_body:
            raise unread_start(number)
        if found := _COUNTERS.match(line):
            self.lsp.sequence, self.lsp.checksum = int(found[1], 16), int(found[2], 16)
            self.lsp.age = MAX_AGE if found[3].startswith(("(", "0")) else 0

    def _take_topology(self, value: str) -> None:
        self._topology, _, flags = value.partition(" ")
        if self._section == "MT Topology" and lsps.is_ipv6(self._topology):
            self.lsp.overloaded_for_ipv6 = bool(re.search(r"(?i)\b(O|OV|OL|Overload)\b", flags))

    def _take_for_neighbour(self, key: str, value: str, number: int) -> None:
        if key in ("Nbr", "Neighbor") and re.fullmatch(NODE_ID, value):
            self._node, self._link = value, None
        elif key == "Default Metric" and (found := re.fullmatch(r"(?:\(\w\) *)?(\d{1,9})", value)):
            self._metric = int(found[1])
        elif self._link:
            _take_for_link(self._link, key, value)
        if self._node and self._metric is not None:
            is_narrow = self._section == _NARROW
            place = f"line {number}"
            self._link = lsps.add_neighbour(self.lsp, self._node, self._metric, is_narrow, place, self._topology)
            self._node = self._metric = None
            self.lsp.last_line = number


def _take_for_link(link: RouterLink, key: str, value: str) -> None:
    if key in ("IF Addr", "IPv6 Addr"):
        lsps.add_address(link, value)
    elif key in ("Nbr IP", "Nbr IPv6"):
        lsps.add_far_address(link, value)
    elif key == "LclId" and re.fullmatch(r"[0-9]{1,10}", value):
        link.interface_id = int(value)
    elif key == "MaxLink BW" and (found := re.fullmatch(r"([0-9]{1,12}) kbps", value)):
        link.capacity = int(found[1]) / 1000 or None
    elif "SID" in key:
        link.has_sid = True
