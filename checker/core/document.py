"""Read and write the plan document, `ospfweb-plan/1`."""

import json
from collections.abc import Iterable

from checker.core import limits
from checker.core.decoding import parse_json
from checker.core.document_fields import Document as Document
from checker.core.document_fields import list_items as list_items
from checker.core.document_fields import make_whole, present
from checker.core.document_fields import object_fields as object_fields
from checker.core.errors import InputError, quote
from checker.core.network import Network
from checker.core.network_parts import Arc, Node
from checker.core.plan import Plan
from checker.core.plan_parts import Demand, Intent, Options, SPGraph
from checker.core.prefix_documents import (
    areas_from_document,
    areas_to_document,
    prefixes_from_document,
    prefixes_to_document,
)

FORMAT = "ospfweb-plan/1"

_NETWORK_TEXTS = ("name", "source", "area", "process")
_NETWORK_EXTRAS = ("protocol", "level", "narrow_metrics", "topology", "rfc1583", "areas", "prefixes")
_NODE_EXTRAS = ("kind", "name", "lat", "lon", "max_paths", "max_metric", "no_transit")
_ARC_EXTRAS = (
    "cost",
    "min",
    "max",
    "link",
    "interface",
    "address",
    "virtual",
    "groups",
    "capacity",
    "delay",
    "zero_metric",
    "area",
    "through",
    "twin",
)
_DEMAND_KEYS = ("from", "to", "rate")
_OPTIONS = ("objective", "symmetric", "max_cost", "max_utilisation")
_INTENT_LISTS = {"from": "sources", "to": "destinations", "nodes": "nodes", "arcs": "arcs", "down": "down"}


def read_plan(data: bytes | str) -> Plan:
    """Read a plan from JSON text, or raise `InputError`.

    :param data: The plan document. Bytes may be UTF-8, UTF-16 or UTF-32.

    >>> read_plan('{"format": "ospfweb-plan/1", "network": {"nodes": [{"id": "A"}]}}').network.routers
    ('A',)
    """
    return plan_from_document(parse_json(data))


def write_plan(plan: Plan) -> str:
    """The plan as JSON text with one item a line, which keeps text diffs small.

    :param plan: The plan to write. `read_plan` gives it back.

    >>> plan = Plan(Network((Node("A"),), ()))
    >>> read_plan(write_plan(plan)) == plan
    True
    """
    return _layout(plan_to_document(plan), "") + "\n"


def plan_from_document(document: object) -> Plan:
    """Build a plan from parsed JSON, or raise `InputError`.

    :param document: The plan document as dictionaries and lists. An unknown key is refused by name.

    >>> plan_from_document({"format": "ospfweb-plan/1", "network": {"nodes": [{"id": "A"}]}, "name": "Lab"}).name
    'Lab'
    """
    # The format comes first: a newer one may have keys that this one lacks.
    if isinstance(document, dict) and document.get("format", FORMAT) != FORMAT:
        raise InputError(f"cannot read {quote(document['format'])}; this version reads {quote(FORMAT)}", "format")
    fields = object_fields(document, "", ("format", "network"), ("name", "sp_graphs", "intents", "options", "demands"))
    graphs = list_items(fields.get("sp_graphs", []), "sp_graphs")
    limits.require_within(len(graphs), limits.MAX_SP_GRAPHS, "SP-graphs", "sp_graphs")
    intents = list_items(fields.get("intents", []), "intents")
    limits.require_within(len(intents), limits.MAX_INTENTS, "intents", "intents")
    return Plan(
        network=network_from_document(fields["network"]),
        sp_graphs=tuple(graph_from_document(graph, f"sp_graphs[{n}]") for n, graph in enumerate(graphs)),
        options=options_from_document(fields.get("options", {})),
        name=fields.get("name", ""),
        intents=tuple(intent_from_document(intent, f"intents[{n}]") for n, intent in enumerate(intents)),
        demands=demands_from_document(fields.get("demands", [])),
    )


def network_from_document(document: object) -> Network:
    fields = object_fields(document, "network", (), ("nodes", "arcs", *_NETWORK_TEXTS, *_NETWORK_EXTRAS))
    fields["prefixes"] = prefixes_from_document(fields.get("prefixes", []))
    fields["areas"] = areas_from_document(fields.get("areas", []))
    nodes = list_items(fields.pop("nodes", []), "network.nodes")
    arcs = list_items(fields.pop("arcs", []), "network.arcs")
    limits.require_within(len(nodes), limits.MAX_NODES, "nodes", "network.nodes")
    limits.require_within(len(arcs), limits.MAX_ARCS, "arcs", "network.arcs")
    return Network(
        tuple(_node(node, f"network.nodes[{i}]") for i, node in enumerate(nodes)),
        tuple(_arc(arc, f"network.arcs[{i}]") for i, arc in enumerate(arcs)),
        **fields,
    )


def graph_from_document(document: object, place: str = "sp_graph") -> SPGraph:
    fields = object_fields(document, place, ("name", "arcs"), ("direction", "root", "locked", "down"))
    fields["arcs"] = tuple(list_items(fields["arcs"], f"{place}.arcs"))
    fields["down"] = tuple(list_items(fields.get("down", []), f"{place}.down"))
    if "root" in fields:
        fields.setdefault("direction", "in")
    if isinstance(fields.get("locked"), list):
        fields["locked"] = tuple(fields["locked"]) or False
    return SPGraph(**fields)


def intent_from_document(document: object, place: str = "intent") -> Intent:
    fields = object_fields(document, place, ("name", "kind"), (*_INTENT_LISTS, "anyway"))
    lists: Document = {}
    for key, attribute in _INTENT_LISTS.items():
        if key in fields:
            lists[attribute] = tuple(list_items(fields[key], f"{place}.{key}"))
    return Intent(fields["name"], fields["kind"], anyway=fields.get("anyway", False), **lists)


def options_from_document(document: object) -> Options:
    return Options(**object_fields(document, "options", (), _OPTIONS))


def demands_from_document(document: object) -> tuple[Demand, ...]:
    items = list_items(document, "demands")
    limits.require_within(len(items), limits.MAX_DEMANDS, "demands", "demands")
    demands = []
    keys = set(_DEMAND_KEYS)
    for number, item in enumerate(items):
        if not isinstance(item, dict) or item.keys() != keys:
            object_fields(item, f"demands[{number}]", _DEMAND_KEYS, ())
        demands.append(Demand(item["from"], item["to"], item["rate"]))
    return tuple(demands)


def demands_to_document(demands: Iterable[Demand]) -> list[Document]:
    return [{"from": source, "to": destination, "rate": rate} for source, destination, rate in demands]


def plan_to_document(plan: Plan) -> Document:
    """The plan as dictionaries and lists, ready for `json.dumps`.

    :param plan: The plan to convert. Fields that have their default are left out.

    >>> plan_to_document(Plan(Network((Node("A"),), ())))["network"]
    {'nodes': [{'id': 'A'}], 'arcs': []}
    """
    return present(
        format=FORMAT,
        name=plan.name or None,
        network=network_to_document(plan.network),
        sp_graphs=[graph_to_document(graph) for graph in plan.sp_graphs],
        intents=[intent_to_document(intent) for intent in plan.intents] or None,
        options=options_to_document(plan.options) or None,
        demands=demands_to_document(plan.demands) or None,
    )


def network_to_document(network: Network, *, with_prefixes: bool = True) -> Document:
    return present(
        **{key: getattr(network, key) or None for key in _NETWORK_TEXTS},
        protocol=None if network.protocol == "ospfv2" else network.protocol,
        level=network.level,
        narrow_metrics=network.narrow_metrics or None,
        topology=network.topology,
        rfc1583=network.rfc1583 or None,
        areas=areas_to_document(network.areas) or None,
        nodes=[_node_to_document(node) for node in network.nodes],
        arcs=[_arc_to_document(arc) for arc in network.arcs],
        prefixes=prefixes_to_document(network.prefixes) if with_prefixes and network.prefixes.places else None,
    )


def graph_to_document(graph: SPGraph) -> Document:
    locked = list(graph.locked) if isinstance(graph.locked, tuple) else graph.locked
    return present(
        name=graph.name,
        direction=graph.direction,
        root=graph.root,
        arcs=list(graph.arcs),
        locked=locked or None,
        down=list(graph.down) or None,
    )


def intent_to_document(intent: Intent) -> Document:
    document: Document = {"name": intent.name, "kind": intent.kind}
    for key, attribute in _INTENT_LISTS.items():
        if ids := getattr(intent, attribute):
            document[key] = list(ids)
    if intent.anyway:
        document["anyway"] = True
    return document


def options_to_document(options: Options) -> Document:
    return present(
        objective=options.objective,
        symmetric=options.symmetric or None,
        max_cost=options.stated_max_cost,
        max_utilisation=options.max_utilisation,
    )


def _node(document: object, place: str) -> Node:
    fields = object_fields(document, place, ("id",), _NODE_EXTRAS)
    make_whole(fields, ("max_paths",))
    return Node(**fields)


def _node_to_document(node: Node) -> Document:
    return present(
        id=node.id,
        kind="lan" if node.kind == "lan" else None,
        name=node.name,
        lat=node.lat,
        lon=node.lon,
        max_paths=node.max_paths,
        max_metric=node.max_metric or None,
        no_transit=node.no_transit or None,
    )


def _arc(document: object, place: str) -> Arc:
    fields = object_fields(document, place, ("id", "from", "to"), _ARC_EXTRAS)
    make_whole(fields, ("cost", "min", "max"))
    if "groups" in fields:
        fields["groups"] = tuple(list_items(fields["groups"], f"{place}.groups"))
    return Arc(tail=fields.pop("from"), head=fields.pop("to"), **fields)


def _arc_to_document(arc: Arc) -> Document:
    extras = {key: getattr(arc, key) for key in _ARC_EXTRAS}
    extras |= {
        "virtual": arc.virtual or None,
        "zero_metric": arc.zero_metric or None,
        "groups": list(arc.groups) or None,
    }
    return {"id": arc.id, "from": arc.tail, "to": arc.head} | present(**extras)


def _layout(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict):
        lines = (f'{inner}"{key}": {_layout(item, inner)}' for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value:
        return "[\n" + ",\n".join(inner + json.dumps(item, ensure_ascii=False) for item in value) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False)
