"""An edit as cells: small named parts of a plan or a network, each with its new value.

| Key | Value |
| ("name",) | text |
| ("option", key) | the option's value |
| ("bounds", arc) | [min, max] |
| ("graph", name) | the SP-graph's document, or None to remove it |
| ("intent", name) | the intent's document, or None to remove it |
| ("entry", name, node) | {"arcs": [...], "locked": bool} |
| ("node", id), ("arc", id) | its document, or None to remove it; for networks |
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

from checker.core import Arc, Intent, Network, Plan, SPGraph
from checker.core.document import (
    graph_from_document,
    intent_from_document,
    list_items,
    network_from_document,
    network_to_document,
    object_fields,
    options_from_document,
)
from checker.core.errors import InputError, quote

Key = tuple[str, ...]
Cells = dict[Key, Any]
Value = TypeVar("Value", Plan, Network)

_AREA_KEYS = ("area", "through", "twin")
_PLAN_KEY_LENGTHS = {"name": 1, "option": 2, "bounds": 2, "graph": 2, "entry": 3, "intent": 2}
_NETWORK_KEY_LENGTHS = {"name": 1, "node": 2, "arc": 2}


def read_cells(document: object, value: Plan | Network) -> Cells:
    """From a list of [key, value], as an editor sends it."""
    lengths = _PLAN_KEY_LENGTHS if isinstance(value, Plan) else _NETWORK_KEY_LENGTHS
    cells = {}
    for number, item in enumerate(list_items(document, "cells")):
        if not (isinstance(item, list) and len(item) == 2 and _is_key(item[0], lengths)):
            raise InputError("expected [key, value] with a known key", f"cells[{number}]")
        cells[tuple(item[0])] = item[1]
    return cells


def applied(value: Value, cells: Cells, base: Value) -> Value:
    """The value with the cells set. An edited SP-graph that it has lost comes back from `base`."""
    if isinstance(value, Network):
        return _network_with(value, cells)
    return Plan(
        network=_with_bounds(value.network, _of_kind(cells, "bounds")),
        sp_graphs=_graphs_with(value, cells, base),
        options=options_from_document(vars(value.options) | _of_kind(cells, "option")),
        name=cells.get(("name",), value.name),
        intents=_intents_with(value, _of_kind(cells, "intent")),
        demands=value.demands,
    )


def _is_key(key: object, lengths: dict[str, int]) -> bool:
    if not isinstance(key, list) or not key:
        return False
    return all(isinstance(part, str) for part in key) and lengths.get(key[0]) == len(key)


def _of_kind(cells: Cells, kind: str) -> dict[str, Any]:
    return {key[1]: value for key, value in cells.items() if key[0] == kind}


def _network_with(network: Network, cells: Cells) -> Network:
    """Prefixes and the settings of areas go with their routers and links."""
    document = network_to_document(network, with_prefixes=False)
    if ("name",) in cells:
        document["name"] = cells["name",]
    for kind, listed in (("node", "nodes"), ("arc", "arcs")):
        items = {item["id"]: item for item in document[listed]} | _of_kind(cells, kind)
        document[listed] = [item for item in items.values() if item is not None]
    if not network.areas and not network.prefixes:
        return network_from_document(document)
    edited = network_from_document(_in_one_area(document))
    return replace(network.with_parts(edited.nodes, _in_their_areas(network, edited)), name=edited.name)


def _in_one_area(document: dict[str, Any]) -> dict[str, Any]:
    arcs = [
        {key: arc[key] for key in arc if key not in _AREA_KEYS} if isinstance(arc, dict) else arc
        for arc in document["arcs"]
    ]
    return document | {"areas": [], "arcs": arcs}


def _in_their_areas(network: Network, edited: Network) -> Iterator[Arc]:
    """A new link lies in the first area that both its ends are in. A new router is in any."""
    areas_at = defaultdict(set)
    for arc in network.arcs:
        areas_at[arc.tail].add(arc.area)
    for arc in edited.arcs:
        if old := network.arc.get(arc.id):
            yield replace(arc, area=old.area, through=old.through if arc.virtual else None, twin=old.twin)
            continue
        shared = [
            one.id
            for one in network.areas
            if all(one.id in (areas_at[end] or [one.id]) for end in (arc.tail, arc.head))
        ]
        if network.areas and not shared:
            raise InputError(f"{quote(arc.tail)} and {quote(arc.head)} share no area, so no link can join them here")
        yield replace(arc, area=shared[0] if shared else None)


def _with_bounds(network: Network, bounds: dict[str, Any]) -> Network:
    if not bounds:
        return network
    arcs = dict(network.arc)
    for arc, ends in bounds.items():
        if arc not in arcs or not isinstance(ends, list) or len(ends) != 2:
            raise InputError(f"the bounds of arc {quote(arc)} cannot be set; the arc may be gone")
        arcs[arc] = replace(arcs[arc], min=ends[0], max=ends[1])
    return replace(network, arcs=tuple(arcs.values()))


def _graphs_with(plan: Plan, cells: Cells, base: Plan) -> tuple[SPGraph, ...]:
    graphs = dict(plan.sp_graph)
    removed = set()
    for name, document in _of_kind(cells, "graph").items():
        if document is None:
            graphs.pop(name, None)
            removed.add(name)
        else:
            graphs[name] = replace(graph_from_document(document), name=name)

    for key, entry in cells.items():
        if key[0] != "entry" or key[1] in removed:
            continue
        _, name, node = key
        graph = graphs.get(name) or base.sp_graph.get(name)
        if graph is None:
            raise InputError(f"there is no SP-graph {quote(name)}")
        graphs[name] = with_entry(plan.network, graph, node, object_fields(entry, "entry", ("arcs", "locked"), ()))
    return tuple(graphs.values())


def _intents_with(plan: Plan, documents: dict[str, Any]) -> tuple[Intent, ...]:
    intents = dict(plan.intent)
    for name, document in documents.items():
        if document is None:
            intents.pop(name, None)
        else:
            intents[name] = replace(intent_from_document(document), name=name)
    return tuple(intents.values())


def with_entry(network: Network, graph: SPGraph, node: str, entry: dict[str, Any]) -> SPGraph:
    choices = [arc.id for arc in network.arcs if graph.far_end(arc) == node]
    for arc in list_items(entry["arcs"], "entry.arcs"):
        if arc not in choices:
            raise InputError(f"{quote(arc)} is no arc at {quote(node)}; the link may be gone")
    elsewhere = (arc for arc in graph.arcs if arc not in choices)
    graph = replace(graph, arcs=(*elsewhere, *entry["arcs"]))
    if graph.is_locked(node) == bool(entry["locked"]):
        return graph
    locked = set(network.node if graph.locked is True else graph.locked or ())
    return replace(graph, locked=tuple(sorted(locked ^ {node})) or False)
