"""Whole tables of distances and next hops, compiled by Numba."""

import numpy as np

from checker.core.arrays import Array
from checker.routing.compiled_heap import drop_first, push
from checker.routing.compiling import Graph, inner, jit

# So many roots are searched side by side, which the processor does in a few vector instructions.
LANES = 64
# No path may be as long, and twice that still fits a lane.
UNREACHED = 2**30 - 1


@jit
def distances_to(graph: Graph, costs: Array, no_transit: Array, roots: Array) -> Array:
    """Dijkstra's method for many roots at once. A node is looked at again whenever one of its distances has fallen.

    Roots that lie near each other go together, so that most of a node's distances fall at the same time.
    """
    size = len(graph.is_lan)
    table, lanes = np.empty((len(roots), size)), np.empty((size, LANES), np.int32)
    lengths, waiting_at = np.empty(len(costs), np.int32), np.empty(size, np.int32)
    for arc in range(len(costs)):
        lengths[arc] = min(costs[arc], UNREACHED)
    keys, nodes = np.empty(size + len(costs)), np.empty(size + len(costs), np.uint32)
    order = _near_each_other(graph, roots)
    for first in range(0, len(roots), LANES):
        rows = order[first : first + LANES]
        lanes[:], waiting_at[:] = UNREACHED, UNREACHED
        for lane, row in enumerate(rows):
            lanes[roots[row], lane] = 0
            # A no-transit router is never looked at, so the last hop to a root is taken here.
            for arc in graph.entering[graph.entering_from[roots[row]] : graph.entering_from[roots[row] + 1]]:
                tail = graph.tail[arc]
                lanes[tail, lane] = min(lanes[tail, lane], lengths[arc])
                waiting_at[tail] = min(waiting_at[tail], lengths[arc])
        _spread(graph, lengths, no_transit, lanes, waiting_at, keys, nodes)
        for lane, row in enumerate(rows):
            for node in range(size):
                table[row, node] = lanes[node, lane] if lanes[node, lane] < UNREACHED else np.inf
    return table


@jit
def _near_each_other(graph: Graph, roots: Array) -> Array:
    """The rows of the roots. Each group is what a search by hops meets first."""
    size = len(graph.is_lan)
    row_at, seen_in, queue = np.full(size, -1), np.full(size, -1), np.empty(size, np.intp)
    for row, root in enumerate(roots):
        row_at[root] = row
    order, is_placed, count = np.empty(len(roots), np.intp), np.zeros(len(roots), np.bool_), 0
    for row, root in enumerate(roots):
        if is_placed[row]:
            continue
        # A root may be listed twice.
        row_at[root], queue[0], seen_in[root] = row, root, row
        done, waiting, full = 0, 1, count - count % LANES + LANES
        while done < waiting and count < full:
            node = queue[done]
            done += 1
            if row_at[node] >= 0 and not is_placed[row_at[node]]:
                order[count], is_placed[row_at[node]] = row_at[node], True
                count += 1
            for place in range(graph.entering_from[node], graph.entering_from[node + 1]):
                tail = graph.tail[graph.entering[place]]
                if seen_in[tail] != row:
                    queue[waiting], seen_in[tail] = tail, row
                    waiting += 1
    return order


@inner
def _spread(
    graph: Graph, lengths: Array, no_transit: Array, lanes: Array, waiting_at: Array, keys: Array, nodes: Array
) -> None:
    """A node's key is the least of its distances that have fallen. With a full heap, a later key will do."""
    waiting = 0
    for node in range(len(lanes)):
        if waiting_at[node] < UNREACHED:
            waiting = push(keys, nodes, waiting, waiting_at[node], node)
    while waiting:
        key, head = keys[0], nodes[0]
        waiting = drop_first(keys, nodes, waiting)
        if key != waiting_at[head]:
            continue
        waiting_at[head] = UNREACHED
        if no_transit[head]:
            continue
        for place in range(graph.entering_from[head], graph.entering_from[head + 1]):
            arc = graph.entering[place]
            tail = graph.tail[arc]
            least = _lower(lanes[tail], lanes[head], lengths[arc])
            if least < waiting_at[tail] and (waiting_at[tail] == UNREACHED or waiting < len(lengths)):
                waiting_at[tail] = least
                waiting = push(keys, nodes, waiting, least, tail)


@inner
def _lower(own: Array, onward: Array, length: int) -> int:
    """Returns the least of the distances that fall."""
    least = np.int32(UNREACHED)
    for lane in range(len(own)):
        through, present = np.int32(onward[lane] + length), own[lane]
        least = min(least, through if through < present else np.int32(UNREACHED))
        own[lane] = min(through, present)
    return int(least)


@jit
def tight_arcs(graph: Graph, table: Array, costs: Array) -> Array:
    tight = np.empty((len(table), len(costs)), np.bool_)
    for row in range(len(table)):
        distance, marks = table[row], tight[row]
        for arc in range(len(costs)):
            through = costs[arc] + distance[graph.head[arc]]
            marks[arc] = (through == distance[graph.tail[arc]]) & (through < np.inf)
    return tight
