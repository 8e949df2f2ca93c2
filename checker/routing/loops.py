"""The exact check for transient loops. It shares no code with the compiled kernel, whose answers it judges.

While a change spreads, each router uses either its old or its new next hops. So packets can loop exactly when,
for some destination, the old and the new next hops together hold a cycle.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from checker.core.arrays import Array, components, digraph, true_cells
from checker.core.destination_parts import NONE
from checker.core.network_arrays import NetworkArrays
from checker.routing.forwarding import routings_to
from checker.routing.kernel import Routing

# The rows and the arcs of some next hops.
Cells = tuple[Array, Array]


@dataclass(frozen=True)
class Loop:
    """`arcs` go once round the loop. Those in `updated` are next hops only of routers that have the new costs."""

    destination: str
    arcs: tuple[str, ...]
    updated: tuple[str, ...]


def every_destination(net: NetworkArrays) -> Array:
    """The routers, and one prefix for all those that route alike and as no router does."""
    if not net.has_prefixes:
        return net.routers
    table = net.destinations
    prefixes = (table.number_of(group) for group in table.groups if group.router == group.address_of == NONE)
    return np.array([*net.routers, *prefixes], np.intp)


def first_loop(net: NetworkArrays, states: Sequence[Array], destinations: Array | None = None) -> Loop | None:
    """A loop that is possible on the way from any of these cost vectors to the next. By default, for anything."""
    for before in routings_to(net, states[0], every_destination(net) if destinations is None else destinations):
        for costs in states[1:]:
            rows = before.touched_by(costs)
            after = before.after(costs)
            if loop := find_loop(before.only(rows), after.only(rows)):
                return loop
            before = after
    return None


def find_loop(before: Routing, after: Routing) -> Loop | None:
    """The two routings have the same destinations."""
    return next((loop for _, loop in loops_between(before, after)), None)


def loops_between(before: Routing, after: Routing) -> Iterator[tuple[int, Loop]]:
    """One for each destination that has any, after its number. A loop that is there already does not count."""
    rows = before.may_loop_with(after)
    if not rows.size:
        return
    net, old = before.net, before.hops[rows]
    row, arc, is_new, tails, heads = _mixed_next_hops(net, old, after.hops[rows])
    label = components(tails, heads, len(rows) * 2 * net.node_count)
    in_a_loop = label[tails] == label[heads]
    closers = np.flatnonzero(in_a_loop & ~old[row, arc])
    for closing in closers[np.unique(row[closers], return_index=True)[1]].tolist():
        edges = _cycle(tails, heads, in_a_loop & (row == row[closing]), closing)
        first = next(place for place, edge in enumerate(edges) if not net.is_lan[net.tail[arc[edge]]])
        edges = edges[first:] + edges[:first]
        destination = int(before.destinations[rows[row[closing]]])
        updated = net.arcs_of([arc[edge] for edge in edges if is_new[edge]])
        yield destination, Loop(net.destination_name(destination), net.arcs_of(arc[edges]), updated)


def _mixed_next_hops(net: NetworkArrays, old: Array, new: Array) -> tuple[Array, Array, Array, Array, Array]:
    """All rows side by side as one graph. Its edges' rows, arcs, whether they are new, and their two ends.

    A LAN has two vertices, because the router that sends into it also chooses the neighbour beyond it.
    """
    at_lan = net.is_lan[net.tail] | net.is_lan[net.head]
    return _side_by_side(net, true_cells(old), true_cells(new & (at_lan | ~old)))


def arcs_in_loops(net: NetworkArrays, old: Cells, new: Cells) -> Array:
    """For a few next hops of many destinations."""
    _, arc, _, tails, heads = _side_by_side(net, old, new)
    vertices, ends = np.unique((tails, heads), return_inverse=True)
    tails, heads = ends.reshape(2, -1)
    label = components(tails, heads, len(vertices)) if len(vertices) else tails
    return arc[label[tails] == label[heads]]


def _side_by_side(net: NetworkArrays, old: Cells, new: Cells) -> tuple[Array, Array, Array, Array, Array]:
    (old_row, old_arc), (new_row, new_arc) = old, new
    row, arc = np.concatenate((old_row, new_row)), np.concatenate((old_arc, new_arc))
    is_new = np.arange(len(arc)) >= len(old_arc)

    def vertices(nodes: Array) -> Array:
        return (2 * row + (is_new & net.is_lan[nodes])) * net.node_count + nodes

    return row, arc, is_new, vertices(net.tail[arc]), vertices(net.head[arc])


def _cycle(tails: Array, heads: Array, usable: Array, closing: int) -> list[int]:
    """The edges of a shortest cycle through one of them."""
    edges = np.flatnonzero(usable)
    graph = digraph(tails[edges], heads[edges], int(tails[edges].max()) + 1)
    _, came_from = breadth_first_order(graph, int(heads[closing]))
    between = {(tails[edge], heads[edge]): int(edge) for edge in edges[::-1]}
    backwards = []
    vertex = tails[closing]
    while vertex != heads[closing]:
        backwards.append(between[came_from[vertex], vertex])
        vertex = came_from[vertex]
    return [closing, *reversed(backwards)]
