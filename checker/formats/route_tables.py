"""A router's own OSPF routes as it prints them: FRR's text and JSON, Cisco's routing table, and that of Junos."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from checker.core.addresses import subnet_of
from checker.core.preference import RouteKind
from checker.formats import terminal
from checker.formats.lsdb.json_output import read_documents
from checker.formats.lsdb.records import IP

SIGN = re.compile(r'OSPF\snetwork\srouting\stable|"routeType" *:|\[110/\d|Topology\sdefault\sRoute\sTable')
_FRR = re.compile(rf"([NRD])(?: (IA|E1|E2))? +({IP}(?:/\d+)?) +(?:IA )?(?:\[(\d+)(?:/(\d+))?\])?")
_CISCO = re.compile(rf"O[ *]{{1,2}}(IA|E1|E2|N1|N2)?[ *]*({IP})(/\d+)?(?: |$)")
_CISCO_METRIC = re.compile(r"\[110/(\d{1,9})\]")
_CISCO_SUBNETS = re.compile(rf"{IP}/(\d+) is subnetted")
_OTHER_ROUTE = re.compile(rf"[A-Za-z][A-Za-z0-9 *]{{0,8}}{IP}")
_JUNOS = re.compile(rf"({IP}/\d+) +(Intra|Inter|Ext1|Ext2) +Network +\S+ +(\d{{1,9}}) +\S+(?: +({IP}))?")
_JUNOS_MORE = re.compile(rf"[a-z]\S+ +({IP})$")
_VIA = re.compile(rf"\bvia ({IP})")
_KINDS: dict[str | None, RouteKind] = {
    **dict.fromkeys((None, "Intra"), "intra_area"),
    **dict.fromkeys(("IA", "Inter"), "inter_area"),
    **dict.fromkeys(("E1", "N1", "Ext1"), "external1"),
    **dict.fromkeys(("E2", "N2", "Ext2"), "external2"),
}


@dataclass
class PrintedRoute:
    """`next_hops` has their addresses. It has none for what the router is itself attached to."""

    prefix: str
    kind: RouteKind
    cost: int
    next_hops: list[str] = field(default_factory=list)


def read(log: str) -> list[PrintedRoute]:
    """Empty if the text holds no such table. Where a prefix stands twice, the first is the one in use."""
    if not SIGN.search(log):
        return []
    text = terminal.cleaned(log)
    found = read_documents(text, _from_json, "FRR prints it") if '"routeType"' in text else _from_text(text)
    routes: dict[str, PrintedRoute] = {}
    for route in list(found):
        routes.setdefault(route.prefix, route)
    return list(routes.values())


def _from_json(document: Any, line: int) -> Iterator[PrintedRoute]:
    for key, fields in document.items() if isinstance(document, dict) else ():
        if not isinstance(fields, dict):
            continue
        if "routeType" not in fields:
            yield from _from_json(fields, line)
        elif str(fields["routeType"]).startswith("N") and (prefix := subnet_of(key)):
            kind = _KINDS[str(fields["routeType"])[1:].strip() or None]
            addresses = (str(hop.get("ip", "")).strip() for hop in fields.get("nexthops", ()))
            cost = fields.get("type2cost", fields["cost"]) if kind == "external2" else fields["cost"]
            yield PrintedRoute(prefix, kind, int(str(cost)), list(filter(None, addresses)))


def _from_text(text: str) -> Iterator[PrintedRoute]:
    """A route's further next hops stand in the lines below it."""
    route, length = None, "/32"
    for line in text.split("\n"):
        if subnets := _CISCO_SUBNETS.match(line):
            route, length = None, f"/{subnets[1]}"
        elif _FRR.match(line) or _CISCO.match(line) or _JUNOS.match(line):
            route = _started(line, length)
            yield from [route] if route else []
        elif _OTHER_ROUTE.match(line) and not _VIA.match(line) and not _JUNOS_MORE.match(line):
            route = None
        elif route and (more := _JUNOS_MORE.match(line)) and not _VIA.match(line):
            route.next_hops.append(more[1])
        elif not line or re.match(IP, line):
            route = None
        if route:
            route.next_hops += _VIA.findall(line)
            route.cost = int(metric[1]) if (metric := _CISCO_METRIC.search(line)) else route.cost


def _started(line: str, length: str) -> PrintedRoute | None:
    """None for a route to a router, or one that discards."""
    if found := _JUNOS.match(line):
        address, kind, cost, next_hops = found[1], found[2], found[3], [found[4]] if found[4] else []
    elif found := _CISCO.match(line):
        address, kind, cost, next_hops = found[2] + (found[3] or length), found[1], "0", []
    elif (found := _FRR.match(line)) and found[1] == "N":
        address, kind, cost, next_hops = found[3], found[2], found[5] or found[4] or "0", []
    else:
        return None
    prefix = subnet_of(address)
    return PrintedRoute(prefix, _KINDS[kind], int(cost), next_hops) if prefix else None
