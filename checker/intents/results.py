"""The search for intents that follow plain shortest paths, and the result that verified costs make."""

from dataclasses import astuple, dataclass, replace

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.errors import Undecided
from checker.core.result import Alternative, IntentConflict, Result
from checker.intents import blame
from checker.intents.problem import Problem
from checker.intents.solving import Impossible, solve
from checker.prose.explain import fingerprint
from checker.routing.impact import impact_of
from checker.routing.intent_checks import intents_hold
from checker.routing.outcome import compatible, cost_changes
from checker.routing.verification import realises


@dataclass(frozen=True, eq=False)
class Found:
    """Verified costs for each arc: the answer, and then any alternatives."""

    answers: tuple[Array, ...]
    lower_bound: int


def by_shortest_paths(
    plan: Plan, weights: Array, budget: Budget, lower_bound: int, alternatives: bool, thorough: bool
) -> Found | IntentConflict:
    start = plan.arrays.variables.nearest(weights)
    problem = Problem(plan.arrays, plan.intent_arrays, plan.objective, start, budget)
    try:
        solved = solve(problem, lower_bound, alternatives=alternatives, thorough=thorough)
    except Impossible as impossible:
        budget.learn("The intents cannot all hold, but those to blame were not found.")
        return blame.conflict(plan, problem, impossible)
    budget.note("verifying the costs")
    best = verified(plan, problem.weights(solved.answers.best.values))
    if not alternatives or not problem.counts_routes:
        return Found((best,), solved.lower_bound)
    found = (problem.weights(answer.values) for answer in solved.answers.alternatives())
    # The search does not follow a maintenance through further failures.
    others = (verified(plan, one) for one in found if not plan.maintenances or intents_hold(plan.intent_arrays, one))
    return Found((best, *others), solved.lower_bound)


def verified(plan: Plan, weights: Array) -> Array:
    if not realises(plan.arrays, weights) or not intents_hold(plan.intent_arrays, weights):
        raise Undecided("The costs for the intents did not survive the exact check.")
    return weights


def as_result(plan: Plan, found: Found, *, with_alternatives: bool) -> Result:
    best, *others = found.answers
    result = compatible(plan, best, found.lower_bound)
    if not with_alternatives or plan.objective != "min_changes" or plan.network.costs is None:
        return result
    return replace(result, alternatives=tuple(_alternative(plan, other) for other in others))


def _alternative(plan: Plan, weights: Array) -> Alternative:
    changes = cost_changes(plan, weights)
    return Alternative(fingerprint(*map(astuple, changes)), changes, impact_of(plan, weights))
