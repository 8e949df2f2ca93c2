"""The exact check of intents. It shares no code with the compiled kernel, whose answers it judges."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from checker.core.arrays import Array
from checker.core.intent_arrays import IntentArrays
from checker.routing.forwarding import routings_to
from checker.routing.further_failures import failures_to_try
from checker.routing.kernel import Routing
from checker.routing.shortest_paths import distances, distances_touching, without
from checker.routing.top_cost import top_cost


@dataclass(frozen=True)
class Breach:
    """An intent that some costs break: for how many pairs, and for which one first.

    A maintenance may fail only once the arcs in `down` have.
    With no pairs, the cost between these two is not at the top.
    """

    intent: str
    pairs: int
    source: str
    destination: str
    down: tuple[str, ...] = ()


def intents_hold(intents: Iterable[IntentArrays], weights: Array) -> bool:
    return all(_breach(intent.reduced(), weights) is None for intent in intents)


def breaches(intents: Iterable[IntentArrays], weights: Array) -> Iterator[Breach]:
    for intent in intents:
        # A reduced intent is quick to judge. The whole one is needed only to count its pairs.
        if not intent.telling.all() and intents_hold([intent], weights):
            continue
        if breach := _breach(intent, weights):
            yield breach


def broken_pairs(intent: IntentArrays, weights: Array) -> Iterator[tuple[Array, Array]]:
    """Blocks of destinations, each with the sources for which the intent fails while nothing more is down."""
    net = intent.net
    weights = without(weights, intent.down)
    is_plain = net.by_shortest_paths(intent.destinations)
    plain = intent.destinations[is_plain]
    blocks = [(block, None) for block in net.in_blocks(plain[~intent.nodes[plain]])]
    blocks += [(np.array([node]), node) for node in plain[intent.nodes[plain]]]
    for destinations, in_place in blocks:
        shortest, touching = distances_touching(net, weights, intent.place(in_place), destinations, outward=False)
        around = distances(net, without(weights, intent.shunned(in_place)), destinations, outward=False)
        # With no route at all, both are infinite, which counts as broken.
        broken = (around if intent.kind == "via" else touching) <= shortest
        if intent.is_drain:
            broken &= np.isfinite(around)
        if intent.from_everywhere:
            broken &= np.isfinite(shortest)
        yield destinations, broken & intent.bound(destinations)
    for routing in routings_to(net, weights, intent.destinations[~is_plain]):
        yield routing.destinations, broken_hop_by_hop(intent, routing)


def broken_hop_by_hop(intent: IntentArrays, routing: Routing) -> Array:
    """The same for prefixes and across areas, where it is the routers' own choices that count."""
    broken = routing.paths_by_place(intent.arcs, intent.nodes, touching=intent.kind != "via")
    if not intent.from_everywhere and not intent.is_drain:
        broken |= np.isinf(routing.distance)
    broken &= intent.bound(routing.destinations) & ~routing.arrived
    if intent.is_drain:
        rows = np.flatnonzero(broken.any(axis=1))
        broken[rows] &= has_another_way(intent, routing.only(rows))
    return broken


def has_another_way(intent: IntentArrays, routing: Routing) -> Array:
    """For each destination, the nodes whose packets would still arrive if the place were really down."""
    found = np.isfinite(routing.after(without(routing.costs, intent.shunned())).distance)
    for row in np.flatnonzero(np.isin(routing.destinations, np.flatnonzero(intent.nodes))):
        costs = without(routing.costs, intent.shunned(routing.destinations[row]))
        found[row] = np.isfinite(routing.only(np.array([row])).after(costs).distance)
    return found


def _breach(intent: IntentArrays, weights: Array) -> Breach | None:
    if intent.anyway:
        return _below_the_top(intent, weights)
    if breach := _breach_now(intent, weights):
        return breach
    # Where something is down already, that is the one further failure.
    if intent.kind != "maintenance" or np.isinf(weights).any():
        return None
    for link, destinations in failures_to_try(intent.reduced(), weights):
        left = without(weights, link)
        if _breach_now(replace(intent, destinations=destinations), left) and (breach := _breach_now(intent, left)):
            return replace(breach, down=intent.net.arcs_of(np.flatnonzero(link)))
    return None


def _breach_now(intent: IntentArrays, weights: Array) -> Breach | None:
    names = intent.net.node_ids
    count = 0
    first = None
    for destinations, broken in broken_pairs(intent, weights):
        count += int(broken.sum())
        if first is None and count:
            row, source = np.argwhere(broken)[0]
            first = names[source], intent.net.destination_name(destinations[row])
    return Breach(intent.name, count, *first) if first else None


def _below_the_top(intent: IntentArrays, weights: Array) -> Breach | None:
    net = intent.net
    too_low = intent.own & (weights < np.minimum(intent.highest, top_cost(net, intent.out_of_service)))
    for arc in np.flatnonzero(too_low):
        return Breach(intent.name, 0, net.node_ids[net.tail[arc]], net.node_ids[net.head[arc]])
    return None
