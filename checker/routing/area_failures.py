"""Many failures of a domain, one after another. Importing it loads Numba.

The kernel counts what stays inside a failure's own area. Only the other destinations are routed again.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.destination_parts import NONE
from checker.routing.area_costs import AreaCosts, area_costs
from checker.routing.area_views import AreaViews
from checker.routing.compiled_area_failures import Seats, count_in_areas
from checker.routing.compiled_failures import Failures, failures_of
from checker.routing.compiling import Graph, graph_from
from checker.routing.forwarding import Forwarding, forwarding_blocks
from checker.routing.shortest_paths import without


class AreaFailures:
    """`routing` leads to routers. `downs` has the numbers of each failure's arcs, and `gone` its router or else -1.

    `among` masks the routers whose routes count.
    """

    def __init__(
        self, routing: Forwarding, downs: Sequence[Array], gone: Sequence[int], among: Array, budget: Budget
    ) -> None:
        self._net = net = routing.net
        self._routing, self._downs, self._gone, self._among = routing, downs, np.array(gone, np.intp), among
        self._in_area = np.array([self._area_of(down) for down in downs], np.intp)
        self._counts = np.zeros((len(downs), 2), np.int64)
        self._doubts = np.zeros((len(routing.destinations), len(downs)), bool)
        self._note_what_borders_notice(budget)
        for rows in forwarding_blocks(net, np.flatnonzero(among[routing.destinations])):
            budget.tick()
            self._count(rows)

    def counts(self, number: int) -> tuple[int, int, Array]:
        """The routes moved and lost, and a mask of the destinations that may be lost with a way to them left."""
        net, costs = self._net, self._costs(number)
        among = self._among & (np.arange(net.node_count) != self._gone[number])
        moved, lost = self._counts[number].tolist()
        dropped = net.node_mask(())
        for rows in forwarding_blocks(net, np.flatnonzero(self._doubts[:, number] & among[self._routing.destinations])):
            before = self._routing.only(rows)
            after = before.after(costs)
            losing = before.lost_in(after) & among
            moved += int(np.count_nonzero(before.moved_in(after) & among))
            lost += int(np.count_nonzero(losing))
            dropped[before.destinations] = losing.any(axis=1)
        return moved, lost, dropped

    def _costs(self, number: int) -> Array:
        costs = self._routing.costs.copy()
        costs[self._downs[number]] = np.inf
        return costs

    def _area_of(self, down: Array) -> int:
        """`NONE` unless it lies in one area that has nothing to do with virtual links."""
        areas = self._net.areas
        own = set(areas.of_arc[down].tolist())
        is_virtual = bool(areas.transit_areas) and not own.isdisjoint([areas.backbone, *areas.transit_areas])
        return own.pop() if len(own) == 1 and not is_virtual else NONE

    def _note_what_borders_notice(self, budget: Budget) -> None:
        """For each failure, the ranges whose cost it changes, and the seats whose router leaves the backbone."""
        net, areas = self._net, self._net.areas
        usual, ranges = area_costs(net, self._routing.costs), net.destinations.entries.summarised
        self._repriced = np.zeros((len(ranges), len(self._downs)), bool)
        self._leaving: dict[int, Array] = {}
        concerned = [areas.backbone, *(areas.area_of_seat[one.seat] for one in ranges)]
        for number in np.flatnonzero(np.isin(self._in_area, concerned)).tolist():
            budget.tick()
            later = AreaCosts(net, self._costs(number), usual)
            self._repriced[:, number] = np.not_equal(later.range_costs, usual.range_costs)
            if (leaves := (later.passes_on != usual.passes_on) | (later.is_deaf != usual.is_deaf)).any():
                self._leaving[number] = leaves

    def _count(self, rows: Array) -> None:
        routing = self._routing.only(rows)
        views = AreaViews(routing)
        doubts = views.is_unsure[:, self._in_area] | (self._in_area == NONE)
        doubts |= routing.destinations[:, None] == self._gone
        for summary in np.flatnonzero(views.ranges.any(axis=0)):
            doubts[views.ranges[:, summary]] |= self._repriced[summary]
        for number, leaves in self._leaving.items():
            doubts[:, number] |= (leaves & views.relaying).any()
        doubts, view, started, used = map(np.ascontiguousarray, (doubts, views.view, views.started, views.used))
        self._counts += count_in_areas(*self._for_the_kernel, view, started, used, doubts)
        self._doubts[rows] = doubts

    @cached_property
    def _for_the_kernel(self) -> tuple[Graph, Array, Seats, Failures]:
        areas, apart = self._net.areas, self._net.areas.apart
        seats, root = np.arange(apart.node_count), apart.node_count
        tail, head = np.append(apart.tail, seats), np.append(apart.head, np.full(len(seats), root))
        costs = np.append(without(self._routing.costs, apart.no_transit[apart.head]), np.full(len(seats), np.inf))
        is_counted = self._among[areas.node_of_seat] & ~apart.is_lan
        gone = np.where(self._gone < 0, NONE, areas.first_seat[self._gone])
        graph = graph_from(tail, head, np.append(apart.is_lan, False))
        return graph, costs, Seats(areas.is_shared, is_counted), failures_of(self._downs, gone)
