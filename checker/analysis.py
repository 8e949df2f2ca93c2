"""The check of a plan. `together` keeps the plans in force, and `alone` has the stages of each search."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace

from checker.core import Plan
from checker.core.budget import Budget, Progress
from checker.core.limits import DEFAULT_TIME_LIMIT
from checker.core.result import Result
from checker.exit_metrics import exit_alternatives
from checker.in_force import binding
from checker.in_force.remarks import with_remarks
from checker.together import Search

log = logging.getLogger(__name__)


def analyse(
    plan: Plan,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    previous: Mapping[str, int] | None = None,
    thorough: bool = False,
    progress: Progress | None = None,
    alternatives: bool = False,
    in_force: Sequence[Plan] = (),
    relieve: bool = True,
) -> Result:
    """Find verified costs for a plan, or prove that none exist.

    :param plan: The network, and the routing that is wanted on it.
    :param time_limit: Seconds to spend at most. If they run out first, the verdict is "unknown".
    :param previous: The weights of an earlier result. They speed up the check of a large plan after a small edit.
    :param thorough: Whether to spend the rest of the time limit on proving the objective optimal.
    :param progress: Called with each stage's name and the share of it that is done. What it raises ends the check.
    :param alternatives: Whether to add a few other answers for the plan's intents, external metrics among them.
    :param in_force: Other plans on the same network, whose intents, SP-graphs and pins the answer must keep.
    :param relieve: Whether to change a few more costs where that keeps the plan's limit on utilisation.

    >>> from checker.examples import paper_section_7
    >>> result = analyse(paper_section_7())
    >>> result.verdict, sorted(result.conflicts[0].eligible)
    ('conflict', ['2>4', '2>5', '3>4', '3>5'])
    """
    bound = binding(plan.network, in_force)
    budget = Budget(time_limit, progress)
    result = Search(plan, budget, previous, thorough, alternatives).keeping(bound.wishes)
    log.info("verdict: %s", result.verdict)
    result = with_remarks(plan, bound, result)
    if plan.prefixes and (alternatives or result.weights is None):
        result = replace(result, exit_alternatives=exit_alternatives(plan, bound.wishes) or None)
    if not any(warning.kind == "over_limit" for warning in result.warnings or ()):
        return result
    # It loads Numba, which a check without traffic must not wait for.
    from checker.traffic.limit import within_limit

    return within_limit(plan, bound, result, budget, may_add_changes=relieve)
