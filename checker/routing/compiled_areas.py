"""The steps of routing across areas that visit every node or arc, compiled by Numba."""

import numpy as np

from checker.core.arrays import Array
from checker.routing.compiling import Graph, jit


@jit
def hear_summaries(view: Array, ranks: Array, towards: Array, stretches: Array) -> None:
    """Each border seat's `ranks` lower the views in its stretch. `towards` has the distances to those seats."""
    for row in range(len(view)):
        for border in range(len(stretches)):
            rank = ranks[row, border]
            if rank == np.inf:
                continue
            first, end = stretches[border]
            own, distance = view[row, first:end], towards[border, first:end]
            for seat in range(len(own)):
                own[seat] = min(own[seat], rank + distance[seat])


@jit
def used_hops(graph: Graph, view: Array, entered: Array, costs: Array, is_used: Array) -> Array:
    """The arcs that give a used seat its view, and those that go on from the LANs which these lead to."""
    hops, is_on = np.empty((len(view), len(costs)), np.bool_), np.empty(view.shape[1], np.bool_)
    lans = np.flatnonzero(graph.is_lan)
    for row in range(len(view)):
        own, ahead, marks = view[row], entered[row], hops[row]
        is_on[:] = is_used[row]
        for lan in lans:
            is_on[lan] = False
            for arc in graph.entering[graph.entering_from[lan] : graph.entering_from[lan + 1]]:
                is_on[lan] |= is_used[row, graph.tail[arc]] & (costs[arc] + ahead[lan] == own[graph.tail[arc]])
        for arc in range(len(costs)):
            tail, through = graph.tail[arc], costs[arc] + ahead[graph.head[arc]]
            marks[arc] = is_on[tail] & (through == own[tail]) & (through < np.inf)
    return hops


@jit
def delivering(graph: Graph, hops: Array, arrived: Array) -> Array:
    """A node delivers once all its next hops do, so one that can go round never does."""
    size = len(graph.is_lan)
    delivers = np.zeros(arrived.shape, np.bool_)
    unproven, ready = np.empty(size, np.int32), np.empty(size + 1, np.uint32)
    for row in range(len(hops)):
        marks, waiting = hops[row], 0
        unproven[:] = 0
        for arc in range(len(marks)):
            unproven[graph.tail[arc]] += marks[arc]
        for node in range(size):
            if arrived[row, node] and not unproven[node]:
                ready[waiting] = node
                waiting += 1
        while waiting:
            waiting -= 1
            node = ready[waiting]
            delivers[row, node] = True
            for place in range(graph.entering_from[node], graph.entering_from[node + 1]):
                arc = graph.entering[place]
                tail = graph.tail[arc]
                unproven[tail] -= marks[arc]
                ready[waiting] = tail
                waiting += marks[arc] & (unproven[tail] == 0)
    return delivers
