"""Counters as equations in the demands: one for each counted link, and two for each counted edge.

The demands are a table with a row for each router that traffic goes to, and a column for each node that it comes
from. A router's own cell is what turns round there, and crosses no link. Importing this loads Numba.
"""

import numpy as np
from scipy.sparse import csr_array

from checker.core import Network
from checker.core.arrays import Array
from checker.counters.counts import Counters
from checker.routing.from_costs import cost_vector
from checker.routing.passes import Passes


class Equations:
    """In order: the links, what enters at each edge, and what leaves there. `can_send` masks the table's cells."""

    def __init__(self, network: Network, counters: Counters) -> None:
        net = self.net = network.arrays
        self.network, self.counters = network, counters
        self.passes = Passes(net, cost_vector(network), net.routers)
        self.can_send = self.passes.reaches & ~net.is_lan
        self.edge_nodes = np.array([net.node_number[edge.router] for edge in counters.edges], np.intp)
        self.edge_rows = np.searchsorted(net.routers, self.edge_nodes)
        rows = [number for number, link in enumerate(counters.links) for _ in link.arcs]
        arcs = [net.arc_number[arc] for link in counters.links for arc in link.arcs]
        self.links = csr_array((np.ones(len(arcs)), (rows, arcs)), shape=(len(counters.links), net.arc_count))
        self._by_arc = self.links.T.tocsr()
        readings = [link.rates for link in counters.links]
        readings += [(edge.entering,) for edge in counters.edges] + [(edge.leaving,) for edge in counters.edges]
        self.rates = np.array([sum(rates) / len(rates) for rates in readings])
        self.lowest = np.array([min(rates) for rates in readings])
        self.highest = np.array([max(rates) for rates in readings])

    def split(self, values: Array) -> list[Array]:
        """One number for each equation, as those of the links, of what enters, and of what leaves."""
        return np.split(values, [len(self.counters.links), len(self.counters.links) + len(self.edge_nodes)])

    def counted(self, table: Array) -> Array:
        """What the counters would show of these demands."""
        links = self.links @ self.passes.loads(table)
        return np.concatenate((links, table.sum(axis=0)[self.edge_nodes], table.sum(axis=1)[self.edge_rows]))

    def paid(self, prices: Array) -> Array:
        """The reverse: what one unit of each demand pays, where each counter has a price."""
        links, entering, leaving = self.split(prices)
        paid = self.passes.paid(self._by_arc @ links)
        paid += np.bincount(self.edge_nodes, entering, paid.shape[1])
        paid += np.bincount(self.edge_rows, leaving, paid.shape[0])[:, None]
        return paid

    def shares_at(self, counter: int) -> Array:
        """The part of each demand that one counter sees."""
        return self.paid((np.arange(len(self.rates)) == counter).astype(float))
