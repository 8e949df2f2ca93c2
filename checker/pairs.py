"""Which pairs of SP-graphs hold a valid cycle. Many pairs share one search for strong components."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from checker.arrays import NO_ROOT, Array, PlanArrays, components
from checker.budget import Budget


class Collision(NamedTuple):
    """A pair with its eligible arcs that lie on a cycle: an arc's number if forwards, ~number if backwards."""

    backward_graph: int
    forward_graph: int
    steps: list[int]


def collisions(arrays: PlanArrays, budget: Budget, changed: Array | None = None) -> Iterator[Collision]:
    firsts, seconds = np.triu_indices(arrays.graph_count, 1)
    if changed is not None:
        wanted = np.isin(firsts, changed) | np.isin(seconds, changed)
        firsts, seconds = firsts[wanted], seconds[wanted]
    return collisions_among(arrays, firsts, seconds, budget)


def neighbours_collide(arrays: PlanArrays, suspects: Array, budget: Budget) -> bool:
    """A quick probe of the pairs whose roots are adjacent, where two planned paths that disagree always show."""
    net, rooted = arrays.net, np.flatnonzero(arrays.root != NO_ROOT)
    graph_at = np.full(net.node_count, -1)
    graph_at[arrays.root[rooted]] = rooted
    ends = np.unique(np.sort(np.column_stack((graph_at[net.tail], graph_at[net.head])), axis=1), axis=0)
    ends = ends[(ends[:, 0] >= 0) & np.isin(ends, suspects).any(axis=1)]
    return next(collisions_among(arrays, ends[:, 0], ends[:, 1], budget), None) is not None


def collisions_among(arrays: PlanArrays, firsts: Array, seconds: Array, budget: Budget) -> Iterator[Collision]:
    net, size = arrays.net, arrays.net.node_count
    for start in range(0, len(firsts), net.block_size):
        budget.tick(start / len(firsts))
        first, second = firsts[start : start + net.block_size], seconds[start : start + net.block_size]
        b_row, b_arc = np.divmod(np.flatnonzero(arrays.own[first]), max(net.arc_count, 1))
        f_row, f_arc = np.divmod(np.flatnonzero(arrays.own[second]), max(net.arc_count, 1))
        row = np.concatenate((b_row, f_row))
        tails = row * size + np.concatenate((net.head[b_arc], net.tail[f_arc]))
        heads = row * size + np.concatenate((net.tail[b_arc], net.head[f_arc]))
        labels = components(tails, heads, len(first) * size)
        eligible = np.concatenate((arrays.forbidden[second[b_row], b_arc], arrays.forbidden[first[f_row], f_arc]))
        on_cycle = eligible & (labels[tails] == labels[heads])
        steps, row = np.concatenate((~b_arc, f_arc))[on_cycle], row[on_cycle]
        for hit in np.unique(row):
            yield Collision(int(first[hit]), int(second[hit]), steps[row == hit].tolist())
