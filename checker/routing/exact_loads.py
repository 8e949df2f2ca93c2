"""Loads under many small changes, where some traffic does not follow plain shortest paths. Importing it loads Numba."""

import numpy as np

from checker.core.arrays import Array
from checker.core.network_arrays import NetworkArrays
from checker.routing.flows import Flows
from checker.routing.forwarding import routings_to
from checker.routing.kernel import Routing
from checker.routing.load_table import LoadTable
from checker.routing.loads import destinations_of


def load_table_for(net: NetworkArrays, costs: Array, offered: Array) -> "LoadTable | MixedLoads":
    if net.by_shortest_paths(destinations_of(offered)).all():
        return LoadTable.of_demands(net, costs, offered)
    return MixedLoads(net, costs, offered)


class MixedLoads:
    """It answers as a `LoadTable` does, and leaves to one the destinations that it can follow."""

    def __init__(self, net: NetworkArrays, costs: Array, offered: Array) -> None:
        self.net, self._offered = net, offered
        destinations = destinations_of(offered)
        is_plain = net.by_shortest_paths(destinations)
        self._plain = LoadTable.of_demands(net, costs, offered[: net.node_count]) if is_plain.any() else None
        self._others = destinations[~is_plain]
        self._settle(costs)

    def move_to(self, costs: Array) -> None:
        if self._plain:
            self._plain.move_to(costs)
        self._settle(costs)

    def _settle(self, costs: Array) -> None:
        self.costs = costs.copy()
        self._routings = list(routings_to(self.net, costs, self._others))
        self._usual = [self._outcome(routing) for routing in self._routings]

    def loads_under(self, costs: Array) -> Array:
        return self.outcome_under(costs)[0]

    def outcome_under(self, costs: Array) -> tuple[Array, int, float]:
        loads, count, rate = self._plain.outcome_under(costs) if self._plain else (np.zeros(self.net.arc_count), 0, 0.0)
        for before, (carried, lost) in zip(self._routings, self._usual, strict=True):
            after = before.after(costs)
            rows = np.flatnonzero((before.hops != after.hops).any(axis=1))
            carried, lost = carried.copy(), lost.copy()
            carried[rows], lost[rows] = self._outcome(after.only(rows))
            loads = loads + carried.sum(axis=0)
            count, rate = count + int(np.count_nonzero(lost)), rate + float(lost.sum())
        return self.net.on_interfaces(loads), count, rate

    def _outcome(self, routing: Routing) -> tuple[Array, Array]:
        """For each destination, what each arc carries and what each node sends in vain."""
        rates = self._offered[routing.destinations]
        return Flows(routing).loads_by_destination(rates), np.where(np.isinf(routing.distance), rates, 0)
