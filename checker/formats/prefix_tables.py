"""Prefixes that people list: in a table, or typed one at a time. They count as added by hand."""

import re
from collections.abc import Iterable, Mapping

from checker.core import Announcement, Network, Prefixes, limits
from checker.core.addresses import checked_span
from checker.core.announcements import AnnouncementKind, check_offer
from checker.core.errors import InputError, quote
from checker.core.field_rules import check_known
from checker.formats import tables
from checker.formats.lsdb.records import area_id
from checker.formats.numbers import parse_number
from checker.formats.sheet_errors import refuse_error
from checker.formats.tables import heading, text_of
from checker.formats.traffic.entries import Routers
from checker.formats.traffic.readings import ENDS

_ROLES = (
    dict.fromkeys(("prefix", "prefixes", "subnet", "cidr", "ipprefix", "route"), "prefix")
    | dict.fromkeys(("router", "routerid", "node", "device", "hostname", "exit", "origin", "announcedby"), "router")
    | dict.fromkeys(("kind", "type", "routetype", "metrictype"), "kind")
    | dict.fromkeys(("metric", "cost"), "metric")
    | dict.fromkeys(("area", "level"), "area")
)
_KINDS: dict[str, AnnouncementKind] = {
    **dict.fromkeys(("", "internal", "stub", "intra", "intraarea", "connected", "o"), "internal"),
    **dict.fromkeys(("external1", "e1", "type1", "1", "externaltype1", "oe1"), "external1"),
    **dict.fromkeys(("external2", "external", "e2", "type2", "2", "externaltype2", "oe2"), "external2"),
}
_SIZE = tables.Size(rows=limits.MAX_ANNOUNCEMENTS + tables.HEADER_WITHIN)
_HINT = re.compile(r"(?i)prefix|subnet|cidr|route\b")
_SAMPLE = 20_000


def recognises(data: bytes | str, text: str, encoding: str | None) -> bool:
    """`text` need only be near enough to tell. A table that names two ends is one of links or of demands."""
    if not tables.is_workbook(data):
        if not _HINT.search(text, endpos=_SAMPLE):
            return False
        data, encoding = text[:_SAMPLE], None
    try:
        return any(map(_header, tables.readings(data, encoding, _SIZE)))
    except InputError:
        return False


def _header(table: tables.Table) -> tuple[int, dict[str, int]] | None:
    header = tables.find_header(table, _ROLES, lambda roles: {"prefix", "router"} <= roles)
    titles = [heading(cell) for cell in table.rows[header[0]].cells] if header else []
    names_an_end = any(
        title in ENDS or title.startswith(("neighbo", "remote", "peer")) for title in set(titles) - {"origin"}
    )
    return None if names_an_end else header


def read(data: bytes | str, network: Network, encoding: str | None = None) -> list[Announcement]:
    routers = Routers(network)
    for table in tables.readings(data, encoding, _SIZE):
        if header := _header(table):
            found = [typed(network, row, place, routers) for place, row in tables.records(table, *header)]
            if not found:
                raise InputError("the table has a header, and no prefix below it")
            return found
    raise InputError('expected a table with a header such as "prefix,router,kind,metric"')


def typed(network: Network, cells: Mapping[str, object], place: str, routers: Routers | None = None) -> Announcement:
    """From the texts for "prefix" and "router", and perhaps "kind", "metric" and "area"."""
    for cell in cells.values():
        refuse_error(cell, place)
    texts = {role: text_of(cell) for role, cell in cells.items() if cell != "-"}
    prefix, router, kind, metric, area = (
        texts.get(role, "") for role in ("prefix", "router", "kind", "metric", "area")
    )
    if heading(kind) not in _KINDS:
        raise InputError(f"{quote(kind)} is no kind of prefix; write internal, external1 or external2", place)
    announcement = Announcement(
        str(checked_span(prefix, place)),
        (routers or Routers(network)).find(router, place),
        _KINDS[heading(kind)],
        _metric(metric, _KINDS[heading(kind)], place),
        by_hand=True,
    )
    try:
        check_offer(announcement, place)
    except InputError as error:
        raise InputError(error.cause, place) from None
    return announcement._replace(area=_area(network, announcement, area, place))


def _metric(text: str, kind: AnnouncementKind, place: str) -> int:
    metric = parse_number(text, None, place, "metric")
    if metric is None and kind != "internal":
        raise InputError("an external needs its metric, as that decides which exit wins", place)
    if metric and metric != int(metric):
        raise InputError(f"the metric must be a whole number, not {quote(text)}", place)
    return int(metric or 0)


def _area(network: Network, announcement: Announcement, text: str, place: str) -> str | None:
    """By default the router's first. An external stays inside that only if it is an NSSA."""
    if not network.areas:
        return None
    seats = network.area_arrays
    own_seats = seats.seats_of[network.arrays.node_number[announcement.router]]
    own = [network.areas[seats.area_of_seat[seat]].id for seat in own_seats]
    area = own[0]
    if text and network.protocol == "isis":
        area = next((name for name in own if name.startswith((text, f"level {text}"))), text)
    elif text:
        area = area_id(text, place)
    check_known(area, own, "area", f"the prefix at {quote(announcement.router)}", place)
    stays_inside = not announcement.is_external or network.areas[seats.number[area]].kind == "nssa"
    return area if stays_inside else None


def with_added(network: Network, added: Iterable[Announcement], removed: Iterable[tuple[str, str]] = ()) -> Network:
    """Each replaces what its router had for that prefix by hand. `removed` has a prefix and a router each."""
    added = list(added)
    gone = {*removed, *((one.prefix, one.router) for one in added)}
    kept = (one for one in network.prefixes.announcements if not one.by_hand or (one.prefix, one.router) not in gone)
    return network.announcing(Prefixes([*kept, *added]))
