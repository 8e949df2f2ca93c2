"""The routing kernel: shortest paths, next hops, and what changes when some arcs change or fail."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from checker.core import Arc, Network, Node
from checker.core.arrays import Array, true_cells
from checker.core.network_arrays import NetworkArrays
from checker.routing.shortest_paths import distances, tight_under, without


@dataclass(eq=False, repr=False)
class Routing:
    """How every node reaches some destinations. `distance[row, node]` is towards `destinations[row]`.

    An arc that has failed costs `DOWN`.

    >>> arcs = Arc("ab", "A", "B", 1), Arc("bc", "B", "C", 1), Arc("ac", "A", "C", 5)
    >>> net = Network((Node("A"), Node("B"), Node("C")), arcs).arrays
    >>> today = Routing.of(net, net.deployed)
    >>> later = today.after(np.array([1, 9, 5]))
    >>> net.arcs_of(today.next_arcs(2, 0)), net.arcs_of(later.next_arcs(2, 0)), int(today.moved_in(later).sum())
    (('ab',), ('ac',), 1)
    """

    net: NetworkArrays
    costs: Array
    destinations: Array
    distance: Array

    @classmethod
    def of(cls, net: NetworkArrays, costs: Array, destinations: Array | None = None) -> Routing:
        """By default towards every router."""
        destinations = net.routers if destinations is None else destinations
        costs = costs.astype(float)
        return cls(net, costs, destinations, distances(net, costs, destinations, outward=False))

    @classmethod
    def in_blocks(cls, net: NetworkArrays, costs: Array, destinations: Array | None = None) -> Iterator[Routing]:
        """A few destinations at a time, which bounds the memory of `tight` on a large network."""
        for block in net.in_blocks(net.routers if destinations is None else destinations):
            yield cls.of(net, costs, block)

    @cached_property
    def tight(self) -> Array:
        """For each destination, the arcs that lie on a shortest path to it."""
        return tight_under(self.net, self.costs, self.distance, self.destinations, outward=False)

    @property
    def hops(self) -> Array:
        """Every node's next hops. Along shortest paths all of them arrive."""
        return self.tight

    @property
    def arrived(self) -> Array:
        """For each destination, the nodes at which the way ends."""
        return np.arange(self.net.node_count) == self.destinations[:, None]

    def after(self, costs: Array) -> Routing:
        """The routing under other costs. Only the destinations that the changes touch are worked out again."""
        costs = costs.astype(float)
        distance = self.distance.copy()
        rows = self.touched_by(costs)
        distance[rows] = distances(self.net, costs, self.destinations[rows], outward=False)
        return Routing(self.net, costs, self.destinations, distance)

    def after_few_changes(self, costs: Array) -> Routing:
        """The same as `after`, many times quicker where few arcs change. The first use loads the compiled code."""
        costs = costs.astype(float)
        distance = self.distance.copy()
        for rows, old, new in self._alike(costs):
            part = distance[rows]
            _compiled().settle(_graph(self.net), part, old, new)
            if not isinstance(rows, slice):
                distance[rows] = part
        return type(self)(self.net, costs, self.destinations, distance)

    def count_moves(self, costs: Array, *, among: Array | None = None, enough: int = sys.maxsize) -> tuple[int, int]:
        """How many routes other costs would move, and how many they would lose. Compiled.

        `among` masks the routers whose routes count. The count stops once more than `enough` have moved.
        """
        counted = ~self.net.is_lan if among is None else among
        graph = _graph(self.net)
        moved = lost = 0
        for rows, old, new in self._alike(costs.astype(float)):
            table, destinations = self.distance[rows], self.destinations[rows]
            counts = _compiled().count_moves(graph, table, destinations, old, new, counted, enough - moved)
            moved, lost = moved + counts[0], lost + counts[1]
            if moved > enough:
                break
        return moved, lost

    def largest_safe_jump(self, costs: Array, *, all_or_nothing: bool = False) -> int:
        """By how much one interface can move towards these costs without a transient loop. Compiled.

        It is at least 1, but with `all_or_nothing` it is 0 unless the whole way is safe, which is quicker to tell.
        """
        from checker.routing.compiled_jumps import largest_safe_jump

        jump = int(np.abs(costs - self.costs).max())
        for rows, old, new in self._alike(costs.astype(float)):
            if (old != new).any():
                jump = min(jump, largest_safe_jump(_graph(self.net), self.distance[rows], old, new, all_or_nothing))
        return jump

    def unsafe_spans(self, costs: Array) -> list[tuple[int, int]]:
        """A step of one interface towards these costs can loop just if it covers one of the spans. Compiled.

        They are counted from the present cost.
        """
        from checker.routing.compiled_jumps import unsafe_spans

        parts = (part for part in self._alike(costs.astype(float)) if (part[1] != part[2]).any())
        return [span for rows, *both in parts for span in unsafe_spans(_graph(self.net), self.distance[rows], *both)]

    def count_failures(self, downs: Sequence[Array], gone: Sequence[int]) -> Array:
        """For each failure, the routes that it moves and those that it loses. Compiled.

        :param downs: The numbers of each one's arcs.
        :param gone: The number of each one's router, whose own routes do not count, or else -1.
        """
        from checker.routing.compiled_failures import count_failures, failures_of

        failures = failures_of(downs, gone)
        counts = np.zeros((len(downs), 2), np.int64)
        for rows, costs, _ in self._alike(self.costs):
            counts += count_failures(_graph(self.net), self.distance[rows], self.destinations[rows], costs, failures)
        return counts

    def _alike(self, costs: Array) -> Iterator[tuple[Array | slice, Array, Array]]:
        """The rows that may use the same arcs, with the old and these costs as they see them.

        So the compiled code needs to know nothing of no-transit routers.
        """
        net = self.net
        if not net.has_no_transit:
            yield slice(None), self.costs, costs
            return
        is_apart = net.no_transit[self.destinations]
        for rows in (np.flatnonzero(~is_apart), *np.flatnonzero(is_apart)[:, None]):
            if rows.size:
                closed = net.closed_for(self.destinations[rows[0]], outward=False)
                yield rows, without(self.costs, closed), without(costs, closed)

    def only(self, rows: Array) -> Routing:
        return type(self)(self.net, self.costs, self.destinations[rows], self.distance[rows])

    def paths_by_place(self, arcs: Array, nodes: Array, *, touching: bool) -> Array:
        """For each destination, the nodes with a shortest path that touches a place, or with one that does not.

        The place is a mask of arcs and one of nodes, in which a path's own ends do not count. Compiled.
        """
        graph = _graph(self.net)
        found = np.empty(self.distance.shape, bool)
        for rows, costs, _ in self._alike(self.costs):
            table, destinations = self.distance[rows], self.destinations[rows]
            found[rows] = _compiled().paths_by_place(graph, table, destinations, costs, arcs, nodes, touching)
        return found

    def touched_by(self, costs: Array) -> Array:
        """The rows of the destinations towards which a changed arc is on a shortest path, or gets onto one."""
        changed = np.flatnonzero(costs != self.costs)
        at_best = np.minimum(costs, self.costs)[changed] + self.distance[:, self.net.head[changed]]
        competes = np.isfinite(at_best) & (at_best <= self.distance[:, self.net.tail[changed]])
        return np.flatnonzero(competes.any(axis=1))

    def moved_in(self, later: Routing) -> Array:
        """For each destination, the routers that reach it in both routings, but by other next hops."""
        net = self.net
        moved = net.at_nodes(self.tight != later.tight, outward=False)
        # A router that stays on its LAN may still hand over to another neighbour there.
        moved |= net.at_nodes(self.tight & (moved & net.is_lan)[:, net.head], outward=False)
        return moved & ~net.is_lan & np.isfinite(self.distance) & np.isfinite(later.distance)

    def lost_in(self, later: Routing) -> Array:
        """For each destination, the routers that no longer reach it."""
        return np.isfinite(self.distance) & np.isinf(later.distance) & ~self.net.is_lan

    def may_loop_with(self, later: Routing) -> Array:
        """The rows where each routing has a next hop that gets no nearer by the other's distances, as a cycle needs."""
        return np.flatnonzero(self._climbs_in(later) & later._climbs_in(self))

    def _climbs_in(self, other: Routing) -> Array:
        row, arc = true_cells(other.tight & ~self.tight)
        rise = self.distance[row, self.net.head[arc]] - self.distance[row, self.net.tail[arc]]
        climbs = np.zeros(len(self.destinations), bool)
        climbs[row[rise >= 0]] = True
        return climbs

    def next_arcs(self, row: int, router: int) -> list[int]:
        """A router's arcs up to the next routers: a LAN is followed through."""
        arcs = []
        for arc in self.hops_at(row, router):
            arcs.append(arc)
            if self.net.is_lan[self.net.head[arc]]:
                arcs += self.hops_at(row, self.net.head[arc])
        return arcs

    def first_path(self, row: int, router: int) -> list[int]:
        """The arcs of one of the router's paths. It stops where it would go round."""
        path: list[int] = []
        while (hops := self.hops_at(row, self.net.head[path[-1]] if path else router)) and hops[0] not in path:
            path.append(hops[0])
        return path

    def paths_from(self, row: int, router: int) -> list[int]:
        """Every arc of the router's shortest paths to a destination, those nearest to the router first."""
        arcs = []
        nodes = [router]
        for node in nodes:
            for arc in self.hops_at(row, node):
                arcs.append(arc)
                if self.net.head[arc] not in nodes:
                    nodes.append(self.net.head[arc])
        steps = self._most_steps(router, arcs) if self.net.has_areas else {}
        tails = {arc: int(self.net.tail[arc]) for arc in arcs}
        return sorted(arcs, key=lambda arc: (steps.get(tails[arc], 0), self._position(row, tails[arc])))

    def _most_steps(self, router: int, arcs: list[int]) -> dict[int, int]:
        """Across areas a route's cost need not fall along its path. A loop ends the count."""
        steps = {router: 0}
        for _ in arcs:
            before = dict(steps)
            for tail, head in zip(self.net.tail[arcs].tolist(), self.net.head[arcs].tolist(), strict=True):
                steps[head] = max(steps.get(head, 0), min(steps[tail] + 1, len(arcs)))
            if steps == before:
                break
        return steps

    def _position(self, row: int, node: int) -> tuple[float, bool]:
        """A LAN is as far from the destination as the router beyond it, and comes before that."""
        return -self.distance[row, node], not self.net.is_lan[node]

    def hops_at(self, row: int, node: int) -> list[int]:
        distance = self.distance[row]
        if np.isinf(distance[node]):
            return []
        net, destination = self.net, self.destinations[row]
        leaving = ((arc, net.head[arc]) for arc in net.entry_arcs(outward=False)[node])
        usable = ((arc, head) for arc, head in leaving if head == destination or not net.no_transit[head])
        return [arc for arc, head in usable if self.costs[arc] + distance[head] == distance[node]]


def warm_up() -> None:
    """Compile the kernel, or load it from its cache, so that no later question waits for that."""
    net = Network((Node("A"), Node("B")), (Arc("A>B", "A", "B", 1),)).arrays
    routing = Routing.of(net, net.deployed).after_few_changes(net.deployed)
    routing.count_moves(net.deployed)
    routing.largest_safe_jump(net.deployed + 1)
    routing.paths_by_place(net.arc_mask(()), net.node_mask(()), touching=True)


def _compiled() -> Any:
    """Numba takes longer to load than most checks take to run, so it waits until it is needed."""
    from checker.routing import compiled

    return compiled


def _graph(net: NetworkArrays) -> Any:
    from checker.routing.compiling import graph_of

    return graph_of(net)
