"""The routes that each of many failures moves and loses inside its own area, compiled by Numba."""

from typing import NamedTuple

import numpy as np

from checker.core.arrays import Array
from checker.routing.compiled_failures import Failures, Sides, bring_back, has_moved, list_suspects, take_down
from checker.routing.compiled_settling import Scratch, competes, scratch_for
from checker.routing.compiling import Graph, inner, jit


class Seats(NamedTuple):
    """Masks. A seat `is_shared` if its router has others, or is a border router."""

    is_shared: Array
    is_counted: Array


@jit
def count_in_areas(
    graph: Graph,
    costs: Array,
    seats: Seats,
    failures: Failures,
    views: Array,
    started: Array,
    used: Array,
    doubts: Array,
) -> Array:
    """For each failure, the routes moved and lost. It leaves out the rows that are in `doubts`, and adds to those.

    The last node of the graph is a root, and the last arcs lead to it from each seat, at the rank that starts there.
    """
    size = len(graph.is_lan)
    counts = np.zeros((len(failures.gone), 2), np.int64)
    sides = Sides(np.zeros(size), np.zeros(size), costs.copy(), costs.copy())
    scratch = scratch_for(graph)
    seen_in, suspects = np.empty(size, np.int64), np.empty(3 * len(costs) + size, np.uint32)
    first_to_root = len(costs) - started.shape[1]
    for row in range(len(views)):
        for seat in range(size - 1):
            sides.earlier[seat] = sides.later[seat] = views[row, seat]
            sides.old[first_to_root + seat] = sides.new[first_to_root + seat] = started[row, seat]
        seen_in[:] = -1
        _count_row(graph, sides, seats, failures, used[row], doubts[row], scratch, seen_in, suspects, counts)
    return counts


@inner
def _count_row(
    graph: Graph,
    sides: Sides,
    seats: Seats,
    failures: Failures,
    used: Array,
    doubts: Array,
    scratch: Scratch,
    seen_in: Array,
    suspects: Array,
    counts: Array,
) -> None:
    earlier, later, old, _ = sides
    for failure in range(len(failures.gone)):
        down = failures.arcs[failures.starts[failure] : failures.starts[failure + 1]]
        if doubts[failure] or not competes(graph, earlier, old, old, down):
            continue
        touched = scratch.touched[: take_down(graph, sides, down, scratch)]
        moved = lost = 0
        for seat in suspects[: list_suspects(graph, sides, down, touched, suspects)]:
            if seen_in[seat] == failure:
                continue
            seen_in[seat] = failure
            if seats.is_shared[seat]:
                doubts[failure] |= _reaches_beyond(graph, sides, used, seat)
            elif seats.is_counted[seat] and seat != failures.gone[failure]:
                lost += later[seat] == np.inf
                moved += later[seat] < np.inf and has_moved(graph, sides, seat)
        if not doubts[failure]:
            counts[failure, 0] += moved
            counts[failure, 1] += lost
        bring_back(sides, down, touched, scratch)


@inner
def _reaches_beyond(graph: Graph, sides: Sides, used: Array, seat: int) -> bool:
    if sides.later[seat] == np.inf:
        return True
    return used[seat] and (sides.later[seat] != sides.earlier[seat] or has_moved(graph, sides, seat))
