"""The loads under one failure after another, and the worst that each link sees."""

import numpy as np

from checker.core.arrays import Array
from checker.core.network_arrays import NetworkArrays
from checker.routing.exact_loads import load_table_for
from checker.routing.loads import between_all_routers
from checker.what_if.parts import Part
from checker.what_if.strain import Strain, WorstCase

# A load that is higher by a smaller share is the same, added up in another order.
NOISE = 1e-9


class LoadWatch:
    """Loads count as shares of `capacity`, which is by default the network's own."""

    def __init__(self, net: NetworkArrays, costs: Array, offered: Array, capacity: Array | None = None) -> None:
        self._net = net
        self._capacity = net.capacity if capacity is None else capacity
        self._table = load_table_for(net, costs, offered)
        self._usual = self._table.loads_under(costs) / self._capacity
        self._worst = self._usual.copy()
        self._causes: list[Part | None] = [None] * net.arc_count

    @classmethod
    def of_paths(cls, net: NetworkArrays, costs: Array) -> "LoadWatch":
        """Its figures are numbers of paths."""
        return cls(net, costs, between_all_routers(net), np.ones(net.arc_count))

    def strain(self, part: Part, costs: Array) -> Strain:
        loads, lost_count, lost_rate = self._table.outcome_under(costs)
        utilisation = loads / self._capacity
        for arc in np.flatnonzero(utilisation > self._worst + NOISE):
            self._worst[arc], self._causes[arc] = utilisation[arc], part
        if np.isinf(self._capacity).all():
            return Strain(None, None, lost_count, lost_rate)
        hottest = int(utilisation.argmax())
        return Strain(float(utilisation[hottest]), self._net.arc_ids[hottest], lost_count, lost_rate)

    def worst_cases(self) -> tuple[WorstCase, ...]:
        """For each arc with a capacity, the fullest first."""
        cases = []
        for arc in np.argsort(-self._worst, kind="stable"):
            if np.isfinite(self._capacity[arc]):
                part = self._causes[arc]
                cause = (part.name, part.reference) if part else (None, None)
                cases.append(
                    WorstCase(self._net.arc_ids[arc], float(self._usual[arc]), float(self._worst[arc]), *cause)
                )
        return tuple(cases)
