"""Fixes where intents are in conflict: give one up, or let planned routes follow it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.errors import Undecided
from checker.core.result import Fix, IntentConflict, Result
from checker.editing.applying_fixes import apply_fix
from checker.fixes.completion import verified_costs
from checker.fixes.describe import as_fix
from checker.fixes.drafts import as_routed_by, locked_entries
from checker.fixes.locks import locked_paths
from checker.fixes.ranking import Verified
from checker.intents.meeting import meet_intents
from checker.intents.problem import Problem
from checker.intents.rooted import Rooted
from checker.intents.solving import Impossible, solve
from checker.prose.explain import fingerprint
from checker.prose.intents import sentence
from checker.prose.wording import Words
from checker.routing.impact import impact_of
from checker.routing.intent_checks import intents_hold
from checker.routing.verification import realises, verify

MOST_OFFERED = 4


def intent_fixes(plan: Plan, conflict: IntentConflict, budget: Budget) -> Iterator[Fix]:
    budget.begin("looking for fixes")
    if conflict.sp_graphs and (fix := rerouting(plan, budget)):
        yield fix
    weights = verified_costs(plan.arrays, _costs_to_stay_near(plan), budget)
    if weights is None:
        raise Undecided("The costs for the rest of the plan were not found again.")
    for name in conflict.intents[:MOST_OFFERED]:
        yield _giving_up(plan, name, weights, budget)


def _costs_to_stay_near(plan: Plan) -> Array | None:
    return plan.network.arrays.deployed if plan.objective == "min_changes" else None


def rerouting(plan: Plan, budget: Budget) -> Fix | None:
    """Meet the intents while keeping only the locks, and edit the SP-graphs to what those costs give."""
    if plan.network.areas:
        return None
    if plan.network.prefixes:
        return _rerouting_with_roots(plan, budget)
    locked = locked_entries(plan)
    kept = locked_paths(plan.arrays, locked)
    start = verified_costs(kept, _costs_to_stay_near(plan), budget)
    if start is None:
        return None
    problem = Problem(kept, plan.intent_arrays, plan.objective, kept.variables.nearest(start), budget.quiet())
    try:
        weights = problem.weights(solve(problem, 0).answers.best.values)
    except Impossible:
        return None
    draft = as_routed_by(plan.arrays, weights)
    keeps_locks = not any(locked[entry] for entry in draft.changes)
    if keeps_locks and realises(draft.arrays(), weights) and intents_hold(plan.intent_arrays, weights):
        fix = as_fix(plan, Verified(draft, weights), lower_bound=1)
        return fix if plan.network.costs is None else replace(fix, impact=impact_of(plan, weights))
    return None


def _rerouting_with_roots(plan: Plan, budget: Budget) -> Fix | None:
    fix = rerouting(Rooted(plan).plan, budget)
    if fix is None:
        return None
    fix = replace(fix, weights={arc: fix.weights[arc] for arc in plan.network.arc})
    if not verify(apply_fix(plan, fix), fix.weights):
        return None
    return replace(fix, impact=fix.impact and impact_of(plan, plan.network.arrays.vector(fix.weights)))


def meet_the_rest(plan: Plan, dropped: Sequence[str], weights: Array, budget: Budget) -> tuple[list[str], Result]:
    """Give up these intents, and the latest one of each conflict that is left. `weights` give the SP-graphs."""
    dropped = list(dropped)
    while True:
        rest = replace(plan, intents=tuple(intent for intent in plan.intents if intent.name not in dropped))
        result = meet_intents(rest, weights, budget.quiet())
        if result.weights is not None:
            return dropped, result
        (conflict,) = (one for one in result.conflicts or () if isinstance(one, IntentConflict))
        dropped.append(conflict.intents[-1])


def given_up(plan: Plan, names: Sequence[str]) -> tuple[str, ...]:
    words = Words.of(plan)
    return tuple(f'Give up "{name}": {sentence(words, plan.intent[name])}' for name in names)


def _giving_up(plan: Plan, name: str, weights: Array, budget: Budget) -> Fix:
    dropped, result = meet_the_rest(plan, [name], weights, budget)
    return Fix(
        id=fingerprint("drop_intents", sorted(dropped)),
        kind="drop",
        size=len(dropped),
        smallest=len(dropped) == 1,
        lower_bound=1,
        costs_changed=None if result.changes is None else len(result.changes),
        sentences=given_up(plan, dropped),
        edits=(),
        drop=(),
        weights=result.weights or {},
        drop_intents=tuple(dropped),
        impact=result.impact,
    )
