"""The routes that new costs move although the plan says nothing of them."""

import numpy as np

from checker.arrays import NO_ROOT, Array
from checker.model import Plan
from checker.result import MovedRoute, SideEffects
from checker.routing import tight_arcs

MOST_LISTED = 500


def side_effects(plan: Plan, old: Array, new: Array) -> SideEffects:
    """Count the pairs of router and destination whose next hops change, and list the first of them."""
    net = plan.network.arrays
    unplanned = ~_planned(plan) & ~net.is_lan
    destinations = np.flatnonzero(~net.is_lan & unplanned.any(axis=1))
    total, routes = 0, list[MovedRoute]()
    for start in range(0, len(destinations) * (not np.array_equal(old, new)), net.block_size):
        roots = destinations[start : start + net.block_size]
        before, after = (tight_arcs(net, costs, roots, outward=False) for costs in (old, new))
        moved = net.at_nodes(before != after, outward=False)
        # A router that stays on its LAN may still hand over to another neighbour there.
        moved |= net.at_nodes(before & (moved & net.is_lan)[:, net.head], outward=False)
        places = np.argwhere(moved & unplanned[roots])
        total += len(places)
        for row, router in places[: MOST_LISTED - len(routes)]:
            hops = (_next_arcs(plan, used[row], router) for used in (before, after))
            routes.append(MovedRoute(net.node_ids[router], net.node_ids[roots[row]], next(hops), next(hops)))
    return SideEffects(total, tuple(routes))


def _planned(plan: Plan) -> Array:
    """Whether the plan fixes the route to a destination (row) from a node (column)."""
    arrays = plan.arrays
    planned = np.eye(arrays.net.node_count, dtype=bool)
    for root, outward, settled in zip(arrays.root, arrays.outward, arrays.settled, strict=True):
        if root != NO_ROOT:
            (planned.T if outward else planned)[root] |= settled
    return planned


def _next_arcs(plan: Plan, used: Array, router: int) -> tuple[str, ...]:
    """The arcs up to the next routers: a LAN is followed through."""
    net, arcs = plan.network.arrays, []
    for arc in net.entry_arcs(False)[router]:
        if used[arc]:
            beyond = net.entry_arcs(False)[net.head[arc]] if net.is_lan[net.head[arc]] else []
            arcs += [arc, *(step for step in beyond if used[step])]
    return net.arcs_of(arcs)
