"""The two ways in which maintenance fails before any search: it cuts routers off, or traffic stays."""

from collections.abc import Sequence

import numpy as np

from checker.core import Intent, Network, Plan
from checker.core.arrays import Array
from checker.core.result import IntentConflict
from checker.prose.explain import fingerprint
from checker.prose.maintenance import staying_traffic
from checker.prose.wording import Words, some
from checker.routing.cuts import cut_by, cut_off_routers, reachable, taken_out
from checker.routing.forwarding import routing_to
from checker.routing.from_costs import cost_vector
from checker.routing.intent_checks import Breach, breaches
from checker.routing.shortest_paths import cheapest_path, cheapest_walk_touching, without


def cut_together(network: Network, own: Sequence[Intent], theirs: Sequence[Intent]) -> IntentConflict | None:
    """Places that each have a way around, but not all at once. What the others cut without these is no clash."""
    if not own or len(own) + len(theirs) < 2:
        return None
    lost = cut_by(network, [*own, *theirs])
    for apart in ([theirs] if theirs else []) + [[one] for one in own]:
        if lost.any():
            lost &= reachable(network, apart)
    if not lost.any():
        return None
    destination, source = np.argwhere(lost)[0].tolist()
    blamed = [*theirs, *own]
    for place in list(blamed):
        rest = [other for other in blamed if other is not place]
        if not reachable(network, rest, np.array([destination]))[0, source]:
            blamed = rest
    words = Words(network)
    names = tuple(place.name for place in blamed)
    routers = some(words.labels[router] for router in cut_off_routers(network, lost & cut_by(network, blamed)))
    explanation = (
        f"{some(map(_quoted, names))} cannot hold together. With all those places out, {routers} would be cut off."
    )
    paths = tuple(_way_around(network, place, source, destination) for place in blamed)
    return IntentConflict(explanation, fingerprint("intents", sorted(names)), names, (), True, paths, None, names)


def traffic_stays(pinned: Plan) -> IntentConflict | None:
    """For the first of a plan's own maintenances that its pins, on today's costs, do not empty."""
    if pinned.network.costs is None:
        return None
    variables = pinned.arrays.variables
    costs = variables.nearest(cost_vector(pinned.network))[variables.of_arc]
    own = (pinned.arrays_of(intent) for intent in pinned.maintenances if intent.owner is None)
    breach = next(breaches(own, costs), None)
    if breach is None:
        return None
    words, intent = Words(pinned.network), pinned.intent[breach.intent]
    place = words.place(intent.nodes, intent.arcs)
    explanation = (
        f'"{intent.name}" cannot empty {place} by its own {pinned.network.terms.cost}s. '
        f"It would still carry {staying_traffic(words, breach)}. {_why(pinned.network, intent, breach)}"
    )
    paths, path_names = _taken_and_wanted(pinned, intent, breach, costs), ("The path taken", "The way around")
    names = (intent.name,)
    return IntentConflict(
        explanation, fingerprint("intents", names), names, (), True, paths, None, path_names, traffic_stays=True
    )


def _quoted(name: str) -> str:
    return f'"{name}"'


def _way_around(network: Network, place: Intent, source: int, destination: int) -> tuple[str, ...]:
    net = network.arrays
    down, _ = taken_out(network, [place])
    return net.arcs_of(cheapest_path(net, without(np.maximum(net.deployed, 1), down), source, destination) or [])


def _why(network: Network, intent: Intent, breach: Breach) -> str:
    own = [network.arc[arc] for arc in intent.own_arcs(network)]
    if any(arc.tail in network.lans for arc in own):
        return "What leaves a LAN costs nothing, so a port's own cost does not keep traffic from arriving on it."
    if any(arc.virtual for arc in own):
        return "The cost of a virtual link cannot be set."
    if network.areas and not network.prefix_named(breach.destination):
        return "Routers prefer a way inside their area to any way around it, whatever the costs."
    if network.prefix_named(breach.destination):
        return "Routers prefer the route through it, by its kind or its metric, to the way around."
    return "The way around costs as much as the top, or more."


def _taken_and_wanted(plan: Plan, intent: Intent, breach: Breach, costs: Array) -> tuple[tuple[str, ...], ...]:
    net, arrays = plan.network.arrays, plan.arrays_of(intent)
    source, destination = net.node_number[breach.source], plan.network.destinations.number(breach.destination)
    left = without(costs, arrays.down | net.arc_mask(breach.down))
    if not net.by_shortest_paths(np.array([destination])).all():
        now = routing_to(net, left, np.array([destination]))
        ways = now, now.after(without(left, arrays.shunned(destination)))
        return tuple(net.arcs_of(way.first_path(0, source)) for way in ways)
    taken = cheapest_walk_touching(net, left, arrays.place(destination), source, destination)
    around = cheapest_path(net, without(left, arrays.shunned(destination)), source, destination)
    return net.arcs_of(taken or []), net.arcs_of(around or [])
