"""Areas that are networks of their own, as one; and one area of a domain as a network of its own."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from checker.core import Announcement, Arc, Area, Network, Node, Prefixes
from checker.core.areas import BACKBONE, LEVEL_2
from checker.core.prefixes import NO_PREFIXES
from checker.routing.shortest_paths import distances


@dataclass(frozen=True)
class Joined:
    """`arc_ids` and `node_ids` have, for each area, the ids that had to change because another area has them too."""

    network: Network
    arc_ids: dict[str, dict[str, str]] = field(default_factory=dict)
    node_ids: dict[str, dict[str, str]] = field(default_factory=dict)


def in_order(areas: Sequence[str]) -> list[str]:
    """The backbone first."""
    return sorted(areas, key=lambda area: (area not in (BACKBONE, LEVEL_2), [f"{part:>3}" for part in area.split(".")]))


def joined(parts: Mapping[str, Network]) -> Joined:
    """With each part's own prefixes, and border routers that do what is usual."""
    nodes: dict[str, Node] = {}
    arcs: dict[str, Arc] = {}
    announcements: list[Announcement] = []
    arc_ids, node_ids = {}, {}
    for area in in_order(list(parts)):
        part = parts[area]
        lans = node_ids[area] = {lan: f"{lan} in {area}" for lan in part.lans if lan in nodes}
        ids = arc_ids[area] = {arc: f"{arc}@{_tag(area)}" for arc in part.arc if arc in arcs}
        for node in part.nodes:
            name = lans.get(node.id, node.id)
            nodes[name] = _merged(nodes[name], node) if name in nodes else replace(node, id=name)
        for arc in part.arcs:
            name, tail, head = ids.get(arc.id, arc.id), lans.get(arc.tail, arc.tail), lans.get(arc.head, arc.head)
            arcs[name] = replace(arc, id=name, tail=tail, head=head, area=area)
        own = (one for one in part.prefixes.announcements if one.kind == "internal")
        announcements += (one._replace(area=area, arc=ids.get(one.arc or "", one.arc)) for one in own)
    first = parts[in_order(list(parts))[0]]
    network = replace(
        first,
        nodes=tuple(sorted(nodes.values(), key=lambda node: node.id)),
        arcs=tuple(sorted(arcs.values(), key=lambda arc: arc.id)),
        name=f"{first.terms.title} domain",
        area=None,
        level=None,
        narrow_metrics=all(part.narrow_metrics for part in parts.values()),
        areas=tuple(map(Area, in_order(list(parts)))),
        prefixes=Prefixes(announcements),
    )
    linked = _with_twins(network) if network.protocol == "isis" else _with_transit_areas(network)
    return Joined(replace(network, arcs=linked), arc_ids, node_ids)


def area_alone(network: Network, area: str) -> Network:
    """With its own prefixes only."""
    members = network.area_arrays.members(network.area_arrays.number[area])
    nodes = tuple(node for node, is_member in zip(network.nodes, members, strict=True) if is_member)
    arcs = tuple(replace(arc, area=None, through=None, twin=None) for arc in network.arcs if arc.area == area)
    own = [one._replace(area=None) for one in network.prefixes.announcements if _is_own(network, one, area)]
    level = (2 if area == LEVEL_2 else 1) if network.protocol == "isis" else None
    prefixes = Prefixes(own) if own else NO_PREFIXES
    return replace(
        network, nodes=nodes, arcs=arcs, areas=(), prefixes=prefixes, level=level, area=None if level else area
    )


def _is_own(network: Network, announcement: Announcement, area: str) -> bool:
    home = network.arc[announcement.arc].area if announcement.arc else announcement.area
    return announcement.kind == "internal" and home == area and not announcement.by_hand


def _tag(area: str) -> str:
    return "L1" if area.startswith("level") else area


def _merged(one: Node, other: Node) -> Node:
    placed = other if one.lat is None else one
    return replace(
        placed,
        name=one.name or other.name,
        max_metric=one.max_metric and other.max_metric,
        no_transit=one.no_transit or other.no_transit,
    )


def _with_transit_areas(network: Network) -> tuple[Arc, ...]:
    return tuple(replace(arc, through=_transit_area(network, arc)) if arc.virtual else arc for arc in network.arcs)


def _transit_area(network: Network, arc: Arc) -> str | None:
    """The area that joins a virtual link's ends at its cost, or else nearest to it."""
    areas, number = network.area_arrays, network.arrays.node_number
    gaps = {}
    for area, known in enumerate(network.areas):
        start, end = (areas.seat.get((area, number[router])) for router in (arc.tail, arc.head))
        if known.id != arc.area and start is not None and end is not None:
            cost = distances(areas.apart, network.arrays.deployed.clip(0), np.array([end]), outward=False)[0, start]
            gaps[known.id] = abs(cost - (arc.cost or 0))
    return min((area for area in gaps if gaps[area] < np.inf), key=gaps.__getitem__, default=None)


def _with_twins(network: Network) -> tuple[Arc, ...]:
    """A link of level 1 is one of level 2 if it joins the same routers, by the same addresses where there are any."""
    links: dict[object, dict[bool, list[list[Arc]]]] = defaultdict(lambda: defaultdict(list))
    for arcs in _whole_links(network):
        addresses = frozenset(arc.address for arc in arcs)
        routers = frozenset(end for arc in arcs for end in (arc.tail, arc.head)) - network.lans
        links[routers, addresses, len(arcs)][arcs[0].area == LEVEL_2].append(arcs)
    twins = {}
    for levels in links.values():
        for lower, upper in zip(levels[False], levels[True], strict=False):
            for one, other in zip(lower, upper, strict=True):
                twins[one.id], twins[other.id] = other.id, one.id
    return tuple(replace(arc, twin=twins.get(arc.id)) for arc in network.arcs)


def _whole_links(network: Network) -> list[list[Arc]]:
    """The arcs of each LAN and of each other link, in an order that does not depend on a LAN's id."""
    between_routers = (link for link in network.links if network.lans.isdisjoint(_ends(network.arc[link[0]])))
    wholes = [*between_routers, *map(network.arcs_at, sorted(network.lans))]

    def order(arc: Arc) -> list[str]:
        return ["" if end in network.lans else end for end in _ends(arc)]

    return [sorted(map(network.arc.__getitem__, arcs), key=order) for arcs in wholes if arcs]


def _ends(arc: Arc) -> tuple[str, str]:
    return arc.tail, arc.head
