"""The ways that would meet an intent for one pair, over the next hops that any costs could give."""

from dataclasses import dataclass
from functools import cached_property

import networkx as nx
import numpy as np

from checker.core.arrays import Array
from checker.core.intent_arrays import Pair
from checker.routing.shortest_paths import cheapest_path, distances, without

ARCS_TRIED = 3


@dataclass(frozen=True, eq=False)
class Ways:
    """`usable` masks the arcs, and `ends` the nodes at which a way may end."""

    pair: Pair
    usable: Array
    ends: Array

    def exist(self) -> bool:
        """False is a proof."""
        net = self.pair.intent.net
        costs = self._costs(np.ones(net.arc_count))
        if self.pair.intent.kind != "via":
            return bool(np.isfinite(self._to_go(without(costs, self._place))[self.pair.source]))
        return bool((np.isfinite(self._through(costs)) & self._between_the_ends).any())

    def good(self, weights: Array) -> list[list[int]]:
        """A few of the cheapest."""
        net, costs = self.pair.intent.net, self._costs(weights)
        if self.pair.intent.kind != "via":
            return list(filter(None, [self._onward(without(costs, self._place), self.pair.source)]))
        through = self._through(costs)
        walks = []
        for arc in np.argsort(through, kind="stable")[:ARCS_TRIED].tolist():
            there = cheapest_path(net, without(costs, net.head == net.head[arc]), self.pair.source, net.tail[arc])
            if np.isfinite(through[arc]) and there is not None:
                onward = self._onward(without(costs, np.isin(net.head, net.head[there])), net.head[arc])
                walks += [] if onward is None else [[*there, arc, *onward]]
        return walks

    def gap(self, weights: Array) -> float:
        """By how much the best unwanted way is ahead of the best wanted one, if no metric counted."""
        costs = self._costs(weights)
        touching, around = self._through(costs).min(), self._to_go(without(costs, self._place))[self.pair.source]
        good, bad = (touching, around) if self.pair.intent.kind == "via" else (around, touching)
        return float(good - bad) if np.isfinite(good) and np.isfinite(bad) else 0.0

    @cached_property
    def _place(self) -> Array:
        return self.pair.place

    def _costs(self, weights: Array) -> Array:
        return without(weights, ~self.usable | (self.pair.intent.net.head == self.pair.source))

    def _to_go(self, costs: Array) -> Array:
        return distances(self.pair.intent.net, costs, np.flatnonzero(self.ends), outward=False).min(0, initial=np.inf)

    def _through(self, costs: Array) -> Array:
        """For each arc of the place, the cheapest walk over it."""
        net = self.pair.intent.net
        (there,) = distances(net, costs, np.array([self.pair.source]), outward=True)
        return np.where(self._place, there[net.tail] + costs + self._to_go(costs)[net.head], np.inf)

    def _onward(self, costs: Array, node: int) -> list[int] | None:
        net, ends = self.pair.intent.net, np.flatnonzero(self.ends)
        if not ends.size:
            return None
        nearest = ends[distances(net, costs, ends, outward=False)[:, node].argmin()]
        return cheapest_path(net, costs, node, nearest)

    @cached_property
    def _between_the_ends(self) -> Array:
        """The arcs outside dead ends, which a path could leave only the way it came."""
        net, beyond = self.pair.intent.net, -1
        graph = nx.Graph(list(zip(net.tail[self.usable].tolist(), net.head[self.usable].tolist(), strict=True)))
        graph.add_edges_from((node, beyond) for node in (self.pair.source, *np.flatnonzero(self.ends).tolist()))
        block = next(nodes for nodes in nx.biconnected_components(graph) if {self.pair.source, beyond} <= nodes)
        inside = np.isin(np.arange(net.node_count), list(block))
        return inside[net.tail] & inside[net.head]
