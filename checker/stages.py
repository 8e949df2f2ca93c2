"""The stages of a check. Each gives a result, or None to hand on to the next; `alone` has their order.

The solver's modules are imported where they are needed, as cvxpy takes longer to load than many checks take to run.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from checker.conflicts import colliding_pairs, valid_cycles
from checker.core import Plan
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.errors import Undecided
from checker.core.limits import WORTH_REUSING
from checker.core.result import Result
from checker.prose import explain
from checker.prose.wording import Words
from checker.routing.outcome import compatible, objective_value
from checker.routing.verification import misrouted, realises
from checker.weights.answers import Costs, NoCosts, NoIntegers
from checker.weights.linear.rows import RowPool
from checker.weights.recheck.repair import repaired

# Pairs times arcs. Past this, solving is quicker than looking at every pair, and costs rule out all cycles.
QUICK_CYCLE_SEARCH = 8_000_000
# If more than this share of today's costs were to change, the previous answer is a nearer start than they are.
MANY_CHANGES = 0.1
# When the previous costs are adjusted, moving one that is still as deployed has this much added to its price.
PRICE_OF_A_NEW_CHANGE = 10


class Check:
    """What the stages of one check know, and hand on to each other."""

    def __init__(self, plan: Plan, budget: Budget, previous: Mapping[str, int] | None, thorough: bool) -> None:
        self.plan = plan
        self.arrays = plan.arrays
        self.budget = budget
        self.thorough = thorough
        # A value for each variable. Intents always start afresh, or a change that is no longer needed would stay.
        self.previous = _within_bounds(plan, previous) if previous and not plan.intents else None
        # Two SP-graphs that one set of costs gives cannot collide, so every valid cycle involves one of these.
        self.suspects = np.arange(plan.arrays.graph_count)
        self.cycles_searched = False
        # Verified costs that are the answer unless better ones are found in time.
        self.fallback: Result | None = None

    @cached_property
    def pool(self) -> RowPool:
        return RowPool(self.arrays)

    @property
    def in_haste(self) -> bool:
        """Whether this is the re-check of a large plan, where speed counts for more than the best costs."""
        return self.previous is not None and not self.thorough and self.arrays.own.size >= WORTH_REUSING

    @property
    def builds_on_previous(self) -> bool:
        if self.previous is None or not self.in_haste:
            return False
        if self.plan.objective == "min_sum":
            return True
        return objective_value(self.plan, self.weights(self.previous)) > MANY_CHANGES * self.arrays.net.arc_count

    def weights(self, values: Array) -> Array:
        """From a value for each variable to a cost for each arc."""
        return values[self.arrays.variables.of_arc]


def keep_todays_costs(check: Check) -> Result | None:
    if check.plan.network.costs is None:
        return None
    check.budget.begin("comparing with today's costs")
    today = check.arrays.net.deployed
    check.suspects = misrouted(check.arrays, today)
    if check.plan.objective == "min_changes" and not check.suspects.size and check.arrays.variables.allow(today):
        return compatible(check.plan, today, lower_bound=0)
    return None


def keep_within_bounds(check: Check) -> Result | None:
    """With no SP-graph and no symmetry, each cost is a question of its own."""
    arrays = check.arrays
    if arrays.graph_count or check.plan.options.symmetric:
        return None
    aim = arrays.net.deployed if check.plan.objective == "min_changes" else np.zeros(arrays.net.arc_count, np.int64)
    weights = check.weights(arrays.variables.nearest(aim))
    return compatible(check.plan, weights, lower_bound=objective_value(check.plan, weights))


def keep_previous_costs(check: Check) -> Result | None:
    if check.previous is None:
        return None
    unmet = check.pool.unmet_graphs(check.previous)
    check.suspects = min(check.suspects, unmet, key=len)
    weights = check.weights(check.previous)
    if unmet.size or not realises(check.arrays, weights):
        return None
    check.fallback = compatible(check.plan, weights, lower_bound=None)
    return check.fallback if check.builds_on_previous else None


def find_valid_cycles(check: Check) -> Result | None:
    """In a large plan, only pairs with adjacent roots are probed first. The full search waits for a reason."""
    check.budget.begin("looking for valid cycles")
    if _full_search_is_quick(check) or colliding_pairs.neighbours_collide(check.arrays, check.suspects, check.budget):
        return _search_for_cycles(check)
    return None


def solve_for_costs(check: Check) -> Result:
    try:
        return _adjust_previous_costs(check) or _solve_afresh(check)
    except NoCosts as no_costs:
        return _prove_no_costs(check, no_costs)
    except NoIntegers:
        return _report_no_integers(check)


def meet_intents(check: Check, result: Result, alternatives: bool) -> Result:
    if result.weights is None or not check.plan.intents:
        return result
    from checker.intents import meeting

    return meeting.meet_intents(
        check.plan,
        check.arrays.net.vector(result.weights),
        check.budget,
        lower_bound=result.lower_bound or 0,
        alternatives=alternatives,
        thorough=check.thorough,
    )


def _within_bounds(plan: Plan, weights: Mapping[str, int]) -> Array:
    """An earlier result may lack arcs, or come from a file that holds anything."""
    costs = np.ones(len(plan.network.arcs), np.int64)
    for number, arc in enumerate(plan.network.arrays.arc_ids):
        cost = weights.get(arc)
        if type(cost) is int and 0 <= cost <= plan.network.cost_ceiling:
            costs[number] = cost
    return plan.arrays.variables.nearest(costs)


def _full_search_is_quick(check: Check) -> bool:
    arrays = check.arrays
    if check.in_haste and arrays.graph_count >= len(arrays.net.routers):
        # With every destination planned the probe misses next to nothing, and a re-check has no time to spare.
        return False
    return len(check.suspects) * arrays.graph_count * arrays.net.arc_count <= QUICK_CYCLE_SEARCH


def _search_for_cycles(check: Check) -> Result | None:
    check.cycles_searched = True
    cycles, more = valid_cycles.find_cycles(check.arrays, check.budget, changed=check.suspects)
    if not cycles:
        check.budget.learn("There is no valid cycle.")
        return None
    if not all(valid_cycles.is_valid(check.arrays, cycle) for cycle in cycles):
        raise Undecided("A valid cycle did not survive the exact check.")
    words = Words.of(check.plan)
    conflicts = tuple(explain.valid_cycle(check.plan, words, cycle) for cycle in cycles)
    return Result("conflict", conflicts=conflicts, more_conflicts=more)


def _adjust_previous_costs(check: Check) -> Result | None:
    if check.previous is None or not check.builds_on_previous:
        return None
    price = None
    if check.plan.objective == "min_changes":
        variables = check.arrays.variables
        unchanged = check.weights(check.previous) == check.arrays.net.deployed
        price = 1 + PRICE_OF_A_NEW_CHANGE * np.bincount(variables.of_arc, unchanged, variables.count)
    values = repaired(check.pool, check.previous, check.budget, price)
    return None if values is None else _verified(check, Costs(values, lower_bound=None))


def _solve_afresh(check: Check) -> Result:
    from checker.weights.objectives import changes, smallest

    if check.plan.objective == "min_changes":
        costs = changes.fewest_changes(
            check.pool,
            check.arrays.net.deployed,
            check.budget,
            effort=np.inf if check.thorough else 1,
            previous=check.previous if check.in_haste else None,
        )
    else:
        costs = smallest.smallest_sum(check.pool, check.budget, thorough=check.thorough)

    # Where the previous costs are as good, they stay, so that a check of the same plan gives the same answer.
    fallback = check.fallback
    if fallback and (fallback.value or 0) <= objective_value(check.plan, check.weights(costs.values)):
        return replace(fallback, lower_bound=costs.lower_bound, optimal=fallback.value == costs.lower_bound)
    return _verified(check, costs)


def _verified(check: Check, costs: Costs) -> Result:
    check.budget.note("verifying the costs")
    weights = check.weights(costs.values)
    if not realises(check.arrays, weights):
        raise Undecided("The solver's costs did not survive the exact check.")
    return compatible(check.plan, weights, costs.lower_bound)


def _prove_no_costs(check: Check, no_costs: NoCosts) -> Result:
    """A valid cycle is easier to read than a certificate, so the search that was put off comes first."""
    from checker.weights.proofs.minimal import minimal_proof

    if not check.cycles_searched:
        check.budget.learn("The solver found that no costs exist, but the exact proof was not finished.")
        check.budget.begin("looking for valid cycles")
        if conflict := _search_for_cycles(check):
            return conflict
    certificate = explain.certificate(check.plan, minimal_proof(no_costs.program))
    return Result("conflict", conflicts=(certificate,), more_conflicts=False)


def _report_no_integers(check: Check) -> Result:
    from checker.weights.proofs.minimal import graphs_without_integers

    integrality = explain.integrality(check.plan, graphs_without_integers(check.arrays, check.budget))
    return Result("conflict", conflicts=(integrality,), more_conflicts=False)
