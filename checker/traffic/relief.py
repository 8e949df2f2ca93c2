"""The search and its bound, side by side, and the exact check of what they find."""

import math
from collections.abc import Callable

import numpy as np

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.routing.kernel import Routing
from checker.routing.loads import destinations_of
from checker.traffic.aims import Aim
from checker.traffic.bound import Bound
from checker.traffic.chains import ANY_NUMBER, Chain
from checker.traffic.problem import Problem
from checker.traffic.search import CLOSE_TO_THE_BOUND, MANY_AFRESH, Search
from checker.traffic.spreading import spread_values

CURVE = (1, 2, 3, 5, 10)
# After each round, until it is final.
SHARE_FOR_THE_BOUND = 0.04
MOST_FAILURES_BOUNDED = 3
MANY_DESTINATIONS = 200
SHARE_FOR_SPREADING = 0.4

# For each limit on the number of changes, where None is any: the costs, and their peak.
Answers = dict[int | None, tuple[Array, float]]


class WrongAnswer(RuntimeError):
    """The search and the exact check disagree, which is a fault in this library."""


def curve_limits(needed: int, max_changes: int | None) -> list[int]:
    highest = ANY_NUMBER if max_changes is None else max_changes
    return [*(limit for limit in CURVE if needed <= limit < highest), highest]


class Relief:
    TOLERANCE = CLOSE_TO_THE_BOUND

    def __init__(
        self, plan: Plan, offered: Array, start: Array, limits: list[int], under_failure: bool, seed: int
    ) -> None:
        """`limits` are the numbers of changes to find an answer for, the highest last."""
        self.under_failure = under_failure
        self._problem = problem = Problem(plan, offered, start)
        self._aim = Aim(problem, under_failure=under_failure)
        self._seed = seed
        self._limits = limits
        self._routing_today = Routing.of(problem.net, problem.net.deployed)
        self.today = self._aim.recomputed(problem.net.deployed)
        self._bounds: dict[bytes, Bound] = {}
        self._bound_for(self._aim.cases[0])
        self._compile()

    @property
    def bound(self) -> float:
        return max(bound.value for bound in self._bounds.values())

    @property
    def bound_with_all_up(self) -> float:
        return self._bound_for(self._aim.cases[0]).value

    def search(self, budget: Budget, cores: int, after_round: Callable[[], None], good_enough: float = 0) -> None:
        """With a peak that is `good_enough`, the search ends once it is reached, or shown to be out of reach."""
        budget.begin("searching for costs")
        self._search = Search(self._aim, self._limits, self._seed, cores)
        if self._limits[-1] == ANY_NUMBER and len(destinations_of(self._problem.offered)) >= MANY_DESTINATIONS:
            self._start_from_spread_costs(budget)

        def bound_after_round() -> float:
            after_round()
            self._improve_bounds(min(SHARE_FOR_THE_BOUND * budget.seconds, budget.remaining))
            if good_enough and self.bound > good_enough:
                return math.inf
            return max(self.bound, good_enough / (1 + CLOSE_TO_THE_BOUND))

        self._search.run(budget, bound_after_round)
        if not good_enough:
            self._improve_bounds(budget.remaining / 2)

    def best_so_far(self) -> Answers:
        best = self._search.best.items()
        return {
            None if limit == ANY_NUMBER else limit: (self._problem.costs(one.values), one.peak) for limit, one in best
        }

    def _start_from_spread_costs(self, budget: Budget) -> None:
        best, lowest, leave = self._problem.start, math.inf, (1 - SHARE_FOR_SPREADING) * budget.remaining
        for values, peak in spread_values(self._problem, self.bound_with_all_up):
            budget.report(1 - budget.remaining / budget.seconds)
            if peak < lowest:
                best, lowest = values, peak
            if budget.remaining < leave:
                break
        if self._problem.gives_the_plan(best):
            self._search.take([best])

    def verified(self, budget: Budget | None = None) -> Answers:
        """The budget is for trimming the answers. Their check always comes."""
        self._search.prune(budget or Budget())
        answers = self.best_so_far()
        for (limit, (costs, peak)), answer in zip(answers.items(), self._search.best.values(), strict=True):
            exact = self._aim.recomputed(costs)
            if not self._problem.gives_the_plan(answer.values) or not np.isclose(exact, peak):
                raise WrongAnswer("The search's costs did not survive the exact check.")
            answers[limit] = costs, exact
        return answers

    def routes_moved(self, costs: Array) -> int:
        return self._routing_today.count_moves(costs)[0]

    def _compile(self) -> None:
        """On first use this takes longer than many a search, so it is done before the clock starts."""
        problem = self._problem
        Chain(problem.start, 0, MANY_AFRESH, 0, (0,)).run(problem, self._aim.cases[:1], [0], must_stop=lambda: True)
        self.routes_moved(problem.net.deployed)

    def _improve_bounds(self, seconds: float) -> None:
        """No routing does better under the worst failure than the best flow does under any one."""
        if self.under_failure and len(self._bounds) <= MOST_FAILURES_BOUNDED:
            self._aim.judge(self._search.best[self._limits[-1]].values)
            self._bound_for(self._aim.worst_case)
        unfinished = [bound for bound in self._bounds.values() if not bound.is_final]
        for bound in unfinished:
            bound.improve(seconds / len(unfinished))

    def _bound_for(self, down: Array) -> Bound:
        if down.tobytes() not in self._bounds:
            self._bounds[down.tobytes()] = Bound(self._problem.net, self._problem.offered, down)
        return self._bounds[down.tobytes()]
