"""A network by number instead of by id: the form that the algorithms work on."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from checker.core.arrays import Array, true_cells
from checker.core.network_parts import Arc, Node

if TYPE_CHECKING:
    from checker.core.area_arrays import AreaArrays
    from checker.core.destinations import Destinations
    from checker.core.network import Network

NO_COST = -1

# SP-graphs and destinations are handled a block at a time, so that memory stays flat as plans grow.
BLOCK_CELLS = 250_000


class NetworkArrays:
    """Arc a leads from node `tail[a]` to node `head[a]`, and costs `deployed[a]` today, or `NO_COST`.

    Its `capacity[a]` is infinite where none is known, so that it never counts as full.
    """

    def __init__(
        self, nodes: Sequence[Node], arcs: Sequence[Arc], cost_ceiling: int, network: "Network | None" = None
    ) -> None:
        self._network = network
        self.has_areas = bool(network and network.areas)
        self.has_prefixes = bool(network and network.prefixes)
        self.cost_ceiling = cost_ceiling
        self.node_ids = [node.id for node in nodes]
        self.arc_ids = [arc.id for arc in arcs]
        self.node_number = {node: number for number, node in enumerate(self.node_ids)}
        self.arc_number = {arc: number for number, arc in enumerate(self.arc_ids)}
        self.node_count = len(nodes)
        self.arc_count = len(arcs)
        self.tail = np.array([self.node_number[arc.tail] for arc in arcs], dtype=np.intp)
        self.head = np.array([self.node_number[arc.head] for arc in arcs], dtype=np.intp)
        self.is_lan = np.array([node.kind == "lan" for node in nodes], dtype=bool)
        self.no_transit = np.array([node.no_transit for node in nodes], dtype=bool)
        self.has_no_transit = bool(self.no_transit.any())
        self.routers = np.flatnonzero(~self.is_lan)
        self.deployed = np.array([arc.cost or NO_COST for arc in arcs], dtype=np.int64)
        self.deployed[self.is_lan[self.tail]] = 0
        self.capacity = np.array([arc.capacity or np.inf for arc in arcs], dtype=float)
        self.block_size = max(1, BLOCK_CELLS // max(self.arc_count, self.node_count, 1))
        has_twins = self.has_areas and any(arc.twin for arc in arcs)
        self.twin = np.array([self.arc_number[arc.twin or arc.id] for arc in arcs], np.intp) if has_twins else None

    @property
    def areas(self) -> "AreaArrays":
        assert self._network
        return self._network.area_arrays

    @property
    def destinations(self) -> "Destinations":
        assert self._network
        return self._network.destinations

    def destination_name(self, number: int) -> str:
        return self.node_ids[number] if number < self.node_count else self.destinations.name(number)

    def by_shortest_paths(self, destinations: Array) -> Array:
        """A mask of those that packets reach by plain shortest paths: the nodes of a network with one area."""
        return (destinations < self.node_count) & (not self.has_areas)

    def on_interfaces(self, loads: Array) -> Array:
        """An interface in both levels carries the loads of both its arcs, so each of them shows the sum."""
        if self.twin is None:
            return loads
        return loads + np.where(self.twin == np.arange(self.arc_count), 0, loads[..., self.twin])

    def in_blocks(self, numbers: Array) -> list[Array]:
        return [numbers[start : start + self.block_size] for start in range(0, len(numbers), self.block_size)]

    def ends(self, outward: bool) -> tuple[Array, Array]:
        """Every arc's end far from the root, and its end near the root."""
        return (self.head, self.tail) if outward else (self.tail, self.head)

    def closed_for(self, roots: Array | int, outward: bool) -> Array:
        """The arcs that would take the paths to a root (or from it) through a no-transit router; for each root."""
        _, near = self.ends(outward)
        return self.no_transit[near] & (near != np.asarray(roots)[..., None])

    def entry_arcs(self, outward: bool) -> list[list[int]]:
        """For each node, the arcs that its entry chooses from."""
        return self._entering if outward else self._leaving

    @cached_property
    def _leaving(self) -> list[list[int]]:
        return self._arcs_by(self.tail)

    @cached_property
    def _entering(self) -> list[list[int]]:
        return self._arcs_by(self.head)

    def _arcs_by(self, ends: Array) -> list[list[int]]:
        arcs: list[list[int]] = [[] for _ in self.node_ids]
        for arc, node in enumerate(ends.tolist()):
            arcs[node].append(arc)
        return arcs

    def vector(self, weights: Mapping[str, int]) -> Array:
        return np.array([weights[arc] for arc in self.arc_ids], dtype=np.int64)

    def arc_mask(self, arcs: Iterable[str]) -> Array:
        mask = np.zeros(self.arc_count, bool)
        mask[[self.arc_number[arc] for arc in arcs]] = True
        return mask

    def node_mask(self, nodes: Iterable[str]) -> Array:
        mask = np.zeros(self.node_count, bool)
        mask[[self.node_number[node] for node in nodes]] = True
        return mask

    def named(self, weights: Array) -> dict[str, int]:
        return dict(zip(self.arc_ids, weights.tolist(), strict=True))

    def arcs_of(self, numbers: Sequence[int] | Array) -> tuple[str, ...]:
        return tuple(map(self.arc_ids.__getitem__, np.asarray(numbers).tolist()))

    def at_nodes(self, marks: Array, outward: bool) -> Array:
        """From marks on arcs (a row for each SP-graph) to marks on the nodes whose entry they belong to."""
        far, _ = self.ends(outward)
        row, arc = true_cells(marks)
        nodes = np.zeros((len(marks), self.node_count), dtype=bool)
        nodes[row, far[arc]] = True
        return nodes

    def onward(self, marks: Array, nodes: Array, outward: bool) -> Array:
        """The marked arcs that are used on the way from these nodes to the root."""
        far, _ = self.ends(outward)
        while True:
            used = marks & nodes[:, far]
            reached = self.at_nodes(used, not outward)
            if not (reached & ~nodes).any():
                return used
            nodes = nodes | reached
