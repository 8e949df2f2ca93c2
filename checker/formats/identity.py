"""Keep ids and names from an earlier import, wherever the new one shows the same thing."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from checker.model import Arc, Network, Node


def keep_identity(network: Network, earlier: Network) -> Network:
    """Most ids agree already. This mends nameless parallel links, and LANs known by their designated router."""
    lan_ids = _same_lans(network, earlier)
    nodes = tuple(_named(replace(node, id=lan_ids.get(node.id, node.id)), earlier) for node in network.nodes)
    arcs = [replace(a, tail=lan_ids.get(a.tail, a.tail), head=lan_ids.get(a.head, a.head)) for a in network.arcs]
    matches = _same_arcs(arcs, network, earlier)
    # A new arc must not take the id of one that has gone, or plans would take it for that one.
    taken, kept = set(earlier.arc), []
    for arc in arcs:
        if old := matches.get(arc.id):
            kept.append(replace(arc, id=old.id, interface=arc.interface or old.interface))
            continue
        arc_id, number = arc.id, 1
        while arc_id in taken or (number > 1 and arc_id in network.arc):
            arc_id = f"{arc.id}#{(number := number + 1)}"
        taken.add(arc_id)
        kept.append(replace(arc, id=arc_id))
    return replace(network, nodes=nodes, arcs=tuple(kept), name=earlier.name or network.name)


def _named(node: Node, earlier: Network) -> Node:
    old = earlier.node.get(node.id, node)
    placed = old if node.lat is None else node
    return replace(node, name=node.name or old.name, lat=placed.lat, lon=placed.lon)


def _same_lans(network: Network, earlier: Network) -> dict[str, str]:
    gone = earlier.lans - network.node.keys()
    behind = {(arc.tail, arc.address): arc.head for arc in earlier.arcs if arc.address and arc.head in gone}
    ids: dict[str, str] = {}
    for arc in network.arcs:
        old = behind.get((arc.tail, arc.address or ""))
        if old and arc.head in network.lans and arc.head not in earlier.node and old not in ids.values():
            ids.setdefault(arc.head, old)
    return ids


def _same_arcs(arcs: list[Arc], network: Network, earlier: Network) -> dict[str, Arc]:
    def link_costs(arc: Arc, within: Network) -> object:
        return arc.cost, within.arc[within.opposite.get(arc.id, arc.id)].cost

    # From the surest sign to the weakest.
    signs: list[Callable[[Arc, Network], object]] = [
        lambda arc, _: arc.address,
        lambda arc, _: arc.interface,
        lambda arc, _: arc.id if "@" in arc.id else None,
        lambda arc, within: (link_costs(arc, within), arc.id),
        link_costs,
        lambda arc, _: arc.cost,
        lambda arc, _: arc.id,
        lambda *_: True,
    ]
    matches: dict[str, Arc] = {}
    left = dict(earlier.arc)
    for sign in signs:
        waiting = defaultdict(list)
        for old in left.values():
            waiting[old.tail, old.head, sign(old, earlier)].append(old)
        for arc in arcs:
            if arc.id not in matches and (value := sign(arc, network)) is not None:
                same = (o for o in waiting[arc.tail, arc.head, value] if o.id in left and not _differ(arc, o))
                if found := next(same, None):
                    matches[arc.id] = left.pop(found.id)
    return matches


def _differ(arc: Arc, old: Arc) -> bool:
    if arc.address and old.address:
        return arc.address != old.address
    if arc.interface and old.interface:
        return arc.interface != old.interface
    return all(f"@{one.link}" in one.id for one in (arc, old)) and arc.link != old.link
