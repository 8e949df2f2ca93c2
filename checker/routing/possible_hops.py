"""The next hops that some costs could give. Which class of route a router has does not depend on the costs.

So with every cost and metric at 0, all routes of the winning class tie, and their next hops are all there can be.
"""

from functools import cached_property

import numpy as np

from checker.core.arrays import Array
from checker.core.destination_parts import Destination, Entry, Inner, Source
from checker.core.network_arrays import NetworkArrays
from checker.core.preference import CLASS
from checker.routing.area_costs import AreaCosts
from checker.routing.forwarding import Forwarding
from checker.routing.prefix_routes import matching_routes
from checker.routing.shortest_paths import without


class _NoCosts(AreaCosts):
    def rank_at(self, source: Source) -> float:
        rank = super().rank_at(source)
        return rank if rank == np.inf else rank // CLASS * CLASS

    def over_virtual_link(self, arc: int, beyond: Array) -> Array:
        """It would always tie, and so hold back a summary that other costs let through."""
        return np.full_like(beyond, np.nan)

    @cached_property
    def range_costs(self) -> list[float]:
        return [cost if cost == np.inf else 0 for cost in super().range_costs]


def possible_hops(net: NetworkArrays, down: Array, number: int) -> Forwarding:
    """Its `hops` leave no router that announces the destination. `arrived` marks where a way may end."""
    destination = net.destinations[number]
    costs = without(np.zeros(net.arc_count), down)
    tables = matching_routes(_NoCosts(net, costs), [tuple(map(_without_metrics, destination.entries))])
    for node, arc in destination.origins:
        if arc < 0 or not down[arc]:
            tables.ends[0, node] = True
            tables.hops[0, net.tail == node] = False
    return Forwarding(net, costs, np.array([number]), [destination], tables)


def _without_metrics(entry: Entry) -> Entry:
    return entry._replace(externals=tuple(one if one.is_type_2 else one._replace(metric=0) for one in entry.externals))


def classes_are_fixed(net: NetworkArrays, destination: Destination) -> bool:
    """Of a prefix in two areas, the costs do decide whether a range hides it, and whether a way to it is preferred.

    They also decide which end of a virtual link tells its area of a prefix, which matters if the other one does not.
    """

    def is_kept_from_a_transit_area(inner: Inner) -> bool:
        areas_kept_out = net.areas.area_of_seat[list(inner.withheld)]
        return bool(np.isin(areas_kept_out, net.areas.transit_areas).any())

    def is_in_two_areas(inner: Inner) -> bool:
        return len({net.areas.area_of_seat[one.seat] for one in inner.sources if not one.is_relayed}) > 1

    for entry in destination.entries:
        ways = (inner for external in entry.externals if external.witnesses for inner in external.way)
        if (entry.inner.hidden and is_in_two_areas(entry.inner)) or any(map(is_in_two_areas, ways)):
            return False
        inners = (entry.inner, *(inner for one in entry.externals for inner in (*one.way, *one.witnesses)))
        if any(map(is_kept_from_a_transit_area, inners)):
            return False
    return True
