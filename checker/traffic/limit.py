"""From an answer that passes the plan's limit on utilisation to one that keeps it."""

from collections.abc import Iterator
from dataclasses import replace

from checker.core import Plan
from checker.core.budget import Budget
from checker.core.errors import InputError, Undecided
from checker.core.result import Result
from checker.in_force import Binding
from checker.in_force.joining import joined
from checker.in_force.remarks import with_costs
from checker.prose.loads import percent
from checker.prose.warnings import LOAD_NOISE
from checker.traffic.modelled_relief import relief_for

MORE_CHANGES = (1, 2, 3, 5, 10)
MOST_SECONDS = 10.0


def within_limit(plan: Plan, bound: Binding, result: Result, budget: Budget, *, may_add_changes: bool) -> Result:
    """An alternative is tried first, then a few more changes. A maintenance touches nothing else, so it gets none."""
    limit = (plan.options.max_utilisation or 0) + LOAD_NOISE
    candidates = list(_alternatives_within(plan, result, limit))
    remark = "No answer that keeps it was found."
    if not candidates and may_add_changes and _can_search(plan):
        try:
            candidates, least = _relieved(plan, bound, result, budget, limit)
        except (InputError, Undecided):
            least = 0
        if least > limit:
            remark = f"No routing keeps it, as none gets below {percent(least)}."
    for weights in candidates:
        if chosen := with_costs(plan, bound, result, weights):
            return chosen
    warnings = (
        replace(warning, sentence=f"{warning.sentence} {remark}") if warning.kind == "over_limit" else warning
        for warning in result.warnings or ()
    )
    return replace(result, warnings=tuple(warnings))


def _can_search(plan: Plan) -> bool:
    return plan.network.costs is not None and plan.objective == "min_changes" and not plan.maintenances


def _alternatives_within(plan: Plan, result: Result, limit: float) -> Iterator[dict[str, int]]:
    for offer in result.alternatives or ():
        loads = offer.impact.loads
        if loads and loads.peak_after is not None and loads.peak_after <= limit:
            yield (plan.network.costs or {}) | {change.arc: change.new for change in offer.changes}


def _relieved(
    plan: Plan, bound: Binding, result: Result, budget: Budget, limit: float
) -> tuple[list[dict[str, int]], float]:
    """The costs found that keep the limit, the fewest changes first; and the peak that no routing gets below."""
    assert plan.offered is not None
    assert result.weights is not None
    net, needed = plan.network.arrays, len(result.changes or ())
    budget.begin("looking for costs that keep the limit")
    seconds = min(MOST_SECONDS, budget.remaining / 2)
    limits = [needed + more for more in MORE_CHANGES]
    relief = relief_for(joined(plan, bound.wishes), plan.offered, net.vector(result.weights), limits, False, seed=0)
    relief.search(Budget(seconds), cores=1, after_round=lambda: None, good_enough=limit)
    return [net.named(costs) for costs, peak in relief.verified().values() if peak <= limit], relief.bound
