"""A peak utilisation that no routing can beat, not even one that splits traffic freely.

Give each arc any price. All demands together must pay at least their cheapest paths, and a network that is used up to
a share u of its capacity takes in at most u times the price of all that capacity. The ratio of the two is a bound,
whatever the prices. The best ones are the duals of the flow LP, which is solved by adding cheapest routings as
columns. On a large network that is slow to start, so narrow cuts are priced first. Both only suggest prices, and the
bound holds however early the work stops.
"""

import time

import highspy
import numpy as np
from scipy.sparse import csr_array

from checker.core.arrays import Array
from checker.core.network_arrays import NetworkArrays
from checker.routing.flows import Flows
from checker.routing.kernel import Routing
from checker.routing.loads import destinations_of
from checker.routing.shortest_paths import without
from checker.traffic.cuts import narrow_cuts

# Prices become integers up to this, so that shortest paths are exact.
PRICE_STEPS = 10**9
# Each new price is mixed with this much of the best so far, without which the duals swing from arc to arc.
STEADINESS = 0.5
CLOSE_ENOUGH = 1e-4
# On a large network, destinations share columns, which keeps the LP small.
MOST_GROUPS = 40


class Bound:
    """`value` only rises. `is_final` says that it is within `CLOSE_ENOUGH` of the best flow."""

    def __init__(self, net: NetworkArrays, offered: Array, down: Array) -> None:
        self.value = 0.0
        self.is_final = False
        self._net, self._offered, self._down = net, offered, down
        self._measured = np.flatnonzero(np.isfinite(net.capacity))
        self._capacity = net.capacity[self._measured]
        self._destinations = destinations_of(offered)
        self._group_count = min(len(self._destinations), MOST_GROUPS)
        self._best_shares = np.full(len(self._measured), 1 / len(self._measured))
        self._program = self._empty_program()
        self._add_routing(self._best_shares)
        for cut in narrow_cuts(net, offered, down) if len(self._destinations) > MOST_GROUPS else ():
            if (on_cut := self._capacity * cut[self._measured]).any():
                self._add_routing(on_cut / on_cut.sum())

    def improve(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while not self.is_final and (left := end - time.monotonic()) > 0:
            self._program.setOptionValue("time_limit", self._program.getRunTime() + min(left, 1e9))
            self._program.run()
            if self._program.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return
            best_flow = self._program.getObjectiveValue()
            duals = np.abs(self._program.getSolution().row_dual[: len(self._measured)])
            self._add_routing(STEADINESS * self._best_shares + (1 - STEADINESS) * duals)
            self.is_final = self.value >= best_flow * (1 - CLOSE_ENOUGH)

    def _empty_program(self) -> highspy.Highs:
        """A row for each arc keeps its utilisation under the peak, and one for each group makes its mix whole."""
        program = highspy.Highs()  # type: ignore[no-untyped-call]
        program.setOptionValue("output_flag", False)
        program.setOptionValue("threads", 1)
        # New columns leave the last solution feasible, which suits the primal simplex.
        program.setOptionValue("simplex_strategy", highspy.simplex_constants.kSimplexStrategyPrimal)
        arcs, groups = len(self._measured), self._group_count
        lower = np.concatenate((np.full(arcs, -np.inf), np.ones(groups)))
        upper = np.concatenate((np.zeros(arcs), np.ones(groups)))
        nothing = np.empty(0, np.int32)
        program.addRows(arcs + groups, lower, upper, 0, nothing, nothing, np.empty(0))
        program.addCol(1, 0, np.inf, arcs, np.arange(arcs, dtype=np.int32), -np.ones(arcs))
        return program

    def _add_routing(self, shares: Array) -> None:
        """`shares` says what part of the price of all capacity each arc has."""
        net = self._net
        prices = np.zeros(net.arc_count)
        prices[self._measured] = shares / self._capacity
        prices = np.round(prices / prices.max() * PRICE_STEPS)
        paid, loads = self._cheapest_routing(prices)
        value = paid / float(prices[self._measured] @ self._capacity)
        if value > self.value:
            self.value, self._best_shares = value, shares
        groups = self._group_count
        columns = csr_array(np.hstack((loads[:, self._measured] / self._capacity, np.eye(groups))))
        starts, rows = columns.indptr[:-1].astype(np.int32), columns.indices.astype(np.int32)
        free = np.zeros(groups)
        self._program.addCols(groups, free, free, np.full(groups, np.inf), columns.nnz, starts, rows, columns.data)

    def _cheapest_routing(self, prices: Array) -> tuple[float, Array]:
        """What the demands pay at least, and each group's loads. Each hop costs 1 more, so that there is no loop."""
        net = self._net
        costs = without(prices + 1, self._down)
        paid, first = 0.0, 0
        loads = np.zeros((self._group_count, net.arc_count))
        for routing in Routing.in_blocks(net, costs, self._destinations):
            rates = self._offered[routing.destinations]
            reached = np.isfinite(routing.distance)
            paid += float(rates[reached] @ np.maximum(routing.distance[reached] - net.node_count, 0))
            groups = np.arange(first, first + len(rates)) % self._group_count
            np.add.at(loads, groups, Flows(routing).loads_by_destination(rates))
            first += len(rates)
        return paid, loads
