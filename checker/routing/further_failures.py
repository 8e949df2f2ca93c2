"""Which one further link would have to fail for traffic to come back onto a place in maintenance."""

from collections.abc import Iterator

import numpy as np

from checker.core.arrays import Array, components
from checker.core.intent_arrays import IntentArrays
from checker.core.network_arrays import NetworkArrays
from checker.core.preference import CLASS
from checker.routing.exit_options import options_of
from checker.routing.path_length import dearest_path
from checker.routing.shortest_paths import cheapest_path, distances, tight_arcs, without


def failures_to_try(intent: IntentArrays, weights: Array) -> Iterator[tuple[Array, Array]]:
    """Each link that might do that, as a mask, with the destinations to look at."""
    net = intent.net
    weights = without(weights, intent.down)
    is_plain = net.by_shortest_paths(intent.destinations)
    lead = weights[intent.own].min(initial=np.inf) - dearest_path(net, without(weights, intent.out_of_service))
    if lead <= 0:
        yield from _on_shortest_paths(intent, weights, intent.destinations[is_plain])
    others = intent.destinations[~is_plain]
    if others.size:
        arcs = _that_spoil_the_way_around(intent, weights, others, is_dearest=lead > _widest_gap(net, others))
        yield from ((link, others) for _, link in _links(intent, np.isfinite(weights) if arcs is None else arcs))


def _on_shortest_paths(intent: IntentArrays, weights: Array, plain: Array) -> Iterator[tuple[Array, Array]]:
    """The links whose failure moves a path between telling nodes, with the destinations of those paths."""
    net = intent.net
    for destinations in net.in_blocks(plain):
        tight = tight_arcs(net, weights, destinations, outward=False)
        used = net.onward(tight, intent.bound(destinations) & intent.telling, outward=False)
        used |= used[:, intent.opposite]
        yield from ((link, destinations[used[:, arc]]) for arc, link in _links(intent, np.asarray(used.any(axis=0))))


def _links(intent: IntentArrays, arcs: Array) -> Iterator[tuple[int, Array]]:
    net = intent.net
    numbers = np.arange(net.arc_count)
    for arc in np.flatnonzero((arcs | arcs[intent.opposite]) & (intent.opposite >= numbers)).tolist():
        link = np.isin(numbers, (arc, intent.opposite[arc]))
        yield arc, link if net.twin is None else link | link[net.twin]


def _widest_gap(net: NetworkArrays, destinations: Array) -> float:
    """The most by which one exit's metric is ahead of another's."""
    widest = 0.0
    for number in destinations.tolist():
        metrics = [option.rank % CLASS for option in options_of(net, net.destinations[number])]
        widest = max(widest, max(metrics, default=0) - min(metrics, default=0))
    return widest


def _that_spoil_the_way_around(
    intent: IntentArrays, weights: Array, destinations: Array, *, is_dearest: bool
) -> Array | None:
    """No route crosses the place while its ends have a cheaper way around inside their area. These links end that.

    `is_dearest` says that the place is too dear for any route that has a choice, however long.
    None says that any link may do, as a route with no choice only waits to be used: one by a border router in the
    place, or by an exit behind it. A way around by a virtual link also rests on links that are not on it.
    """
    areas, apart = intent.net.areas, intent.net.areas.apart
    closed = intent.out_of_service | intent.shunned()
    around = without(weights, closed)
    is_in_place = intent.nodes[areas.node_of_seat]
    is_open = np.isfinite(around)
    part = components(apart.tail[is_open], apart.head[is_open], apart.node_count)
    gates = _gates(intent.net, destinations)
    if is_in_place[areas.border_seats].any() or apart.has_no_transit or areas.transit_areas:
        return None
    ends = np.unique(np.concatenate((apart.tail[closed], apart.head[closed])))
    for area in np.unique(areas.area_of_seat[ends]):
        if len(np.unique(part[gates[(areas.area_of_seat[gates] == area) & ~is_in_place[gates]]])) > 1:
            return None
    groups = [seats for label in np.unique(part[ends]) if len(seats := ends[part[ends] == label]) > 1]
    too_long = np.inf if is_dearest else weights[intent.own].min(initial=np.inf)
    is_one_way = (part[apart.tail] != part[apart.head])[is_open].any()
    if not is_dearest and (is_one_way or _longest_way(apart, around, groups) >= too_long):
        return None
    on_the_ways, spoiling = np.zeros((2, apart.arc_count), bool)
    for hub, *others in map(np.ndarray.tolist, groups):
        for seat in others:
            on_the_ways[cheapest_path(apart, around, hub, seat) or []] = True
            on_the_ways[cheapest_path(apart, around, seat, hub) or []] = True
    for arc, link in _links(intent, on_the_ways):
        spoiling[arc] = _longest_way(apart, without(around, link), groups) >= too_long
    return spoiling


def _longest_way(net: NetworkArrays, costs: Array, groups: list[Array]) -> float:
    """Between two nodes of one group, by way of its first."""
    longest = 0.0
    for nodes in groups:
        to_first, from_first = (distances(net, costs, nodes[:1], outward=way)[0, nodes] for way in (False, True))
        longest = max(longest, to_first.max() + from_first.max())
    return longest


def _gates(net: NetworkArrays, destinations: Array) -> Array:
    """The seats that traffic chooses between: those of border routers, and the exits of prefixes that have several."""
    seats = set(net.areas.borders)
    for number in destinations.tolist():
        exits = {option.node for option in options_of(net, net.destinations[number])}
        seats.update(exits if len(exits) > 1 else ())
    return np.array(sorted(seats), np.intp)
