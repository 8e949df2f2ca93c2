"""All that one set of costs settles before any destination is looked at."""

from functools import cached_property, lru_cache

import numpy as np

from checker.core.area_arrays import NO_AREA
from checker.core.arrays import Array
from checker.core.destination_parts import NONE, Source, Summarised
from checker.core.network_arrays import NetworkArrays
from checker.core.preference import cost_of
from checker.routing.shortest_paths import distances, tight_arcs


def area_costs(net: NetworkArrays, costs: Array) -> "AreaCosts":
    return _area_costs(net, costs.astype(float).tobytes())


@lru_cache(maxsize=32)
def _area_costs(net: NetworkArrays, costs: bytes) -> "AreaCosts":
    own = np.frombuffer(costs)
    is_first = not net.has_areas or net.deployed.min(initial=0) < 0 or np.array_equal(own, net.deployed)
    return AreaCosts(net, own, None if is_first else area_costs(net, net.deployed))


class AreaCosts:
    """`costs` has each virtual link at what its transit area gives it, and `carrying` that area's next hops for it.

    What `usual` has worked out is kept for the areas whose costs are the same.
    """

    def __init__(self, net: NetworkArrays, costs: Array, usual: "AreaCosts | None" = None) -> None:
        self.net, self.areas, self._usual = net, net.areas, usual
        self.costs = costs.copy()
        self.carrying: dict[int, Array] = {}
        for arc in np.flatnonzero((self.areas.through != NO_AREA) & np.isfinite(costs)).tolist():
            self._resolve(arc, costs)

    def over_virtual_link(self, arc: int, beyond: Array) -> Array:
        """The ranks of the routes that take it, from those at its far end."""
        return beyond + self.costs[arc]

    def towards(self, seats: Array) -> Array:
        return distances(self.areas.apart, self.costs, seats, outward=False)

    @cached_property
    def towards_borders(self) -> Array:
        seats = self.areas.border_seats
        if self._usual is None:
            return self.towards(seats)
        table, rows = self._usual.towards_borders.copy(), np.flatnonzero(self._is_changed[seats])
        table[rows] = self.towards(seats[rows])
        return table

    @cached_property
    def _is_changed(self) -> Array:
        """A mask of the seats in the areas whose costs are not the usual ones."""
        assert self._usual
        return np.isin(self.areas.area_of_seat, self.areas.of_arc[self.costs != self._usual.costs])

    @cached_property
    def is_deaf(self) -> Array:
        """The seats whose summaries are ignored: a border router of OSPF that reaches the backbone reads only its."""
        areas = self.areas
        deaf = np.zeros(areas.apart.node_count, bool)
        if areas.protocol != "isis":
            deaf[areas.border_seats] = True
        return deaf & ~areas.in_backbone & self._on_backbone[areas.node_of_seat]

    @cached_property
    def passes_on(self) -> Array:
        """For each seat, whether its router still acts as a border router. In OSPF a loopback is enough (RFC 3509)."""
        areas = self.areas
        acts = self._on_backbone | ~areas.members(areas.backbone) if areas.backbone != NO_AREA else True
        if areas.protocol != "isis":
            acts |= self.net.destinations.entries.with_stubs_in_backbone
        return np.broadcast_to(acts, self.net.node_count)[areas.node_of_seat]

    def rank_at(self, source: Source) -> float:
        """Infinite if the source is gone."""
        if source.is_relayed and not self.passes_on[source.seat]:
            return np.inf
        if source.arc == NONE:
            return source.rank
        cost = self.costs[source.arc]
        return source.rank + cost if source.follows_arc or cost == np.inf else source.rank

    @cached_property
    def range_costs(self) -> list[float]:
        """Infinite for a range whose router reaches nothing inside it."""
        ranges = self.net.destinations.entries.summarised
        if self._usual is None or not ranges or not np.array_equal(self.passes_on, self._usual.passes_on):
            return list(map(self._range_cost, ranges))
        pairs = zip(ranges, self._usual.range_costs, strict=True)
        return [self._range_cost(one) if self._is_changed[one.seat] else usual for one, usual in pairs]

    def _range_cost(self, summary: Summarised) -> float:
        (away,) = distances(self.areas.apart, self.costs, np.array([summary.seat]), outward=True)
        ranks = np.array([min(away[one.seat] + self.rank_at(one) for one in part) for part in summary.parts])
        reached = cost_of(ranks[np.isfinite(ranks)])
        if not reached.size:
            return np.inf
        if isinstance(summary.cost, int):
            return summary.cost
        return float(reached.min() if summary.cost == "lowest" else reached.max())

    @cached_property
    def _on_backbone(self) -> Array:
        nodes = np.zeros(self.net.node_count, bool)
        nodes[self.net.tail[(self.areas.of_arc == self.areas.backbone) & np.isfinite(self.costs)]] = True
        return nodes

    def _resolve(self, arc: int, costs: Array) -> None:
        areas, apart = self.areas, self.areas.apart
        start, end = (areas.seat[areas.through[arc], ends[arc]] for ends in (self.net.tail, self.net.head))
        self.costs[arc] = distances(apart, costs, np.array([end]), outward=False)[0, start]
        (tight,) = tight_arcs(apart, costs, np.array([end]), outward=False)
        first = tight & (apart.tail == start)
        beyond_a_lan = np.isin(apart.tail, apart.head[first]) & apart.is_lan[apart.tail]
        self.carrying[arc] = first | (tight & beyond_a_lan)
