"""How each area sees some destinations, and where that alone tells what a failure in the area does.

The routers inside an area go by one entry of their tables, along shortest paths to where its routes start. A failure
there moves only them, as long as no border router's own route changes. Packets then still arrive, unless they could
leave the area and come back.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from checker.core.arrays import Array, true_cells
from checker.core.destination_parts import NONE, Entry, Inner
from checker.core.preference import class_part
from checker.routing.area_costs import area_costs
from checker.routing.forwarding import Forwarding
from checker.routing.inner_routes import Stages
from checker.routing.prefix_routes import SHORTER_MATCH, numbered


class AreaViews:
    """`view`, `started` and `used` are by row and seat, of the entry that the seat's area goes by.

    A seat is `used` if its router's route for that entry leads on from it. `is_unsure[row, area]` says that the view
    does not tell all. `ranges[row, range]` marks those whose costs matter, and `relaying` the seats that must stay on
    the backbone.
    """

    def __init__(self, routing: Forwarding) -> None:
        self._routing, self._areas = routing, routing.net.areas
        areas, seats = self._areas, np.arange(self._areas.apart.node_count)
        rank = routing.rank[:, areas.node_of_seat]
        # The place of each seat's entry among those that cover the destination.
        self._depth = np.where(np.isinf(rank), NONE, np.minimum(rank, 2.0**60) // SHORTER_MATCH).astype(np.intp)
        self._is_inside = ~areas.is_shared & ~areas.apart.is_lan
        deepest = self._depth.max(axis=1, initial=0)
        entries = [part.entries[: last + 1] for part, last in zip(routing.parts, deepest, strict=True)]
        numbers = numbered(inner for own in entries for inner in _inners(own))
        stages = Stages(area_costs(routing.net, routing.costs), list(numbers))
        used = areas.apart.at_nodes(stages.tables().hops, outward=False)

        depth = self._by_area(np.maximum, np.where(self._is_inside, self._depth, 0))
        at_depth = (np.array([numbers[entry.inner] for entry in own]) for own in entries)
        chosen = np.array([own[row] for own, row in zip(at_depth, depth, strict=True)])
        cells = chosen[:, areas.area_of_seat], seats
        self.view, self.started, self.used = stages.view[cells], stages.started[cells], used[cells]

        self.is_unsure = self._any(self._odd_seats(depth)) | self._may_come_back()
        self.ranges = np.zeros((len(entries), len(routing.net.destinations.entries.summarised)), bool)
        self.relaying = areas.is_shared.copy()
        used_at_borders = self._any(used & areas.is_shared)
        for row, own in enumerate(entries):
            self.is_unsure[row, areas.of_arc[list(_arcs_named(own))]] = True
            for inner in _inners(own):
                self.is_unsure[row] |= used_at_borders[numbers[inner]] & (chosen[row] != numbers[inner])
                self.ranges[row, list(inner.ranges)] = True
                self.relaying[[source.seat for source in inner.sources if source.is_relayed]] = True
        if areas.apart.has_no_transit:
            self._doubt_closed_ends()

    def _doubt_closed_ends(self) -> None:
        """A wider prefix can take lost packets into a no-transit router, which then has a way on."""
        areas = self._areas
        for row, part in enumerate(self._routing.parts):
            starts = [source.seat for inner in _inners(part.entries) for source in inner.sources]
            seats = np.array([*starts, *areas.apart.head[list(_arcs_named(part.entries))]], np.intp)
            self.is_unsure[row, areas.area_of_seat[seats[areas.apart.no_transit[seats]]]] = True

    def _odd_seats(self, depth: Array) -> Array:
        routing, areas = self._routing, self._areas
        apart, has_view = areas.apart, np.isfinite(self.view)
        has_route = self._depth != NONE
        goes_otherwise = self._is_inside & has_route & (~has_view | (self._depth != depth[:, areas.area_of_seat]))
        drops = has_view & ~apart.is_lan & ~routing.delivers[:, areas.node_of_seat]
        is_entered = np.bincount(apart.head[np.isfinite(routing.costs)], minlength=apart.node_count) > 0
        is_a_spare_way_out = areas.is_shared & is_entered & ~has_view
        return goes_otherwise | drops | is_a_spare_way_out | (apart.no_transit & areas.is_shared)

    def _may_come_back(self) -> Array:
        """They cannot if no border router leads in, or if the class of route only ever gets better, as by leaving."""
        routing, areas = self._routing, self._areas
        net, kind = routing.net, class_part(routing.rank)
        row, arc = true_cells(routing.hops)
        gets_worse = np.zeros(len(kind), bool)
        gets_worse[row[kind[row, net.head[arc]] > kind[row, net.tail[arc]]]] = True
        is_from_a_border = areas.is_shared[areas.apart.tail[arc]]
        row, arc = row[is_from_a_border], arc[is_from_a_border]
        shape = len(kind), len(areas.areas)
        best_entering, worst_leaving = np.full(shape, np.inf), np.full(shape, -np.inf)
        np.minimum.at(best_entering, (row, areas.of_arc[arc]), kind[row, net.tail[arc]])
        sends_on = np.zeros(self.view.shape, np.intp)
        sends_on[row, areas.apart.tail[arc]] = 1
        for seats in (seats for seats in areas.seats_of.values() if len(seats) > 1):
            leaves = sends_on[:, seats].sum(axis=1, keepdims=True) > sends_on[:, seats]
            own_kind = np.where(leaves, kind[:, areas.node_of_seat[seats]], -np.inf)
            own_areas = areas.area_of_seat[seats]
            worst_leaving[:, own_areas] = np.maximum(worst_leaving[:, own_areas], own_kind)
        return np.isfinite(best_entering) & (gets_worse[:, None] | (worst_leaving >= best_entering))

    def _any(self, marks: Array) -> Array:
        return self._by_area(np.logical_or, marks)

    def _by_area(self, join: np.ufunc, at_seats: Array) -> Array:
        columns = [join.reduce(at_seats[:, stretch], axis=1, initial=0) for stretch in self._areas.stretch]
        return np.stack(columns, axis=1)


def _inners(entries: Sequence[Entry]) -> Iterator[Inner]:
    for entry in entries:
        yield entry.inner
        yield from (inner for external in entry.externals for inner in (*external.way, *external.witnesses))


def _arcs_named(entries: Sequence[Entry]) -> Iterator[int]:
    """Those that a route starts with, which go with their link."""
    yield from (source.arc for inner in _inners(entries) for source in inner.sources if source.arc != NONE)
    yield from (arc for entry in entries for external in entry.externals for arc in external.last_arcs)
