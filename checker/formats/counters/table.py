"""The rows of a table of counters: one for each interface, or one for each direction of it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from checker.core.decoding import decode
from checker.core.errors import InputError, quote
from checker.formats import rates, tables
from checker.formats.counters.polls import polls
from checker.formats.links import Notices
from checker.formats.numbers import decimal_mark
from checker.formats.sheet_errors import refuse_error
from checker.formats.tables import Table, heading, text_of

# For each role its headings, the best first. Exports often have several, such as a name and a description.
_HEADINGS = {
    "router": "router device devicename hostname host sysname node nodename agenthost instance source",
    "interface": "interface interfacename ifname port portname ifdescr intf name",
    "address": "address interfaceaddress ipaddress ip ipv4",
    "bundle": "bundle lag parent memberof portchannel aggregate master",
    "direction": "direction dir",
    "unit": "unit units",
    "time": "time timestamp datetime date",
}
_WAYS = {"in": "in|inbound|input|ingress|incoming|rx|received?", "out": "out|outbound|output|egress|outgoing|tx|sent"}
_WAYS["out"] += "|transmit(ted)?"
_WORDS = "(if|hc|peak|max|avg|average|mean|p95|95th|traffic|rate|load|bandwidth|throughput|value|persec|persecond"
_WORDS += "|bytes|octets|[kmgt]?(bps|bits?s?|bs|b))"
_RATE_OF = {way: re.compile(f"{_WORDS}*({names}){_WORDS}*") for way, names in _WAYS.items()}
_ANY_RATE = re.compile(f"{_WORDS}+")
_WAY_BEFORE_A_UNIT = re.compile(rf"(?i)({'|'.join(_WAYS.values())}|rate|traffic)(?=[kmgt]?i?b(ps|its?|/s|\b))")
_BIT = 1e-6
_SIZE = tables.Size(rows=tables.MAX_CELLS // 5)
_START = 100_000


@dataclass(frozen=True)
class Row:
    """Rates are in Mbit/s, and None where the table has none. `is_bare` says that it named no unit."""

    router: str
    interface: str
    place: str
    received: float | None = None
    sent: float | None = None
    address: str = ""
    bundle: str = ""
    is_bare: bool = False

    def __str__(self) -> str:
        return f"{self.router} {self.interface}"

    @property
    def total(self) -> float:
        return (self.received or 0) + (self.sent or 0)

    @property
    def is_blank(self) -> bool:
        return self.received is None and self.sent is None

    @property
    def is_whole(self) -> bool:
        return self.received is not None and self.sent is not None


def read(data: bytes | str, encoding: str | None, notices: Notices) -> list[Row]:
    found = []
    for table in tables.readings(data, encoding, _SIZE):
        if header := _header(table):
            found.append((table, *header))
            if table.sheet is None:
                break
    if not found:
        raise InputError('no counters are recognised. Expected a table with a header such as "router,interface,in,out"')
    if len(found) > 1:
        sheets = ", ".join(quote(table.sheet) for table, _, _ in found)
        raise InputError(f"it is ambiguous which sheet to read: {sheets} all hold counters; keep one")
    by_time = defaultdict(list)
    for time, row in _rows(*found[0], notices):
        by_time[time].append(row)
    if all(row.is_blank for rows in by_time.values() for row in rows):
        raise InputError("the table has a header, and no counters")
    return _merged(_of_the_busiest_poll(by_time, notices))


def _of_the_busiest_poll(by_time: dict[str, list[Row]], notices: Notices) -> list[Row]:
    """An interface that only other polls have is there with no rates."""
    found = list(polls({time: set(map(_what_is_read, rows)) for time, rows in by_time.items()}))
    busiest = max(found, key=lambda times: sum(row.total for time in times for row in by_time[time]))
    if len(found) > 1:
        notices.add(f"The table has {len(found):,} times. The busiest is used: {busiest[0]}.")
    taken = [row for time in busiest for row in by_time[time]]
    others = {(row.router, row.interface): row for rows in by_time.values() for row in rows}
    for row in taken:
        others.pop((row.router, row.interface), None)
    return taken + [replace(row, received=None, sent=None) for row in others.values()]


def _what_is_read(row: Row) -> tuple[str, str, bool, bool]:
    return row.router, row.interface, row.received is None, row.sent is None


def recognises(data: bytes | str, encoding: str | None) -> bool:
    """By the header alone."""
    if not tables.is_workbook(data):
        data = "".join(decode(data, encoding)[:_START].splitlines(keepends=True)[: tables.HEADER_WITHIN])
    return any(map(_header, tables.readings(data, encoding, _SIZE)))


def _header(table: Table) -> tuple[int, dict[str, int]] | None:
    for number, row in enumerate(table.rows[: tables.HEADER_WITHIN]):
        titles = [heading(cell) for cell in row.cells]
        columns = {}
        for role, names in _HEADINGS.items():
            if best := next((name for name in names.split() if name in titles), None):
                columns[role] = titles.index(best)
        # Prometheus's node exporter calls an interface a device.
        if "interface" not in columns and {"instance", "device"} <= set(titles):
            columns |= {"router": titles.index("instance"), "interface": titles.index("device")}
        if "router" not in columns or not columns.keys() & {"interface", "address"}:
            continue
        patterns = {"rate": _ANY_RATE} if "direction" in columns else _RATE_OF
        for role, pattern in patterns.items():
            named = [column for column, title in enumerate(titles) if pattern.fullmatch(title)]
            if len(named) > 1:
                both = " and ".join(quote(row.cells[column]) for column in named)
                raise InputError(f"the columns {both} are ambiguous; keep one", row.place)
            columns |= dict.fromkeys([role] if named else [], *named)
        if columns.keys() & patterns.keys():
            return number, columns
    return None


def _rows(table: Table, header: int, columns: dict[str, int], notices: Notices) -> Iterator[tuple[str, Row]]:
    titles = table.rows[header]
    above = tables.titles_above(table, header)
    units = {
        role: _unit_in(text_of(titles.cells[columns[role]]), titles.place)
        for role in ("in", "out", "rate")
        if role in columns
    }
    common = next(filter(None, units.values()), None) or rates.unit_in_titles(above, titles.place)
    records = list(tables.records(table, header, columns))
    cells = (fields.get(role) for _, fields in records for role in units)
    mark = decimal_mark(map(rates.without_unit, cells), table.separator)
    first_bare, has_units, router = "", False, ""
    for place, fields in records:
        texts = {role: text_of(fields.get(role)) for role in _HEADINGS}
        interface = texts["interface"] or texts["address"]
        labels = texts["time"], texts["router"], interface
        if any(tables.is_total(*labels[first:]) for first in range(len(labels))):
            continue
        # A pivot table names each router only in its first row.
        router = texts["router"] or router
        if not router or not interface:
            raise InputError("expected a router and an interface", place)
        by_way, is_bare = {}, False
        for role, unit in units.items():
            refuse_error(fields.get(role), place)
            number, own_unit = rates.split_rate(fields.get(role), mark, place)
            if number is None:
                continue
            own_unit = own_unit or (rates.unit_of(texts["unit"], place) if texts["unit"] else None)
            has_units |= bool(own_unit)
            is_bare |= bool(number) and not (own_unit or unit or common)
            way = _way(texts["direction"], place) if role == "rate" else role
            by_way[way] = rates.in_megabits(number, own_unit or unit or common or 1, place)
        first_bare = first_bare or (place if is_bare else "")
        if first_bare and has_units:
            raise InputError("a rate has no unit, which is ambiguous as other rates have one", first_bare)
        received, sent, bundle = by_way.get("in"), by_way.get("out"), texts["bundle"].strip("-")
        yield texts["time"], Row(router, interface, place, received, sent, texts["address"], bundle, is_bare)
    if first_bare:
        notices.add("The rates have no unit, so they are read as Mbit/s.")


def _unit_in(title: str, place: str) -> float | None:
    """Exports join words, as in "InKbps", and Zabbix calls bit/s "Bits received"."""
    if "%" in title:
        raise InputError(f"{quote(title)} is a share, not a rate; give rates in kbps, Mbps or Gbps", place)
    spaced = _WAY_BEFORE_A_UNIT.sub(r"\1 ", title)
    return rates.unit_in_heading(spaced, place) or (_BIT if re.search(r"(?i)(?<![a-z])bits(?![a-z])", spaced) else None)


def _way(text: str, place: str) -> str:
    for way, pattern in _RATE_OF.items():
        if pattern.fullmatch(heading(text)):
            return way
    raise InputError(f'the direction {quote(text)} is neither "in" nor "out"', place)


def _merged(rows: Sequence[Row]) -> list[Row]:
    """One row for each interface. One with no rates stays, as it shows that the others are not all."""
    merged: dict[tuple[str, str], Row] = {}
    for row in rows:
        first = merged.setdefault((row.router, row.interface), row)
        for way in ("received", "sent"):
            earlier, rate = getattr(first, way), getattr(row, way)
            if earlier is None:
                first = replace(first, **{way: rate})
            elif rate not in (None, earlier):
                cause = f'{quote(str(row))} has other rates in {first.place}; keep one, or add a column "time"'
                raise InputError(cause, row.place)
        merged[row.router, row.interface] = first
    return list(merged.values())
