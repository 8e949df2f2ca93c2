"""What is left of a plan on a later state of its network, where links and routers may be gone."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cache

from checker.core import Demand, Intent, Network, Plan, SPGraph
from checker.core.demand_rules import prefix_of_demand
from checker.core.errors import InputError
from checker.editing.diff import network_diff
from checker.prose.wording import Words, some

Entries = dict[str, list[str]]


@dataclass(frozen=True)
class Missing:
    nodes: tuple[str, ...]
    arcs: tuple[str, ...]
    sentence: str


def missing_from(plan: Plan, network: Network) -> Missing | None:
    """What the plan needs that this network lacks. A place that traffic should keep off is not needed."""
    changes, words = network_diff(plan.network, network), Words.of(plan)
    gone_arcs = set(changes.arcs_removed)
    arcs = {arc for graph in plan.sp_graphs for arc in graph.arcs}
    nodes = {graph.root for graph in plan.sp_graphs}
    for intent in plan.intents:
        nodes.update(intent.sources or (), intent.destinations or ())
        if intent.kind == "follow":
            arcs.update(intent.arcs)
        if intent.kind == "via" and gone_arcs.issuperset(intent.arcs) and network.node.keys().isdisjoint(intent.nodes):
            arcs.update(intent.arcs)
            nodes.update(intent.nodes)
    lost_arcs = sorted(arcs & gone_arcs)
    nodes.update(end for arc in lost_arcs for end in (plan.network.arc[arc].tail, plan.network.arc[arc].head))
    lost_nodes = sorted(node for node in changes.nodes_removed if node in nodes)
    closed = {
        graph.near_end(network.arc[arc])
        for graph in plan.sp_graphs
        for arc in _through_no_transit(graph, network, gone_arcs)
    }
    sentences = []
    if closed:
        routers = some(words.labels[node] for node in sorted(closed))
        sentences.append(f"The plan passes through routers that now take no transit traffic: {routers}.")
    if withdrawn := [prefix for prefix in plan.prefixes if prefix not in network.prefixes]:
        sentences.append(f"No router announces {some(withdrawn)} any more.")
    if lost_arcs or lost_nodes:
        sentences.append("The plan uses parts of the network that are gone.")
    if not sentences:
        return None
    if lost_nodes:
        sentences.append(f"Routers: {some(words.labels[node] for node in lost_nodes)}.")
    if lost_arcs:
        sentences.append(f"Links: {some(words.path([arc]) for arc in lost_arcs)}.")
    return Missing(tuple(lost_nodes), tuple(lost_arcs), " ".join(sentences))


def remains(plan: Plan, network: Network) -> Plan:
    """The plan without what it has lost. Routes that relied on a lost part become free, and nothing is added."""
    gone = set(network_diff(plan.network, network).arcs_removed)
    graphs = (graph_remains(graph, network, gone) for graph in plan.sp_graphs)
    intents = (_intent_remains(intent, network, gone) for intent in plan.intents)
    return replace(
        plan,
        network=network,
        sp_graphs=tuple(filter(None, graphs)),
        intents=tuple(filter(None, intents)),
        demands=demands_on(network, plan.demands),
        out_of_service=_left(plan.out_of_service, gone),
    )


def demands_on(network: Network, demands: Iterable[Demand]) -> tuple[Demand, ...]:
    routers = set(network.routers)
    is_reached = cache(lambda destination: destination in routers or bool(prefix_of_demand(network, destination)))
    return tuple(demand for demand in demands if demand.source in routers and is_reached(demand.destination))


def graph_remains(graph: SPGraph, network: Network, gone: Collection[str]) -> SPGraph | None:
    """An entry keeps those of its arcs that still lead to the root."""
    unusable = {*gone, *_through_no_transit(graph, network, gone)}
    kept = replace(graph, arcs=_left(graph.arcs, unusable), down=_left(graph.down, gone))
    if isinstance(graph.locked, tuple):
        kept = replace(kept, locked=tuple(node for node in graph.locked if node in network.node) or False)
    if network.areas and kept.arcs:
        kept = replace(
            kept, arcs=tuple(arc for arc in kept.arcs if network.arc[arc].area == network.arc[kept.arcs[0]].area)
        )
    if graph.root is None:
        try:
            return Plan(network, (kept,)).sp_graphs[0]
        except InputError:
            return None
    if graph.root not in network.node:
        return None
    if len(kept.arcs) == len(graph.arcs):
        return kept
    entries = _leading_to_the_root(kept, network)
    return replace(kept, arcs=tuple(arc for arcs in entries.values() for arc in arcs))


def _through_no_transit(graph: SPGraph, network: Network, gone: Collection[str]) -> list[str]:
    if not network.no_transit:
        return []
    return [arc for arc in _left(graph.arcs, gone) if graph.passes_no_transit(network.arc[arc], network)]


def _left(ids: tuple[str, ...], gone: Collection[str]) -> tuple[str, ...]:
    return tuple(item for item in ids if item not in gone)


def _leading_to_the_root(graph: SPGraph, network: Network) -> Entries:
    """The entries without the arcs that end at a node with no way on."""
    entries = graph.entries(network)
    while True:
        with_a_way = {graph.root, *entries}
        pruned = {}
        for node, arcs in entries.items():
            if left := [arc for arc in arcs if graph.near_end(network.arc[arc]) in with_a_way]:
                pruned[node] = left
        if pruned == entries:
            return entries
        entries = pruned


def _intent_remains(intent: Intent, network: Network, gone: Collection[str]) -> Intent | None:
    """None if it has no pair or no place left."""

    def is_router(name: str) -> bool:
        return name in network.node and name not in network.lans

    if intent.kind == "follow" and any(arc in gone for arc in intent.arcs):
        return None

    left = replace(
        intent,
        sources=intent.sources and tuple(filter(is_router, intent.sources)),
        destinations=intent.destinations
        and tuple(one for one in intent.destinations if is_router(one) or network.prefix_named(one)),
        nodes=tuple(node for node in intent.nodes if node in network.node),
        arcs=_left(intent.arcs, gone),
        down=_left(intent.down, gone),
    )
    only_to_itself = left.sources is not None and len(left.sources) == 1 and left.sources == left.destinations
    if () in (left.sources, left.destinations) or only_to_itself or not (left.nodes or left.arcs):
        return None
    return left
