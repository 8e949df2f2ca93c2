"""Costs as CSV, and a plan as GraphML."""

import csv
import io
import json
import re
from collections import defaultdict
from collections.abc import Mapping

from checker.core import Plan
from checker.core.destination_document import destinations_to_document
from checker.core.document import graph_to_document, intent_to_document, options_to_document
from checker.exports.router_config import require_verified

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def costs_csv(plan: Plan, weights: Mapping[str, int]) -> str:
    require_verified(plan, weights)
    network = plan.network
    text = io.StringIO()
    # Quoting all text keeps it in one cell where the spreadsheet expects semicolons.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["from", "to", "interface", "address", "cost", "previous_cost", "arc"])
    for arc in network.arcs:
        if arc.tail not in network.lans:
            names = network.node[arc.tail].label, network.node[arc.head].label, arc.interface, arc.address
            # What a router in max-metric advertises is not what is configured on it, and must not become that.
            costs = ("", "") if network.node[arc.tail].max_metric else (weights[arc.id], arc.cost or "")
            writer.writerow([*map(_inert, names), *costs, _inert(arc.id)])
    return text.getvalue()


def plan_graphml(plan: Plan, weights: Mapping[str, int] | None) -> str:
    """Each edge lists its SP-graphs; the graph holds their roots and locks, the intents and the options, as JSON."""
    import networkx as nx

    from checker.nx import to_networkx

    if weights is not None:
        require_verified(plan, weights)
    graph = to_networkx(plan.network)
    holders = defaultdict(list)
    for sp_graph in plan.sp_graphs:
        for arc in sp_graph.arcs:
            holders[arc].append(sp_graph.name)
    for tail, _, arc, fields in graph.edges(keys=True, data=True):
        fields |= {"arc": fields.pop("id"), "sp_graphs": json.dumps(holders[arc], ensure_ascii=False)}
        # GraphML has no lists.
        fields |= {key: json.dumps(value) for key, value in fields.items() if isinstance(value, tuple)}
        if weights and not plan.network.node[tail].max_metric:
            fields["new_cost"] = weights[arc]
    shapes = [{key: value for key, value in graph_to_document(g).items() if key != "arcs"} for g in plan.sp_graphs]
    graph.graph |= {
        "plan": plan.name,
        "sp_graphs": json.dumps(shapes),
        "options": json.dumps(options_to_document(plan.options)),
    }
    if plan.intents:
        graph.graph["intents"] = json.dumps([intent_to_document(intent) for intent in plan.intents])
    if destinations := destinations_to_document(plan.network):
        graph.graph["destinations"] = json.dumps(destinations)
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file, infer_numeric_types=True)
    return _NOT_XML.sub("\ufffd", file.getvalue().decode())


def _inert(text: str | None) -> str:
    """An apostrophe goes before whatever a spreadsheet would run as a formula, also after another separator."""
    return re.sub(r"(^|[;\t\r\n])(?=\s*[=+\-@])", r"\1'", text or "")
