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
from checker.counters.equations import Equations
from checker.routing.passes import Passes

# Demands fit where they are within this share of each counter.
TOLERANCE = 0.02
MOST_PAIRS_TIMES_COUNTERS = 5_000_000
MOST_GREEDY_STEPS = 100
# A smaller share is the noise of adding fractions.
NOISE = 1e-9


def highest_peak(measurement: Measurement, network: Network, costs: Array, budget: Budget) -> float:
    """Infinite where traffic that no counter sees could reach a link. When time runs out, the figure is looser.

    :param measurement: The counters, on the network of their own time.
    :param network: The network now, with its capacities. Routers that were not there then send nothing.
    :param costs: One for each of its arcs.
    """
    ceilings = _Ceilings(Equations(*measurement), network, costs)
    capacity = network.arrays.capacity
    rough = np.where(np.isfinite(capacity), ceilings.rough(), 0) / capacity
    peak = 0.0
    for arc in np.argsort(-rough, kind="stable").tolist():
        if rough[arc] <= peak or budget.remaining <= 0:
            return float(max(peak, rough[arc]))
        peak = max(peak, min(rough[arc], ceilings.of_arc(arc, peak * capacity[arc], budget) / capacity[arc]))
    return float(peak)


class _Ceilings:
    """Its tables are those of the equations, whatever numbers the routers have now."""

    def __init__(self, equations: Equations, network: Network, costs: Array) -> None:
        self._equations, self._network = equations, network
        self._highest = equations.highest * (1 + TOLERANCE)
        then, now = equations.net, network.arrays
        lasting = [router for router in equations.network.routers if router in now.node_number]
        self._nodes_then = np.array([then.node_number[router] for router in lasting], np.intp)
        self._nodes_now = np.array([now.node_number[router] for router in lasting], np.intp)
        self._cells_then = np.ix_(np.searchsorted(then.routers, self._nodes_then), self._nodes_then)
        self._passes = Passes(now, costs, self._nodes_now)
        self._counter_of = {arc: number for number, link in enumerate(equations.counters.links) for arc in link.arcs}

    def rough(self) -> Array:
        """For each arc, what it has carried, and all the traffic that moves if any of that can reach it."""
        then, now = self._equations.net, self._network.arrays
        arcs = list(dict.fromkeys([*then.arc_ids, *now.arc_ids]))
        labels = dict(zip(arcs, np.random.default_rng(0).random(len(arcs)).tolist(), strict=True))
        ways_then = self._equations.passes.paid(np.array([labels[arc] for arc in then.arc_ids]))
        ways_now = self._paid_now(np.array([labels[arc] for arc in now.arc_ids]))
        moves = ((np.abs(ways_now - ways_then) > NOISE) & (ways_now > 0)).astype(float)
        counters = [self._counter_of.get(arc) for arc in now.arc_ids]
        carried = np.array([np.inf if counter is None else self._highest[counter] for counter in counters])
        return carried + np.where(self._loads_now(moves) > 0, self._covered(moves), 0)

    def of_arc(self, arc: int, enough: float, budget: Budget) -> float:
        """No more work is spent on a ceiling that is below `enough`."""
        name = self._network.arrays.arc_ids[arc]
        shares = self._paid_now(self._network.arrays.arc_mask(self._network.with_twins([name])).astype(float))
        ceiling = self._covered(shares, self._counter_of.get(name))
        is_small = self._equations.can_send.sum() * len(self._highest) <= MOST_PAIRS_TIMES_COUNTERS
        if is_small and enough < ceiling < np.inf:
            return min(ceiling, *self._solved(shares, budget))
        return ceiling

    def _paid_now(self, prices: Array) -> Array:
        paid = np.zeros(self._equations.can_send.shape)
        paid[self._cells_then] = self._passes.paid(prices)[:, self._nodes_now]
        return paid

    def _loads_now(self, table: Array) -> Array:
        offered = np.zeros(self._passes.reaches.shape)
        offered[:, self._nodes_now] = table[self._cells_then]
        return self._network.arrays.on_interfaces(self._passes.loads(offered))

    def _shares_at(self, counter: int) -> Array:
        return self._equations.paid((np.arange(len(self._highest)) == counter).astype(float))

    def _covered(self, shares: Array, first: int | None = None) -> float:
        """Each step prices the counter that sees the most of what is still unpaid, for its rate."""
        total, counter = 0.0, first
        for _ in range(MOST_GREEDY_STEPS):
            is_unpaid = shares > NOISE
            if not is_unpaid.any():
                return total
            if counter is None:
                seen = self._equations.counted(np.where(is_unpaid, shares, 0))
                counter = int((seen / (self._highest + NOISE)).argmax())
            paying = self._shares_at(counter)
            is_seen = is_unpaid & (paying > NOISE)
            if not is_seen.any() and counter != first:
                return np.inf
            price = min(1.0, (shares[is_seen] / paying[is_seen]).max(initial=0))
            total += price * self._highest[counter]
            shares, counter, first = shares - price * paying, None, None
        return np.inf

    @cached_property
    def _matrix(self) -> csr_array:
        cells = self._equations.can_send
        return vstack([csr_array(self._shares_at(n)[cells][None]) for n in range(len(self._highest))], format="csr")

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
                yield above @ self._highest - below @ lowest + self._covered(np.where(cells, unpaid, 0))
                return
