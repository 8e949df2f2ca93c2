"""An intent by number instead of by id: the form that the algorithms work on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from checker.core.arrays import Array
from checker.core.destination_parts import NONE
from checker.core.destinations import Group
from checker.core.network import Network
from checker.core.network_arrays import NetworkArrays
from checker.core.plan_parts import Intent, IntentKind


@dataclass(frozen=True, eq=False)
class IntentArrays:
    """`destinations` has their numbers, and `opposite` each arc's other half. The others but `highest` are masks.

    `own` marks the place's own arcs, and `out_of_service` those of every place in maintenance. `highest` has the
    bound on each arc's cost. `excused[destination, source]` marks the pairs that are not bound.
    """

    net: NetworkArrays
    name: str
    kind: IntentKind
    sources: Array
    from_everywhere: bool
    destinations: Array
    nodes: Array
    arcs: Array
    down: Array
    own: Array
    out_of_service: Array
    opposite: Array
    highest: Array
    anyway: bool
    excused: Array | None
    is_for_all_pairs: bool

    @classmethod
    def of(cls, network: Network, intent: Intent, out_of_service: Array, highest: Array) -> IntentArrays:
        net = network.arrays
        destinations = net.routers if intent.destinations is None else _numbers(network, intent.destinations)
        excused = None
        if intent.excused:
            excused = np.zeros((max(net.node_count, destinations.max() + 1), net.node_count), bool)
            for source, destination in intent.excused:
                excused[network.destinations.number(destination), net.node_number[source]] = True
        arrays = cls(
            net=net,
            name=intent.name,
            kind="avoid" if intent.kind == "follow" else intent.kind,
            sources=~net.is_lan if intent.sources is None else net.node_mask(intent.sources),
            from_everywhere=intent.sources is None,
            destinations=destinations[:0] if intent.anyway else destinations,
            nodes=net.node_mask(intent.nodes),
            arcs=net.arc_mask(intent.place_arcs(network)),
            down=net.arc_mask(network.with_twins(intent.down)),
            own=net.arc_mask(intent.own_arcs(network)),
            out_of_service=out_of_service,
            opposite=network.opposite_numbers,
            highest=highest,
            anyway=intent.anyway,
            excused=excused,
            is_for_all_pairs=intent.sources is None and intent.destinations is None and not intent.excused,
        )
        # Across areas, a prefix need not follow the route to its router.
        covers_prefixes = intent.kind == "maintenance" or (intent.kind == "drain" and net.has_areas)
        if covers_prefixes and intent.destinations is None and net.has_prefixes and not intent.anyway:
            arrays = arrays.with_prefixes_outside()
        # Of another plan's intent it only matters whether it holds, not for how many pairs.
        return arrays.reduced() if intent.owner else arrays

    @property
    def is_drain(self) -> bool:
        """Whether a pair with no other way is exempt."""
        return self.kind in ("drain", "maintenance")

    def place(self, destination: int | None = None) -> Array:
        """The arcs that touch the place on the way to a destination, or to any that is not itself part of it.

        A node is touched by entering it, and no shortest path enters its own source.
        """
        enters_place = self.nodes[self.net.head] & (self.net.head != destination)
        return self.arcs | enters_place

    def shunned(self, destination: int | None = None) -> Array:
        """The arcs that a way around the place does not take."""
        return self.place(destination) | self.out_of_service if self.is_drain else self.place(destination)

    def bound(self, destinations: Array) -> Array:
        """For each of these destinations, the sources that the intent speaks of."""
        bound = self.sources & ~self.net.destinations.origins(destinations)
        if self.excused is not None:
            has_row = destinations < len(self.excused)
            bound[has_row] &= ~self.excused[destinations[has_row]]
        return bound

    def among(self, routers: Array) -> IntentArrays:
        """The intent for the pairs of these routers alone."""
        return replace(self, sources=self.sources & routers, destinations=self._prefixes_and(routers))

    def reduced(self) -> IntentArrays:
        """An intent with fewer destinations that holds under just the same costs, also when whole links fail."""
        return replace(self, destinations=self._prefixes_and(self.telling))

    def _prefixes_and(self, nodes: Array) -> Array:
        is_node = self.destinations < self.net.node_count
        return self.destinations[~is_node | nodes[np.where(is_node, self.destinations, 0)]]

    def with_prefixes_outside(self) -> IntentArrays:
        """The intent also for the prefixes that have a choice of exits, none of which is in the place."""
        table = self.net.destinations
        numbers = np.array([table.number_of(group) for group in table.groups if self._is_apart(group)], np.intp)
        outside = numbers[~(table.origins(numbers) & self.nodes).any(axis=1)]
        return replace(self, destinations=np.concatenate((self.destinations, np.sort(outside))))

    def _is_apart(self, group: Group) -> bool:
        """Whether the routers' own routes do not tell how these prefixes are reached."""
        return group.router == group.address_of == NONE and not group.is_of_a_link

    @cached_property
    def telling(self) -> Array:
        """The nodes such that, if any pair is broken, a pair of these is.

        Take a path that crosses a drained place though it has another way. If its last link works both ways and has
        nothing to do with the place, the path without that link has another way too: the same, and one hop back.
        The same goes for its first link. So only the ends of the remaining links need a look.
        """
        net = self.net
        if net.has_areas or not (self.is_drain and self.is_for_all_pairs):
            return np.ones(net.node_count, bool)
        impassable = self.nodes | net.no_transit
        odd = self.arcs | self.out_of_service | self.down | impassable[net.tail] | impassable[net.head]
        odd |= odd[self.opposite] | (self.opposite == np.arange(net.arc_count))
        at_odd_lan = _ends_of(net, odd) & net.is_lan
        return _ends_of(net, odd | at_odd_lan[net.tail] | at_odd_lan[net.head])


def _numbers(network: Network, destinations: tuple[str, ...]) -> Array:
    return np.unique([network.destinations.number(name) for name in destinations]).astype(np.intp)


def _ends_of(net: NetworkArrays, arcs: Array) -> Array:
    nodes = np.zeros(net.node_count, bool)
    nodes[net.tail[arcs]] = nodes[net.head[arcs]] = True
    return nodes


@dataclass(frozen=True)
class Pair:
    """One source and destination of an intent."""

    intent: IntentArrays
    source: int
    destination: int

    @property
    def place(self) -> Array:
        return self.intent.place(self.destination)

    @cached_property
    def down(self) -> Array:
        """The arcs that have failed, and those that would take this pair through a no-transit router."""
        net = self.intent.net
        return self.intent.down | net.closed_for(self.destination, False) | net.closed_for(self.source, True)
