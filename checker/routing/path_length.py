"""Each protocol limits a whole path too. Routers drop a route that is longer."""

import numpy as np

from checker.core.arrays import Array
from checker.core.limits import LONGEST_PATH
from checker.core.network_arrays import NO_COST, NetworkArrays
from checker.routing.forwarding import routing_to, routings_to


def makes_a_path_too_long(net: NetworkArrays, costs: Array) -> bool:
    """With all links up. A path that is too long today does not count."""
    limit = LONGEST_PATH[net.cost_ceiling]
    if dearest_path(net, costs) <= limit or np.array_equal(costs, net.deployed):
        return False
    for routing in routings_to(net, costs):
        too_long = np.isfinite(routing.distance) & (routing.distance > limit)
        if too_long.any() and (net.deployed != NO_COST).all():
            too_long &= routing_to(net, net.deployed, routing.destinations).distance <= limit
        if too_long.any():
            return True
    return False


def dearest_path(net: NetworkArrays, costs: Array) -> float:
    """No path costs more, whatever fails, as it leaves each node only once."""
    dearest = np.zeros(net.node_count)
    np.maximum.at(dearest, net.tail, np.where(np.isfinite(costs), costs, 0))
    return float(dearest.sum())
