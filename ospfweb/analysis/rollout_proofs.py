"""Whether what was verified of a rollout still holds for the steps that are left."""

from datetime import datetime
from functools import lru_cache

import checker
from checker.routing import cost_vector
from ospfweb.analysis import rollouts, transitions
from ospfweb.analysis.in_force import plan_of, without_wishes
from ospfweb.analysis.models import Run
from ospfweb.analysis.overridden import given_way
from ospfweb.networks import services as networks
from ospfweb.networks.models import Network, NetworkRevision
from ospfweb.plans import loading

CAN_LOOP = "The prefixes have changed since these steps were verified, and a step that is left can now loop."
MISSES_THE_PLAN = "The prefixes have changed since these steps were verified, and they no longer give the plan."


def steps_left(rollout: Run, *, going_back: bool = False) -> range:
    """Their numbers in the rollout, from 0."""
    position = transitions.position(rollout)
    return range(position) if going_back else range(position, len(rollouts.steps_of(rollout).steps))


def has_other_links(rollout: Run, *, going_back: bool = False) -> bool:
    """Whether steps are left, on links or costs for which nobody knows if they are safe."""
    network = Network.objects.get(pk=rollout.network_revision.network_id)
    shown = (rollouts.step_shown(rollout, state) for state in (network.current, network.live))
    return not any(step and step[1] for step in shown) and bool(steps_left(rollout, going_back=going_back))


def disproof(rollout: Run, *, going_back: bool = False) -> str | None:
    """Why the steps that are left are known to be wrong for today's prefixes, and what to do instead."""
    state = Network.objects.get(pk=rollout.network_revision.network_id).current
    if state.prefix_digest == (rollout.result or {}).get("prefix_digest", ""):
        return None
    left = steps_left(rollout, going_back=going_back)
    if not left or not networks.wired_alike(rollout.network_revision, state):
        return None
    if networks.load(state).costs is None:
        return None
    if not going_back and not _gives_the_plan(rollout, rollout.finished_at, state, state.prefix_digest):
        return f"{MISSES_THE_PLAN} Move the plan to the live network."
    if rollouts.looping_steps(rollout, state).isdisjoint(left):
        return None
    return f"{CAN_LOOP} End the plan instead." if going_back else f"{CAN_LOOP} Plan them again first."


@lru_cache(maxsize=rollouts.ANSWERS_KEPT)
def _gives_the_plan(rollout: Run, _finished_at: datetime | None, state: NetworkRevision, _prefixes: str) -> bool:
    check, steps = rollouts.check_of(rollout), rollouts.steps_of(rollout)
    try:
        plan = plan_of(check, state) if check else loading.load(rollout.plan_revision, state)
    except loading.Broken:
        return False
    if check and check.revalidation:
        plan = without_wishes(plan, given_way(rollout.plan_revision))
    today = plan.network.arrays.named(cost_vector(plan.network))
    return checker.verify(plan, today | steps.changes_after(len(steps.steps)))
