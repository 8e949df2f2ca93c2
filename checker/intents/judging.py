"""Exact answers about trial costs, for the few destinations that have been seen to matter."""

from dataclasses import dataclass

import numpy as np

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.intent_arrays import Pair
from checker.routing.forwarding import routing_to
from checker.routing.intent_checks import broken_hop_by_hop, broken_pairs
from checker.routing.shortest_paths import without
from checker.routing.verification import realises
from checker.routing.walking import downstream

WATCHED_AT_ONCE = 8
# About one unit of effort goes into this many destinations times arcs.
CELLS_A_UNIT = 30_000


@dataclass(frozen=True, eq=False)
class Finding:
    """`paths` differs between two costs if any watched path does. `used` has the arcs of the `first` broken pair."""

    values: Array
    broken: int
    paths: bytes
    first: Pair | None = None
    used: Array | None = None


class Jury:
    """Costs are a value for each variable."""

    def __init__(self, plan: Plan, budget: Budget) -> None:
        self.plan, self.net, self.budget = plan, plan.network.arrays, budget
        self.variables = plan.arrays.variables
        self.effort = 0
        self._watched = {intent: intent.destinations[:0] for intent in plan.intent_arrays}
        self._known: dict[bytes, Finding] = {}

    def weights(self, values: Array) -> Array:
        return values[self.variables.of_arc]

    def watch_more(self, values: Array) -> list[Pair]:
        """Look at every destination, and return a pair for each broken one that is watched from now on."""
        pairs = []
        for intent, watched in self._watched.items():
            fresh = []
            for destinations, broken in broken_pairs(intent, self.weights(values)):
                self.budget.tick()
                rows = np.flatnonzero(broken.any(axis=1) & ~np.isin(destinations, watched))
                fresh += [Pair(intent, int(broken[row].argmax()), int(destinations[row])) for row in rows]
            fresh = fresh[:: 1 + len(fresh) // WATCHED_AT_ONCE]
            self._watched[intent] = np.union1d(watched, [pair.destination for pair in fresh]).astype(np.intp)
            pairs += fresh
        self._known.clear()
        return pairs

    def finding(self, values: Array) -> Finding:
        key = values.astype(np.int32).tobytes()
        if key not in self._known:
            self._known[key] = self._find(values)
        return self._known[key]

    def holds(self, values: Array) -> bool:
        return not self.finding(values).broken and self.keeps_graphs(values)

    def keeps_graphs(self, values: Array) -> bool:
        if not self.plan.sp_graphs:
            return True
        self.effort += 1 + self.plan.arrays.own.size // CELLS_A_UNIT
        return realises(self.plan.arrays, self.weights(values))

    def _find(self, values: Array) -> Finding:
        self.budget.tick()
        net = self.net
        count, paths, first, used = 0, b"", None, None
        for intent, destinations in self._watched.items():
            if not destinations.size:
                continue
            self.effort += 1 + len(destinations) * net.arc_count // CELLS_A_UNIT
            routing = routing_to(net, without(self.weights(values), intent.down), destinations)
            broken = broken_hop_by_hop(intent, routing)
            passed = downstream(net, routing.hops, intent.bound(destinations))
            paths += np.packbits(routing.hops & passed[:, net.tail]).tobytes()
            count += int(np.count_nonzero(broken))
            if first is None and broken.any():
                row, source = np.argwhere(broken)[0].tolist()
                first, used = (
                    Pair(intent, source, int(destinations[row])),
                    np.array(routing.paths_from(row, source), np.intp),
                )
        return Finding(values, count, paths, first, used)
