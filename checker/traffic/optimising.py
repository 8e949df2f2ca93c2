"""From a plan with demands to the costs that relieve its fullest links."""

from collections.abc import Callable, Sequence
from dataclasses import astuple, replace
from timeit import timeit
from typing import TYPE_CHECKING

import numpy as np

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.budget import Budget, Progress
from checker.core.cores import MOST_CORES, usable_cores
from checker.core.errors import InputError, quote
from checker.core.result import CurvePoint, Optimisation, Result
from checker.in_force import binding
from checker.in_force.joining import joined
from checker.in_force.remarks import with_remarks
from checker.prose.explain import fingerprint
from checker.prose.wording import counted
from checker.routing.from_costs import cost_vector
from checker.routing.loads import Loads
from checker.routing.outcome import compatible, cost_changes
from checker.routing.path_length import makes_a_path_too_long
from checker.together import Search

if TYPE_CHECKING:
    from checker.traffic.modelled_relief import ModelledRelief
    from checker.traffic.relief import Relief

DEFAULT_TIME_LIMIT = 30.0
LEAST_SHARE = 0.25
SHARE_FOR_TRIMMING, LEAST_SECONDS_OF_TRIMMING = 0.1, 1.0
# Checking and describing the answers takes about as long as working out all loads so many times.
LOOKS_IN_THE_CHECK = 25


def optimise(
    plan: Plan,
    *,
    max_changes: int | None = None,
    under_failure: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    cores: int | None = None,
    progress: Progress | None = None,
    on_curve: Callable[[Optimisation], object] | None = None,
    in_force: Sequence[Plan] = (),
) -> Result:
    """Lower the peak utilisation, and keep the plan's intents, SP-graphs, bounds and symmetry.

    :param plan: It needs all of today's costs, demands, and some capacities.
    :param max_changes: The most costs that may differ from today's, those that the plan itself needs included.
    :param under_failure: Whether to lower the peak under the worst failure of one link instead.
    :param time_limit: Seconds in all. Where preparing takes most of them, the search still gets a quarter.
    :param seed: The same seed and cores give the same answer, unless the time limit cuts the search short.
    :param cores: How many threads search. By default, those that the process may use, up to 8.
    :param progress: Called with the stage's name and the share of it that is done. What it raises ends the search.
    :param on_curve: Called with the best answers so far after each round. Those are not verified yet.
    :param in_force: Other plans on the same network, which every answer keeps.

    >>> from checker.examples import geant_with_traffic
    >>> result = optimise(geant_with_traffic(), max_changes=1, time_limit=2)
    >>> len(result.changes), result.utilisation_bound <= result.max_utilisation < result.optimisation.today
    (1, True)
    """
    whole = Budget(time_limit, progress)
    offered = require_traffic(plan)
    _require_count(max_changes, 0, "max_changes")
    _require_count(seed, 0, "seed")
    _require_count(cores, 1, "cores")
    plan = replace(plan, options=replace(plan.options, objective="min_changes"))
    bound = binding(plan.network, in_force)
    start = Search(replace(plan, demands=()), whole).keeping(bound.wishes)
    if start.weights is None:
        return with_remarks(plan, bound, start)
    if max_changes is not None and (start.value or 0) > max_changes:
        needed = counted(start.value or 0, "change")
        return Result("unknown", reason=f"The fewest that were found to give the plan at all are {needed}.")

    # It loads Numba, which must not slow the import of this package.
    from checker.traffic.modelled_relief import relief_for
    from checker.traffic.relief import curve_limits

    Budget(progress=progress).begin("preparing the search")
    costs, limits = plan.network.arrays.vector(start.weights), curve_limits(start.value or 0, max_changes)
    relief = relief_for(joined(plan, bound.wishes), offered, costs, limits, under_failure, seed)

    def report_curve() -> None:
        if on_curve:
            on_curve(_optimisation(plan, relief, relief.best_so_far(), seed))

    for_the_check = LOOKS_IN_THE_CHECK * timeit(lambda: Loads.of(plan.network.arrays, costs, offered), number=1)
    seconds = max(whole.remaining - for_the_check, LEAST_SHARE * time_limit)
    trimming = Budget(max(seconds, LEAST_SECONDS_OF_TRIMMING))
    searching = Budget((1 - SHARE_FOR_TRIMMING) * seconds, progress)
    relief.search(searching, min(cores or usable_cores(), MOST_CORES), report_curve)
    Budget(progress=progress).begin("checking the answers")
    return with_remarks(plan, bound, _result(plan, relief, seed, trimming) or start)


def require_traffic(plan: Plan) -> Array:
    """The demands as a table, if the plan has all that a search needs."""
    net = plan.network.arrays
    costs = cost_vector(plan.network)
    if plan.offered is None or not plan.offered.any():
        raise InputError("there is no traffic to optimise for; add demands", "demands")
    if np.isinf(net.capacity).all():
        raise InputError("no link has a capacity, so there is no utilisation to lower", "network.arcs")
    if not Loads.of(net, costs, plan.offered).carried.any():
        raise InputError("no demand has a path, so there is no utilisation to lower", "demands")
    return plan.offered


def _require_count(value: object, least: int, name: str) -> None:
    if value is not None and (type(value) is not int or not least <= value < 2**31):
        raise InputError(f"expected a whole number from {least} up, not {quote(value)}", name)


def _result(plan: Plan, relief: "Relief | ModelledRelief", seed: int, trimming: Budget) -> Result | None:
    net = plan.network.arrays
    answers = {limit: one for limit, one in relief.verified(trimming).items() if not makes_a_path_too_long(net, one[0])}
    if not answers:
        return None
    optimisation = _optimisation(plan, relief, answers, seed)
    costs, peak = list(answers.values())[-1]
    result = compatible(plan, costs, lower_bound=None)
    return replace(
        result,
        optimal=peak <= optimisation.bound * (1 + relief.TOLERANCE),
        utilisation_bound=relief.bound_with_all_up,
        optimisation=optimisation,
    )


def _optimisation(
    plan: Plan, relief: "Relief | ModelledRelief", answers: dict[int | None, tuple[Array, float]], seed: int
) -> Optimisation:
    curve = []
    for limit, (costs, peak) in answers.items():
        changes = cost_changes(plan, costs)
        curve.append(CurvePoint(fingerprint(*map(astuple, changes)), limit, peak, relief.routes_moved(costs), changes))
    return Optimisation("failure" if relief.under_failure else "peak", relief.today, relief.bound, tuple(curve), seed)
