"""The routes that new costs move although the plan says nothing of them."""

import numpy as np

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.plan_arrays import NO_ROOT
from checker.core.result import MovedRoute, SideEffects
from checker.routing.forwarding import routings_to
from checker.routing.impact import RouteChanges
from checker.routing.kernel import Routing

MOST_LISTED = 500


def side_effects(plan: Plan, old: Array, new: Array, moved: Array | None = None) -> SideEffects:
    """Count the pairs of router and destination whose next hops change, and list the first of them.

    `moved` is the table of `RouteChanges`, if the caller has it.
    """
    if np.array_equal(old, new):
        return SideEffects(0, ())
    net = plan.network.arrays
    unplanned = (RouteChanges(net, old, new).moved if moved is None else moved) & ~_planned(plan)
    counts = unplanned.sum(axis=1)
    listed = np.flatnonzero((counts > 0) & (np.cumsum(counts) - counts < MOST_LISTED))
    routes: list[MovedRoute] = []
    for before in routings_to(net, old, listed):
        after = before.after(new)
        for row, router in np.argwhere(unplanned[before.destinations])[: MOST_LISTED - len(routes)]:
            routes.append(_moved_route(before, after, row, router))
    return SideEffects(int(counts.sum()), tuple(routes))


def _moved_route(before: Routing, after: Routing, row: int, router: int) -> MovedRoute:
    net = before.net
    return MovedRoute(
        router=net.node_ids[router],
        destination=net.node_ids[before.destinations[row]],
        before=net.arcs_of(before.next_arcs(row, router)),
        after=net.arcs_of(after.next_arcs(row, router)),
    )


def _planned(plan: Plan) -> Array:
    """Whether the plan speaks of the route to a destination (row) from a node (column)."""
    arrays = plan.arrays
    planned = np.eye(arrays.net.node_count, dtype=bool)
    for graph in np.flatnonzero(arrays.root != NO_ROOT):
        if plan.sp_graphs[graph].down:
            continue
        if arrays.outward[graph]:
            planned[:, arrays.root[graph]] |= arrays.settled[graph]
        else:
            planned[arrays.root[graph]] |= arrays.settled[graph]
    for intent in plan.intent_arrays:
        if not intent.down.any() and plan.intent[intent.name].owner is None:
            planned[intent.destinations[intent.destinations < len(planned)]] |= intent.sources
    return planned
