"""The routers' tables, as they would list them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from checker.core import Network, preference
from checker.core.addresses import span
from checker.core.arrays import Array
from checker.core.destination_parts import Entry
from checker.core.limits import require_within
from checker.core.network_arrays import NetworkArrays
from checker.routing.area_costs import area_costs
from checker.routing.prefix_routes import entry_routes
from checker.routing.tables import Tables

MOST_ROUTES = 2_000_000


@dataclass(frozen=True)
class TableRoute:
    """`next_routers` has one for each next hop, and `arcs` the interface that each is reached by.

    Both are empty for what the router announces itself. The `cost` of an "external2" is its metric alone.
    """

    router: str
    prefix: str
    kind: preference.RouteKind
    cost: int
    next_routers: tuple[str, ...]
    arcs: tuple[str, ...]


def listed_prefixes(network: Network) -> list[str]:
    """Those that are announced, and the ranges and default routes of border routers, in the order of addresses."""
    made = network.destinations.entries.made_by_borders
    return sorted((*network.prefixes, *made), key=span) if made else list(network.prefixes)


def table_routes(
    network: Network, costs: Array, routers: Sequence[str], prefixes: Sequence[str] | None = None
) -> list[TableRoute]:
    """By router, then by prefix. `costs` has one for each arc, which is `DOWN` if the arc has failed."""
    prefixes = listed_prefixes(network) if prefixes is None else prefixes
    require_within(len(routers) * len(prefixes), MOST_ROUTES, "routers times prefixes", "routes")
    entry_of = _entries(network, prefixes)
    numbers = {entry: number for number, entry in enumerate(dict.fromkeys(entry_of.values()))}
    found = dict(_routes(network.arrays, costs, list(numbers), routers))
    rows = [(prefix, numbers[entry]) for prefix, entry in entry_of.items()]
    routes = []
    for router in routers:
        routes += [TableRoute(router, prefix, *found[router, row]) for prefix, row in rows if (router, row) in found]
    return routes


def _entries(network: Network, prefixes: Sequence[str]) -> Mapping[str, Entry]:
    """In one area, prefixes that are offered alike have one entry."""
    entries = network.destinations.entries
    known: dict[object, Entry] = {}
    found = {}
    for prefix in prefixes:
        key = prefix if network.areas else network.prefixes.offers.get(prefix)
        if key not in known:
            known[key] = entries.entry(prefix)
        found[prefix] = known[key]
    return found


Fields = tuple[preference.RouteKind, int, tuple[str, ...], tuple[str, ...]]


def _routes(
    net: NetworkArrays, costs: Array, entries: list[Entry], routers: Sequence[str]
) -> Iterator[tuple[tuple[str, int], Fields]]:
    for block in net.in_blocks(np.arange(len(entries))):
        tables = entry_routes(area_costs(net, costs), [entries[number] for number in block])
        for row, number in enumerate(block.tolist()):
            for router in routers:
                if fields := _fields(net, tables, row, net.node_number[router], entries[number]):
                    yield (router, number), fields


def _fields(net: NetworkArrays, tables: Tables, row: int, node: int, entry: Entry) -> Fields | None:
    """None where there is no route, or only a range's, which leads nowhere."""
    rank, hops, leaving = float(tables.rank[row, node]), tables.hops[row], net.entry_arcs(outward=False)
    steps = []
    for arc in (arc for arc in leaving[node] if hops[arc]):
        onward = [last for last in leaving[net.head[arc]] if hops[last]] if net.is_lan[net.head[arc]] else [arc]
        steps += [(net.node_ids[net.head[last]], net.arc_ids[arc]) for last in onward]
    if not steps and not tables.ends[row, node]:
        return None
    kind = preference.kind_of(net.areas.protocol, rank)
    cost = entry.type_2_metrics[preference.type_2_order_of(rank)] if kind == "external2" else rank % preference.CLASS
    steps = [] if tables.ends[row, node] else sorted(steps)
    return kind, int(cost), tuple(router for router, _ in steps), tuple(arc for _, arc in steps)
