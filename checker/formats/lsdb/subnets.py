"""The prefixes that the routers of one area announce as their own, each with the link that it is the subnet of."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from checker.core import Announcement, Arc, Network
from checker.core.addresses import is_host, span, span_of, subnet_of
from checker.core.limits import MAX_PREFIX_METRIC
from checker.formats.lsdb.records import Lsa, PrefixLsa, RouterLink

# For each prefix, the metric of each router that announces it.
Stubs = dict[str, dict[str, int]]


def own_prefixes(network: Network, lsas: Sequence[Lsa], intra: Sequence[PrefixLsa]) -> list[Announcement]:
    """`lsas` has one whole LSA for each router and LAN of the area, and `intra` its prefix LSAs of OSPFv3."""
    routers = [lsa for lsa in lsas if lsa.is_router and not lsa.flushed and lsa.id in network.node]
    leaving: dict[str, list[Arc]] = defaultdict(list)
    for arc in network.arcs:
        if not arc.virtual:
            leaving[arc.tail].append(arc)
    stubs = _stubs(routers, [lsa for lsa in intra if not lsa.lan and lsa.origin in network.node])
    on_lans = list(_of_lans(network, routers, _lan_prefixes(lsas, intra), leaving))
    arcs = _by_address(network, stubs, leaving)
    arcs |= _by_metrics(network, stubs, leaving, {*arcs.values(), *(one.arc or "" for one in on_lans)})
    found = []
    for prefix, metrics in stubs.items():
        for router, metric in metrics.items():
            own = arcs.get((prefix, router))
            follows_arc = own is not None and network.arc[own].cost == metric
            found.append(Announcement(prefix, router, metric=None if follows_arc else metric, arc=own))
    return [*found, *on_lans]


def _stubs(routers: Sequence[Lsa], intra: Sequence[PrefixLsa]) -> Stubs:
    listed = [(lsa.origin, *one) for lsa in intra for one in lsa.prefixes]
    for lsa in routers:
        listed += [(lsa.id, reach.prefix, reach.metric) for reach in lsa.reaches if not _is_leaked(lsa, reach.is_down)]
        stub_links = (link for link in lsa.links if link.kind == "stub" and link.address)
        listed += [(lsa.id, subnet_of(link.target, link.address), link.metric) for link in stub_links]
    stubs: Stubs = defaultdict(dict)
    for router, prefix, metric in listed:
        if prefix and metric is not None and metric <= MAX_PREFIX_METRIC:
            stubs[prefix][router] = min(metric, stubs[prefix].get(router, metric))
    return stubs


def _is_leaked(lsa: Lsa, is_down: bool) -> bool:
    """In level 2 the bit means nothing (RFC 7775)."""
    return is_down and lsa.area == "1"


def _lan_prefixes(lsas: Sequence[Lsa], intra: Sequence[PrefixLsa]) -> dict[str, list[str]]:
    prefixes: dict[str, list[str]] = defaultdict(list)
    for lan in (lsa for lsa in lsas if not lsa.is_router and not lsa.flushed):
        prefixes[lan.id] += filter(None, (lan.prefix, *(reach.prefix for reach in lan.reaches)))
    for lsa in (lsa for lsa in intra if lsa.lan in prefixes):
        prefixes[lsa.lan or ""] += (prefix for prefix, _ in lsa.prefixes if prefix)
    return prefixes


def _of_lans(
    network: Network, routers: Sequence[Lsa], prefixes: dict[str, list[str]], leaving: dict[str, list[Arc]]
) -> Iterator[Announcement]:
    """Each router on a LAN announces its subnet, at the cost of its own port."""
    members: dict[str, dict[str, RouterLink]] = defaultdict(dict)
    for lsa in routers:
        for link in (link for link in lsa.links if link.kind == "transit" and prefixes.get(link.target)):
            members[link.target][lsa.id] = link
    for lan, links in members.items():
        for router, link in links.items():
            ports = (arc for arc in leaving[router] if _is_port(arc, link, lan, links))
            if port := next(ports, None):
                yield from (Announcement(prefix, router, metric=None, arc=port.id) for prefix in prefixes[lan])


def _is_port(arc: Arc, link: RouterLink, lan: str, members: dict[str, RouterLink]) -> bool:
    if link.address:
        return arc.address == link.address
    return arc.cost == link.metric and (arc.head in (lan, f"lan {lan}") or (len(members) == 2 and arc.head in members))


def _by_address(network: Network, stubs: Stubs, leaving: dict[str, list[Arc]]) -> dict[tuple[str, str], str]:
    """A link's subnet holds the interface's address, or is the address of the far end (RFC 2328, 12.4.1.1)."""
    arcs = {}
    for prefix, metrics in stubs.items():
        whole = span(prefix)
        for router in metrics:
            for arc in leaving[router]:
                far = network.arc.get(network.opposite.get(arc.id, ""))
                address = (far and far.address) if is_host(prefix) else arc.address
                found = span_of(address.partition("/")[0]) if address and not address.startswith("0.") else None
                if found and whole.length and whole.covers(found) and _may_be_a_subnet(arc, metrics, router):
                    arcs[prefix, router] = arc.id
    return arcs


def _may_be_a_subnet(arc: Arc, metrics: dict[str, int], router: str) -> bool:
    """A wider prefix that merely holds the address has a metric of its own, and the far end does not share it."""
    return arc.cost == metrics[router] or arc.head in metrics


def _by_metrics(
    network: Network, stubs: Stubs, leaving: dict[str, list[Arc]], taken: set[str]
) -> dict[tuple[str, str], str]:
    """With no address to go by, it is a prefix that just the routers on a link announce, each at its own cost there."""
    arcs: dict[tuple[str, str], str] = {}
    has_one: set[tuple[str, bool]] = {(arc, False) for arc in taken}
    shared = (prefix for prefix, metrics in stubs.items() if len(metrics) > 1 and not is_host(prefix))
    for prefix in sorted(shared, key=lambda prefix: -span(prefix).length):
        metrics, is_ipv6 = stubs[prefix], ":" in prefix
        for ports in (_ports(network, arc, leaving) for arc in leaving[next(iter(metrics))]):
            is_free = all((port.id, is_ipv6) not in has_one for port in ports)
            if is_free and span(prefix).length and {port.tail: port.cost for port in ports} == metrics:
                arcs |= {(prefix, port.tail): port.id for port in ports}
                has_one.update((port.id, is_ipv6) for port in ports)
                break
    return arcs


def _ports(network: Network, arc: Arc, leaving: dict[str, list[Arc]]) -> list[Arc]:
    """The arcs by which routers enter an arc's link."""
    halves = leaving[arc.head] if arc.head in network.lans else [arc]
    ports = [network.arc[network.opposite[half.id]] for half in halves if half.id in network.opposite]
    return ports if arc.head in network.lans else [arc, *ports]
