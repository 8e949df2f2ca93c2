"""Following next hops. The rows are laid side by side as one graph, in which node u of row r is r * n + u."""

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from checker.core.arrays import Array, components, digraph, true_cells
from checker.core.network_arrays import NetworkArrays


def upstream(net: NetworkArrays, hops: Array, nodes: Array) -> Array:
    """For each row, the marked nodes and those from which some way over the hops leads to one."""
    return _spread(hops, nodes, net.head, net.tail)


def downstream(net: NetworkArrays, hops: Array, nodes: Array) -> Array:
    return _spread(hops, nodes, net.tail, net.head)


def _spread(hops: Array, nodes: Array, near: Array, far: Array) -> Array:
    found = np.zeros(nodes.shape, bool)
    rows = np.flatnonzero(nodes.any(axis=1))
    if not rows.size:
        return found
    size = nodes.shape[1]
    row, arc = true_cells(hops[rows])
    marked = np.flatnonzero(nodes[rows])
    start = len(rows) * size
    tails = np.concatenate((row * size + near[arc], np.full(len(marked), start)))
    heads = np.concatenate((row * size + far[arc], marked))
    reached = np.zeros(start + 1, bool)
    reached[breadth_first_order(digraph(tails, heads, start + 1), start, return_predecessors=False)] = True
    found[rows] = reached[:-1].reshape(-1, size)
    return found


def in_loops(net: NetworkArrays, hops: Array, rank: Array) -> Array:
    """For each row, the nodes on a cycle. Where each hop leads to a better rank, there is none."""
    found = np.zeros(rank.shape, bool)
    row, arc = true_cells(hops)
    ahead, here = rank[row, net.head[arc]], rank[row, net.tail[arc]]
    gets_nearer = np.where(net.is_lan[net.tail[arc]], ahead <= here, ahead < here)
    rows = np.unique(row[~gets_nearer])
    if not rows.size:
        return found
    row, arc = true_cells(hops[rows])
    tails, heads = (row * net.node_count + ends[arc] for ends in (net.tail, net.head))
    label = components(tails, heads, len(rows) * net.node_count)
    closes = label[tails] == label[heads]
    found[rows[row[closes]], net.tail[arc[closes]]] = True
    return found
