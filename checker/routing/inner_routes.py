"""The routes inside areas and between them: RFC 2328, 16.1 to 16.3, and the two levels of IS-IS.

`view[row, seat]` is the best rank that one area offers a node. A summary is one more source in its area, so each stage
only lowers some views. In the end each router takes the best of its seats.
"""

from collections.abc import Sequence

import numpy as np

from checker.core import preference
from checker.core.area_arrays import NO_AREA
from checker.core.arrays import Array
from checker.core.destination_parts import Inner
from checker.core.preference import CLASS, class_part, cost_of
from checker.routing.area_costs import AreaCosts
from checker.routing.sizes import is_worth_it_across_areas
from checker.routing.tables import Tables, hops_of

# Ranks from here up are of summaries.
SECOND_HAND = preference.SUMMARY * CLASS


def inner_routes(costs: AreaCosts, inners: Sequence[Inner]) -> Tables:
    return Stages(costs, inners).tables()


class Stages:
    """`sent[row, border]` is the cost of the summary that is worked out for each border seat, if one is."""

    def __init__(self, costs: AreaCosts, inners: Sequence[Inner]) -> None:
        self._costs, self._inners = costs, inners
        self._areas = areas = costs.areas
        shape = len(inners), areas.apart.node_count
        self.view = np.full(shape, np.inf)
        # The rank with which a source starts at each seat, and that of a router's own way out of our sight.
        self.started = np.full(shape, np.inf)
        self._own = np.full(shape, np.inf)
        self._delivered: list[tuple[int, int, float]] = []
        self._by_transit = np.zeros((len(inners), len(areas.borders)), bool)
        self.sent = np.full(self._by_transit.shape, np.inf)
        self._inside_areas()
        if areas.borders:
            self._between_areas()

    def _inside_areas(self) -> None:
        rows, seats, ranks = [], [], []
        for row, inner in enumerate(self._inners):
            for source in inner.sources:
                if (rank := self._costs.rank_at(source)) == np.inf:
                    continue
                rows.append(row)
                seats.append(source.seat)
                ranks.append(rank)
                if source.leads_beyond:
                    # From the backbone, what lies beyond is the router's own area.
                    rank = rank % CLASS if self._areas.in_backbone[source.seat] else rank
                    self._own[row, source.seat] = min(rank, self._own[row, source.seat])
                if not source.is_relayed:
                    self._delivered.append((row, source.seat, rank))
        if rows:
            np.minimum.at(self.started, (rows, seats), ranks)
            distinct, which = np.unique(seats, return_inverse=True)
            through = self._costs.towards(distinct)[which] + np.array(ranks)[:, None]
            self._lower_views(np.array(rows), through)

    def _lower_views(self, rows: Array, through: Array) -> None:
        """`rows` is sorted. The first source of every row goes in at once, then the second, and so on."""
        turn = np.arange(len(rows)) - np.searchsorted(rows, rows)
        for number in range(turn.max() + 1):
            chosen = turn == number
            self.view[rows[chosen]] = np.minimum(self.view[rows[chosen]], through[chosen])

    def _between_areas(self) -> None:
        areas = self._areas
        self._hidden, self._withheld = self._marks("hidden"), self._marks("withheld")
        self._withheld |= ~self._costs.passes_on[areas.border_seats]
        self._silent_ranges = np.zeros_like(self._hidden)
        self._own_ranges()
        area_of = areas.area_of_seat[areas.border_seats]
        self._summarise_into(area_of == areas.backbone)
        for area in areas.transit_areas:
            self._summarise_into(area_of == area)
            self._take_shortcuts_through(area_of == area)
        self._summarise_into(~np.isin(area_of, [areas.backbone, *areas.transit_areas]))

    def _marks(self, field: str) -> Array:
        column = {seat: number for number, seat in enumerate(self._areas.borders)}
        marks = np.zeros(self.sent.shape, bool)
        for row, inner in enumerate(self._inners):
            marks[row, [column[seat] for seat in getattr(inner, field)]] = True
        return marks

    def _own_ranges(self) -> None:
        """A range is a route of its router that leads nowhere, so that router ignores summaries of it."""
        ranges = self._costs.net.destinations.entries.summarised
        for row, inner in enumerate(self._inners):
            for number in inner.ranges:
                seat = ranges[number].seat
                self._own[row, seat] = self._costs.range_costs[number]
                self._silent_ranges[row, self._areas.border_seats == seat] = ranges[number].cost == "hidden"

    def _summarise_into(self, into: Array) -> None:
        """Each border router sends its best route, unless a range hides that or it came from the same area."""
        areas, seats = self._areas, self._areas.border_seats
        learnt, own = self._learnt_at_borders(), self._own[:, seats]
        best = self._by_router(np.minimum(learnt, own))
        # Only the backbone's summaries are passed on, and what IS-IS has leaked down never goes up again.
        is_stopped = np.where(learnt < SECOND_HAND, self._hidden, ~(areas.in_backbone[seats] | self._by_transit))
        offered = np.minimum(np.where(is_stopped, np.inf, learnt), np.where(self._silent_ranges, np.inf, own))
        is_sent = (self._by_router(offered) == best) & (np.minimum(learnt, own) != best) & ~self._withheld & into
        is_sent &= ~self._leads_back(best)
        self._send(np.where(is_sent, cost_of(best), np.inf))

    def _leads_back(self, best: Array) -> Array:
        """A route over a virtual link is no news to the area that the link goes through (12.4.3)."""
        areas, found = self._areas, np.zeros(best.shape, bool)
        for arc in self._costs.carrying:
            column = areas.border_seats == areas.seat[areas.through[arc], self._costs.net.tail[arc]]
            over_it = self._costs.over_virtual_link(arc, self.view[:, areas.apart.head[arc]])
            found[:, column] |= over_it[:, None] == best[:, column]
        return found

    def _send(self, cost: Array) -> None:
        """For each row and border seat. It is infinite where nothing is sent."""
        areas, seats = self._areas, self._areas.border_seats
        if np.isinf(cost).all():
            return
        classes = [preference.route_class(areas.protocol, in_backbone=one, is_summary=True) for one in (True, False)]
        ranks = np.where(areas.in_backbone[seats], *classes) * CLASS + cost
        self.sent = np.where(cost < np.inf, cost, self.sent)
        self.started[:, seats] = np.minimum(self.started[:, seats], ranks)
        if is_worth_it_across_areas(areas.net):
            from checker.routing.compiled_areas import hear_summaries

            hear_summaries(self.view, np.ascontiguousarray(ranks), self._costs.towards_borders, areas.border_stretches)
            return
        for border in np.flatnonzero((cost < np.inf).any(axis=0)).tolist():
            stretch = slice(*areas.border_stretches[border])
            through = ranks[:, border, None] + self._costs.towards_borders[border, stretch]
            self.view[:, stretch] = np.minimum(self.view[:, stretch], through)

    def _take_shortcuts_through(self, transit: Array) -> None:
        """A route of the backbone keeps its class, but goes through a transit area where that is no longer (16.3)."""
        areas, seats = self._areas, self._areas.border_seats
        learnt = self._learnt_at_borders()
        best = self._by_router(np.minimum(learnt, self._own[:, seats]))
        is_of_backbone = self._by_router(np.where(areas.in_backbone[seats], learnt, np.inf)) == best
        is_of_backbone &= np.isfinite(best)
        view = self.view[:, seats]
        is_summary = np.isfinite(view) & (view >= SECOND_HAND)
        self._by_transit |= transit & is_of_backbone & is_summary & (cost_of(view) <= cost_of(best))

    def _learnt_at_borders(self) -> Array:
        seats = self._areas.border_seats
        learnt = self._learnt(seats)
        if not self._by_transit.any():
            return learnt
        of_backbone = self._by_router(np.where(self._areas.in_backbone[seats], learnt, np.inf))
        return np.where(self._by_transit, class_part(of_backbone) + cost_of(self.view[:, seats]), learnt)

    def _learnt(self, seats: Array | slice) -> Array:
        view = self.view[:, seats]
        ignores_summaries = self._costs.is_deaf[seats] | (self._own[:, seats] < np.inf)
        return np.where(ignores_summaries & (view >= SECOND_HAND), np.inf, view)

    def _by_router(self, ranks: Array) -> Array:
        """At each border seat, the least of all its router's."""
        routers = self._areas.node_of_seat[self._areas.border_seats]
        is_first = np.diff(routers, prepend=-1) != 0
        return np.minimum.reduceat(ranks, np.flatnonzero(is_first), axis=1)[:, np.cumsum(is_first) - 1]

    def tables(self) -> Tables:
        areas = self._areas
        learnt = self._learnt(slice(None))
        if areas.borders:
            learnt[:, areas.border_seats] = self._learnt_at_borders()
        standing = np.minimum(learnt, self._own)
        rank = self._at_nodes(standing, np.minimum)
        best = rank.take(areas.node_of_seat, axis=1)
        is_used = (learnt == best) & (best < np.inf)
        ends = np.zeros(rank.shape, bool)
        for row, seat, own_rank in self._delivered:
            ends[row, areas.node_of_seat[seat]] |= own_rank == best[row, seat]
        is_inside = (standing == best) & (best < CLASS) & (~areas.in_backbone | (self._own == best))
        is_preferred = self._at_nodes(is_inside, np.logical_or) | areas.rfc1583
        hops = self._hops(is_used)
        for arc, carrying in self._costs.carrying.items():
            hops[hops[:, arc]] |= carrying
        hops &= areas.through == NO_AREA
        return Tables(rank, hops, ends, is_preferred)

    def _at_nodes(self, at_seats: Array, join: np.ufunc) -> Array:
        areas = self._areas
        at_nodes = at_seats.take(areas.first_seat, axis=1)
        for seat in areas.further_seats:
            node = areas.node_of_seat[seat]
            at_nodes[:, node] = join(at_nodes[:, node], at_seats[:, seat])
        return at_nodes

    def _hops(self, is_used: Array) -> Array:
        """A router that takes no transit traffic is entered only for what starts there."""
        apart = self._areas.apart
        entered = np.where(apart.no_transit, self.started, self.view) if apart.has_no_transit else self.view
        if is_worth_it_across_areas(self._areas.net):
            from checker.routing import compiled_areas, compiling

            return compiled_areas.used_hops(compiling.graph_of(apart), self.view, entered, self._costs.costs, is_used)
        through = entered.take(apart.head, axis=1)
        through += self._costs.costs
        return hops_of(apart, (through == self.view.take(apart.tail, axis=1)) & (through < np.inf), is_used)
