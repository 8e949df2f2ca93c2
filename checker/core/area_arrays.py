"""A network's areas by number. They are laid side by side as one graph, in which a *seat* is a node in one area."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from checker.core.areas import BACKBONE, LEVEL_2, Area, Border
from checker.core.arrays import Array
from checker.core.network_arrays import NetworkArrays

if TYPE_CHECKING:
    from checker.core.network import Network

NO_AREA = -1


class AreaArrays:
    """A network with no areas has one, and a seat for each node. The seats of an area are its `stretch`.

    `apart` has the seats for nodes, and the network's arcs in their own order.
    `borders` has the settings of each seat of a border router, with those of one router in a row.
    """

    def __init__(self, network: "Network") -> None:
        net = self.net = network.arrays
        self.protocol, self.rfc1583 = network.protocol, network.rfc1583
        self.areas: Sequence[Area] = network.areas or (_only_area(network),)
        self.number = {area.id: number for number, area in enumerate(self.areas)}
        self.backbone = next((number for number, area in enumerate(self.areas) if area.is_backbone), NO_AREA)
        self.of_arc = np.array([self.number.get(arc.area or "", 0) for arc in network.arcs], np.intp)
        self.through = np.array([self.number.get(arc.through or "", NO_AREA) for arc in network.arcs], np.intp)
        seats = _seats(network, self.number)
        self.seat = {seat: number for number, seat in enumerate(seats)}
        self.area_of_seat = np.array([area for area, _ in seats], np.intp)
        self.node_of_seat = np.array([node for _, node in seats], np.intp)
        self.seats_of: dict[int, list[int]] = defaultdict(list)
        for number, (_, node) in enumerate(seats):
            self.seats_of[node].append(number)
        starts = np.searchsorted(self.area_of_seat, np.arange(len(self.areas) + 1)).tolist()
        self.stretch = [slice(starts[area], starts[area + 1]) for area in range(len(self.areas))]
        self.apart = self._laid_apart(network) if network.areas else net
        self.borders = self._borders()

    @cached_property
    def first_seat(self) -> Array:
        return np.array([self.seats_of[node][0] for node in range(self.net.node_count)], np.intp)

    @cached_property
    def further_seats(self) -> list[int]:
        return [seat for seats in self.seats_of.values() for seat in seats[1:]]

    @cached_property
    def in_backbone(self) -> Array:
        return self.area_of_seat == self.backbone

    @cached_property
    def border_seats(self) -> Array:
        return np.array(list(self.borders), np.intp)

    @cached_property
    def is_shared(self) -> Array:
        """A mask of the seats of border routers, and of others that are in several areas."""
        shared = np.bincount(self.node_of_seat)[self.node_of_seat] > 1
        shared[self.border_seats] = True
        return shared

    @cached_property
    def border_stretches(self) -> Array:
        """For each border seat, where the seats of its area start and end."""
        stretches = (self.stretch[area] for area in self.area_of_seat[self.border_seats])
        return np.array([(one.start, one.stop) for one in stretches], np.intp)

    @cached_property
    def transit_areas(self) -> list[int]:
        return np.unique(self.through[self.through != NO_AREA]).tolist()

    def members(self, area: int) -> Array:
        """A mask of the nodes that have a seat in an area."""
        mask = np.zeros(self.net.node_count, bool)
        mask[self.node_of_seat[self.stretch[area]]] = True
        return mask

    @cached_property
    def hears_externals(self) -> Array:
        """A mask of the nodes that have a seat in an area that is no stub."""
        normal = [self.members(number) for number, area in enumerate(self.areas) if area.kind == "normal"]
        return np.any([np.zeros(self.net.node_count, bool), *normal], axis=0)

    def _laid_apart(self, network: "Network") -> NetworkArrays:
        def seat_of(node: str, area: str | None) -> str:
            return str(self.seat[self.number[area or ""], self.net.node_number[node]])

        nodes = [replace(network.nodes[node], id=str(seat)) for seat, node in enumerate(self.node_of_seat.tolist())]
        arcs = [
            replace(arc, tail=seat_of(arc.tail, arc.area), head=seat_of(arc.head, arc.area)) for arc in network.arcs
        ]
        return NetworkArrays(nodes, arcs, network.cost_ceiling)

    def _borders(self) -> dict[int, Border]:
        listed = {border.router for area in self.areas for border in area.borders}
        borders = {}
        for node, seats in self.seats_of.items():
            router = self.net.node_ids[node]
            if router in listed or (len(seats) > 1 and self.in_backbone[seats].any()):
                for seat in seats:
                    borders[seat] = self.areas[self.area_of_seat[seat]].border(router, self.protocol)
        return borders


def _only_area(network: "Network") -> Area:
    if network.protocol == "isis":
        return Area("level 1" if network.level == 1 else LEVEL_2)
    return Area(network.area or BACKBONE)


def _seats(network: "Network", number: dict[str, int]) -> list[tuple[int, int]]:
    """Area and node, in that order. A router is in an area by a link, a prefix or a setting there."""
    node_number = network.arrays.node_number
    if not network.areas:
        return [(0, node) for node in range(len(network.nodes))]
    named = {(arc.area, end) for arc in network.arcs for end in (arc.tail, arc.head)}
    named |= {(arc.through, end) for arc in network.arcs for end in (arc.tail, arc.head)}
    named |= {(offer.area, offer.router) for offer in network.prefixes.places}
    named |= {(area.id, border.router) for area in network.areas for border in area.borders}
    seats = {(number[area], node_number[node]) for area, node in named if area and node in node_number}
    seated = {node for _, node in seats}
    return sorted(seats | {(0, node) for node in node_number.values() if node not in seated})
