"""Relief where traffic follows prefixes or areas.

The compiled search works on a model in one area, with a root behind each prefix. Its answers are judged by the real
loads, and a descent on those goes on from the best. The model's bound holds, as it lets traffic take any way and exit.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from checker.core import Demand, Plan
from checker.core.arrays import Array, true_cells
from checker.core.budget import Budget
from checker.intents.rooted import Rooted
from checker.routing.forwarding import routing_to, routings_to
from checker.routing.intent_checks import intents_hold
from checker.routing.loads import destinations_of
from checker.traffic.chains import ANY_NUMBER
from checker.traffic.descent import Descent
from checker.traffic.relief import Answers, Relief

SHARE_FOR_THE_MODEL = 0.5


def relief_for(
    plan: Plan, offered: Array, start: Array, limits: list[int], under_failure: bool, seed: int
) -> "Relief | ModelledRelief":
    net = plan.network.arrays
    watched = np.concatenate((destinations_of(offered), *(intent.destinations for intent in plan.intent_arrays)))
    kind = Relief if net.by_shortest_paths(watched).all() else ModelledRelief
    return kind(plan, offered, start, limits, under_failure, seed)


class ModelledRelief:
    """It answers as a `Relief` does."""

    TOLERANCE = Relief.TOLERANCE

    def __init__(
        self, plan: Plan, offered: Array, start: Array, limits: list[int], under_failure: bool, seed: int
    ) -> None:
        self.under_failure = under_failure
        network = plan.network
        self._net, self._limits = network.arrays, limits
        links = (network.with_twins(link) for link in network.links if not network.arc[link[0]].through)
        cases = [self._net.arc_mask(()), *(map(self._net.arc_mask, links) if under_failure else ())]
        self._descent = Descent(plan, offered, start, cases)
        self._today = routing_to(self._net, self._net.deployed)
        self.today = self._descent.peak(self._net.deployed)
        self._best = dict.fromkeys(limits, (start, self._descent.peak(start)))
        rooted = _model(plan, offered, start)
        model_start = rooted.plan.network.arrays.vector(rooted.weights(self._net.named(start)))
        assert rooted.plan.offered is not None
        self._model = Relief(rooted.plan, rooted.plan.offered, model_start, limits, under_failure, seed)

    @property
    def bound(self) -> float:
        """Under a failure the real network may drop what the model still carries, so only this bound is sure."""
        return self.bound_with_all_up

    @property
    def bound_with_all_up(self) -> float:
        return self._model.bound_with_all_up

    def search(self, budget: Budget, cores: int, after_round: Callable[[], None], good_enough: float = 0) -> None:
        budget.begin("searching for costs")
        self._model.search(budget.part(SHARE_FOR_THE_MODEL), cores, lambda: None, good_enough)
        for costs, _ in self._model.best_so_far().values():
            if self._descent.gives_the_plan(costs := costs[: self._net.arc_count]):
                self._keep(costs, self._descent.peak(costs))
        after_round()
        for number, limit in enumerate(self._limits):
            share = budget.part(1 / (len(self._limits) - number))
            for costs, peak in self._descent.steps(self._best[limit][0], limit, share):
                self._keep(costs, peak)
                after_round()
                if peak <= good_enough:
                    return

    def _keep(self, costs: Array, peak: float) -> None:
        changes = np.count_nonzero(costs != self._net.deployed)
        for limit, (_, known) in self._best.items():
            if changes <= limit and peak < known:
                self._best[limit] = costs, peak

    def best_so_far(self) -> Answers:
        return {None if limit == ANY_NUMBER else limit: answer for limit, answer in self._best.items()}

    def verified(self, budget: Budget | None = None) -> Answers:
        """Each has passed the exact check already."""
        return self.best_so_far()

    def routes_moved(self, costs: Array) -> int:
        return self._today.count_moves(costs)[0]


def _model(plan: Plan, offered: Array, start: Array) -> Rooted:
    """Of the demands that arrive, and with the intents that the start meets in the model too."""
    net = plan.network.arrays
    demands = []
    for routing in routings_to(net, start, destinations_of(offered)):
        rates = offered[routing.destinations] * np.isfinite(routing.distance)
        for row, source in zip(*true_cells(rates > 0), strict=True):
            name = net.destination_name(routing.destinations[row])
            demands.append(Demand(net.node_ids[source], name, float(rates[row, source])))
    graphs = () if plan.network.areas else plan.sp_graphs
    rooted = Rooted(replace(plan, sp_graphs=graphs, demands=tuple(demands)), for_loads=True)
    model = rooted.plan
    costs = model.network.arrays.vector(rooted.weights(net.named(start)))
    rooted.plan = replace(
        model, intents=tuple(one for one in model.intents if intents_hold([model.arrays_of(one)], costs))
    )
    return rooted
