"""The state of the IETF's YANG models as JSON: RFC 9129 for both versions of OSPF, and RFC 9130 for IS-IS."""

import re
from collections.abc import Iterator
from typing import Any

from checker.core.addresses import subnet_of
from checker.formats.lsdb import prefix_fields
from checker.formats.lsdb.isis import lsps
from checker.formats.lsdb.json_output import read_documents
from checker.formats.lsdb.records import MAX_AGE, Lsa, PrefixLsa, Reach, Record, RouterLink, area_id, link_kind

SIGN = re.compile(r'"ietf-(ospf:ospf|isis:isis)"\s*:\s*\{')
_PREFIX_BODIES = (
    "summary",
    "external",
    "as-external",
    "nssa",
    "inter-area-prefix",
    "inter-area-router",
    "intra-area-prefix",
)
HEADING = BODY = NETWORKS = SIGN


def parse(text: str) -> Iterator[Record]:
    return read_documents(text, _instances, "the IETF's YANG models are")


def _instances(value: Any, line: int) -> Iterator[Record]:
    """A reply may start at any depth above the protocol."""
    if isinstance(value, dict) and "ietf-ospf:ospf" in value:
        yield from _ospf(value["ietf-ospf:ospf"], _name(value), line)
    elif isinstance(value, dict) and "ietf-isis:isis" in value:
        yield from _isis(value["ietf-isis:isis"], _name(value), line)
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _instances(item, line)


def _name(instance: dict[str, Any]) -> str | None:
    return str(instance.get("name") or "") or None


def _at(value: Any, *keys: str) -> list[Any]:
    """The items below these keys. A key that is missing has none, and a list stands for each of its items."""
    items = [value]
    for key in keys:
        found = (item.get(key, []) for item in items)
        items = [one for item in found for one in (item if isinstance(item, list) else [item])]
    return items


def _ospf(ospf: Any, process: str | None, line: int) -> Iterator[Record]:
    for entry in _at(ospf, "database", "as-scope-lsa-type", "as-scope-lsas", "as-scope-lsa"):
        yield from _prefix_lsas(entry, None, process, line)
    for area in _at(ospf, "areas", "area"):
        for entry in _at(area, "database", "area-scope-lsa-type", "area-scope-lsas", "area-scope-lsa"):
            protocol = "ospfv3" if "ospfv3" in entry else "ospfv2"
            yield from _prefix_lsas(entry, area_id(str(area["area-id"]), f"line {line}"), process, line)
            for body in _at(entry, protocol, "body"):
                if "router" in body or "network" in body:
                    lsa = Lsa("router" in body, area_id(str(area["area-id"]), f"line {line}"), process, first_line=line)
                    lsa.protocol, lsa.viewer = protocol, str(ospf.get("router-id", "")) or None
                    yield _filled(lsa, entry[protocol]["header"], body.get("router") or body.get("network") or {})


def _prefix_lsas(entry: Any, area: str | None, process: str | None, line: int) -> Iterator[PrefixLsa]:
    protocol = "ospfv3" if "ospfv3" in entry else "ospfv2"
    for header, bodies in zip(_at(entry, protocol, "header"), _at(entry, protocol, "body"), strict=False):
        for name, body in bodies.items():
            if name in _PREFIX_BODIES and (kind := prefix_fields.prefix_kind(f"{header.get('type', '')} {name}")):
                lsa = prefix_fields.like(_filled(Lsa(False, area, process, protocol=protocol), header, {}), kind)
                lsa.first_line = line
                yield _with_prefixes(lsa, body)


def _with_prefixes(lsa: PrefixLsa, body: Any) -> PrefixLsa:
    if lsa.kind == "intra":
        used = (one for one in _at(body, "prefixes", "prefix") if "nu-bit" not in str(one.get("prefix-options")))
        lsa.reaches = [Reach(subnet_of(str(one["prefix"])), int(one.get("metric", 0))) for one in used]
        if "network" in str(body.get("referenced-ls-type")):
            prefix_fields.refer_to_lan(lsa, str(body["referenced-link-state-id"]), str(body["referenced-adv-router"]))
        return lsa
    fields = body | next(iter(_at(body, "topologies", "topology")), {})
    lsa.is_type_2 = "E" in str(fields.get("flags", ""))
    for key in ("network-mask", "metric", "forwarding-address", "prefix", "destination-router-id"):
        if key in fields:
            prefix_fields.take(lsa, key.replace("-", " "), str(fields[key]))
    return lsa


def _filled(lsa: Lsa, header: Any, body: Any) -> Lsa:
    lsa.id, lsa.origin = str(header["lsa-id"]), str(header["adv-router"])
    lsa.sequence, lsa.checksum = int(header.get("seq-num", 0)), int(header.get("checksum", 0))
    # Some implementations leave the age out, and say only whether it has run out.
    lsa.age = MAX_AGE if any(key.endswith("maxage") for key in header) else int(header.get("age", 0))
    lsa.bits = prefix_fields.router_bits(" ".join(map(str, _at(body, "router-bits", "rtr-lsa-bits"))))
    lsa.mask = str(body.get("network-mask", "")) or None
    lsa.attached = list(map(str, _at(body, "attached-routers", "attached-router")))
    if lsa.protocol == "ospfv3" and "lsa-options" in body:
        lsa.no_transit = not any(
            str(bit).rpartition(":")[2] == "r-bit" for bit in _at(body, "lsa-options", "lsa-options")
        )
    lsa.links = [_link(fields, lsa.place) for fields in _at(body, "links", "link")]
    lsa.declared_links = len(lsa.links) if lsa.is_router else None
    return lsa


def _link(fields: Any, place: str) -> RouterLink:
    link = RouterLink(link_kind(str(fields["type"])), place=place)
    if "interface-id" in fields:
        link.target, link.metric = str(fields["neighbor-router-id"]), int(fields["metric"])
        link.interface_id, link.far_interface_id = int(fields["interface-id"]), int(fields["neighbor-interface-id"])
    else:
        link.target, link.address = str(fields["link-id"]), str(fields["link-data"])
        standard = (one for one in _at(fields, "topologies", "topology") if int(one.get("mt-id", 0)) == 0)
        link.metric = next((int(one["metric"]) for one in standard), None)
    return link


def _isis(isis: Any, process: str | None, line: int) -> Iterator[Lsa]:
    for level in _at(isis, "database", "levels"):
        for fields in _at(level, "lsp"):
            lsp = lsps.start(str(fields["lsp-id"]), str(int(level["level"])), process, line)
            lsp.sequence, lsp.checksum = int(fields.get("sequence", 0)), int(fields.get("checksum", 0))
            lsp.age = MAX_AGE if int(fields.get("remaining-lifetime", 1)) == 0 else 0
            lsp.name = str(fields.get("dynamic-hostname", "")) or None
            lsp.no_transit = any("lsp-overload-flag" in str(flag) for flag in _at(fields, "attributes", "lsp-flags"))
            lsp.is_attached = any("attached" in str(flag) for flag in _at(fields, "attributes", "lsp-flags"))
            lsp.area_address = next(map(str, _at(fields, "holo-isis:area-addresses")), None)
            _isis_neighbours(lsp, fields)
            _isis_prefixes(lsp, fields)
            yield lsp


def _isis_neighbours(lsp: Lsa, fields: Any) -> None:
    lsp.has_body = "protocol-supported" in fields or bool(lsp.name)
    for key in ("is-neighbor", "extended-is-neighbor", "mt-is-neighbor"):
        for neighbour in _at(fields, key, "neighbor"):
            node, is_narrow = str(neighbour["neighbor-id"]), key == "is-neighbor"
            topology = str(neighbour.get("mt-id")) if key == "mt-is-neighbor" else None
            for one in _at(neighbour, "instances", "instance"):
                metric = one["default-metric"]["metric"] if is_narrow else one["metric"]
                link = lsps.add_neighbour(lsp, node, int(metric), is_narrow, lsp.place, topology)
                link.address = next(map(str, _at(one, "local-if-ipv4-addrs", "local-if-ipv4-addr")), None)
                link.far_address = next(map(str, _at(one, "remote-if-ipv4-addrs", "remote-if-ipv4-addr")), None)


def _isis_prefixes(lsp: Lsa, fields: Any) -> None:
    for key in (key for key in fields if key.endswith("reachability")):
        for one in _at(fields, key, "prefixes"):
            metric = one["default-metric"]["metric"] if "default-metric" in one else one["metric"]
            topology = str(one["mt-id"]) if "mt-id" in one else None
            lsps.add_prefix(
                lsp, f"{one['ip-prefix']}/{one['prefix-len']}", int(metric), bool(one.get("up-down")), topology
            )
