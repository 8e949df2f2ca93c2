"""The rules that a plan's options and SP-graphs obey. Those for an SP-graph's shape are in `shapes`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from checker.core import limits
from checker.core.errors import InputError, quote
from checker.core.field_rules import (
    check_amount,
    check_choice,
    check_cost,
    check_flag,
    check_ids,
    check_known,
    check_unique,
)
from checker.core.network import Network
from checker.core.plan_arrays import PlanArrays
from checker.core.plan_parts import Options, SPGraph
from checker.core.variables import Variables


def check_size(graphs: int, arcs: int) -> None:
    limits.require_within(graphs, limits.MAX_SP_GRAPHS, "SP-graphs", "sp_graphs")
    limits.require_within(graphs * arcs, limits.MAX_GRAPH_ARC_PAIRS, "SP-graphs times arcs", "sp_graphs")


def check_options(network: Network, options: Options) -> None:
    if options.objective is not None:
        check_choice(options.objective, ("min_sum", "min_changes"), "options.objective")
    check_flag(options.symmetric, "options.symmetric")
    if not isinstance(options.max_cost, limits.Unstated):
        check_cost(options.max_cost, network.cost_ceiling, "max_cost", "options.max_cost")
    if (limit := options.max_utilisation) is not None:
        what = "max_utilisation, where 1 is a full link,"
        check_amount(limit, 0.01, limits.MAX_UTILISATION_LIMIT, what, "options.max_utilisation")


def check_headings(network: Network, graphs: Sequence[SPGraph]) -> None:
    """All of each SP-graph but its arcs."""
    check_unique([graph.name for graph in graphs], "sp_graphs", "name")
    for number, graph in enumerate(graphs):
        _check_root_and_locks(network, graph, f"sp_graphs[{number}]")
        if graph.down != ():
            _check_down(network, graph, f"sp_graphs[{number}].down")


def check_one_area(network: Network, graphs: Sequence[SPGraph], arrays: PlanArrays) -> None:
    """Between areas, routers do not follow shortest paths."""
    for number, graph in enumerate(graphs if network.areas else ()):
        name, place = f"SP-graph {quote(graph.name)}", f"sp_graphs[{number}]"
        if graph.root is None:
            raise InputError(f"{name} needs a root, as the network has several areas", place)
        own = np.flatnonzero(arrays.own[number])
        if len(np.unique(arrays.net.areas.of_arc[own])) > 1:
            advice = 'for a path across areas, use an intent of the kind "follow"'
            raise InputError(f"{name} lies in several areas, and must keep to one; {advice}", f"{place}.arcs")


def check_no_transit(network: Network, graphs: Sequence[SPGraph], arrays: PlanArrays) -> None:
    if not network.no_transit or arrays.down is None:
        return
    for number, arc in np.argwhere(arrays.own & arrays.down)[:1]:
        graph = graphs[number]
        router = quote(graph.near_end(network.arcs[arc]))
        cause = f"SP-graph {quote(graph.name)} passes through {router}, which takes no transit traffic"
        raise InputError(cause, f"sp_graphs[{number}].arcs")


@contextmanager
def naming_unknown_arcs(network: Network, graphs: Sequence[SPGraph]) -> Iterator[None]:
    """A large plan lists millions of arcs, so they are read one by one only if numbering them fails."""
    try:
        yield
    except (KeyError, TypeError):
        for number, graph in enumerate(graphs):
            _check_arc_list(network, graph, f"sp_graphs[{number}].arcs")
        raise


def check_no_arc_twice(network: Network, graphs: Sequence[SPGraph], arrays: PlanArrays) -> None:
    distinct = np.count_nonzero(arrays.own, axis=1)
    for number, graph in enumerate(graphs):
        if distinct[number] != len(graph.arcs):
            _check_arc_list(network, graph, f"sp_graphs[{number}].arcs")


def check_bounds(network: Network, options: Options, variables: Variables) -> None:
    """Every arc must have some cost left that it may take."""
    without_room = np.flatnonzero((variables.low > variables.high)[variables.of_arc])
    if not without_room.size:
        return
    arc = network.arcs[without_room[0]]
    place = f"network.arcs[{without_room[0]}]"
    other = network.opposite.get(arc.id, arc.id)
    for half in (arc.id, other):
        least = network.arc[half].min or 1
        if least > options.highest_cost(network):
            raise InputError(f"arc {quote(half)} has min {least} above max_cost {options.max_cost}", place)
    raise InputError(f"symmetric gives {quote(arc.id)} and {quote(other)} one cost, but their bounds share none", place)


def _check_root_and_locks(network: Network, graph: SPGraph, place: str) -> None:
    name = f"SP-graph {quote(graph.name)}"
    if graph.root is not None:
        check_known(graph.root, network.node, "node", name, f"{place}.root")
        check_choice(graph.direction, ("in", "out"), f"{place}.direction")
    elif graph.direction is not None:
        raise InputError(f"{name} has a direction but no root; give both or neither", f"{place}.root")
    if isinstance(graph.locked, tuple):
        for number, node in enumerate(graph.locked):
            check_known(node, network.node, "node", name, f"{place}.locked[{number}]")
    elif not isinstance(graph.locked, bool):
        raise InputError(f"expected true, false or a list of node ids, not {quote(graph.locked)}", f"{place}.locked")


def _check_down(network: Network, graph: SPGraph, place: str) -> None:
    name = f"SP-graph {quote(graph.name)}"
    check_ids(graph.down, network.arc, "arc", name, place)
    if graph.root is None:
        raise InputError(f"{name} has arcs that are down, so it needs a root", place)
    for arc in graph.down:
        if arc in graph.arcs:
            raise InputError(f"{name} uses arc {quote(arc)}, which is down in it", place)


def _check_arc_list(network: Network, graph: SPGraph, place: str) -> None:
    check_ids(tuple(graph.arcs), network.arc, "arc", f"SP-graph {quote(graph.name)}", place)
