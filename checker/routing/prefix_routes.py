"""From the routes inside and between areas to whole entries: externals (RFC 2328, 16.4), then the longest match."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

import numpy as np

from checker.core import preference
from checker.core.arrays import Array
from checker.core.destination_parts import NONE, Entry, External, Inner
from checker.core.preference import cost_of
from checker.routing.area_costs import AreaCosts
from checker.routing.inner_routes import SECOND_HAND, inner_routes
from checker.routing.tables import Tables, hops_of

Item = TypeVar("Item")
# Added to the rank of a route for each longer prefix that its router lacks. It is above all usual classes.
SHORTER_MATCH = 1024 * preference.CLASS


def matching_routes(costs: AreaCosts, matches: Sequence[tuple[Entry, ...]]) -> Tables:
    """Each row has the entries that cover one destination, the longest first."""
    tables = entry_routes(costs, [entries[0] for entries in matches])
    lacks_a_route = (np.isinf(tables.rank) & ~costs.net.is_lan).any(axis=1)
    rows = [row for row, entries in enumerate(matches) if len(entries) > 1 and lacks_a_route[row]]
    if rows:
        rests = numbered(matches[row][1:] for row in rows)
        shorter = matching_routes(costs, list(rests))[[rests[matches[row][1:]] for row in rows]]
        shorter.rank += SHORTER_MATCH
        # Where a wider prefix ends, this one has not arrived.
        shorter.ends[:] = False
        tables[rows] = tables[rows].or_else(costs.net, shorter)
    return tables


def entry_routes(costs: AreaCosts, entries: Sequence[Entry]) -> Tables:
    tables = inner_routes(costs, [entry.inner for entry in entries])
    externals = [external for entry in entries for external in entry.externals]
    if not externals:
        return tables
    ways = _Ways(costs, externals)
    for row, entry in enumerate(entries):
        if entry.externals:
            tables[[row]] = tables[[row]].or_else(costs.net, ways.best_of(entry))
    return tables


class _Ways:
    """The routes to the ASBRs and forwarding addresses of some externals."""

    def __init__(self, costs: AreaCosts, externals: Sequence[External]) -> None:
        self._net, self._areas, self._costs = costs.net, costs.areas, costs
        self._rows: dict[Inner, int] = numbered(inner for one in externals for inner in (*one.way, *one.witnesses))
        self._tables = inner_routes(costs, list(self._rows))

    def best_of(self, entry: Entry) -> Tables:
        metrics = entry.type_2_metrics
        choices = Tables.empty(self._net, len(entry.externals))
        for row, external in enumerate(entry.externals):
            way = self._way(external)
            order = metrics.index(external.metric) if external.is_type_2 else None
            rank = preference.external_rank(cost_of(way.rank), way.is_preferred, external.metric, order)
            way.rank = np.where(self._heard_by(external, way), rank, np.inf)
            choices[[row]] = way
        return choices.best(self._net)

    def _way(self, external: External) -> Tables:
        way = self._tables[[self._rows[external.way[0]]]] if external.way else Tables.empty(self._net, 1)
        for wider in external.way[1:]:
            way = way.or_else(self._net, self._tables[[self._rows[wider]]])
        if external.last_arcs:
            last = np.zeros(way.hops.shape, bool)
            last[0, list(external.last_arcs)] = np.isfinite(self._costs.costs[list(external.last_arcs)])
            way.hops |= hops_of(self._net, last, way.ends)
            way.ends &= ~self._net.at_nodes(last, outward=False)
        if external.is_relayed and not external.witnesses:
            way.ends[:] = False
        return way

    def _heard_by(self, external: External, way: Tables) -> Array:
        """A router ignores what it relays itself. What stays in an NSSA needs a way inside it."""
        if external.area == NONE:
            heard = self._areas.hears_externals.copy()
        else:
            heard = self._areas.members(external.area) & (way.rank[0] < SECOND_HAND)
        if external.witnesses:
            heard &= np.isfinite(self._tables.rank[[self._rows[inner] for inner in external.witnesses]]).any(axis=0)
        if external.is_relayed and external.area != NONE:
            heard[self._areas.node_of_seat[self._areas.border_seats]] = False
        elif external.is_relayed and external.router != NONE:
            heard[external.router] = False
        return heard


def numbered(items: Iterable[Item]) -> dict[Item, int]:
    return {item: number for number, item in enumerate(dict.fromkeys(items))}
