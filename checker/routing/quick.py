"""The compiled twins of `Routing` and `Flows`, for searches and reports on large networks. No exact check uses them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from threading import Lock

import numpy as np

from checker.core.arrays import Array
from checker.core.network_arrays import NetworkArrays
from checker.routing.flows import Flows, arc_labels
from checker.routing.forwarding import routing_to, routings_to
from checker.routing.kernel import Routing
from checker.routing.path_length import dearest_path
from checker.routing.sizes import is_worth_it

# The tables that are kept for the next question, in cells of 8 bytes.
MOST_CELLS_KEPT = 25_000_000
MOST_TABLES_KEPT = 2
# Past this many changed arcs, searching afresh is quicker than mending.
FEW_CHANGES = 200

_kept: list[Routing] = []
_keeping = Lock()


def quick_routing_to(net: NetworkArrays, costs: Array, destinations: Array | None = None) -> Routing:
    """As `routing_to`. The table towards all routers is kept, and its holders must not write to it."""
    destinations = net.routers if destinations is None else destinations
    if not is_worth_it(net) or not net.by_shortest_paths(destinations).all():
        return routing_to(net, costs, destinations)
    if not np.array_equal(destinations, net.routers):
        return QuickRouting.of(net, costs, destinations)
    with _keeping:
        routing = _from_kept(net, costs.astype(float))
        _kept[:] = [routing, *(other for other in _kept if other is not routing)][:MOST_TABLES_KEPT]
        while len(_kept) > 1 and sum(one.distance.size for one in _kept) > MOST_CELLS_KEPT:
            _kept.pop()
    return QuickRouting(net, routing.costs, net.routers, routing.distance)


def quick_routings_to(net: NetworkArrays, costs: Array, destinations: Array) -> Iterator[Routing]:
    """As `routings_to`. Where most routers are among the destinations, the blocks are parts of the kept table."""
    is_plain = net.by_shortest_paths(destinations).all() and not net.is_lan[destinations].any()
    if not is_plain or not is_worth_it(net) or 2 * len(destinations) < len(net.routers):
        return routings_to(net, costs, destinations)
    whole = quick_routing_to(net, costs)
    return map(whole.only, net.in_blocks(np.searchsorted(net.routers, destinations)))


def flows_of(routing: Routing) -> Flows | QuickFlows:
    return QuickFlows(routing) if is_worth_it(routing.net) else Flows(routing)


def _from_kept(net: NetworkArrays, costs: Array) -> Routing:
    """A network that is loaded again has new arrays, so it is the wiring that is compared."""
    for routing in _kept:
        pairs = ((getattr(net, key), getattr(routing.net, key)) for key in ("tail", "head", "is_lan", "no_transit"))
        if all(np.array_equal(*pair) for pair in pairs) and np.array_equal(routing.costs, costs):
            return routing
    return QuickRouting.of(net, costs)


class QuickRouting(Routing):
    @classmethod
    def of(cls, net: NetworkArrays, costs: Array, destinations: Array | None = None) -> Routing:
        from checker.routing import compiled_tables, compiling

        destinations = (net.routers if destinations is None else destinations).astype(np.intp)
        costs = costs.astype(float)
        if dearest_path(net, costs) >= compiled_tables.UNREACHED:
            return super().of(net, costs, destinations)
        distance = compiled_tables.distances_to(compiling.graph_of(net), costs, net.no_transit, destinations)
        return cls(net, costs, destinations, distance)

    @cached_property
    def tight(self) -> Array:
        from checker.routing import compiled_tables, compiling

        net = self.net
        tight = compiled_tables.tight_arcs(compiling.graph_of(net), self.distance, self.costs)
        return tight & ~net.closed_for(self.destinations, outward=False) if net.has_no_transit else tight

    def after(self, costs: Array) -> Routing:
        if np.count_nonzero(costs != self.costs) > FEW_CHANGES:
            return QuickRouting.of(self.net, costs, self.destinations)
        return self.after_few_changes(costs)


class QuickFlows:
    """Each method answers as that of `Flows` does."""

    def __init__(self, routing: Routing) -> None:
        from checker.routing import compiled_passes, compiling

        self._routing, self._passes, self._graph = routing, compiled_passes, compiling.graph_of(routing.net)
        self._hops = compiled_passes.ordered_hops(self._graph, np.ascontiguousarray(routing.tight))

    def loads(self, offered: Array) -> Array:
        loads = np.zeros(self._routing.net.arc_count)
        self._passes.add_loads(self._graph, self._hops, np.ascontiguousarray(offered, float), loads)
        return loads

    def shares_over(self, arc: int) -> Array:
        net = self._routing.net
        return self._paid(net.on_interfaces(1.0 * (np.arange(net.arc_count) == arc)))

    def hops(self) -> Array:
        net = self._routing.net
        return self._paid(1.0 * ~net.is_lan[net.tail])

    @property
    def path_counts(self) -> Array:
        return self._counts_and_sums[0]

    def signatures(self) -> Array:
        return (self._counts_and_sums[1] >> np.uint64(32)).astype(np.uint32)

    def _paid(self, prices: Array) -> Array:
        paid = np.zeros(self._routing.distance.shape)
        self._passes.add_prices(self._graph, self._hops, prices, paid)
        return paid

    @cached_property
    def _counts_and_sums(self) -> tuple[Array, Array]:
        counts = self._routing.arrived.astype(np.uint64, order="C")
        sums = np.zeros_like(counts)
        self._passes.count_paths(self._graph, self._hops, arc_labels(self._routing.net), counts, sums)
        return counts, sums
