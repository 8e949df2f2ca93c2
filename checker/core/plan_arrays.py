"""A plan's SP-graphs by number instead of by id: the form that the algorithms work on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from checker.core.arrays import Array
from checker.core.network import Network
from checker.core.network_arrays import NetworkArrays
from checker.core.plan_parts import Options, SPGraph
from checker.core.variables import Variables

NO_ROOT = -1


@dataclass(frozen=True, eq=False)
class PlanArrays:
    """`own[l, a]` says whether arc a is in SP-graph l. `outward[l]` says whether its paths lead away from `root[l]`.

    `down[l, a]` says whether the arc has failed for it, or would pass a no-transit router. It is None if none does.
    In a domain an SP-graph speaks of the shortest paths inside one area, so all other arcs are down for it.
    """

    net: NetworkArrays
    variables: Variables
    own: Array
    root: Array
    outward: Array
    down: Array | None

    @classmethod
    def of(cls, network: Network, graphs: Sequence[SPGraph], options: Options) -> PlanArrays:
        net = network.arrays
        own = np.zeros((len(graphs), net.arc_count), dtype=bool)
        for row, graph in zip(own, graphs, strict=True):
            row[np.fromiter(map(net.arc_number.__getitem__, graph.arcs), np.intp, len(graph.arcs))] = True
        root = np.array([NO_ROOT if g.root is None else net.node_number[g.root] for g in graphs], dtype=np.intp)
        outward = np.array([graph.direction == "out" for graph in graphs], dtype=bool)
        down = None
        if any(graph.down or net.has_no_transit or net.has_areas for graph in graphs):
            down = np.array([net.arc_mask(network.with_twins(graph.down)) for graph in graphs])
            if net.has_areas:
                down |= _outside_their_areas(net, own, root)
            for way in (False, True):
                down[outward == way] |= net.closed_for(root[outward == way], way)
        return cls(net, Variables.of(network, options), own, root, outward, down)

    @property
    def graph_count(self) -> int:
        return len(self.root)

    def blocks(self, among: Array | None = None) -> Iterator[tuple[Array, bool]]:
        """The SP-graphs' numbers in blocks of one direction, each with whether it is outward."""
        among = np.arange(self.graph_count) if among is None else among
        for outward in (False, True):
            for graphs in self.net.in_blocks(among[self.outward[among] == outward]):
                yield graphs, outward

    @cached_property
    def settled(self) -> Array:
        """Where an SP-graph forbids all arcs but its own: at covered nodes and the root, or with no root at all."""
        settled = np.ones((self.graph_count, self.net.node_count), dtype=bool)
        for graphs, outward in self.blocks(np.flatnonzero(self.root != NO_ROOT)):
            settled[graphs] = self.net.at_nodes(self.own[graphs], outward)
            settled[graphs, self.root[graphs]] = True
        return settled

    @cached_property
    def forbidden(self) -> Array:
        """For each SP-graph, the arcs that must not lie on a shortest path."""
        forbidden = ~self.own if self.down is None else ~self.own & ~self.down
        for graphs, outward in self.blocks(np.flatnonzero(~self.settled.all(axis=1))):
            forbidden[graphs] &= self.settled[graphs][:, self.net.ends(outward)[0]]
        return forbidden

    def down_in(self, graphs: Array | int) -> Array:
        """The rows of `down`, also where that is None."""
        return np.zeros_like(self.own[graphs]) if self.down is None else self.down[graphs]

    def subset(self, graphs: Array) -> PlanArrays:
        down = None if self.down is None else self.down[graphs]
        return replace(self, own=self.own[graphs], root=self.root[graphs], outward=self.outward[graphs], down=down)


def _outside_their_areas(net: NetworkArrays, own: Array, root: Array) -> Array:
    """The area is that of an SP-graph's first arc. One with no arc yet takes its root's first."""
    areas = net.areas
    of_root = areas.area_of_seat[areas.first_seat[root]]
    of_graph = np.where(own.any(axis=1), areas.of_arc[own.argmax(axis=1)], of_root) if net.arc_count else of_root
    return areas.of_arc != of_graph[:, None]
