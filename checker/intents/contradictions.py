"""Two wishes for one pair that no path can serve together, whatever decides between the paths."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from checker.core import Plan
from checker.core.intent_arrays import IntentArrays, Pair
from checker.core.result import IntentConflict
from checker.intents.good_walks import Ways
from checker.prose.explain import fingerprint
from checker.prose.wording import Words
from checker.routing.forwarding import routing_to
from checker.routing.intent_checks import has_another_way
from checker.routing.possible_hops import classes_are_fixed, possible_hops
from checker.routing.shortest_paths import without

MOST_PAIRS = 50


def first_contradiction(plan: Plan) -> IntentConflict | None:
    net = plan.network.arrays
    for pair, other in islice(_shared_pairs(plan), MOST_PAIRS):
        possible = possible_hops(net, pair.intent.down, pair.destination)
        usable, ends = possible.hops[0], possible.arrived[0]
        is_decided = classes_are_fixed(net, net.destinations[pair.destination]) and Ways(pair, usable, ends).exist()
        if is_decided and not Ways(pair, usable & ~other.place(pair.destination), ends).exist():
            return _conflict(plan, pair, other)
    return None


def _shared_pairs(plan: Plan) -> Iterator[tuple[Pair, IntentArrays]]:
    """Each pair of a "via", with each intent that keeps the same pair off some place."""
    net = plan.network.arrays
    shunning = [one for one in plan.intent_arrays if one.kind != "via" and not one.anyway]
    for via in (one for one in plan.intent_arrays if one.kind == "via"):
        for other in (one for one in shunning if np.array_equal(one.down, via.down)):
            for destination in np.intersect1d(via.destinations, other.destinations)[:MOST_PAIRS, None]:
                routing = routing_to(net, without(np.maximum(net.deployed, 1), via.down), destination)
                sources = via.bound(destination) & other.bound(destination) & np.isfinite(routing.distance)
                if other.is_drain:
                    sources &= has_another_way(other, routing)
                yield from (
                    (Pair(via, source, int(destination[0])), other) for source in np.flatnonzero(sources).tolist()
                )


def _conflict(plan: Plan, pair: Pair, other: IntentArrays) -> IntentConflict:
    net, words = plan.network.arrays, Words.of(plan)
    names = pair.intent.name, other.name
    source, destination = words.labels[net.node_ids[pair.source]], words.labels[net.destination_name(pair.destination)]
    wanted = words.place(plan.intent[names[0]].nodes, plan.intent[names[0]].arcs, "or")
    explanation = (
        f'"{names[0]}" and "{names[1]}" cannot hold together. '
        f"Every way from {source} to {destination} that passes {wanted} is one that the second forbids."
    )
    return IntentConflict(explanation, fingerprint("intents", sorted(names)), names, (), False, (), None, ())
