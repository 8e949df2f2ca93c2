"""Where a path changes area, why a route won, and why packets do not arrive."""

from collections.abc import Iterable, Iterator

import numpy as np

from checker.core import Network, preference
from checker.core.areas import area_title
from checker.core.destination_parts import Destination
from checker.core.preference import RouteKind
from checker.prose.wording import Words, listing
from checker.routing.forwarding import Forwarding
from checker.routing.kernel import Routing
from checker.routing.prefix_routes import SHORTER_MATCH
from checker.routing.shortest_paths import distances, without

KIND_NAMES: dict[RouteKind, str] = {
    "intra_area": "intra-area",
    "inter_area": "inter-area",
    "external1": "external type 1",
    "external2": "external type 2",
    "level1": "level 1",
    "level2": "level 2",
    "leaked": "leaked",
    "attached": "attached",
}
# Why a router with this kind of route passes over a path through another area. The gap takes a word for that path.
_RULES: dict[RouteKind, str] = {
    "intra_area": "intra-area beats {} inter-area path",
    "inter_area": "an inter-area route follows the summaries that it hears, and not {} path through other areas",
    "external1": "an external route follows the route to its exit, and not {} path through other areas",
    "external2": "an external route follows the route to its exit, and not {} path through other areas",
    "level1": "level 1 beats {} path through level 2",
    "level2": "level 2 does not take {} path through level 1",
    "leaked": "a leaked route follows the routers that leak it, and not {} path by another",
    "attached": "level 1 leaves by the nearest attached router, and not by {} path beyond another",
}


def kind_at(routing: Forwarding, node: int) -> RouteKind:
    return preference.kind_of(routing.net.areas.protocol, routing.rank[0, node] % SHORTER_MATCH)


def rule_at(routing: Forwarding, node: int, which: str) -> str:
    """`which` is "a cheaper" or "any"."""
    if routing.rank[0, node] >= SHORTER_MATCH and kind_at(routing, node) != "attached":
        return f"it knows only a wider prefix, and follows that and not {which} other path"
    return _RULES[kind_at(routing, node)].format(which)


def exit_rule(destination: Destination) -> str:
    """Why some exits only stand by, whatever the costs. Empty if none does."""
    entry = destination.entries[0]
    if entry.externals and entry.inner.sources:
        return "an internal route beats an external one"
    if len({external.is_type_2 for external in entry.externals}) > 1:
        return "an external of type 1 beats one of type 2"
    return "the lowest type 2 metric wins, however far its exit is" if len(entry.type_2_metrics) > 1 else ""


def standby_sentences(network: Network, prefixes: Iterable[str]) -> Iterator[str]:
    table = network.destinations
    for prefix in prefixes:
        if rule := exit_rule(table[table.number(prefix)]):
            yield f"Towards {prefix}, no {network.terms.cost} changes which exit wins: {rule}."


def path_remarks(network: Network, routing: Routing, start: int) -> Iterator[str]:
    """For a routing of one destination. Plain shortest paths need none."""
    if not isinstance(routing, Forwarding):
        return
    words, arcs = Words(network), routing.paths_from(0, start)
    if network.areas:
        yield from _changes_of_area(words, arcs)
        yield from _cheaper_path(words, routing, start, arcs)
    yield from _preferred_exit(words, routing, start)
    if arcs and not routing.delivers[0, start]:
        yield _why_lost(words, routing, arcs)


def _changes_of_area(words: Words, numbers: list[int]) -> Iterator[str]:
    network = words.network
    arcs = [network.arcs[number] for number in numbers]
    for node in dict.fromkeys(arc.tail for arc in arcs):
        entered = {arc.area or "" for arc in arcs if arc.head == node}
        left = {arc.area or "" for arc in arcs if arc.tail == node} - entered
        if entered and left:
            old, new = (listing(map(area_title, sorted(areas))) for areas in (entered, left))
            yield f"At {words.labels[node]} it goes from {old} into {new}."


def _cheaper_path(words: Words, routing: Forwarding, start: int, arcs: list[int]) -> Iterator[str]:
    """The first router on the way that leaves the cheapest path to where the packets end."""
    net = routing.net
    ends = np.array([node for node in dict.fromkeys(net.head[arcs].tolist()) if routing.arrived[0, node]], np.intp)
    if not ends.size:
        return
    costs = without(routing.costs, net.areas.through >= 0)
    cheapest = distances(net, costs, ends, outward=False).min(axis=0)
    taken = distances(net, without(costs, ~routing.hops[0]), ends, outward=False).min(axis=0)
    for arc in arcs if taken[start] > cheapest[start] else ():
        node = int(net.tail[arc])
        if not net.is_lan[node] and costs[arc] + cheapest[net.head[arc]] > cheapest[node]:
            figures = f"{cheapest[node]:,.0f} against {taken[node]:,.0f}"
            yield f"At {words.labels[net.node_ids[node]]}, {rule_at(routing, node, 'a cheaper')} ({figures})."
            return


def _preferred_exit(words: Words, routing: Forwarding, start: int) -> Iterator[str]:
    rank = routing.rank[0, start]
    if routing.arrived[0, start] or rank == np.inf:
        return
    if rank >= SHORTER_MATCH:
        if words.network.areas:
            name = words.labels[routing.net.node_ids[start]]
            yield f"{name} knows only a wider prefix, so the cost is that of its route to that."
        else:
            yield "The prefix is out of reach, so the route of a wider one is taken."
        return
    entry, kind = routing.parts[0].entries[0], kind_at(routing, start)
    if kind == "external2" and len(entry.type_2_metrics) > 1:
        metric = entry.type_2_metrics[preference.type_2_order_of(rank)]
        yield f"Of the type 2 externals that it reaches, the lowest metric wins, {metric:,}, however far the exit is."
    elif kind == "external1" and entry.type_2_metrics:
        yield "An external of type 1 beats one of type 2, whatever their metrics."
    elif entry.externals and not kind.startswith("external"):
        yield f"An {KIND_NAMES[kind]} route beats an external one, whatever their costs."


def _why_lost(words: Words, routing: Forwarding, arcs: list[int]) -> str:
    net = routing.net
    for node in net.head[arcs].tolist():
        if not routing.arrived[0, node] and not routing.hops_at(0, node):
            return f"Packets get as far as {words.labels[net.node_ids[node]]}, which has no way on."
    return "Packets go round in a loop."
