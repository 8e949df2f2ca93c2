"""The intents to meet, and quick answers about any costs: which pairs they break, and how many routes they move."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest

import numpy as np

from checker.core import Objective
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.intent_arrays import IntentArrays, Pair
from checker.core.network_arrays import NO_COST
from checker.core.plan_arrays import PlanArrays
from checker.routing.kernel import Routing
from checker.routing.quick import quick_routing_to
from checker.routing.shortest_paths import distances, without
from checker.routing.sizes import is_large
from checker.weights.linear.rows import RowPool

# A step of the search looks closely at this many broken pairs.
SAMPLED_PAIRS = 8
SAMPLED_ROUTERS = 300
# About one unit of effort goes into judging this many destinations times arcs, or counting this many moved routes.
CELLS_A_UNIT = 40_000
MOVES_A_UNIT = 1_000


@dataclass(frozen=True)
class Broken:
    """How many intents and pairs some costs break, and a few of those pairs, from each intent in turn."""

    intents: int
    pairs: int
    sample: tuple[Pair, ...]

    @property
    def is_wide(self) -> bool:
        return self.pairs > len(self.sample)


class Judge:
    """One intent, with its routing under the costs that the search starts from."""

    def __init__(self, intent: IntentArrays, weights: Array) -> None:
        self.intent = intent
        self._start = quick_routing_to(intent.net, without(weights, intent.down), intent.destinations)
        self._latest = self._start
        has_route = np.isfinite(self._start.distance)
        wanted = intent.bound(intent.destinations)
        if intent.from_everywhere:
            wanted &= has_route
        possible = has_route if intent.kind == "via" else self._has_way_around()
        if intent.is_drain:
            wanted &= possible
        # For each destination: the sources that the intent speaks of, and those that no costs can help.
        self.wanted = wanted
        self.hopeless = wanted & ~possible

    def broken(self, weights: Array) -> Array:
        intent = self.intent
        costs = without(weights, intent.down)
        # Deep in a search, the costs that were judged last are nearer than the start.
        nearest = min(self._start, self._latest, key=lambda known: np.count_nonzero(known.costs != costs))
        self._latest = nearest.after_few_changes(costs)
        unwanted_path = self._latest.paths_by_place(intent.arcs, intent.nodes, touching=intent.kind != "via")
        return (unwanted_path & self.wanted) | self.hopeless

    def pairs(self, marks: Array) -> list[Pair]:
        """A few of the marked pairs, spread evenly."""
        cells = np.flatnonzero(marks)
        step = max(1, len(cells) // SAMPLED_PAIRS)
        rows, sources = np.divmod(cells[::step][:SAMPLED_PAIRS], marks.shape[1])
        destinations = self.intent.destinations[rows]
        return [Pair(self.intent, *ends) for ends in zip(sources.tolist(), destinations.tolist(), strict=True)]

    def _has_way_around(self) -> Array:
        intent, costs = self.intent, self._start.costs
        around = distances(intent.net, without(costs, intent.shunned()), intent.destinations, outward=False)
        for row in np.flatnonzero(intent.nodes[intent.destinations]):
            destination = intent.destinations[row]
            around[row] = distances(intent.net, without(costs, intent.shunned(destination)), destination, outward=False)
        return np.isfinite(around)


class Problem:
    """Costs are a value for each variable. `start` gives the plan's SP-graphs within its bounds.

    `effort` counts the work done, in units that follow the time taken but are the same on every machine.
    """

    def __init__(
        self, arrays: PlanArrays, intents: Sequence[IntentArrays], objective: Objective, start: Array, budget: Budget
    ) -> None:
        self.arrays = arrays
        self.net = arrays.net
        self.variables = arrays.variables
        # A maintenance that accepts what stays has no pairs. Its pins are all that it asks for.
        self.intents = tuple(intent for intent in intents if intent.destinations.size)
        self.objective: Objective = objective
        self.start = start
        self.budget = budget
        self.effort = 0
        judged = (intent.reduced() if is_large(self.net) else intent for intent in self.intents)
        self.judges = [Judge(intent, self.weights(start)) for intent in judged]
        self.counts_routes = objective == "min_changes" and bool((self.net.deployed != NO_COST).all())

    def weights(self, values: Array) -> Array:
        return values[self.variables.of_arc]

    def spend(self, effort: int) -> None:
        self.effort += effort
        self.budget.tick()

    def broken(self, values: Array, judges: Iterable[Judge] | None = None) -> Broken:
        weights = self.weights(values)
        samples = []
        pairs = 0
        for judge in self.judges if judges is None else judges:
            self.spend(1 + len(judge.wanted) * self.net.arc_count // CELLS_A_UNIT)
            marks = judge.broken(weights)
            if count := int(np.count_nonzero(marks)):
                pairs += count
                samples.append(judge.pairs(marks))
        in_turn = (pair for turn in zip_longest(*samples) for pair in turn if pair)
        return Broken(len(samples), pairs, tuple(islice(in_turn, SAMPLED_PAIRS)))

    def keeps_graphs(self, values: Array) -> bool:
        """Whether the costs give the SP-graphs. A row that has refused other costs is tried first, which is quick."""
        if not self.arrays.graph_count:
            return True
        if (self._pool.shortfall(values) > 0).any():
            return False
        self.spend(3 + self.arrays.own.size // CELLS_A_UNIT)
        return not self._pool.separate(values)

    def holds(self, values: Array) -> bool:
        return not self.broken(values).pairs and self.keeps_graphs(values)

    def changes(self, values: Array) -> int:
        """The costs that differ from today's; for the smallest sum, from the start."""
        basis = self.net.deployed if self.objective == "min_changes" else self.weights(self.start)
        return int(np.count_nonzero((basis != NO_COST) & (basis != self.weights(values))))

    def value(self, values: Array) -> int:
        """On the plan's objective."""
        return self.changes(values) if self.objective == "min_changes" else int(self.weights(values).sum())

    def harm(self, values: Array, since: Routing | None = None, enough: int = sys.maxsize) -> int:
        """What decides between as many changes: the routes moved since today, or else the sum of the costs."""
        if not self.counts_routes:
            return int(self.weights(values).sum())
        moved, _ = (since or self._today).count_moves(self.weights(values), enough=enough)
        self.spend(2 + moved * len(self.net.routers) // len(self._today.destinations) // MOVES_A_UNIT)
        return moved

    def routing(self, values: Array) -> Routing | None:
        """For `harm` to count from."""
        return self._today.after_few_changes(self.weights(values)) if self.counts_routes else None

    @cached_property
    def _today(self) -> Routing:
        """A drain on a large network moves so many routes that those to a sample of the routers rank its answers."""
        routers = self.net.routers
        if is_large(self.net) and any(intent.is_for_all_pairs for intent in self.intents):
            routers = routers[:: 1 + len(routers) // SAMPLED_ROUTERS]
        return quick_routing_to(self.net, self.net.deployed, routers)

    @cached_property
    def _pool(self) -> RowPool:
        return RowPool(self.arrays)


def with_value(values: Array, variables: Array | int, value: Array | int) -> Array:
    changed = values.copy()
    changed[variables] = value
    return changed
