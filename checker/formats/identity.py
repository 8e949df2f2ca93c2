"""Keep ids and names from an earlier import, wherever the new one shows the same thing."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace

from checker.core import Arc, Network, Node, Prefixes
from checker.formats.links import is_if_index
from checker.formats.names import interface_key

_IN_NO_DUMP = ("interface", "groups", "capacity", "delay")


def keep_identity(network: Network, earlier: Network) -> Network:
    """Most ids agree already. This mends unnumbered links, nameless parallel ones, and the ids of LANs."""
    lan_ids = _same_lans(network, earlier)
    nodes = tuple(_named(replace(node, id=lan_ids.get(node.id, node.id)), earlier) for node in network.nodes)
    arcs = [replace(a, tail=lan_ids.get(a.tail, a.tail), head=lan_ids.get(a.head, a.head)) for a in network.arcs]
    matches = _same_arcs(arcs, network, earlier)
    # A new arc must not take the id of one that has gone, or plans would take it for that one.
    taken = set(earlier.arc)
    # Nor may it take the ifIndex in another's id, by which that one's interface is named.
    indexes = {interface_key(old) for old in earlier.arcs if is_if_index(old.address)}
    kept = []
    for arc in arcs:
        if old := matches.get(arc.id):
            known = {key: getattr(arc, key) or getattr(old, key) for key in _IN_NO_DUMP}
            kept.append(replace(arc, id=old.id, **known))
            continue
        arc_id, number = arc.id, 1
        while (
            arc_id in taken
            or (number > 1 and arc_id in network.arc)
            or ("@" in arc_id and interface_key(replace(arc, id=arc_id)) in indexes)
        ):
            number += 1
            arc_id = f"{arc.id}#{number}"
        taken.add(arc_id)
        kept.append(replace(arc, id=arc_id))
    ids = {arc.id: same.id for arc, same in zip(arcs, kept, strict=True)}
    kept = [replace(arc, twin=ids[arc.twin]) if arc.twin else arc for arc in kept]
    prefixes = network.prefixes.renamed(ids)
    return replace(network, nodes=nodes, arcs=tuple(kept), prefixes=prefixes, name=earlier.name or network.name)


def keep_prefixes(network: Network, earlier: Network, *, is_a_database: bool) -> Network:
    """Those that were added by hand outlast any import, and all outlast one that cannot hold prefixes."""
    areas = {area.id for area in network.areas}
    lasting = earlier.prefixes.only(lambda offer: (offer.by_hand or not is_a_database) and offer.area in (None, *areas))
    lasting = lasting.within(set(network.routers), {arc.id: arc.tail for arc in network.arcs})
    if not lasting:
        return network
    return network.announcing(Prefixes([*network.prefixes.announcements, *lasting.announcements]))


def _named(node: Node, earlier: Network) -> Node:
    old = earlier.node.get(node.id, node)
    placed = old if node.lat is None else node
    # No dump shows max_paths, so it is kept. Max-metric is a state, which only the new import knows.
    max_paths = node.max_paths or old.max_paths
    return replace(node, name=node.name or old.name, lat=placed.lat, lon=placed.lon, max_paths=max_paths)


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

    renumbered = _renumbered(arcs, earlier)

    def address(arc: Arc, _: Network) -> str | None:
        return None if arc.tail in renumbered and is_if_index(arc.address) else arc.address

    def area_of(arc: Arc) -> str | None:
        return arc.area if network.areas and earlier.areas else None

    # From the surest sign to the weakest.
    signs: list[Callable[[Arc, Network], object]] = [
        address,
        lambda arc, _: arc.interface,
        lambda arc, _: arc.id if "@" in arc.id and not is_if_index(arc.address) else None,
        lambda arc, within: (link_costs(arc, within), arc.id),
        link_costs,
        lambda arc, _: arc.cost,
        lambda arc, _: arc.id if not is_if_index(arc.address) else None,
        lambda *_: True,
    ]
    matches: dict[str, Arc] = {}
    left = dict(earlier.arc)
    for sign in signs:
        waiting = defaultdict(list)
        for old in left.values():
            waiting[old.tail, old.head, area_of(old), sign(old, earlier)].append(old)
        for arc in arcs:
            if arc.id not in matches and (value := sign(arc, network)) is not None:
                same = (
                    o for o in waiting[arc.tail, arc.head, area_of(arc), value] if o.id in left and not _differ(arc, o)
                )
                if found := next(same, None):
                    matches[arc.id] = left.pop(found.id)
    return matches


def _renumbered(arcs: list[Arc], earlier: Network) -> set[str]:
    """The routers whose ifIndexes have changed, as they may at a reboot."""
    before, now = _if_indexes(earlier.arcs), _if_indexes(arcs)
    neighbour = {(tail, index): head for (tail, head), indexes in before.items() for index in indexes}
    routers = set()
    for (tail, head), indexes in now.items():
        replaced = indexes - before[tail, head] and before[tail, head] - indexes
        moved = any(neighbour.get((tail, index), head) != head for index in indexes)
        if replaced or moved:
            routers.add(tail)
    return routers


def _if_indexes(arcs: Iterable[Arc]) -> dict[tuple[str, str], set[str | None]]:
    indexes = defaultdict(set)
    for arc in arcs:
        if is_if_index(arc.address):
            indexes[arc.tail, arc.head].add(arc.address)
    return indexes


def _differ(arc: Arc, old: Arc) -> bool:
    unnumbered = is_if_index(arc.address) and is_if_index(old.address)
    if arc.address and old.address and not unnumbered:
        return arc.address != old.address
    if arc.interface and old.interface:
        return arc.interface != old.interface
    return all(f"@{one.link}" in one.id for one in (arc, old)) and arc.link != old.link
