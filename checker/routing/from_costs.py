"""From costs by arc id to the SP-graphs that they give."""

from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral

import numpy as np

from checker.core import Direction, Network, SPGraph
from checker.core.arrays import Array
from checker.core.errors import InputError, quote
from checker.routing.shortest_paths import tight_arcs


def route(
    network: Network,
    weights: Mapping[str, int] | None = None,
    *,
    roots: Iterable[str] | None = None,
    direction: Direction = "in",
) -> tuple[SPGraph, ...]:
    """The SP-graphs that OSPF computes, one for each root. In a domain, a root has one for each of its areas.

    :param network: The routers and links.
    :param weights: A cost for every arc id. By default, the deployed costs.
    :param roots: Node ids. By default, every router.
    :param direction: "in" for the paths towards each root, or "out" for those from it.

    >>> from checker import Arc, Node
    >>> arcs = Arc("ab", "A", "B", 1), Arc("bc", "B", "C", 1), Arc("ac", "A", "C", 5)
    >>> route(Network((Node("A"), Node("B"), Node("C")), arcs), roots=["C"])[0].arcs
    ('ab', 'bc')
    """
    net = network.arrays
    costs = cost_vector(network, weights)
    numbers = []
    for root in network.routers if roots is None else roots:
        if root not in network.node:
            raise InputError(f"unknown node {quote(root)}", "roots")
        numbers.append(net.node_number[root])

    if network.areas:
        return tuple(_inside_each_area(network, costs, numbers, direction))
    preposition = "from" if direction == "out" else "to"
    graphs = []
    for block in net.in_blocks(np.array(numbers, np.intp)):
        for number, tight in zip(block, tight_arcs(net, costs, block, direction == "out"), strict=True):
            root = net.node_ids[number]
            graphs.append(SPGraph(f"{preposition} {root}", net.arcs_of(np.flatnonzero(tight)), direction, root))
    return tuple(graphs)


def _inside_each_area(network: Network, costs: Array, roots: list[int], direction: Direction) -> Iterator[SPGraph]:
    net, areas = network.arrays, network.area_arrays
    seats = np.array([seat for root in roots for seat in areas.seats_of[root]], np.intp)
    for block in net.in_blocks(seats):
        for seat, tight in zip(block, tight_arcs(areas.apart, costs, block, direction == "out"), strict=True):
            node = int(areas.node_of_seat[seat])
            name = f"{'from' if direction == 'out' else 'to'} {net.node_ids[node]}"
            if len(areas.seats_of[node]) > 1:
                name += f" in {areas.areas[areas.area_of_seat[seat]].title}"
            if tight.any():
                yield SPGraph(name, net.arcs_of(np.flatnonzero(tight)), direction, net.node_ids[node])


def cost_vector(network: Network, weights: Mapping[str, int] | None = None) -> Array:
    """The given costs, or else the deployed ones, in arc order. A missing cost is an error, never 1."""
    ceiling = network.cost_ceiling
    costs = []
    for arc in network.arcs:
        cost = arc.cost if weights is None else weights.get(arc.id)
        if arc.tail in network.lans:
            cost = 0
        elif cost is None:
            raise InputError(f"arc {quote(arc.id)} has no cost, so the routing cannot be computed", "network.arcs")
        elif not isinstance(cost, Integral) or not 1 <= int(cost) <= ceiling:
            raise InputError(f"arc {quote(arc.id)} needs a cost from 1 to {ceiling}, not {quote(cost)}", "weights")
        costs.append(cost)
    return np.array(costs, dtype=np.int64)
