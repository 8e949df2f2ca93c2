"""The rollout of a check's costs: where it leads, and its stored steps."""

from datetime import datetime
from functools import lru_cache

from django.db.models import QuerySet

import checker
from checker.core.budget import Budget
from checker.core.errors import quote
from checker.rollouts import Rollout
from checker.rollouts.prefix_loops import PrefixLoops
from checker.routing import cost_vector
from checker.what_if import Simulation
from ospfweb.analysis.in_force import plan_of
from ospfweb.analysis.models import ROLLOUT, Run
from ospfweb.analysis.what_if import Basis
from ospfweb.errors import Refused
from ospfweb.networks import services as networks
from ospfweb.networks.models import NetworkRevision

ANSWERS_KEPT = 16


def destination(check: Run, on: NetworkRevision) -> tuple[checker.Plan, dict[str, int]]:
    """The plan on a state of its network, and the costs to reach there: the check's changes, and no others."""
    weights = check.costs()
    plan = plan_of(check, on)
    network = plan.network
    today = network.arrays.named(cost_vector(network))
    changes = changes_of(check)
    if gone := [arc for arc in changes if arc not in today]:
        raise Refused(f"These costs are for another network: {on} has no arc {quote(gone[0])}.")
    if on.pk == check.network_revision_id:
        return plan, weights
    if not checker.verify(plan, today | changes):
        raise Refused(f"On {on}, these changes no longer give the plan. Move the plan to the live network.")
    return plan, today | changes


def changes_of(check: Run) -> dict[str, int]:
    """The new costs that differ from those which the check started from, or that it had none for."""
    before = networks.stored_costs(check.network_revision)
    return {arc: cost for arc, cost in check.costs().items() if cost and cost != before[arc]}


def check_of(run: Run) -> Run | None:
    return Run.objects.checks().filter(pk=run.inputs["run"], plan=run.plan_id).first()


def rollouts_of(check: Run) -> QuerySet[Run]:
    """Newest first. There are several where one was planned again on a later network."""
    return Run.objects.filter(kind=ROLLOUT, revision=check.checked_revision, inputs__run=check.pk).order_by("-pk")


def steps_of(run: Run) -> Rollout:
    if run.kind != ROLLOUT or run.result is None:
        raise Refused(f"Run {run.pk} has no steps: it is a {run.kind} run, and {run.state}.")
    return Rollout.from_document(run.result)


def simulate_step(run: Run, steps: Rollout, number: int) -> Simulation:
    """What one step does, on the way there or on the way back."""
    if not 1 <= number <= len(steps.steps):
        raise Refused(f"There is no step {number}; the rollout has {len(steps.steps)}.")
    step = steps.steps[number - 1]
    start = Basis(run.network_revision, run.revision, traffic_id=run.traffic_id)
    return start.with_costs(steps.changes_after(number - 1)).simulate(costs=dict.fromkeys(step.arcs, step.new))


def step_shown(rollout: Run, state: NetworkRevision) -> tuple[int, bool] | None:
    """The step after which the rollout's arcs cost what they do in this state, and whether all else is as it was."""
    steps = steps_of(rollout)
    start, costs = networks.stored_costs(rollout.network_revision), networks.stored_costs(state)
    expected = steps.changes_after(0)
    count = 0
    while not expected.items() <= costs.items():
        if count == len(steps.steps):
            return None
        step = steps.steps[count]
        expected |= dict.fromkeys(step.arcs, step.new)
        count += 1
    return count, networks.routes_alike(rollout.network_revision, state, start | expected)


def looping_steps(rollout: Run, state: NetworkRevision) -> frozenset[int]:
    """Those, from 0, that can loop for a prefix that has come or changed since. The links are the same."""
    if not rollout.result or state.prefix_digest in ("", rollout.result.get("prefix_digest")):
        return frozenset()
    return _looping(rollout, rollout.finished_at, state, state.prefix_digest)


@lru_cache(maxsize=ANSWERS_KEPT)
def _looping(rollout: Run, _finished_at: datetime | None, state: NetworkRevision, _prefixes: str) -> frozenset[int]:
    network, steps = networks.load(state), steps_of(rollout)
    net, today = network.arrays, network.arrays.named(cost_vector(network))
    states = [net.vector(today | steps.changes_after(count)) for count in range(len(steps.steps) + 1)]
    found = PrefixLoops(net, Budget()).along(states)
    return frozenset(number for number, _, _ in found if not steps.steps[number].loop)
