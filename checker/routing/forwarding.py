"""Where packets go when each router decides for itself: towards a prefix, or across areas.

`routing_to` gives plain shortest paths where those are the whole truth, and this otherwise. Both read alike.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from checker.core.arrays import Array
from checker.core.destination_parts import NONE, Destination
from checker.core.network_arrays import NetworkArrays
from checker.core.preference import cost_of
from checker.routing.area_costs import area_costs
from checker.routing.kernel import Routing
from checker.routing.prefix_routes import matching_routes
from checker.routing.sizes import is_worth_it_across_areas
from checker.routing.tables import Tables, hops_of
from checker.routing.walking import in_loops, upstream

# A block's fixed work grows with the border routers, so it has more rows than one of plain shortest paths.
BLOCKS_AT_ONCE = 4


def routing_to(net: NetworkArrays, costs: Array, destinations: Array | None = None) -> Routing:
    """By default towards every router."""
    destinations = net.routers if destinations is None else destinations
    if net.by_shortest_paths(destinations).all():
        return Routing.of(net, costs, destinations)
    return Forwarding.towards(net, costs, destinations)


def routings_to(net: NetworkArrays, costs: Array, destinations: Array | None = None) -> Iterator[Routing]:
    """A few destinations at a time, which bounds the memory."""
    for block in blocks_of(net, net.routers if destinations is None else destinations):
        yield routing_to(net, costs, block)


def blocks_of(net: NetworkArrays, destinations: Array) -> list[Array]:
    """In order, but for the plain ones coming first."""
    is_plain = net.by_shortest_paths(destinations)
    return [*net.in_blocks(destinations[is_plain]), *forwarding_blocks(net, destinations[~is_plain])]


def forwarding_blocks(net: NetworkArrays, numbers: Array) -> list[Array]:
    size = BLOCKS_AT_ONCE * net.block_size
    return [numbers[start : start + size] for start in range(0, len(numbers), size)]


class Forwarding(Routing):
    """`hops` has every router's next hops, up to the routers where packets have `arrived`.

    `tight` keeps those of the routers whose packets all arrive, and only they have a `distance`: their route's cost.
    """

    def __init__(
        self, net: NetworkArrays, costs: Array, destinations: Array, parts: Sequence[Destination], tables: Tables
    ) -> None:
        self.net, self.costs, self.destinations = net, costs, destinations
        self.parts, self._tables = parts, tables

    @classmethod
    def towards(
        cls, net: NetworkArrays, costs: Array, destinations: Array, parts: Sequence[Destination] | None = None
    ) -> Forwarding:
        """`parts` stands in for what the network's table has for these numbers."""
        costs = costs.astype(float)
        parts = [net.destinations[number] for number in destinations.tolist()] if parts is None else parts
        size = BLOCKS_AT_ONCE * net.block_size
        if 0 < len(parts) <= size:
            return cls(net, costs, destinations, parts, _up_to_the_origins(net, costs, parts))
        tables = Tables.empty(net, len(parts))
        for start in range(0, len(parts), size):
            tables[start : start + size] = _up_to_the_origins(net, costs, parts[start : start + size])
        return cls(net, costs, destinations, parts, tables)

    @property
    def hops(self) -> Array:
        return self._tables.hops

    @property
    def arrived(self) -> Array:
        return self._tables.ends

    @property
    def rank(self) -> Array:
        return self._tables.rank

    @cached_property
    def delivers(self) -> Array:
        """For each destination, the nodes none of whose paths ends short or goes round."""
        if is_worth_it_across_areas(self.net):
            from checker.routing import compiled_areas, compiling

            hops, arrived = np.ascontiguousarray(self.hops), np.ascontiguousarray(self.arrived)
            return compiled_areas.delivering(compiling.graph_of(self.net), hops, arrived)
        delivers = np.empty(self.rank.shape, bool)
        for rows in self.net.in_blocks(np.arange(len(self.destinations))):
            hops, arrived = self.hops[rows], self.arrived[rows]
            stops = ~self.net.at_nodes(hops, outward=False) & ~arrived
            is_fatal = (stops & self.net.at_nodes(hops, outward=True)) | in_loops(self.net, hops, self.rank[rows])
            delivers[rows] = ~stops & ~upstream(self.net, hops, is_fatal)
        return delivers

    @cached_property
    def distance(self) -> Array:  # type: ignore[override]
        return np.where(self.delivers, np.where(self.arrived, 0, cost_of(self.rank)), np.inf)

    @cached_property
    def tight(self) -> Array:
        return self.hops & self.delivers.take(self.net.tail, axis=1)

    def after(self, costs: Array) -> Forwarding:
        if np.array_equal(costs, self.costs):
            return self
        return Forwarding.towards(self.net, costs, self.destinations, self.parts)

    def after_few_changes(self, costs: Array) -> Forwarding:
        return self.after(costs)

    def count_moves(self, costs: Array, *, among: Array | None = None, enough: int = sys.maxsize) -> tuple[int, int]:
        net = self.net
        counted = ~net.is_lan if among is None else among
        is_counted = np.append(counted, True)[np.minimum(self.destinations, net.node_count)]
        moved = lost = 0
        for rows in blocks_of(net, np.flatnonzero(is_counted) + net.node_count):
            before = self.only(rows - net.node_count)
            after = before.after(costs)
            changed = np.flatnonzero((before.hops != after.hops).any(axis=1))
            before, after = before.only(changed), after.only(changed)
            moved += int(np.count_nonzero(before.moved_in(after) & counted))
            lost += int(np.count_nonzero(before.lost_in(after) & counted))
            if moved > enough:
                break
        return moved, lost

    def only(self, rows: Array) -> Forwarding:
        parts = [self.parts[row] for row in rows.tolist()]
        part = Forwarding(self.net, self.costs, self.destinations[rows], parts, self._tables[rows])
        if "delivers" in vars(self):
            part.delivers = self.delivers[rows]
        return part

    def paths_by_place(self, arcs: Array, nodes: Array, *, touching: bool) -> Array:
        """A prefix's exit counts in the place. A router that is itself the destination does not."""
        net = self.net
        in_place = arcs | (nodes[net.head] & (net.head != self.destinations[:, None]))
        if touching:
            rows = np.flatnonzero((self.hops & in_place).any(axis=1))
            found, tight = np.zeros(self.rank.shape, bool), self.only(rows).tight
            found[rows] = upstream(net, tight, net.at_nodes(tight & in_place[rows], outward=False))
            return found
        return upstream(net, self.tight & ~in_place, self.arrived)

    def touched_by(self, costs: Array) -> Array:
        """A cost can reach any route by way of a summary, so no row is ruled out."""
        return np.arange(0 if np.array_equal(costs, self.costs) else len(self.destinations))

    def may_loop_with(self, later: Routing) -> Array:
        return np.flatnonzero((later.hops & ~self.hops).any(axis=1))

    def hops_at(self, row: int, node: int) -> list[int]:
        return [arc for arc in self.net.entry_arcs(outward=False)[node] if self.hops[row, arc]]


def _up_to_the_origins(net: NetworkArrays, costs: Array, parts: Sequence[Destination]) -> Tables:
    tables = matching_routes(area_costs(net, costs), [part.entries for part in parts])
    for row, part in enumerate(parts):
        for node, arc in part.origins:
            tables.ends[row, node] |= arc == NONE or costs[arc] < np.inf
    goes_on = np.flatnonzero((tables.hops & tables.ends.take(net.tail, axis=1)).any(axis=1))
    tables.hops[goes_on] = hops_of(net, tables.hops[goes_on], ~tables.ends[goes_on])
    return tables
