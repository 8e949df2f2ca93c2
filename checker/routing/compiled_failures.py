"""The routes that each of many failures moves and loses, compiled by Numba.

It takes one destination at a time through all the failures, so that its distances stay in the processor's cache.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from checker.core.arrays import Array
from checker.routing.compiled_settling import Scratch, competes, forget, is_tight_at, scratch_for, settle_row
from checker.routing.compiling import Graph, inner, jit


class Failures(NamedTuple):
    """Failure f takes down `arcs[starts[f] : starts[f + 1]]`, and the router `gone[f]` unless that is negative."""

    starts: Array
    arcs: Array
    gone: Array


def failures_of(downs: Sequence[Array], gone: Sequence[int] | Array) -> Failures:
    starts = np.cumsum([0, *map(len, downs)])
    return Failures(starts, np.concatenate(downs).astype(np.intp), np.array(gone, np.intp))


class Sides(NamedTuple):
    """The distances to one destination and the costs, before a failure and with it."""

    earlier: Array
    later: Array
    old: Array
    new: Array


@jit
def count_failures(graph: Graph, table: Array, destinations: Array, costs: Array, failures: Failures) -> Array:
    """For each failure, the routes moved and the routes lost."""
    counts = np.zeros((len(failures.gone), 2), np.int64)
    scratch, later, new = scratch_for(graph), np.empty(table.shape[1]), costs.copy()
    seen_in, suspects = np.full(table.shape[1], -1), np.empty(3 * len(costs) + table.shape[1], np.uint32)
    for row in range(len(table)):
        later[:] = table[row]
        seen_in[:] = -1
        _count_row(
            graph, Sides(table[row], later, costs, new), destinations[row], failures, scratch, seen_in, suspects, counts
        )
    return counts


@inner
def _count_row(
    graph: Graph,
    sides: Sides,
    destination: int,
    failures: Failures,
    scratch: Scratch,
    seen_in: Array,
    suspects: Array,
    counts: Array,
) -> None:
    earlier, later, old, _ = sides
    for failure in range(len(failures.gone)):
        down, gone = failures.arcs[failures.starts[failure] : failures.starts[failure + 1]], failures.gone[failure]
        if gone == destination or not competes(graph, earlier, old, old, down):
            continue
        touched = scratch.touched[: take_down(graph, sides, down, scratch)]
        for node in suspects[: list_suspects(graph, sides, down, touched, suspects)]:
            if seen_in[node] == failure or graph.is_lan[node] or node == gone:
                continue
            seen_in[node] = failure
            if later[node] == np.inf:
                counts[failure, 1] += 1
            else:
                counts[failure, 0] += has_moved(graph, sides, node)
        bring_back(sides, down, touched, scratch)


@inner
def take_down(graph: Graph, sides: Sides, down: Array, scratch: Scratch) -> int:
    """Give the later side this failure. Returns how many nodes that has touched."""
    for arc in down:
        sides.new[arc] = np.inf
    return settle_row(graph, sides.later, sides.old, sides.new, down, scratch)


@inner
def bring_back(sides: Sides, down: Array, touched: Array, scratch: Scratch) -> None:
    for node in touched:
        sides.later[node] = sides.earlier[node]
    forget(scratch, len(touched))
    for arc in down:
        sides.new[arc] = sides.old[arc]


@inner
def list_suspects(graph: Graph, sides: Sides, down: Array, touched: Array, suspects: Array) -> int:
    """The nodes that have had a path over a failed arc, and the routers that send into such a LAN."""
    count = 0
    for arc in down:
        suspects[count] = graph.tail[arc]
        count += is_tight_at(graph, sides.earlier, sides.old, arc)
    for node in touched:
        suspects[count] = node
        count += 1
        for place in range(graph.entering_from[node], graph.entering_from[node + 1]):
            arc = graph.entering[place]
            tail = graph.tail[arc]
            suspects[count] = tail
            is_kept = sides.later[tail] == sides.earlier[tail]
            count += is_kept & is_tight_at(graph, sides.earlier, sides.old, arc)
    return _with_senders(graph, sides, suspects, count)


@inner
def _with_senders(graph: Graph, sides: Sides, suspects: Array, count: int) -> int:
    """Each LAN's are added once."""
    listed = count
    for place in range(listed):
        lan = suspects[place]
        if not graph.is_lan[lan] or _is_among(suspects[:place], lan):
            continue
        for arc in graph.entering[graph.entering_from[lan] : graph.entering_from[lan + 1]]:
            suspects[count] = graph.tail[arc]
            count += is_tight_at(graph, sides.earlier, sides.old, arc)
    return count


@inner
def _is_among(nodes: Array, wanted: int) -> bool:
    for node in nodes:  # noqa: SIM110
        if node == wanted:
            return True
    return False


@inner
def has_moved(graph: Graph, sides: Sides, router: int) -> bool:
    """A router that stays on its LAN may still hand over to another neighbour there."""
    if _has_other_arcs(graph, sides, router):
        return True
    for place in range(graph.leaving_from[router], graph.leaving_from[router + 1]):
        arc = graph.leaving[place]
        is_into_lan = graph.is_lan[graph.head[arc]] and is_tight_at(graph, sides.earlier, sides.old, arc)
        if is_into_lan and _has_other_arcs(graph, sides, graph.head[arc]):
            return True
    return False


@inner
def _has_other_arcs(graph: Graph, sides: Sides, node: int) -> bool:
    earlier, later, old, new = sides
    differs = False
    for place in range(graph.leaving_from[node], graph.leaving_from[node + 1]):
        arc = graph.leaving[place]
        head = graph.head[arc]
        differs |= (old[arc] + earlier[head] == earlier[node]) != (new[arc] + later[head] == later[node])
    return differs
