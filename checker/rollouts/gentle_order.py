"""An order of steps that spares the plans in force and the fullest link, where the shortest order does not.

It is a beam search over the states. Each step makes one change's largest safe jump, and an order is as bad as the
plans that it breaks on the way, and then as its highest peak. It may take more steps than the shortest.
"""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from checker.core import Plan
from checker.core.budget import Budget
from checker.core.errors import InputError
from checker.rollouts.ordering import Path
from checker.rollouts.states import State, States, with_cost
from checker.rollouts.steps import PEAK_NOISE
from checker.what_if.intent_watch import PlanWatch

if TYPE_CHECKING:
    from checker.routing.exact_loads import MixedLoads
    from checker.routing.load_table import LoadTable

# The states to look at in all. The beam is as wide as that allows.
EFFORT = 20_000
WIDEST_BEAM = 64
# The share of the time that must be left for verifying the steps.
SHARE_TO_LEAVE = 0.5
Strain = tuple[int, float]


@dataclass(frozen=True)
class _Way:
    order: tuple[int, ...]
    passed: tuple[State, ...]
    strain: Strain


class GentleOrder:
    def __init__(self, plan: Plan, states: States, plans: PlanWatch, budget: Budget) -> None:
        self._states, self._plans, self._budget = states, plans, budget
        self._net = plan.network.arrays
        self._table = _load_table(plan)
        self._peak = cache(self._peak_of)
        self._broken = cache(self._plans_broken_in)
        self._unavoidable: Strain = 0, max(self._peak(states.start), self._peak(states.end)) + PEAK_NOISE

    def instead_of(self, shortest: Path) -> Path:
        strain = self._unavoidable
        self._budget.tick()
        for state in shortest.passed[1:-1]:
            strain = self._after(strain, state)
        if strain == self._unavoidable or len(self._states.start) < 2:
            return shortest
        found = self._search()
        if found is None or found.strain >= (strain[0], strain[1] - PEAK_NOISE):
            return shortest
        return Path(self._states, list(found.order), list(found.passed))

    def _search(self) -> _Way | None:
        states = self._states
        width = min(max(EFFORT // len(states.start) ** 2, 1), WIDEST_BEAM)
        beam = [_Way((), (states.start,), self._unavoidable)]
        best: _Way | None = None
        while beam:
            following: dict[State, _Way] = {}
            for way in beam:
                if self._budget.remaining < SHARE_TO_LEAVE * self._budget.seconds:
                    return best
                for longer in self._steps_from(way):
                    known = following.setdefault(longer.passed[-1], longer)
                    following[longer.passed[-1]] = min(known, longer, key=lambda one: one.strain)
            promising = [way for way in following.values() if best is None or way.strain < best.strain]
            best = next((way for way in promising if way.passed[-1] == states.end), best)
            beam = sorted((way for way in promising if way is not best), key=self._promise)[:width]
        return best

    def _steps_from(self, way: _Way) -> list[_Way]:
        states, state = self._states, way.passed[-1]
        waiting = [change for change, cost in enumerate(state) if cost != states.end[change]]
        reached = {change: with_cost(state, change, states.furthest(state, change)) for change in waiting}
        return [
            _Way((*way.order, change), (*way.passed, one), self._after(way.strain, one))
            for change, one in reached.items()
        ]

    def _promise(self, way: _Way) -> tuple[Strain, int, float]:
        state = way.passed[-1]
        unfinished = sum(cost != end for cost, end in zip(state, self._states.end, strict=True))
        return way.strain, unfinished, self._peak(state)

    def _after(self, strain: Strain, state: State) -> Strain:
        return strain[0] + self._broken(state), max(strain[1], self._peak(state))

    def _plans_broken_in(self, state: State) -> int:
        return len(self._plans.broken_by(self._states.costs(state), ~self._net.is_lan)) if self._plans else 0

    def _peak_of(self, state: State) -> float:
        if self._table is None:
            return 0
        return float((self._table.loads_under(self._states.costs(state)) / self._net.capacity).max())


def _load_table(plan: Plan) -> "LoadTable | MixedLoads | None":
    if plan.offered is None or not any(arc.capacity for arc in plan.network.arcs):
        return None
    # It loads more of Numba's code, which a rollout without traffic need not wait for.
    from checker.routing.exact_loads import load_table_for

    net = plan.network.arrays
    try:
        return load_table_for(net, net.deployed.astype(float), plan.offered)
    except InputError:
        # The matrix is too large for the table. The steps still tell their peaks.
        return None
