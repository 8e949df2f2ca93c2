"""The paths from a router to another or to an address, hop by hop."""

from dataclasses import dataclass

import numpy as np

from checker.core import Network
from checker.core.arrays import Array
from checker.core.errors import InputError, quote
from checker.prose.route_reasons import path_remarks
from checker.routing.flows import Flows
from checker.routing.forwarding import Forwarding, routing_to
from checker.routing.kernel import Routing
from checker.what_if.parts import is_address


@dataclass(frozen=True)
class Hop:
    """`share` is the part of the pair's traffic that takes this arc."""

    arc: str
    cost: int
    share: float


@dataclass(frozen=True)
class Paths:
    """`cost` is that of the source's route, or None if packets do not arrive. The hops nearest to it come first.

    An address is reached as its `prefix` is, and by these `exits`. `remarks` say where the path changes area, and why.
    """

    source: str
    destination: str
    cost: int | None
    count: int
    hops: tuple[Hop, ...]
    prefix: str | None = None
    exits: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()


def paths_between(network: Network, costs: Array, source: str, destination: str) -> Paths:
    """`costs` has one for each arc, which is `DOWN` if the arc has failed."""
    net = network.arrays
    start = net.node_number[source]
    routing, prefix = routing_towards(network, costs, destination)
    remarks = tuple(path_remarks(network, routing, start))
    if np.isinf(routing.distance[0, start]):
        return Paths(source, destination, None, 0, (), prefix, remarks=remarks)
    flows = Flows(routing)
    shares = flows.loads(net.node_mask([source])[None, :])
    arcs = routing.paths_from(0, start)
    hops = tuple(Hop(net.arc_ids[arc], int(costs[arc]), round(float(shares[arc]), 4)) for arc in arcs)
    passed = dict.fromkeys((start, *net.head[arcs].tolist()))
    exits = tuple(net.node_ids[node] for node in passed if prefix and routing.arrived[0, node])
    cost, count = int(routing.distance[0, start]), int(flows.path_counts[0, start])
    return Paths(source, destination, cost, count, hops, prefix, exits, remarks)


def routing_towards(network: Network, costs: Array, destination: str) -> tuple[Routing, str | None]:
    """Towards a router's id or an address, with the prefix that the address lies in."""
    net, table = network.arrays, network.destinations
    if not is_address(network, destination):
        return routing_to(net, costs, np.array([net.node_number[destination]])), None
    prefix, parts = network.prefixes.longest_match(destination), table.to_address(destination)
    if prefix is None or parts is None:
        raise InputError(f"no router announces a prefix that holds {quote(destination)}", "path")
    return Forwarding.towards(net, costs, np.array([table.number(prefix)]), [parts]), prefix
