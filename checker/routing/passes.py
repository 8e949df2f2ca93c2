"""One routing, asked again and again for the loads of some demands, and for the reverse. Importing it loads Numba."""

import numpy as np
from scipy.sparse import csr_array, vstack

from checker.core.arrays import Array
from checker.core.network_arrays import NetworkArrays
from checker.routing.compiled_passes import add_loads, add_prices, ordered_hops
from checker.routing.compiling import graph_of
from checker.routing.quick import quick_routings_to


class Passes:
    """Its tables have a row for each of the `destinations`, which are routers, and a column for each node."""

    def __init__(self, net: NetworkArrays, costs: Array, destinations: Array) -> None:
        self.net, self.destinations = net, destinations
        self.reaches = np.empty((len(destinations), net.node_count), bool)
        self._graph = graph_of(net)
        self._blocks = []
        first = 0
        for routing in quick_routings_to(net, costs, destinations):
            rows = slice(first, first + len(routing.destinations))
            first = rows.stop
            self.reaches[rows] = np.isfinite(routing.distance)
            self._blocks.append((rows, ordered_hops(self._graph, np.ascontiguousarray(routing.tight))))

    def loads(self, offered: Array) -> Array:
        """What each arc carries."""
        loads = np.zeros(self.net.arc_count)
        for rows, hops in self._blocks:
            add_loads(self._graph, hops, offered[rows], loads)
        return loads

    def paid(self, prices: Array) -> Array:
        """What one unit from each node pays on its way, where each arc has a price."""
        paid = np.zeros(self.reaches.shape)
        for rows, hops in self._blocks:
            add_prices(self._graph, hops, prices, paid[rows])
        return paid

    def shares(self) -> csr_array:
        """For each destination and arc, the part of its tail's traffic that the arc takes."""
        width = self.net.arc_count
        parts = (
            csr_array((hops.share, hops.arc, hops.starts), (len(hops.starts) - 1, width)) for _, hops in self._blocks
        )
        return vstack([part.copy() for part in parts], format="csr")

    def in_common(self, other_shares: csr_array) -> Array:
        """The part of each demand that takes the same paths under this routing and under one with those `shares`."""
        common, free = np.zeros(self.reaches.shape), np.zeros(self.net.arc_count)
        common[np.arange(len(common)), self.destinations] = 1
        for rows, hops in self._blocks:
            row_of_hop = np.repeat(np.arange(rows.start, rows.stop), np.diff(hops.starts))
            others = other_shares[row_of_hop, hops.arc] if len(hops.arc) else hops.share
            add_prices(self._graph, hops._replace(share=np.minimum(hops.share, others)), free, common[rows])
        return common
