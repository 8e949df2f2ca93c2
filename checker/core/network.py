"""A network as an immutable value. Building one validates it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from checker.core.area_arrays import AreaArrays
from checker.core.area_rules import check_areas, check_prefixes
from checker.core.areas import Area
from checker.core.arrays import Array
from checker.core.destinations import Destinations
from checker.core.field_rules import check_flag, check_optional_texts, check_text
from checker.core.limits import NARROW_MAX_COST
from checker.core.network_arrays import NetworkArrays
from checker.core.network_parts import Arc, Node
from checker.core.network_rules import check_protocol, check_topology
from checker.core.prefixes import NO_PREFIXES, Prefixes
from checker.core.protocols import PROTOCOLS, Protocol, ProtocolName


@dataclass(frozen=True)
class Network:
    """One OSPF area or IS-IS level, or with `areas` a whole domain. `source` credits where the topology came from.

    `topology` is "ipv6" where the metrics are those that IS-IS keeps apart for IPv6.
    With `rfc1583`, routers choose among externals by cost alone, whichever area leads to them.

    >>> network = Network((Node("A"), Node("B")), (Arc("A>B", "A", "B", cost=10),))
    >>> network.routers, network.costs
    (('A', 'B'), {'A>B': 10})
    """

    nodes: tuple[Node, ...]
    arcs: tuple[Arc, ...]
    name: str = ""
    source: str | None = None
    area: str | None = None
    process: str | None = None
    protocol: ProtocolName = "ospfv2"
    level: int | None = None
    narrow_metrics: bool = False
    topology: Literal["ipv6"] | None = None
    prefixes: Prefixes = NO_PREFIXES
    areas: tuple[Area, ...] = ()
    rfc1583: bool = False

    def __post_init__(self) -> None:
        check_protocol(self.protocol, self.level, self.narrow_metrics, self.topology)
        check_topology(self.nodes, self.arcs, self.cost_ceiling)
        check_text(self.name, "network.name", may_be_empty=True)
        check_optional_texts(self, ("source", "area", "process"), "network")
        check_flag(self.rfc1583, "network.rfc1583")
        routers = set(self.routers)
        check_areas(self.areas, routers, self.arc)
        self._take_prefixes(routers)

    def _take_prefixes(self, routers: set[str]) -> None:
        """A link's subnet goes when the link does. In a copy with fewer routers, so does what those announced."""
        prefixes = self.prefixes
        if not prefixes.places:
            return
        tails = {arc.id: arc.tail for arc in self.arcs}
        if prefixes.are_of_a_network:
            prefixes = prefixes.within(routers, tails)
        check_prefixes(prefixes, routers, self.arc, self.areas)
        prefixes = prefixes.only(lambda offer: offer.arc is None or offer.arc in tails)
        prefixes.are_of_a_network = True
        object.__setattr__(self, "prefixes", prefixes)

    def with_parts(self, nodes: Iterable[Node], arcs: Iterable[Arc]) -> "Network":
        """With other nodes and arcs. What was announced or set at those that are gone goes too."""
        nodes, arcs = tuple(nodes), tuple(arcs)
        ids = {arc.id for arc in arcs}
        routers = {node.id for node in nodes if node.kind != "lan"}
        arcs = tuple(arc if arc.twin is None or arc.twin in ids else replace(arc, twin=None) for arc in arcs)
        areas = (replace(a, borders=tuple(one for one in a.borders if one.router in routers)) for a in self.areas)
        return replace(self, nodes=nodes, arcs=arcs, areas=tuple(areas))

    def announcing(self, prefixes: Prefixes) -> "Network":
        return self if prefixes is self.prefixes else replace(self, prefixes=prefixes)

    def prefix_named(self, text: object) -> str | None:
        """The announced prefix that a destination is, unless a router has that for its id."""
        if isinstance(text, str) and text in self.node and text not in self.lans:
            return None
        return self.prefixes.find(text)

    def with_twins(self, arcs: Iterable[str]) -> tuple[str, ...]:
        """The arcs, and those that the same interfaces have in the other level."""
        if not self.areas:
            return tuple(arcs)
        return tuple(dict.fromkeys(one for arc in arcs for one in (arc, self.arc[arc].twin) if one))

    @property
    def cost_ceiling(self) -> int:
        """The highest cost that the network's protocol can carry. A plan's `max_cost` may only lower it."""
        return NARROW_MAX_COST if self.narrow_metrics else self.terms.ceiling

    @property
    def terms(self) -> Protocol:
        return PROTOCOLS[self.protocol]

    @cached_property
    def no_transit(self) -> frozenset[str]:
        return frozenset(node.id for node in self.nodes if node.no_transit)

    @cached_property
    def node(self) -> dict[str, Node]:
        return {node.id: node for node in self.nodes}

    @cached_property
    def arc(self) -> dict[str, Arc]:
        return {arc.id: arc for arc in self.arcs}

    @cached_property
    def lans(self) -> frozenset[str]:
        return frozenset(node.id for node in self.nodes if node.kind == "lan")

    @cached_property
    def routers(self) -> tuple[str, ...]:
        return tuple(node.id for node in self.nodes if node.kind != "lan")

    @cached_property
    def fixed(self) -> frozenset[str]:
        """The arcs whose cost no plan can change: virtual links, and arcs that leave a router in max-metric."""
        return frozenset(arc.id for arc in self.arcs if arc.virtual or self.node[arc.tail].max_metric)

    @cached_property
    def fixed_costs(self) -> dict[str, int]:
        """The cost of each fixed arc, where it is known. It holds whatever a plan's bounds and options say."""
        costs = {}
        for arc in map(self.arc.__getitem__, self.fixed):
            if arc.cost:
                costs[arc.id] = arc.cost
            elif self.node[arc.tail].max_metric:
                costs[arc.id] = self.cost_ceiling
        return costs

    @cached_property
    def between(self) -> dict[tuple[str, str], list[Arc]]:
        """The arcs from one node to another."""
        arcs = defaultdict(list)
        for arc in self.arcs:
            arcs[arc.tail, arc.head].append(arc)
        return dict(arcs)

    @cached_property
    def opposite(self) -> dict[str, str]:
        """For each arc that is half of a link, the other half."""
        candidates = defaultdict(list)
        for arc in self.arcs:
            candidates[arc.link, frozenset((arc.tail, arc.head)), arc.area].append(arc)
        halves = {}
        for first, *rest in candidates.values():
            if len(rest) == 1 and first.tail == rest[0].head:
                halves[first.id], halves[rest[0].id] = rest[0].id, first.id
        return halves

    @cached_property
    def opposite_numbers(self) -> Array:
        """The same by number. An arc with no other half has its own."""
        number = self.arrays.arc_number
        return np.array([number[self.opposite.get(arc, arc)] for arc in self.arc], np.intp)

    @cached_property
    def links(self) -> tuple[tuple[str, ...], ...]:
        """Every arc once: with its other half where it has one, and else alone."""
        links: dict[str, tuple[str, ...]] = {}
        for arc in self.arc:
            other = self.opposite.get(arc)
            if other not in links:
                links[arc] = (arc, other) if other else (arc,)
        return tuple(links.values())

    @cached_property
    def groups(self) -> dict[str, tuple[str, ...]]:
        """The arcs that each shared risk takes down. A link fails whole, even if only one half names the group."""
        groups: dict[str, dict[str, None]] = defaultdict(dict)
        for arc in self.arcs:
            for group in arc.groups:
                groups[group] |= dict.fromkeys((arc.id, self.opposite.get(arc.id, arc.id)))
        return {group: self.with_twins(arcs) for group, arcs in groups.items()}

    @cached_property
    def interfaces(self) -> tuple[tuple[Arc, ...], ...]:
        """The arcs whose cost a router can set, grouped by the interface that they leave by."""
        interfaces = defaultdict(list)
        for arc in self.arcs:
            if arc.tail not in self.lans and arc.id not in self.fixed_costs:
                name = arc.id if arc.virtual else arc.interface or arc.address or arc.id
                interfaces[arc.tail, name, arc.area].append(arc)
        return tuple(map(tuple, interfaces.values()))

    def arcs_at(self, node: str) -> tuple[str, ...]:
        """The arcs that fail with a node."""
        net = self.arrays
        number = net.node_number[node]
        return net.arcs_of(net.entry_arcs(outward=False)[number] + net.entry_arcs(outward=True)[number])

    @cached_property
    def costs(self) -> dict[str, int] | None:
        """The deployed cost of every arc, or None if one is missing."""
        costs = {}
        for arc in self.arcs:
            cost = 0 if arc.tail in self.lans else arc.cost
            if cost is None:
                return None
            costs[arc.id] = cost
        return costs

    @cached_property
    def arrays(self) -> NetworkArrays:
        return NetworkArrays(self.nodes, self.arcs, self.cost_ceiling, self)

    @cached_property
    def area_arrays(self) -> AreaArrays:
        return AreaArrays(self)

    @cached_property
    def destinations(self) -> Destinations:
        return Destinations(self)
