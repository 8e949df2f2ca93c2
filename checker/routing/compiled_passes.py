"""Sums along a routing's next hops in one sweep, compiled by Numba."""

from typing import NamedTuple

import numpy as np

from checker.core.arrays import Array
from checker.routing.compiling import Graph, jit


class Hops(NamedTuple):
    """The next hops of row r are `arc[starts[r] : starts[r + 1]]`, each before those that lead to its tail."""

    starts: Array
    arc: Array
    share: Array


@jit
def ordered_hops(graph: Graph, tight: Array) -> Hops:
    size = len(graph.is_lan)
    starts = np.zeros(len(tight) + 1, np.intp)
    arcs, shares = np.empty(tight.sum(), np.uint32), np.empty(tight.sum())
    leaving, unplaced, ready = np.empty(size, np.intp), np.empty(size, np.intp), np.empty(size, np.intp)
    next_hops = np.empty(size)
    count = 0
    for row in range(len(tight)):
        used = np.flatnonzero(tight[row])
        leaving[:] = 0
        next_hops[:] = 0
        for arc in used:
            leaving[graph.tail[arc]] += 1
        for arc in used:
            next_hops[graph.tail[arc]] += _width(graph, leaving, arc)
        waiting = 0
        for node in range(size):
            unplaced[node] = leaving[node]
            if not leaving[node]:
                ready[waiting] = node
                waiting += 1
        while waiting:
            waiting -= 1
            node = ready[waiting]
            for place in range(graph.entering_from[node], graph.entering_from[node + 1]):
                arc = graph.entering[place]
                if not tight[row, arc]:
                    continue
                tail = graph.tail[arc]
                arcs[count], shares[count] = arc, _width(graph, leaving, arc) / next_hops[tail]
                count += 1
                unplaced[tail] -= 1
                if not unplaced[tail]:
                    ready[waiting] = tail
                    waiting += 1
        starts[row + 1] = count
    return Hops(starts, arcs, shares)


@jit
def _width(graph: Graph, leaving: Array, arc: int) -> int:
    """Each neighbour on a LAN is one next hop."""
    head = graph.head[arc]
    return max(leaving[head], 1) if graph.is_lan[head] else 1


@jit
def add_loads(graph: Graph, hops: Hops, offered: Array, loads: Array) -> None:
    passing = np.empty(offered.shape[1])
    for row in range(len(offered)):
        passing[:] = offered[row]
        for place in range(hops.starts[row + 1] - 1, hops.starts[row] - 1, -1):
            arc = hops.arc[place]
            carried = passing[graph.tail[arc]] * hops.share[place]
            loads[arc] += carried
            passing[graph.head[arc]] += carried


@jit
def add_prices(graph: Graph, hops: Hops, prices: Array, paid: Array) -> None:
    for row in range(len(paid)):
        own = paid[row]
        for place in range(hops.starts[row], hops.starts[row + 1]):
            arc = hops.arc[place]
            own[graph.tail[arc]] += hops.share[place] * (prices[arc] + own[graph.head[arc]])
