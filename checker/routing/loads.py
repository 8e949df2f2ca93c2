"""What the demands put on each link. It judges the table of loads that searches use, and takes nothing from that."""

from dataclasses import dataclass

import numpy as np

from checker.core.arrays import Array, true_cells
from checker.core.network_arrays import NetworkArrays
from checker.core.plan_parts import Demand
from checker.core.result import LinkLoad, LoadImpact
from checker.routing.quick import flows_of, quick_routings_to

MOST_LINKS_LISTED = 10
# A smaller share of a demand is the noise of adding fractions.
LEAST_SHARE = 1e-9


@dataclass(frozen=True, eq=False)
class Loads:
    """`carried` has each arc's load in Mbit/s."""

    net: NetworkArrays
    carried: Array
    demands_without_path: int
    rate_without_path: float

    @classmethod
    def of(cls, net: NetworkArrays, costs: Array, offered: Array) -> "Loads":
        carried = np.zeros(net.arc_count)
        lost_count, lost_rate = 0, 0.0
        for routing in quick_routings_to(net, costs, destinations_of(offered)):
            rates = offered[routing.destinations]
            carried += flows_of(routing).loads(rates)
            lost = rates[np.isinf(routing.distance)]
            lost_count += int(np.count_nonzero(lost))
            lost_rate += float(lost.sum())
        return cls(net, net.on_interfaces(carried), lost_count, lost_rate)

    @property
    def utilisation(self) -> Array:
        """0 where the capacity is unknown."""
        return self.carried / self.net.capacity

    @property
    def peak(self) -> float | None:
        return float(self.utilisation.max()) if np.isfinite(self.net.capacity).any() else None


def between_all_routers(net: NetworkArrays) -> Array:
    """One unit from each router to each other, under which an arc's load is the number of paths over it."""
    return (np.outer(~net.is_lan, ~net.is_lan) & ~np.eye(net.node_count, dtype=bool)).astype(float)


def destinations_of(offered: Array) -> Array:
    return np.flatnonzero(offered.any(axis=1))


def count_without_capacity(net: NetworkArrays) -> int:
    return int(np.isinf(net.capacity).sum())


def load_impact(before: Loads, after: Loads) -> LoadImpact:
    net = after.net
    fullest = np.maximum(before.utilisation, after.utilisation)
    arcs = [arc for arc in np.argsort(-fullest, kind="stable")[:MOST_LINKS_LISTED] if fullest[arc]]
    hottest = (
        LinkLoad(net.arc_ids[arc], float(net.capacity[arc]), float(before.carried[arc]), float(after.carried[arc]))
        for arc in arcs
    )
    return LoadImpact(
        peak_before=before.peak,
        peak_after=after.peak,
        hottest=tuple(hottest),
        arcs_without_capacity=count_without_capacity(net),
        demands_without_path=after.demands_without_path,
        rate_without_path=after.rate_without_path,
    )


def demands_over(net: NetworkArrays, costs: Array, offered: Array, arc: int, most: int) -> tuple[list[Demand], int]:
    """The largest parts of demands that cross an arc, and how many cross it in all."""
    crossing = np.zeros(offered.shape)
    for routing in quick_routings_to(net, costs, destinations_of(offered)):
        shares = flows_of(routing).shares_over(arc)
        crossing[routing.destinations] = np.where(shares > LEAST_SHARE, shares, 0) * offered[routing.destinations]
    destinations, sources = true_cells(crossing > 0)
    rates = crossing[destinations, sources]
    largest = np.argsort(-rates, kind="stable")[:most]
    names = net.node_ids
    found = [Demand(names[sources[n]], net.destination_name(destinations[n]), float(rates[n])) for n in largest]
    return found, len(rates)
