"""Sums along a routing's next hops in one sweep, compiled by Numba."""

from typing import NamedTuple

import numpy as np

from checker.core.arrays import Array
from checker.routing.compiling import Graph, inner, jit

NO_ARC = -1


class Hops(NamedTuple):
    """The next hops of row r are `arc[starts[r] : starts[r + 1]]`, each before those that lead to its tail."""

    starts: Array
    arc: Array
    share: Array


@jit
def ordered_hops(graph: Graph, tight: Array) -> Hops:
    size, count = len(graph.is_lan), 0
    starts = np.zeros(len(tight) + 1, np.intp)
    arcs = np.empty(np.count_nonzero(tight), np.uint32)
    shares = np.ones(len(arcs))
    leaving, unplaced, ready = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size + 1, np.uint32)
    used, next_hops = np.empty(tight.shape[1] + 1, np.uint32), np.empty(size, np.int32)
    # The used arcs into each node, as a linked list.
    first_into, next_into = np.empty(size, np.int32), np.empty(tight.shape[1], np.int32)
    for row in range(len(tight)):
        marks, used_count, waiting = tight[row], 0, 0
        # Whether an arc is used cannot be foreseen, so this counts instead of branching.
        for arc in range(len(marks)):
            used[np.uint32(used_count)] = arc
            used_count += marks[arc]
        leaving[:], next_hops[:], first_into[:] = 0, 0, NO_ARC
        for arc in used[:used_count]:
            leaving[graph.tail[arc]] += 1
            next_into[arc], first_into[graph.head[arc]] = first_into[graph.head[arc]], arc
        for arc in used[:used_count]:
            next_hops[graph.tail[arc]] += _width(graph, leaving, arc)
        for node in range(size):
            unplaced[node], ready[waiting] = leaving[node], node
            waiting += leaving[node] == 0
        done = 0
        while done < waiting:
            into = first_into[ready[done]]
            done += 1
            while into != NO_ARC:
                tail = graph.tail[into]
                arcs[count], ready[waiting] = into, tail
                if leaving[tail] > 1:
                    shares[count] = _width(graph, leaving, into) / next_hops[tail]
                unplaced[tail] -= 1
                count, waiting, into = count + 1, waiting + (unplaced[tail] == 0), next_into[into]
        starts[row + 1] = count
    return Hops(starts, arcs, shares)


@inner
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


@jit
def count_paths(graph: Graph, hops: Hops, labels: Array, counts: Array, sums: Array) -> None:
    """`counts` starts with 1 where the ways end. `sums` gets the sum of the arcs' labels over all paths."""
    for row in range(len(counts)):
        own_counts, own_sums = counts[row], sums[row]
        for arc in hops.arc[hops.starts[row] : hops.starts[row + 1]]:
            tail, head = graph.tail[arc], graph.head[arc]
            own_counts[tail] += own_counts[head]
            own_sums[tail] += own_sums[head] + labels[arc] * own_counts[head]
