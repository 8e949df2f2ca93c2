"""How far one interface's cost can jump without a transient loop, compiled by Numba.

As the cost moves towards its target, each router changes its next hops towards a destination at one threshold.
A loop between the old and the target's next hops is possible as soon as the jump reaches the thresholds of all its
routers. The thresholds follow from how much each router's distance changes.
"""

from typing import NamedTuple

import numpy as np

from checker.core.arrays import Array
from checker.routing.compiled_settling import competes, forget, scratch_for, settle_row
from checker.routing.compiling import Graph, inner, jit

NO_LOOP = -1


class Sides(NamedTuple):
    """Row 0 of `costs` and `distance` is the old routing towards one destination, and row 1 the target's."""

    costs: Array
    distance: Array
    rises: bool
    span: int


class Walk(NamedTuple):
    """A depth-first search's memory. Vertex `node_count + lan` is a LAN as the routers with the new costs cross it."""

    seen_in: Array
    on_path: Array
    path: Array
    next_edge: Array


@jit
def largest_safe_jump(graph: Graph, table: Array, old: Array, new: Array, all_or_nothing: bool) -> int:
    """The costs differ on one interface. With `all_or_nothing`, any loop ends the search, and the answer is 0."""
    changed = np.flatnonzero(old != new)
    size = table.shape[1]
    sides, walk = _sides_and_walk(old, new, size)
    scratch = scratch_for(graph)
    jump = sides.span
    search = 0
    for distance in table:
        if not competes(graph, distance, old, new, changed):
            continue
        for node in range(size):
            sides.distance[0, node] = sides.distance[1, node] = distance[node]
        count = settle_row(graph, sides.distance[1], old, new, changed, scratch)
        forget(scratch, count)
        while True:
            search += 1
            threshold = _threshold_of_a_loop(graph, sides, walk, scratch.touched[:count], 0, jump, search)
            if threshold == NO_LOOP:
                break
            if all_or_nothing:
                return 0
            jump = threshold - 1
    return jump


@jit
def unsafe_spans(graph: Graph, table: Array, old: Array, new: Array) -> list[tuple[int, int]]:
    """A step on the way to the new costs can loop just if it covers one of these, counted from the old costs.

    That tells all of an interface's steps for the work of one. Each span is the lowest and the highest threshold on
    a cycle. Only a cycle whose span holds no known one is looked for.
    """
    changed = np.flatnonzero(old != new)
    size = table.shape[1]
    sides, walk = _sides_and_walk(old, new, size)
    scratch = scratch_for(graph)
    # No step goes past the new costs.
    spans = [(sides.span, sides.span + 1)]
    search = 0
    for distance in table:
        if not competes(graph, distance, old, new, changed):
            continue
        for node in range(size):
            sides.distance[0, node] = sides.distance[1, node] = distance[node]
        count = settle_row(graph, sides.distance[1], old, new, changed, scratch)
        forget(scratch, count)
        turning = _turning_routers(graph, sides, scratch.touched[:count], changed)
        for place in range(len(turning)):
            lowest = _threshold(sides, turning[place])
            while True:
                search += 1
                reach = _safe_until(spans, lowest)
                highest = _threshold_of_a_loop(graph, sides, walk, turning[place : place + 1], lowest, reach, search)
                if highest == NO_LOOP:
                    break
                _add_span(spans, lowest, highest)
    return spans


@jit
def _turning_routers(graph: Graph, sides: Sides, touched: Array, changed: Array) -> Array:
    """Those whose next hops differ between the sides. A cycle leaves its lowest threshold at one of them."""
    is_found = np.zeros(len(graph.is_lan), np.bool_)
    for arc in changed:
        is_found[graph.tail[arc]] = True
    for node in touched:
        for place in range(graph.entering_from[node], graph.entering_from[node + 1]):
            arc = graph.entering[place]
            is_found[graph.tail[arc]] |= _differs(graph, sides, arc)
        for place in range(graph.leaving_from[node], graph.leaving_from[node + 1]):
            is_found[node] |= _differs(graph, sides, graph.leaving[place])
    for node in range(len(is_found)):
        if is_found[node] and graph.is_lan[node]:
            for place in range(graph.entering_from[node], graph.entering_from[node + 1]):
                is_found[graph.tail[graph.entering[place]]] = True
    routers, count = np.empty(len(is_found), np.uint32), 0
    for node in range(len(is_found)):
        routers[count] = node
        count += is_found[node] and not graph.is_lan[node] and sides.distance[0, node] < np.inf
    return routers[:count]


@inner
def _differs(graph: Graph, sides: Sides, arc: int) -> bool:
    costs, distance, tail, head = sides.costs, sides.distance, graph.tail[arc], graph.head[arc]
    was_tight = costs[0, arc] + distance[0, head] == distance[0, tail]
    return was_tight != (costs[1, arc] + distance[1, head] == distance[1, tail])


@jit
def _add_span(spans: list[tuple[int, int]], lowest: int, highest: int) -> None:
    """Those that hold the new one tell nothing more."""
    for place in range(len(spans) - 1, -1, -1):
        if spans[place][0] <= lowest and spans[place][1] >= highest:
            spans.pop(place)
    spans.append((lowest, highest))


@jit
def _safe_until(spans: list[tuple[int, int]], start: int) -> int:
    end = 2**62
    for lowest, highest in spans:
        if lowest >= start:
            end = min(end, highest)
    return end - 1


@jit
def _sides_and_walk(old: Array, new: Array, size: int) -> tuple[Sides, Walk]:
    first = np.flatnonzero(old != new)[0]
    difference = int(new[first] - old[first])
    costs = np.empty((2, len(old)))
    for arc in range(len(old)):
        costs[0, arc], costs[1, arc] = old[arc], new[arc]
    vertices = 2 * size
    walk = Walk(
        np.zeros(vertices, np.intp),
        np.zeros(vertices, np.bool_),
        np.empty(vertices, np.intp),
        np.empty(vertices, np.intp),
    )
    return Sides(costs, np.empty((2, size)), difference > 0, abs(difference)), walk


@inner
def _threshold_of_a_loop(
    graph: Graph, sides: Sides, walk: Walk, starts: Array, lowest: int, jump: int, search: int
) -> int:
    """Look for a cycle among the routers with a threshold from `lowest` to `jump`, and return the highest one on it."""
    size = len(graph.is_lan)
    head_of, is_lan, leaving, leaving_from = graph.head, graph.is_lan, graph.leaving, graph.leaving_from
    costs, distance = sides.costs, sides.distance
    seen_in, on_path, path, next_edge = walk
    for start in starts:
        if is_lan[start] or seen_in[start] == search or _threshold(sides, start) > jump:
            continue
        depth = 0
        path[0], next_edge[0], seen_in[start], on_path[start] = start, 2 * leaving_from[start], search, True
        while depth >= 0:
            vertex, edge = path[depth], next_edge[depth]
            node = vertex if vertex < size else vertex - size
            if edge == 2 * leaving_from[node + 1]:
                on_path[vertex] = False
                depth -= 1
                continue
            next_edge[depth] += 1
            # Each arc is two edges: one under the old costs, and one under the new.
            arc, side = leaving[edge >> 1], edge & 1
            head = head_of[arc]
            if costs[side, arc] + distance[side, head] != distance[side, node]:
                continue
            if is_lan[node] and vertex != node + side * size:
                continue
            following = head + side * size if is_lan[head] else head
            if on_path[following]:
                return _close_loop(graph, sides, walk, depth, following)
            if seen_in[following] != search and (is_lan[head] or lowest <= _threshold(sides, head) <= jump):
                depth += 1
                path[depth], next_edge[depth] = following, 2 * leaving_from[head]
                seen_in[following], on_path[following] = search, True
    return NO_LOOP


@inner
def _close_loop(graph: Graph, sides: Sides, walk: Walk, depth: int, first: int) -> int:
    """The highest threshold on the path from `first` on. The path is left empty for the next search."""
    highest = 0
    in_loop = False
    for vertex in walk.path[: depth + 1]:
        walk.on_path[vertex] = False
        in_loop = in_loop or vertex == first
        if in_loop and vertex < len(graph.is_lan) and not graph.is_lan[vertex]:
            highest = max(highest, _threshold(sides, vertex))
    return highest


@inner
def _threshold(sides: Sides, router: int) -> int:
    """The smallest jump at which the router has its new next hops."""
    shift = int(abs(sides.distance[1, router] - sides.distance[0, router]))
    return shift if sides.rises else sides.span - shift
