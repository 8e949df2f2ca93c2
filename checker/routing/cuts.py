"""Who is cut off from whom once places in maintenance are really taken out."""

from collections.abc import Sequence

import numpy as np

from checker.core import Intent, Network
from checker.core.arrays import Array
from checker.routing.forwarding import routing_to
from checker.routing.shortest_paths import without


def taken_out(network: Network, places: Sequence[Intent]) -> tuple[Array, Array]:
    """Masks of the arcs that are then down, and of the routers that are left."""
    net = network.arrays
    down = net.arc_mask(arc for place in places for arc in place.arcs_lost(network))
    return down, ~net.is_lan & ~net.node_mask(node for place in places for node in place.nodes)


def reachable(network: Network, places: Sequence[Intent], destinations: Array | None = None) -> Array:
    """For each destination, by default every node, the routers left that have a path to it."""
    net = network.arrays
    destinations = np.arange(net.node_count) if destinations is None else destinations
    down, left = taken_out(network, places)
    # Which border router a range draws traffic to depends on the costs.
    costs = np.where(net.is_lan[net.tail], 0, net.deployed.clip(1))
    distance = routing_to(net, without(costs, down), destinations).distance
    return np.isfinite(distance) & left & left[destinations, None]


def cut_by(network: Network, places: Sequence[Intent]) -> Array:
    """For each destination, the sources that lose it. A router that is itself taken out is neither."""
    _, left = taken_out(network, places)
    return reachable(network, ()) & ~reachable(network, places) & left & left[:, None]


def cut_off_routers(network: Network, lost: Array) -> tuple[str, ...]:
    """Those on the small side of a cut: they have lost more pairs than the rest, or else are as much to name."""
    losses = lost.sum(axis=0) + lost.sum(axis=1)
    hit = np.flatnonzero(losses)
    if not hit.size:
        return ()
    worse_off = hit[losses[hit] > losses[hit].min()]
    return tuple(network.arrays.node_ids[node] for node in (worse_off if worse_off.size else hit))
