"""What other costs, or a failure, do to every route and every link."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from checker.core import Plan
from checker.core.arrays import Array, keep_freed_memory, transposed
from checker.core.network_arrays import NetworkArrays
from checker.core.result import Impact, LinkShift, PrefixImpact
from checker.routing.kernel import Routing
from checker.routing.loads import Loads, load_impact
from checker.routing.prefix_impact import PrefixChanges, PrefixTally
from checker.routing.quick import flows_of, quick_routings_to

MOST_LINKS_LISTED = 10
# Shares of split routes are fractions, whose sums differ in the last digits.
NOISE = 1e-6


class RouteChanges:
    """Each table has a row for every destination and a column for every source, by node number.

    `among` masks the routers whose routes count: all, unless some have failed.
    """

    def __init__(self, net: NetworkArrays, old: Array, new: Array, among: Array | None = None) -> None:
        keep_freed_memory()
        self.net, self._costs = net, (old, new)
        self.among = ~net.is_lan if among is None else among
        shape = (net.node_count, net.node_count)
        self.moved = np.zeros(shape, bool)
        self.lost = np.zeros(shape, bool)
        self.longer = np.zeros(shape, bool)
        self.losing_ecmp = np.zeros(shape, bool)
        self.routes_before = np.zeros(net.arc_count)
        self.routes_after = np.zeros(net.arc_count)
        self._paths_before = np.zeros(shape, np.uint32)
        self._paths_after = np.zeros(shape, np.uint32)
        self._kept = np.zeros(shape, bool)
        for before in quick_routings_to(net, old, np.flatnonzero(self.among)):
            touched = before.touched_by(new)
            for rows in net.in_blocks(np.setdiff1d(np.arange(len(before.destinations)), touched)):
                self._note_unchanged(before.only(rows))
            if not touched.size:
                continue
            before = before.only(touched) if len(touched) < len(before.destinations) else before
            after = before.after(new)
            # Across areas, only the next hops tell which rows are touched.
            differs = (before.hops != after.hops).any(axis=1) if net.has_areas else np.ones(len(touched), bool)
            for rows in net.in_blocks(np.flatnonzero(~differs)):
                self._note_unchanged(before.only(rows))
            for rows in net.in_blocks(np.flatnonzero(differs)):
                self._compare(before.only(rows), after.only(rows))

    def _compare(self, before: Routing, after: Routing) -> None:
        rows = before.destinations
        old, new = flows_of(before), flows_of(after)
        had_route = np.isfinite(before.distance) & self.among
        kept = had_route & np.isfinite(after.distance)
        self._kept[rows] = kept
        self.moved[rows] = before.moved_in(after) & self.among
        self.lost[rows] = before.lost_in(after) & self.among
        self.longer[rows] = kept & (new.hops() > old.hops() + NOISE)
        self.losing_ecmp[rows] = kept & (old.path_counts > 1) & (new.path_counts == 1)
        self.routes_before += old.loads(had_route)
        self.routes_after += new.loads(kept)
        self._paths_before[rows] = old.signatures()
        self._paths_after[rows] = new.signatures()

    def _note_unchanged(self, routing: Routing) -> None:
        rows, flows = routing.destinations, flows_of(routing)
        self._kept[rows] = np.isfinite(routing.distance) & self.among
        routes = flows.loads(self._kept[rows])
        self.routes_before += routes
        self.routes_after += routes
        self._paths_before[rows] = self._paths_after[rows] = flows.signatures()

    @cached_property
    def made_asymmetric(self) -> Array:
        """Both routes of each such pair are marked."""
        was_symmetric = self._paths_before == transposed(self._paths_before)
        is_symmetric = self._paths_after == transposed(self._paths_after)
        return was_symmetric & ~is_symmetric & self._kept & transposed(self._kept)

    def shifts(self) -> list[LinkShift]:
        """Every arc that carries other routes than before, from the greatest gain to the greatest loss."""
        gain = self.routes_after - self.routes_before
        arcs = np.flatnonzero(np.abs(gain) > NOISE)
        return [self._shift(arc) for arc in arcs[np.argsort(-gain[arcs].round(6), kind="stable")]]

    def summary(self) -> Impact:
        shifts = self.shifts()
        gains = [shift for shift in shifts if shift.after > shift.before]
        losses = [shift for shift in reversed(shifts) if shift.after < shift.before]
        return Impact(
            routes_moved=int(np.count_nonzero(self.moved)),
            routes_lost=int(np.count_nonzero(self.lost)),
            routes_longer=int(np.count_nonzero(self.longer)),
            routes_losing_ecmp=int(np.count_nonzero(self.losing_ecmp)),
            pairs_made_asymmetric=int(np.count_nonzero(self.made_asymmetric)) // 2,
            gains=tuple(gains[:MOST_LINKS_LISTED]),
            losses=tuple(losses[:MOST_LINKS_LISTED]),
            prefixes=self.prefixes.summary() if self.net.has_prefixes else None,
        )

    @cached_property
    def prefixes(self) -> PrefixChanges:
        intact = self.among & ~self.lost.any(axis=1)
        return PrefixChanges(PrefixTally(self.net), *self._costs, self.among, self.moved, intact)

    def _shift(self, arc: int) -> LinkShift:
        before, after = float(self.routes_before[arc]), float(self.routes_after[arc])
        return LinkShift(self.net.arc_ids[arc], round(before, 2), round(after, 2))


def impact_of(plan: Plan, weights: Array, changes: RouteChanges | None = None) -> Impact:
    """Against the deployed costs, which must all be known. `changes` are those, if the caller has them."""
    net = plan.network.arrays
    impact = Impact(routes_moved=0, prefixes=PrefixImpact() if net.has_prefixes else None)
    if not np.array_equal(net.deployed, weights):
        impact = (changes or RouteChanges(net, net.deployed, weights)).summary()
    if plan.offered is None:
        return impact
    before, after = (Loads.of(net, costs, plan.offered) for costs in (net.deployed, weights))
    return replace(impact, loads=load_impact(before, after))
