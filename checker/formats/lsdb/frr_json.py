"""FRR: `show ip ospf database router json`, and the same for `network`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from checker.formats.lsdb import prefix_fields
from checker.formats.lsdb.json_output import read_documents
from checker.formats.lsdb.records import (
    Kind,
    Lsa,
    PrefixKind,
    PrefixLsa,
    Record,
    RouterLink,
    area_id,
    link_kind,
    process_name,
)

SIGN = re.compile(
    r'"((router|network|summary|asbrSummary|asExternal|nssaExternal)LinkStates|(Router|Net) Link States)" *:'
)
HEADING = SIGN
BODY = re.compile(r'"(linkStateId|linkType)" *:')
NETWORKS = re.compile(r'"(networkLinkStates|Net Link States)" *:|\bda[a-z]* +net')
_PREFIX_KEYS = {
    "linkStateId": "id",
    "advertisingRouter": "advertising router",
    "lsaSeqNumber": "sequence",
    "lsaAge": "age",
    "networkMask": "mask",
    "tos0Metric": "metric",
    "metric": "metric",
    "metricType": "type",
    "forwardAddress": "forward address",
    "nssaForwardAddress": "forward address",
}
_AREA = re.compile(r"\d+(\.\d+){3}\b")


@dataclass(frozen=True)
class _Scope:
    """What the objects around an LSA say of it."""

    line: int
    area: str | None = None
    process: str | None = None
    viewer: str | None = None
    section: str = ""

    @property
    def place(self) -> str:
        return f"line {self.line}"


def parse(text: str) -> Iterator[Record]:
    return read_documents(text, lambda document, line: _walk(document, _Scope(line)), "FRR prints it")


def _walk(value: Any, scope: _Scope) -> Iterator[Record]:
    """The nesting differs between versions of FRR, so LSAs are looked for at any depth."""
    if isinstance(value, list):
        for item in value:
            yield from _walk(item, scope)
    elif isinstance(value, dict) and "linkStateId" in value:
        if value.get("lsaType") in ("router-LSA", "network-LSA"):
            yield _lsa(value, scope)
        elif kind := prefix_fields.prefix_kind(f"{scope.section} {value.get('lsaType')}"):
            yield _prefix_lsa(kind, value, scope)
    elif isinstance(value, dict):
        if process := process_name(str(value.get("ospfInstance") or ""), value.get("vrfName")):
            scope = replace(scope, process=process)
        if "routerId" in value:
            scope = replace(scope, viewer=str(value["routerId"]))
        for key, item in value.items():
            named = None if scope.area else _AREA.match(key)
            inner = replace(scope, area=area_id(named[0], scope.place)) if named else scope
            yield from _walk(item, replace(inner, section=key) if key.endswith("States") else inner)


def _lsa(fields: dict[str, Any], scope: _Scope) -> Lsa:
    lsa = Lsa(fields["lsaType"] == "router-LSA", scope.area, scope.process, viewer=scope.viewer, first_line=scope.line)
    lsa.id, lsa.origin = str(fields["linkStateId"]), str(fields["advertisingRouter"])
    lsa.sequence, lsa.checksum = int(fields["lsaSeqNumber"], 16), int(str(fields.get("checksum", "0")), 16)
    lsa.age, lsa.bits = int(fields["lsaAge"]), int(fields.get("flags", 0))
    lsa.mask = str(fields.get("networkMask", "")) or None
    # FRR spelt this key wrongly for years.
    lsa.attached = list(map(str, fields.get("attachedRouters") or fields.get("attchedRouters") or ()))
    links = fields.get("routerLinks") or {}
    lsa.declared_links = int(fields.get("numOfLinks", len(links)))
    for link in links.values() if isinstance(links, dict) else links:
        kind = link_kind(link["linkType"])
        target = _target(link, kind)
        address = str(link.get("networkMask" if kind == "stub" else "routerInterfaceAddress", "")) or None
        lsa.links.append(RouterLink(kind, target, address, int(link["tos0Metric"]), scope.place))
    return lsa


def _prefix_lsa(kind: PrefixKind, fields: dict[str, Any], scope: _Scope) -> PrefixLsa:
    lsa = PrefixLsa(kind, scope.area, scope.process, first_line=scope.line)
    for key, label in _PREFIX_KEYS.items():
        if key in fields:
            prefix_fields.take(lsa, label, str(fields[key]))
    return lsa


def _target(link: dict[str, Any], kind: Kind) -> str:
    if kind == "stub":
        return str(link.get("networkAddress", ""))
    if kind == "transit":
        return str(link["designatedRouterAddress"])
    return str(link["neighborRouterId"])
