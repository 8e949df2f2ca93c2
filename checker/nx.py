"""Conversion to and from networkx graphs."""

import math
from collections import Counter
from dataclasses import asdict
from numbers import Real
from typing import Any

import networkx as nx

from checker.core import Arc, Network, Node, SPGraph
from checker.core.protocols import protocol_fields

_NETWORK_TEXTS = ("name", "source", "area", "process")


def to_networkx(network: Network, sp_graph: SPGraph | None = None) -> Any:
    """The network, or one SP-graph of it, as a MultiDiGraph whose edge keys are the arc ids.

    :param network: Its nodes and arcs become nodes and edges, with their fields as attributes.
    :param sp_graph: If given, only its arcs become edges. All nodes stay.

    >>> list(to_networkx(from_networkx(nx.DiGraph([("A", "B")]))).edges)
    [('A', 'B', 'A>B')]
    """
    texts = {key: getattr(network, key) for key in _NETWORK_TEXTS}
    if network.protocol != "ospfv2":
        texts |= {"protocol": network.protocol, "level": network.level, "narrow_metrics": network.narrow_metrics}
        texts["topology"] = network.topology
    graph = nx.MultiDiGraph(**_present(texts))
    for node in network.nodes:
        fields = asdict(node) | {"max_metric": node.max_metric or None, "no_transit": node.no_transit or None}
        graph.add_node(node.id, **_present(fields, "id", "stands_for_prefix"))
    arcs = network.arcs if sp_graph is None else [network.arc[arc] for arc in sp_graph.arcs]
    for arc in arcs:
        fields = asdict(arc) | {"virtual": arc.virtual or None, "zero_metric": arc.zero_metric or None}
        if arc.tail in network.lans:
            fields["cost"] = 0
        graph.add_edge(arc.tail, arc.head, key=arc.id, **_present(fields, "tail", "head"))
    return graph


def from_networkx(graph: Any, *, cost: str = "cost") -> Network:
    """A network from any networkx graph.

    :param graph: A directed edge gives one arc, and an undirected edge gives both directions.
    :param cost: The edge attribute that holds today's cost. Where an edge lacks it, the cost stays unknown.

    >>> from_networkx(nx.Graph([("A", "B", {"weight": 5})]), cost="weight").costs
    {'A>B': 5, 'B>A': 5}
    """
    nodes = tuple(_node(str(node), data) for node, data in graph.nodes(data=True))
    lans = {node.id for node in nodes if node.kind == "lan"}
    arcs = []
    uses = Counter[tuple[str, str]]()
    for one, other, data in graph.edges(data=True):
        link = data.get("link")
        directions = [(str(one), str(other))]
        if not graph.is_directed():
            directions.append((str(other), str(one)))
        for tail, head in directions:
            uses[tail, head] += 1
            suffix = f"#{uses[tail, head]}" if uses[tail, head] > 1 else ""
            arc_id = f"{tail}>{head}{suffix}"
            fields = {} if tail in lans else _cost_and_bounds(data, cost)
            if graph.is_directed():
                arc_id = str(data.get("id", arc_id))
                fields |= {"interface": data.get("interface"), "address": data.get("address")}
                fields["virtual"] = bool(data.get("virtual"))
            else:
                link = link or f"{tail}-{head}{suffix}"
            arcs.append(Arc(arc_id, tail, head, link=link, groups=_groups(data), **fields, **_measures(data)))
    texts: dict[str, Any] = {key: str(graph.graph[key]) for key in _NETWORK_TEXTS if key in graph.graph}
    return Network(nodes, tuple(arcs), **texts, **protocol_fields(graph.graph))


def _groups(data: dict[str, Any]) -> Any:
    groups = data.get("groups", ())
    return tuple(groups) if isinstance(groups, list) else groups


def _measures(data: dict[str, Any]) -> dict[str, Any]:
    """Other tools' graphs may use these names for text or for 0, and such a graph must still convert."""
    measures = {key: _real(data.get(key)) for key in ("capacity", "delay")}
    return {key: value for key, value in measures.items() if type(value) in (int, float) and 0 < value < math.inf}


def _cost_and_bounds(data: dict[str, Any], cost: str) -> dict[str, Any]:
    return {"cost": _real(data.get(cost)), "min": _real(data.get("min")), "max": _real(data.get("max"))}


def _node(node: str, data: dict[str, Any]) -> Node:
    return Node(
        node,
        kind=data.get("kind", "router"),
        name=data.get("name"),
        lat=_real(data.get("lat")),
        lon=_real(data.get("lon")),
        max_paths=_real(data.get("max_paths")),
        max_metric=bool(data.get("max_metric")),
        no_transit=bool(data.get("no_transit")),
    )


def _present(fields: dict[str, Any], *dropped: str) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value not in (None, ()) and key not in dropped}


def _real(value: Any) -> Any:
    """NumPy's numbers become Python's, and 10.0 becomes 10. Validation judges the rest."""
    if isinstance(value, Real) and not isinstance(value, bool):
        return int(float(value)) if float(value).is_integer() else float(value)
    return value
