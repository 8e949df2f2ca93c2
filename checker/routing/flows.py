"""Sums along the shortest paths of a routing, where each router splits its traffic evenly over its next hops.

The destinations are laid side by side as one graph, in which node u of row r is r * n + u. That graph has no cycle,
so repeating a product with its matrix reaches the exact sum after as many steps as the longest path has arcs.
"""

from functools import cached_property, lru_cache

import numpy as np
from scipy.sparse import csr_array

from checker.core.arrays import Array, true_cells
from checker.core.network_arrays import NetworkArrays
from checker.routing.kernel import Routing


class Flows:
    def __init__(self, routing: Routing) -> None:
        net = self.net = routing.net
        self._shape = routing.distance.shape
        self._size = routing.distance.size
        row, self._arc = true_cells(routing.tight)
        self._tail = row * net.node_count + net.tail[self._arc]
        self._head = row * net.node_count + net.head[self._arc]
        self._roots = np.flatnonzero(routing.arrived)

    def loads(self, offered: Array) -> Array:
        """What each arc carries, where `offered[row, node]` is sent from that node to the row's destination."""
        return np.bincount(self._arc, self._carried(offered), self.net.arc_count)

    def loads_by_destination(self, offered: Array) -> Array:
        loads = np.zeros((self._shape[0], self.net.arc_count))
        loads[self._tail // self.net.node_count, self._arc] = self._carried(offered)
        return loads

    def shares_over(self, arc: int) -> Array:
        """For each destination and node, the share of its traffic that crosses an arc."""
        arcs = [arc] if self.net.twin is None else [arc, self.net.twin[arc]]
        crossing = np.bincount(self._tail, self._shares * np.isin(self._arc, arcs), self._size)
        return _summed(self._split, crossing).reshape(self._shape)

    def _carried(self, offered: Array) -> Array:
        passing = _summed(self._split.T.tocsr(), offered.ravel().astype(float))
        return passing[self._tail] * self._shares

    def hops(self) -> Array:
        """For each destination and node, the average number of hops from router to router."""
        from_router = ~self.net.is_lan[self.net.tail[self._arc]]
        first_hop = np.bincount(self._tail, self._shares * from_router, self._size)
        return _summed(self._split, first_hop).reshape(self._shape)

    @cached_property
    def path_counts(self) -> Array:
        """For each destination and node, the number of shortest paths, modulo 2**64."""
        at_root = np.zeros(self._size, np.uint64)
        at_root[self._roots] = 1
        return _summed(self._steps, at_root).reshape(self._shape)

    def signatures(self) -> Array:
        """A number for each set of shortest paths, which is the same for the same paths walked the other way.

        It is the sum, over all the paths, of a random label for each pair of neighbours on them. So it tells
        how many parallel links are used, but not which.
        """
        labelled = self._matrix(arc_labels(self.net)[self._arc]) @ self.path_counts.ravel()
        return (_summed(self._steps, labelled) >> np.uint64(32)).astype(np.uint32).reshape(self._shape)

    @cached_property
    def _shares(self) -> Array:
        """The share of a node's traffic that each of its arcs takes. Each neighbour on a LAN is one next hop."""
        arcs_leaving = np.bincount(self._tail, minlength=self._size)
        # A LAN that is itself the destination has no arc onward.
        next_hops = np.where(self.net.is_lan[self.net.head[self._arc]], np.maximum(arcs_leaving[self._head], 1), 1)
        return next_hops / np.bincount(self._tail, next_hops, self._size)[self._tail]

    @cached_property
    def _split(self) -> csr_array:
        return self._matrix(self._shares)

    @cached_property
    def _steps(self) -> csr_array:
        return self._matrix(np.ones(len(self._arc), np.uint64))

    def _matrix(self, values: Array) -> csr_array:
        return csr_array((values, (self._tail, self._head)), shape=(self._size, self._size))


@lru_cache(maxsize=2)
def arc_labels(net: NetworkArrays) -> Array:
    node_labels = np.random.default_rng(0).integers(0, 2**64, net.node_count, np.uint64)
    return node_labels[net.tail] * node_labels[net.head]


def _summed(matrix: csr_array, first: Array) -> Array:
    """first + matrix @ first + matrix @ matrix @ first + ..., which ends because the graph has no cycle."""
    total = first.copy()
    term = first
    while (term := matrix @ term).any():
        total += term
    return total
