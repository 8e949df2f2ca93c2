"""The peak that no demands which fit the counters can pass, under other costs.

An arc's load is a sum over the demands, each times the share of it that crosses the arc. Put a price on each counter
so that every demand pays at least that share: the load is then at most the counters' rates times their prices. On a
small network a linear program finds the best prices. On a large one they are chosen greedily, which is looser.
Either way the figure comes from the prices alone, and not from the solver's word. Importing this loads Numba.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, vstack

from checker.core import Network
from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.counters.counts import Measurement
from checker.counters.covering import NOISE, Cover
from checker.counters.equations import Equations
from checker.routing.passes import Passes

# Demands fit where they are within this share of each counter.
TOLERANCE = 0.02
MOST_PAIRS_TIMES_COUNTERS = 5_000_000


def highest_peak(measurement: Measurement, network: Network, costs: Array, budget: Budget) -> float:
    """Infinite where traffic that no counter sees could reach a link. When time runs out, the figure is looser.

    :param measurement: The counters, on the network of their own time.
    :param network: The network now, with its capacities. Routers that were not there then send nothing.
    :param costs: One for each of its arcs.
    """
    ceilings = _Ceilings(Equations(measurement.network, measurement.counters), network, costs)
    capacity = network.arrays.capacity
    rough = np.where(np.isfinite(capacity), ceilings.rough(), 0) / capacity
    peak = 0.0
    for arc in np.argsort(-rough, kind="stable").tolist():
        if rough[arc] <= peak or budget.remaining <= 0:
            return float(max(peak, rough[arc]))
        ceiling = ceilings.of_arc(arc, peak * capacity[arc], rough[arc] * capacity[arc], budget)
        peak = max(peak, ceiling / capacity[arc])
    return float(peak)


class _Ceilings:
    """Its tables are those of the equations, whatever numbers the routers have now."""

    def __init__(self, equations: Equations, network: Network, costs: Array) -> None:
        self._equations, self._network = equations, network
        self._highest = equations.highest * (1 + TOLERANCE)
        self._cover = Cover(equations, self._highest)
        then, now = equations.net, network.arrays
        lasting = [router for router in equations.network.routers if router in now.node_number]
        self._nodes_then = np.array([then.node_number[router] for router in lasting], np.intp)
        self._nodes_now = np.array([now.node_number[router] for router in lasting], np.intp)
        self._cells_then = np.ix_(np.searchsorted(then.routers, self._nodes_then), self._nodes_then)
        self._passes = Passes(now, costs, self._nodes_now)
        self._counter_of = {arc: number for number, link in enumerate(equations.counters.links) for arc in link.arcs}

    def rough(self) -> Array:
        """For each arc, what it has carried, and each part of the traffic that moves if any of that can reach it."""
        counters = [self._counter_of.get(arc) for arc in self._network.arrays.arc_ids]
        ceilings = np.array([np.inf if counter is None else self._highest[counter] for counter in counters])
        for payment in self._cover.payments(self._moved()):
            ceilings += np.where(self._loads_now(payment.cells) > 0, payment.rate, 0)
        return ceilings

    def of_arc(self, arc: int, enough: float, known: float, budget: Budget) -> float:
        """At most the ceiling that is `known`. No more work is spent on one that is below `enough`."""
        name = self._network.arrays.arc_ids[arc]
        shares = self._paid_now(self._network.arrays.arc_mask(self._network.with_twins([name])).astype(float))
        ceiling = min(known, self._cover.total(shares, self._counter_of.get(name), enough, known))
        is_small = self._equations.can_send.sum() * len(self._highest) <= MOST_PAIRS_TIMES_COUNTERS
        if is_small and enough < ceiling < np.inf:
            return min(ceiling, *self._solved(shares, budget))
        return ceiling

    def _moved(self) -> Array:
        """The part of each demand that takes another path now. No arc's share of it has grown by more."""
        then, now = self._equations.network, self._network
        ends_then = {arc.id: (arc.tail, arc.head) for arc in then.arcs}
        lasting = [arc.id for arc in now.arcs if ends_then.get(arc.id) == (arc.tail, arc.head)]
        numbers = [then.arrays.arc_number[arc] for arc in lasting], [now.arrays.arc_number[arc] for arc in lasting]
        renumbering = csr_array((np.ones(len(lasting)), numbers), shape=(len(then.arcs), len(now.arcs)))
        shares_then = self._equations.passes.shares()[self._cells_then[0].ravel()] @ renumbering
        shares_then.sort_indices()
        return self._as_then(self._passes.reaches - self._passes.in_common(shares_then))

    def _as_then(self, table_now: Array) -> Array:
        table = np.zeros(self._equations.can_send.shape)
        table[self._cells_then] = table_now[:, self._nodes_now]
        return table

    def _paid_now(self, prices: Array) -> Array:
        return self._as_then(self._passes.paid(prices))

    def _loads_now(self, table: Array) -> Array:
        offered = np.zeros(self._passes.reaches.shape)
        offered[:, self._nodes_now] = table[self._cells_then]
        return self._network.arrays.on_interfaces(self._passes.loads(offered))

    @cached_property
    def _matrix(self) -> csr_array:
        cells = self._equations.can_send
        return vstack(
            [csr_array(self._equations.shares_at(n)[cells][None]) for n in range(len(self._highest))], format="csr"
        )

    def _solved(self, shares: Array, budget: Budget) -> Iterator[float]:
        """With the counters' lowest rates too, unless no demands reach all of those."""
        matrix, cells = self._matrix, self._equations.can_send
        yield np.inf
        if (shares[~cells] > NOISE).any():
            return
        for lowest in (self._equations.lowest * (1 - TOLERANCE), np.zeros(len(self._highest))):
            found = linprog(
                -shares[cells],
                vstack((matrix, -matrix)),
                np.concatenate((self._highest, -lowest)),
                options={"time_limit": float(np.clip(budget.remaining, 0.01, 1e9))},
            )
            if found.success:
                above, below = np.split(np.maximum(-found.ineqlin.marginals, 0), 2)
                unpaid = shares - self._equations.paid(above - below)
                yield above @ self._highest - below @ lowest + self._cover.total(np.where(cells, unpaid, 0))
                return
