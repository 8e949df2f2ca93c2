"""The shape of an SP-graph: no loop, no dead end, and one piece if it has no root."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from checker.arrays import NO_ROOT, Array, components
from checker.errors import InputError, quote

if TYPE_CHECKING:
    from checker.model import Plan


def check_shapes(plan: Plan) -> None:
    arrays, size = plan.arrays, plan.network.arrays.node_count
    for graphs, outward in arrays.blocks():
        far, near = arrays.net.ends(outward)
        row, arc = np.divmod(np.flatnonzero(arrays.own[graphs]), max(arrays.net.arc_count, 1))
        tails, heads = row * size + far[arc], row * size + near[arc]
        labels = components(tails, heads, len(graphs) * size)
        if (looping := labels[tails] == labels[heads]).any():
            first = row[looping][0]
            raise _loop(plan, graphs[first], arc[looping & (row == first)])
        # With no loop, a walk that leaves the root must get stuck too.
        if (stuck := ~arrays.settled[graphs].ravel()[heads]).any():
            raise _dead_end(plan, graphs[row[stuck][0]], arc[stuck][0])
        for root, graph in zip(arrays.root[graphs], graphs, strict=True):
            if root == NO_ROOT:
                _check_spanning(plan, graph)


def _error(plan: Plan, graph: int, cause: str) -> InputError:
    return InputError(f"SP-graph {quote(plan.sp_graphs[graph].name)} {cause}", f"sp_graphs[{graph}].arcs")


def _loop(plan: Plan, graph: int, arcs: Array) -> InputError:
    following = {plan.network.arcs[arc].tail: plan.network.arcs[arc].head for arc in arcs}
    position: dict[str, int] = {}
    node = next(iter(following))
    while node not in position:
        position[node] = len(position)
        node = following[node]
    walk = [*list(position)[position[node] :], node]
    shown = " > ".join(quote(plan.network.node[step].label) for step in walk[:20])
    return _error(plan, graph, f"has a routing loop: {shown}{' > …' * (len(walk) > 20)}")


def _dead_end(plan: Plan, number: int, arc_number: int) -> InputError:
    graph, arc, node = plan.sp_graphs[number], plan.network.arcs[arc_number], plan.network.node
    root = quote(node[str(graph.root)].label)
    if graph.direction == "out":
        cause = f"arc {quote(arc.id)} starts at {quote(node[arc.tail].label)}, which is not reached from {root}"
    else:
        cause = f"arc {quote(arc.id)} leads to {quote(node[arc.head].label)}, which has no next hop towards {root}"
    return _error(plan, number, f"has a dead end: {cause}")


def _check_spanning(plan: Plan, graph: int) -> None:
    net, own = plan.network.arrays, plan.arrays.own[graph]
    labels = components(net.tail[own], net.head[own], net.node_count, directed=False)
    if (apart := np.flatnonzero(labels != labels[0])).size:
        ends = f"{quote(net.node_ids[0])} to {quote(net.node_ids[apart[0]])}"
        raise _error(plan, graph, f"has no root, so it must span the network, but nothing in it joins {ends}")
