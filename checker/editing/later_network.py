"""Moving a plan to a later state of its network."""

from collections import defaultdict
from dataclasses import replace

from checker.core import Network, Plan, SPGraph
from checker.editing.remains import Entries, remains
from checker.prose.wording import counted
from checker.routing.from_costs import cost_vector
from checker.routing.shortest_paths import tight_arcs, without
from checker.routing.verification import deviations


def moved(plan: Plan, network: Network, *, only_changes: bool = False) -> tuple[Plan, str]:
    """The plan on the network, and a sentence on what that took.

    An entry keeps those of its arcs that still lead to the root. One that is left with none follows
    today's routing, or becomes free if there are no costs. An SP-graph for every router gains the new ones.
    An entry that changes loses its lock. With `only_changes`, routing that was merely frozen is set free.
    """
    left = remains(plan, network)
    wished = _wished_entries(plan) if only_changes and plan.network.costs is not None else None
    graphs = []
    entries = 0
    for kept in left.sp_graphs:
        old = plan.sp_graph[kept.name]
        new = _filled_in(kept, network, _nodes_to_cover(old, plan.network, network))
        if wished is not None and new.root is not None and not new.down:
            new = _from_nodes(new, network, wished[old.name])
            if not new.arcs:
                continue
        changed = _changed_entries(old.entries(plan.network), new.entries(network))
        entries += len(changed)
        graphs.append(_unlocked(new, network, changed))

    dropped = counted(len(plan.sp_graphs) - len(graphs), "SP-graph")
    summary = f"{counted(entries, 'planned route')} changed and {dropped} dropped." if plan.sp_graphs else ""
    if lost := [name for name in plan.intent if name not in left.intent]:
        summary += f" {counted(len(lost), 'intent')} dropped, as the routers or the place are gone."
    return replace(left, sp_graphs=tuple(graphs)), summary.strip() or "nothing in the plan changed."


def _wished_entries(plan: Plan) -> dict[str, set[str]]:
    """For each SP-graph, the entries that its author locked, or set otherwise than the network routed then."""
    wished: dict[str, set[str]] = defaultdict(set)
    for deviation in deviations(plan):
        wished[deviation.sp_graph].add(deviation.node)
    for graph in plan.sp_graphs:
        wished[graph.name].update(node for node in graph.entries(plan.network) if graph.is_locked(node))
    return wished


def _from_nodes(graph: SPGraph, network: Network, nodes: set[str]) -> SPGraph:
    """The SP-graph with only the paths between these nodes and its root."""
    entries = graph.entries(network)
    kept: Entries = {}
    _extend(graph, network, kept, sorted(nodes), entries)
    return replace(graph, arcs=tuple(arc for arcs in kept.values() for arc in arcs))


def _changed_entries(before: Entries, after: Entries) -> set[str]:
    return {node for node in before.keys() | after.keys() if set(before.get(node, ())) != set(after.get(node, ()))}


def _unlocked(graph: SPGraph, network: Network, changed: set[str]) -> SPGraph:
    """A lock guards a wish, and these entries are no longer what was wished."""
    if not graph.locked or changed.isdisjoint(network.node):
        return graph
    # A lock on the whole SP-graph becomes a list, so that it can leave some nodes out.
    held = graph.locked if isinstance(graph.locked, tuple) else [node for node in network.node if node != graph.root]
    return replace(graph, locked=tuple(node for node in held if node not in changed) or False)


def _nodes_to_cover(graph: SPGraph, earlier: Network, network: Network) -> list[str]:
    covered = {graph.root, *graph.entries(earlier)}
    spans_the_network = covered.issuperset(earlier.routers)
    return [node for node in network.node if node != graph.root and (spans_the_network or node in covered)]


def _filled_in(graph: SPGraph, network: Network, nodes: list[str]) -> SPGraph:
    """Those of the nodes that have no entry follow today's routing. The other entries never lead to them."""
    entries = graph.entries(network)
    waiting = [node for node in nodes if node not in entries]
    if graph.root is None or network.costs is None or not waiting:
        return graph
    net = network.arrays
    costs = without(cost_vector(network), Plan(network, (graph,)).arrays.down_in(0))
    (tight,) = tight_arcs(net, costs, net.node_mask([graph.root]).nonzero()[0], graph.direction == "out")
    today = replace(graph, arcs=net.arcs_of(tight.nonzero()[0]))
    _extend(graph, network, entries, waiting, today.entries(network))
    return replace(graph, arcs=tuple(arc for arcs in entries.values() for arc in arcs))


def _extend(graph: SPGraph, network: Network, entries: Entries, nodes: list[str], source: Entries) -> None:
    """Add these nodes' entries from `source`, and those that they lead to."""
    for node in nodes:
        if node not in entries and node in source:
            entries[node] = source[node]
            nodes.extend(graph.near_end(network.arc[arc]) for arc in source[node])
