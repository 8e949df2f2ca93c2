"""Wishes that no cost can grant, because of which route the routers prefer."""

from collections.abc import Iterable

import numpy as np

from checker.core import Plan
from checker.core.intent_arrays import Pair
from checker.core.result import IntentConflict
from checker.intents.good_walks import Ways
from checker.prose.explain import fingerprint
from checker.prose.route_reasons import KIND_NAMES, exit_rule, kind_at, rule_at
from checker.prose.wording import Words, capital
from checker.routing.forwarding import Forwarding
from checker.routing.possible_hops import classes_are_fixed, possible_hops


def first_out_of_reach(plan: Plan, pairs: Iterable[Pair]) -> IntentConflict | None:
    net = plan.network.arrays
    for pair in pairs:
        possible = possible_hops(net, pair.intent.down, pair.destination)
        ways = Ways(pair, possible.hops[0], possible.arrived[0])
        if classes_are_fixed(net, net.destinations[pair.destination]) and not ways.exist():
            return _conflict(plan, pair, possible)
    return None


def _conflict(plan: Plan, pair: Pair, possible: Forwarding) -> IntentConflict:
    net, words, intent = plan.network.arrays, Words.of(plan), plan.intent[pair.intent.name]
    anywhere = Ways(pair, ~pair.intent.down & ~possible.arrived[0, net.tail], possible.arrived[0])
    walks = anywhere.good(np.maximum(net.deployed, 1)) if anywhere.exist() else []
    source, destination = words.labels[net.node_ids[pair.source]], words.labels[net.destination_name(pair.destination)]
    route, place = f"from {source} to {destination}", words.place(intent.nodes, intent.arcs, "or")
    if np.isinf(possible.rank[0, pair.source]):
        reason = f"there is no route {route} at all"
    elif anywhere.exist():
        reason = f"no {plan.network.terms.cost}s can do it: {_preference(words, possible, pair, walks, destination)}"
    elif intent.kind == "via":
        reason = f"no path {route} passes {place} without visiting a router twice"
    else:
        reason = f"every path {route} {'leaves that one' if intent.kind == 'follow' else f'passes {place}'}"
    if intent.down:
        reason = f"{words.failure(intent.down)}, {reason}"
    names, paths = (intent.name,), tuple(net.arcs_of(walk) for walk in walks[:1])
    explanation = f'"{intent.name}" cannot hold. {capital(reason)}.'
    return IntentConflict(
        explanation, fingerprint("intents", [*names]), names, (), True, paths, None, names[: len(paths)]
    )


def _preference(words: Words, possible: Forwarding, pair: Pair, walks: list[list[int]], destination: str) -> str:
    """At the first router on a wanted way that can never take it."""
    net = possible.net
    barred = (int(net.tail[arc]) for walk in walks[:1] for arc in walk if not possible.hops[0, arc])
    node = next((node for node in barred if not net.is_lan[node]), pair.source)
    name = words.labels[net.node_ids[node]]
    if np.isinf(possible.rank[0, node]):
        return f"{name} is on the way, and hears of no route to {destination}"
    if not net.has_areas and (rule := exit_rule(possible.parts[0])):
        return f"{name} sends {destination} to the exit that wins, and {rule}"
    kind = KIND_NAMES[kind_at(possible, node)]
    article = "an" if kind[0] in "aei" else "a"
    return f"{name} has {article} {kind} route to {destination}, and {rule_at(possible, node, 'any')}"
