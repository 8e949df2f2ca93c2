"""Nokia SR Linux: `show network-instance default protocols isis database detail`. Each LSP is a table."""

import re
from collections.abc import Iterator

from checker.formats.lsdb.isis import lsps
from checker.formats.lsdb.isis.lsps import LSP_ID, NODE_ID
from checker.formats.lsdb.isis.text import ANY_ADDRESS, PREFIX
from checker.formats.lsdb.records import MAX_AGE, Lsa, process_name, unread_start

SIGN = re.compile(rf"(?m)^Lsp Id +: {LSP_ID}")
HEADING = re.compile(r"(?m)^Level Number *: [12]")
BODY = NETWORKS = re.compile(r"(?m)^(Lsp Id +:|\|.*IS extended neighbor)")
_FIELD = re.compile(r"(Network Instance|Instance|Level Number|Lsp Id|Sequence|Attributes) *: *(.*)")
_COUNTERS = re.compile(r"0x([0-9a-f]{1,8}), checksum: ?0x([0-9a-f]{1,8}), Lifetime: ?(\d{1,5})")
_ROW = re.compile(r"\|([\d ]*)\|([^|]*)\|([^|]*)\|([^|]*)\|")
# Without spaces, as a cell may be wrapped inside a word.
_PREFIX = re.compile(rf"(?i)(?P<before>.*?)IP(?:v[46])?(?:extended|internal|external)?prefix:?{PREFIX}")
_NEIGHBOUR = re.compile(rf"(?i)(?P<before>.*?)IS(?P<wide>extended)?neighbou?r:?(?P<node>{NODE_ID})")


def parse(text: str) -> Iterator[Lsa]:
    fields: dict[str, str] = {}
    lsp = None
    rows: list[tuple[int, list[str]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if row := _ROW.fullmatch(line):
            _add_line(rows, [cell.replace(" ", "") for cell in row.groups()], number)
        elif line.startswith("+-") and lsp and rows:
            _take_table(lsp, rows)
            rows, lsp.is_partial = [], False
        elif field := _FIELD.match(line):
            fields[field[1]] = field[2]
            if field[1] == "Lsp Id":
                process = process_name(fields.get("Instance"), fields.get("Network Instance"))
                lsp, rows = lsps.start(field[2], fields.get("Level Number"), process, number), []
                lsp.is_partial = True
                yield lsp
            elif lsp:
                _take_field(lsp, field[1], field[2], number)


def _add_line(rows: list[tuple[int, list[str]]], cells: list[str], number: int) -> None:
    """A row goes on until the next index."""
    index, *values = cells
    if index:
        rows.append((number, values))
    elif rows:
        start, earlier = rows[-1]
        rows[-1] = start, [begun + rest for begun, rest in zip(earlier, values, strict=True)]


def _take_field(lsp: Lsa, key: str, value: str, number: int) -> None:
    if key == "Sequence" and lsp.has_body:
        raise unread_start(number)
    if key == "Sequence" and (found := _COUNTERS.match(value)):
        lsp.sequence, lsp.checksum = int(found[1], 16), int(found[2], 16)
        lsp.age = 0 if int(found[3]) else MAX_AGE
    elif key == "Attributes":
        lsp.is_attached = bool(re.search(r"(?i)\b(ATT|attached)\b", value))
        lsp.no_transit = bool(re.search(r"(?i)\b(OL|OV|overload)\b", value))


def _take_table(lsp: Lsa, rows: list[tuple[int, list[str]]]) -> None:
    lsp.has_body = True
    for number, (tlv, metric, details) in rows:
        if tlv.startswith("hostname"):
            lsp.name = tlv.removeprefix("hostname") or None
        elif (found := _PREFIX.match(tlv)) and re.fullmatch(r"[0-9]{1,10}", metric):
            lsps.add_prefix(lsp, found["prefix"], int(metric), "down" in details.lower(), found["before"] or None)
        elif (found := _NEIGHBOUR.match(tlv)) and re.fullmatch(r"[0-9]{1,9}", metric):
            topology, is_narrow = found["before"] or None, not found["wide"] and not found["before"]
            link = lsps.add_neighbour(lsp, found["node"], int(metric), is_narrow, f"line {number}", topology)
            if address := re.match(rf"IPaddress:{ANY_ADDRESS}", details):
                lsps.add_address(link, address[1])
