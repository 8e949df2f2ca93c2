"""The exact check of each step, which also finds the routes that it moves. The kernel has no part in it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, groupby, pairwise

import numpy as np

from checker.core import Plan
from checker.core.arrays import Array, true_cells
from checker.core.budget import Budget
from checker.core.errors import Undecided
from checker.core.network_arrays import NetworkArrays
from checker.in_force.watch import Watch, plans_of
from checker.prose.loops import loop_sentence
from checker.prose.wording import Words
from checker.rollouts.interface_runs import InterfaceRun
from checker.rollouts.prefix_loops import PrefixLoops
from checker.rollouts.steps import Rollout, RouteMove, Step
from checker.rollouts.target import Change
from checker.routing.forwarding import routing_to
from checker.routing.intent_checks import intents_hold
from checker.routing.kernel import Routing
from checker.routing.loads import Loads
from checker.routing.loops import Loop
from checker.routing.path_length import makes_a_path_too_long
from checker.routing.prefix_impact import PrefixTally
from checker.routing.shortest_paths import distances
from checker.what_if.exit_watch import ExitWatch

ROUTES_LISTED = 5
# The routing before a step and after it, and the routes that it moves.
Taken = tuple[Routing, Routing, Array]


class UnsafeRollout(RuntimeError):
    """The search and the exact check disagree, which is a fault in this library."""


def verified(
    watch: Watch,
    today: Routing,
    steps: Sequence[Change],
    target: Array,
    budget: Budget,
    prefixes: PrefixLoops,
    loops: Mapping[int, Loop],
) -> Rollout:
    """Across areas the exact check has run already, and found the `loops`, by step. `today` needs no rows there."""
    plan, net = watch.plan, today.net
    exits = ExitWatch(PrefixTally(net), today.costs) if net.has_prefixes else None
    broken_anyhow = watch.broken_by(today.costs)
    ever_moved = np.zeros((len(net.routers), net.node_count), bool)
    moved_twice = ever_moved.copy()
    have_held = set(_holding(plan, today.costs))
    described = []
    before = today
    peaks = _peak(plan, today.costs)
    taken = _in_one_area(today, steps, prefixes, budget)
    for number, step in enumerate(steps):
        budget.tick(number / len(steps))
        if net.has_areas:
            moved = prefixes.moved_by(number)
            before = routing_to(net, before.costs, _shown(net, moved, step))
            after = before.after(_costs_after(before.costs, step))
        else:
            before, after, moved = next(taken)
        if makes_a_path_too_long(net, after.costs):
            raise Undecided(f"After step {number + 1}, a path would be too long for {plan.network.terms.title}.")
        moved_twice |= ever_moved & moved
        ever_moved |= moved
        holding = set(_holding(plan, after.costs))
        broken = tuple(name for name in plan.intent if name in have_held - holding)
        have_held |= holding
        routes = tuple(_route(before, after, *pair) for pair in _first_moved(net, moved, step))
        check = routes[0] if routes else _route(before, after, *_to_neighbour(net, step))
        arc, *others = net.arcs_of(step.arcs)
        count = int(np.count_nonzero(moved))
        peaks = peaks[-1:] + _peak(plan, after.costs)
        plans = plans_of(wish for wish in watch.broken_by(after.costs) if wish not in broken_anyhow)
        changing = int(exits.changing(before.costs, after.costs).sum()) if exits else 0
        risk = loop_sentence(Words(plan.network), loops[number]) if number in loops else ""
        facts = count, routes, check, broken, peaks, plans, changing, risk
        described.append(Step(arc, step.old, step.new, tuple(others), *facts))
        before = after
    if not np.array_equal(before.costs, target):
        raise UnsafeRollout("The steps do not end at the new costs.")
    return Rollout(tuple(described), int(np.count_nonzero(moved_twice)))


def _peak(plan: Plan, costs: Array) -> tuple[float, ...]:
    peak = None if plan.offered is None else Loads.of(plan.network.arrays, costs, plan.offered).peak
    return () if peak is None else (peak,)


def _holding(plan: Plan, costs: Array) -> Iterator[str]:
    return (intent.name for intent in plan.intent_arrays if intents_hold([intent], costs))


def _costs_after(before: Array, step: Change) -> Array:
    costs = before.copy()
    if (costs[list(step.arcs)] != step.old).any():
        raise UnsafeRollout("A step starts from another cost than the one before it left.")
    costs[list(step.arcs)] = step.new
    return costs


def _in_one_area(today: Routing, steps: Sequence[Change], prefixes: PrefixLoops, budget: Budget) -> Iterator[Taken]:
    start = today
    for _, group in groupby(steps, lambda step: (step.arcs, step.new > step.old)):
        run = list(group)
        states = list(accumulate(run, _costs_after, initial=start.costs))
        end = _after(start, states[-1], budget)
        for before, after, moved in _of_a_run(start, end, run, states, prefixes, budget):
            for _, loop in prefixes.of_step(before, after):
                raise UnsafeRollout(f"A step can loop over {loop.arcs}, towards {loop.destination}.")
            yield before, after, moved
        start = end


def _after(before: Routing, costs: Array, budget: Budget) -> Routing:
    """A block at a time, so that the time limit holds."""
    distance = before.distance.copy()
    for rows in before.net.in_blocks(before.touched_by(costs)):
        budget.tick()
        distance[rows] = distances(before.net, costs, before.destinations[rows], outward=False)
    return Routing(before.net, costs, before.destinations, distance)


def _of_a_run(
    start: Routing, end: Routing, steps: list[Change], states: list[Array], prefixes: PrefixLoops, budget: Budget
) -> Iterator[Taken]:
    """Steps on one interface. Unless prefixes need more, their routings have only the rows that are listed."""
    net, run = start.net, InterfaceRun(start, end, budget)
    for step, (before, after) in zip(steps, pairwise(states), strict=True):
        if run.can_loop(before, after):
            raise UnsafeRollout(f"A step of {net.arcs_of(step.arcs)} to {step.new} can loop.")
        moved = run.moved(before, after)
        rows = None if prefixes.destinations.size else np.searchsorted(net.routers, _shown(net, moved, step))
        yield run.routing(before, rows), run.routing(after, rows), moved


def _shown(net: NetworkArrays, moved: Array, step: Change) -> Array:
    """The destinations of the routes that a step lists."""
    return np.unique([destination for destination, _ in (*_first_moved(net, moved, step), _to_neighbour(net, step))])


def _first_moved(net: NetworkArrays, moved: Array, step: Change) -> list[tuple[int, int]]:
    """Destinations and routers. The router that is being configured comes first, as the engineer is logged in there."""
    rows, routers = true_cells(moved)
    first = np.argsort(routers != net.tail[step.arcs[0]], kind="stable")[:ROUTES_LISTED]
    return list(zip(net.routers[rows[first]].tolist(), routers[first].tolist(), strict=True))


def _to_neighbour(net: NetworkArrays, step: Change) -> tuple[int, int]:
    router, neighbour = int(net.tail[step.arcs[0]]), int(net.head[step.arcs[0]])
    if net.is_lan[neighbour]:
        beyond = (int(net.head[arc]) for arc in net.entry_arcs(outward=False)[neighbour])
        neighbour = next((other for other in beyond if other != router), router)
    return neighbour, router


def _route(before: Routing, after: Routing, destination: int, router: int) -> RouteMove:
    net, row = before.net, int(np.searchsorted(before.destinations, destination))
    old, new = (net.arcs_of(routing.next_arcs(row, router)) for routing in (before, after))
    return RouteMove(net.node_ids[router], net.node_ids[destination], old, new)
