"""From new costs to a verified rollout."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from checker.core import Plan
from checker.core.budget import Budget, Progress
from checker.core.errors import InputError, quote
from checker.core.limits import DEFAULT_TIME_LIMIT
from checker.in_force import Watch, binding
from checker.rollouts.gentle_order import GentleOrder
from checker.rollouts.ordering import shortest_path
from checker.rollouts.prefix_loops import PrefixLoops
from checker.rollouts.refining import safe_for_all
from checker.rollouts.states import States
from checker.rollouts.steps import Rollout
from checker.rollouts.target import Change, changes_to, target_costs
from checker.rollouts.verifying import verified
from checker.routing.forwarding import routing_to
from checker.what_if.intent_watch import IntentWatch, PlanWatch


def rollout(
    plan: Plan,
    weights: Mapping[str, int],
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
    in_force: Sequence[Plan] = (),
) -> Rollout:
    """The steps from today's costs to new ones, so that no mix of old and new next hops holds a loop.

    :param plan: The network with today's costs, and the intents to keep on the way where that costs no step.
    :param weights: The new cost of every arc. They must give the plan.
    :param time_limit: Seconds, after which `checker.errors.Undecided` is raised.
    :param progress: Called with the stage's name and the share of it that is done. What it raises ends the work.
    :param in_force: Other plans on the same network. The new costs must keep them, and the steps do if they can.

    >>> from checker import Arc, Network, Node
    >>> costs = {"AB": 10, "BA": 10, "AC": 10, "BC": 50}
    >>> network = Network(tuple(map(Node, "ABC")), tuple(Arc(arc, *arc, cost) for arc, cost in costs.items()))
    >>> [(step.old, step.new) for step in rollout(Plan(network), costs | {"AC": 1000}).steps]
    [(10, 59), (59, 1000)]
    """
    watch = Watch(plan, binding(plan.network, in_force).wishes)
    plan = watch.plan
    target = target_costs(plan, weights)
    for wish in watch.broken_by(target):
        raise InputError(f"these costs break the plan {quote(wish.about.plan)}, which is in force", "weights")
    changes = changes_to(plan.network, target)
    if not changes:
        return Rollout(())
    budget = Budget(time_limit, progress)
    budget.begin("ordering the steps")
    net = plan.network.arrays
    states = States(net, changes, IntentWatch(plan.intent_arrays, net.deployed), budget)
    today = None if net.has_areas else states.routing(states.start)
    gentle, prefixes = GentleOrder(plan, states, PlanWatch(watch, net.deployed), budget), PrefixLoops(net, budget)
    path, loops = safe_for_all(net, lambda: gentle.instead_of(shortest_path(states)), prefixes)
    steps = []
    for change, (before, after) in zip(path.order, pairwise(path.passed), strict=True):
        steps.append(Change(changes[change].arcs, before[change], after[change]))
    budget.begin("verifying each step")
    return verified(
        watch, today or routing_to(net, net.deployed, net.routers[:1]), steps, target, budget, prefixes, loops
    )
