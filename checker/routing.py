"""Routing from given costs, and the exact check that every cost vector passes before anyone sees it.

SciPy's Dijkstra adds floats, but integer costs keep every sum far below 2**53, so each sum and
comparison here is exact.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Integral

import numpy as np
from scipy.sparse.csgraph import dijkstra

from checker.arrays import NO_ROOT, Array, NetworkArrays, PlanArrays, digraph
from checker.errors import InputError, quote
from checker.forest import spanning_forest
from checker.limits import MAX_COST
from checker.model import Direction, Network, Plan, SPGraph


@dataclass(frozen=True)
class Deviation:
    """An entry of the plan that some costs route otherwise."""

    sp_graph: str
    node: str
    planned: tuple[str, ...]
    actual: tuple[str, ...]


def route(
    network: Network,
    weights: Mapping[str, int] | None = None,
    *,
    roots: Iterable[str] | None = None,
    direction: Direction = "in",
) -> tuple[SPGraph, ...]:
    """The SP-graphs that OSPF computes, one for each root. By default: the deployed costs and every router.

    >>> from checker.model import Arc, Node
    >>> arcs = Arc("ab", "A", "B", 1), Arc("bc", "B", "C", 1), Arc("ac", "A", "C", 5)
    >>> route(Network((Node("A"), Node("B"), Node("C")), arcs), roots=["C"])[0].arcs
    ('ab', 'bc')
    """
    net, costs = network.arrays, cost_vector(network, weights)
    chosen = list(network.routers if roots is None else roots)
    for root in chosen:
        if root not in network.node:
            raise InputError(f"unknown node {quote(root)}", "roots")
    graphs = []
    for start in range(0, len(chosen), net.block_size):
        block = chosen[start : start + net.block_size]
        tight = tight_arcs(net, costs, np.array([net.node_number[root] for root in block]), direction == "out")
        for root, row in zip(block, tight, strict=True):
            name = f"{'from' if direction == 'out' else 'to'} {root}"
            graphs.append(SPGraph(name, net.arcs_of(np.flatnonzero(row)), direction, root))
    return tuple(graphs)


def cost_vector(network: Network, weights: Mapping[str, int] | None = None) -> Array:
    """The given costs, or else the deployed ones, in arc order. A missing cost is an error, never 1."""
    costs = []
    for arc in network.arcs:
        cost = arc.cost if weights is None else weights.get(arc.id)
        if arc.tail in network.lans:
            cost = 0
        elif cost is None:
            raise InputError(f"arc {quote(arc.id)} has no cost, so the routing cannot be computed", "network.arcs")
        elif not isinstance(cost, Integral) or not 1 <= int(cost) <= MAX_COST:
            raise InputError(f"arc {quote(arc.id)} needs a cost from 1 to {MAX_COST}, not {quote(cost)}", "weights")
        costs.append(cost)
    return np.array(costs, dtype=np.int64)


def distances(net: NetworkArrays, weights: Array, roots: Array, outward: bool) -> Array:
    far, near = net.ends(outward)
    found: Array = dijkstra(digraph(near, far, net.node_count, weights), indices=roots)
    return found


def tight_arcs(net: NetworkArrays, weights: Array, roots: Array, outward: bool, tolerance: float = 0) -> Array:
    """For each root, the arcs that lie on a shortest path to it (from it, if outward)."""
    far, near = net.ends(outward)
    distance = distances(net, weights, roots, outward)
    # NaN compares with nothing, so arcs that cannot reach the root are left out.
    distance[np.isinf(distance)] = np.nan
    return distance.take(far, axis=1) >= distance.take(near, axis=1) + (weights - tolerance)


def routed(arrays: PlanArrays, weights: Array, among: Array | None = None) -> Iterator[tuple[Array, Array]]:
    """Blocks of SP-graph numbers, with the arcs that these costs use at each one's settled nodes."""
    net = arrays.net
    for graphs, outward in arrays.blocks(among):
        rootless = arrays.root[graphs] == NO_ROOT
        used = np.zeros((len(graphs), net.arc_count), dtype=bool)
        used[~rootless] = tight_arcs(net, weights, arrays.root[graphs[~rootless]], outward)
        if rootless.any():
            own = arrays.own[graphs[rootless]]
            reduced = spanning_forest(arrays, graphs[rootless], outward).reduced_costs(weights)
            used[rootless] = np.where(own, reduced == 0, reduced <= 0)
        yield graphs, used & (arrays.own[graphs] | arrays.forbidden[graphs])


def misrouted(arrays: PlanArrays, weights: Array) -> Array:
    """The numbers of the SP-graphs that these costs do not give."""
    wrong = np.zeros(arrays.graph_count, dtype=bool)
    for graphs, used in routed(arrays, weights):
        wrong[graphs] = (used != arrays.own[graphs]).any(axis=1)
    return np.flatnonzero(wrong)


def realises(arrays: PlanArrays, weights: Array) -> bool:
    """Whether these are integers within the bounds that give exactly the planned routing."""
    integers = np.issubdtype(weights.dtype, np.integer)
    return bool(integers and arrays.variables.allow(weights) and not misrouted(arrays, weights).size)


def verify(plan: Plan, weights: Mapping[str, int]) -> bool:
    """Whether the costs name exactly the plan's arcs, obey its options and give its routing."""
    if weights.keys() != plan.network.arc.keys():
        return False
    if not all(isinstance(cost, Integral) and 0 <= int(cost) <= MAX_COST for cost in weights.values()):
        return False
    return realises(plan.arrays, plan.network.arrays.vector(weights))


def deviations(plan: Plan, weights: Mapping[str, int] | None = None) -> Iterator[Deviation]:
    """The entries that these costs, by default the deployed ones, route otherwise."""
    arrays, net = plan.arrays, plan.network.arrays
    for graphs, used in routed(arrays, cost_vector(plan.network, weights)):
        outward = bool(arrays.outward[graphs[0]])
        at_node = [np.array(arcs, np.intp) for arcs in net.entry_arcs(outward)]
        for row, node in np.argwhere(net.at_nodes(used != arrays.own[graphs], outward)):
            graph, arcs = graphs[row], at_node[node]
            planned, actual = arcs[arrays.own[graph, arcs]], arcs[used[row, arcs]]
            yield Deviation(plan.sp_graphs[graph].name, net.node_ids[node], net.arcs_of(planned), net.arcs_of(actual))


def count_deviations(plan: Plan) -> int:
    arrays, costs = plan.arrays, cost_vector(plan.network)
    wrong = (
        arrays.net.at_nodes(used != arrays.own[g], bool(arrays.outward[g[0]])) for g, used in routed(arrays, costs)
    )
    return sum(int(np.count_nonzero(nodes)) for nodes in wrong)
