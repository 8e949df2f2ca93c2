"""The result that says what verified costs do to a plan's network."""

import numpy as np

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.network_arrays import NO_COST
from checker.core.result import CostChange, Result
from checker.routing.impact import RouteChanges, impact_of
from checker.routing.loads import Loads
from checker.routing.side_effects import side_effects


def compatible(plan: Plan, weights: Array, lower_bound: int | None) -> Result:
    """The caller has verified the costs. `lower_bound` is what none can beat on the objective, if that is known."""
    network = plan.network
    value = objective_value(plan, weights)
    effects = impact = None
    if network.costs is not None:
        today = network.arrays.deployed
        changes = None if np.array_equal(today, weights) else RouteChanges(network.arrays, today, weights)
        effects = side_effects(plan, today, weights, changes.moved if changes else None)
        impact = impact_of(plan, weights, changes)
    return Result(
        "compatible",
        objective=plan.objective,
        value=value,
        lower_bound=lower_bound,
        optimal=value == lower_bound,
        changes=cost_changes(plan, weights) if any(arc.cost for arc in network.arcs) else None,
        side_effects=effects,
        impact=impact,
        max_utilisation=None if plan.offered is None else Loads.of(network.arrays, weights, plan.offered).peak,
        weights=network.arrays.named(weights),
    )


def objective_value(plan: Plan, weights: Array) -> int:
    if plan.objective == "min_changes":
        return len(cost_changes(plan, weights))
    return int(weights.sum())


def cost_changes(plan: Plan, weights: Array) -> tuple[CostChange, ...]:
    net = plan.network.arrays
    differing = np.flatnonzero((net.deployed != NO_COST) & (net.deployed != weights))
    return tuple(CostChange(net.arc_ids[arc], int(net.deployed[arc]), int(weights[arc])) for arc in differing)
