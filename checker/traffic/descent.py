"""A plain descent on exact loads, for where the compiled search's shortest paths are not the routing.

Each step changes the one cost that lowers the fullest links most: on one of them, or on a way past it.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.routing.exact_loads import load_table_for
from checker.routing.intent_checks import intents_hold
from checker.routing.shortest_paths import without
from checker.routing.verification import realises

HOTTEST_TRIED = 3
# As shares of the usual cost.
SHIFTS = (0, 0.1, 0.25, 0.5, 1, 2, 4, 16)
# The links below the peak count too, or a step that relieves one of two equally full links would look useless.
POWER = 12
FAILURES_FOLLOWED = 4
NOISE = 1e-9


class Descent:
    """`cases` has a mask of the arcs that are down for each case that counts."""

    def __init__(self, plan: Plan, offered: Array, start: Array, cases: Sequence[Array]) -> None:
        self._plan, self._net, self._variables = plan, plan.network.arrays, plan.arrays.variables
        self._table = load_table_for(self._net, start.astype(float), offered)
        self._cases = self._followed = list(cases)
        self._lost = self._table.outcome_under(start.astype(float))[2]

    def peak(self, costs: Array) -> float:
        """Over all cases. The worst of them are followed from now on."""
        peaks = [float(self._utilisation(costs, [down]).max()) for down in self._cases]
        self._followed = [self._cases[case] for case in np.argsort(peaks)[::-1][:FAILURES_FOLLOWED]]
        return max(peaks)

    def gives_the_plan(self, costs: Array) -> bool:
        """And drops no traffic that arrived at the start."""
        if not realises(self._plan.arrays, costs) or not intents_hold(self._plan.intent_arrays, costs):
            return False
        return self._table.outcome_under(costs.astype(float))[2] <= self._lost + NOISE

    def steps(self, costs: Array, most_changes: int, budget: Budget) -> Iterator[tuple[Array, float]]:
        """Ever better costs, each with its peak, until no step helps or the time is up."""
        while budget.remaining > 0:
            self._table.move_to(costs.astype(float))
            self.peak(costs)
            now = self._utilisation(costs, self._followed)
            scored = []
            for trial in self._trials(costs, now):
                budget.report(1 - budget.remaining / budget.seconds)
                if budget.remaining > 0 and np.count_nonzero(trial != self._net.deployed) <= most_changes:
                    scored.append((_strain(self._utilisation(trial, self._followed)), trial))
            better = (
                trial for strain, trial in sorted(scored, key=lambda one: one[0]) if strain < _strain(now) - NOISE
            )
            found = next(filter(self.gives_the_plan, better), None)
            if found is None:
                return
            costs = found
            yield costs, self.peak(costs)

    def _utilisation(self, costs: Array, cases: Sequence[Array]) -> Array:
        return np.max([self._table.loads_under(without(costs, down)) for down in cases], axis=0) / self._net.capacity

    def _trials(self, costs: Array, utilisation: Array) -> Iterator[Array]:
        net, variables = self._net, self._variables
        values, usual = variables.nearest(costs), float(np.median(costs[costs > 0]))
        moves: dict[tuple[int, int], None] = {}
        for hot in np.argsort(-utilisation, kind="stable")[:HOTTEST_TRIED].tolist():
            at_its_start = np.flatnonzero((net.tail == net.tail[hot]) | (net.head == net.head[hot]))
            next_to_it = np.flatnonzero((net.head == net.tail[hot]) | (net.tail == net.head[hot]))
            moves |= dict.fromkeys(
                (int(variables.of_arc[arc]), 1) for arc in (hot, *next_to_it[utilisation[next_to_it] > 0])
            )
            moves |= dict.fromkeys((int(variables.of_arc[arc]), -1) for arc in at_its_start if arc != hot)
            yield self._just_shedding(costs, hot, utilisation[hot])
        for variable, sign in moves:
            shifts = {sign * max(round(share * usual), 1) for share in SHIFTS}
            choices = np.clip(values[variable] + np.array([*shifts]), variables.low[variable], variables.high[variable])
            for value in np.setdiff1d(choices, [values[variable]]):
                yield np.where(variables.of_arc == variable, value, costs)

    def _just_shedding(self, costs: Array, arc: int, utilisation: float) -> Array:
        """With the lowest cost at which an arc carries less. That is a tie, where a split is possible."""
        variable = self._variables.of_arc[arc]
        is_own = self._variables.of_arc == variable
        keeping, shedding = int(costs[arc]), int(self._variables.high[variable])
        while shedding - keeping > 1:
            middle = min((keeping + shedding) // 2, 2 * keeping + 1)
            if self._utilisation(np.where(is_own, middle, costs), self._followed)[arc] < utilisation - NOISE:
                shedding = middle
            else:
                keeping = middle
        return np.where(is_own, shedding, costs)


def _strain(utilisation: Array) -> float:
    return float(np.linalg.norm(utilisation, POWER))
