"""At which routers the ways to some prefixes end, from the distances to those routers. Compiled by Numba.

A node's *label* has a bit for each router at which some of its packets end. It is the union of its next hops' labels.
Next hops hold no loop, so labels that obey this at every node are the true ones.
"""

from typing import NamedTuple

import numpy as np

from checker.core.arrays import Array
from checker.routing.compiling import Graph, inner, jit


class Ways(NamedTuple):
    """The options of prefix p are those from `first[p]` up to `first[p + 1]`. Each has a `node` and a `rank`.

    `to_node` and `to_witness` are its rows in the table of distances. `bit` and `is_origin` are by prefix and node.
    """

    first: Array
    node: Array
    rank: Array
    to_node: Array
    to_witness: Array
    bit: Array
    is_origin: Array
    no_transit: Array


@inner
def _best(ways: Ways, distance: Array, prefix: int, node: int, only_own: bool) -> float:
    best = np.inf
    for option in range(ways.first[prefix], ways.first[prefix + 1]):
        if distance[ways.to_witness[option], node] < np.inf and (not only_own or ways.node[option] == node):
            best = min(best, distance[ways.to_node[option], node] + ways.rank[option])
    return best


@inner
def _label(graph: Graph, ways: Ways, distance: Array, costs: Array, labels: Array, prefix: int, node: int) -> int:
    if ways.is_origin[prefix, node]:
        return ways.bit[prefix, node]
    best = _best(ways, distance, prefix, node, False)
    if best == np.inf:
        return 0
    if ways.bit[prefix, node] and _best(ways, distance, prefix, node, True) == best:
        return ways.bit[prefix, node]
    label = 0
    for arc in graph.leaving[graph.leaving_from[node] : graph.leaving_from[node + 1]]:
        head = graph.head[arc]
        if costs[arc] + _best(ways, distance, prefix, head, ways.no_transit[head]) == best:
            label |= labels[prefix, head]
    return label


@jit
def labels_of(graph: Graph, ways: Ways, distance: Array, costs: Array, prefixes: Array) -> Array:
    labels = np.zeros_like(ways.bit)
    for prefix in prefixes:
        has_grown = True
        while has_grown:
            has_grown = False
            for node in range(len(graph.is_lan)):
                label = _label(graph, ways, distance, costs, labels, prefix, node)
                has_grown |= label != labels[prefix, node]
                labels[prefix, node] = label
    return labels[prefixes]


@jit
def outdated(graph: Graph, ways: Ways, labels: Array, old: Array, new: Array, costs: Array, arcs: Array) -> Array:
    """A mask of the prefixes whose labels do not fit the `new` distances, under `costs` that differ on these `arcs`.

    A node that has lost every route fits, as it has no exit to change to.
    """
    found, is_near = np.zeros(len(labels), np.bool_), np.zeros(len(graph.is_lan), np.bool_)
    for prefix in range(len(labels)):
        is_near[:] = False
        for arc in arcs:
            is_near[graph.tail[arc]] = True
        for option in range(ways.first[prefix], ways.first[prefix + 1]):
            _mark_changes(graph, old[ways.to_node[option]], new[ways.to_node[option]], is_near)
            if ways.to_witness[option] != ways.to_node[option]:
                _mark_changes(graph, old[ways.to_witness[option]], new[ways.to_witness[option]], is_near)
        for node in range(len(is_near)):
            if not is_near[node]:
                continue
            label = _label(graph, ways, new, costs, labels, prefix, node)
            if label != labels[prefix, node] and (label or _best(ways, new, prefix, node, False) < np.inf):
                found[prefix] = True
                break
    return found


@inner
def _mark_changes(graph: Graph, old: Array, new: Array, is_near: Array) -> None:
    """The nodes whose distance differs, and those that have an arc to one."""
    for node in range(len(old)):
        if old[node] != new[node]:
            is_near[node] = True
            for arc in graph.entering[graph.entering_from[node] : graph.entering_from[node + 1]]:
                is_near[graph.tail[arc]] = True
