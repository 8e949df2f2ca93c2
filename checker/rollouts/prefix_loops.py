"""The loops that plain shortest paths to routers do not show: towards prefixes, and across areas."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.network_arrays import NetworkArrays
from checker.routing.exit_options import ExitOptions
from checker.routing.forwarding import routings_to
from checker.routing.kernel import Routing
from checker.routing.loops import Loop, every_destination, loops_between

# A step's number from 0, a destination's number, and a loop that the one allows towards the other.
Found = tuple[int, int, Loop]


class PrefixLoops:
    def __init__(self, net: NetworkArrays, budget: Budget) -> None:
        self._net, self._budget = net, budget
        everything = every_destination(net)
        self.destinations = everything[~net.by_shortest_paths(everything)]
        if not net.has_areas:
            parts = [net.destinations[number] for number in self.destinations.tolist()]
            self._options = ExitOptions(net, parts)
            self._has_wider_way = np.array(
                [any(len(e.way) > 1 for e in one.entries[0].externals) for one in parts], bool
            )

    def along(self, states: Sequence[Array], destinations: Array | None = None) -> Iterator[Found]:
        """Each state has a cost for each arc."""
        for routing in routings_to(self._net, states[0], self.destinations if destinations is None else destinations):
            before = routing
            for number, costs in enumerate(states[1:]):
                self._budget.tick()
                after = before.after(costs)
                yield from ((number, *found) for found in loops_between(before, after))
                before = after

    def in_one_area(self, routings: Iterator[Routing]) -> Iterator[Found]:
        """The same from the tables towards all routers, in which no step can loop."""
        for number, (before, after) in enumerate(pairwise(routings)):
            yield from ((number, *found) for found in self.of_step(before, after))

    def of_step(self, before: Routing, after: Routing) -> Iterator[tuple[int, Loop]]:
        for _, destination, loop in self.along([before.costs, after.costs], self._suspects(before, after)):
            yield destination, loop

    def _suspects(self, before: Routing, after: Routing) -> Array:
        """Where no node changes its choice of exits, a loop towards a prefix is one towards an exit as well."""
        options = self._options
        if not options.row.size:
            return self.destinations[:0]
        rows = np.searchsorted(before.destinations, options.node)
        is_repriced = options.with_any(options.ranks(before.costs) != options.ranks(after.costs))
        nodes = np.flatnonzero((before.distance != after.distance).any(axis=0))
        wins = []
        for routing in (before, after):
            ranks = routing.distance[:, nodes][rows] + options.ranks(routing.costs)[:, None]
            wins.append(ranks == options.best(ranks))
        is_split = np.isinf(before.distance[:, self._net.routers]).any()
        changes_exit = options.with_any((wins[0] != wins[1]).any(axis=1))
        return self.destinations[changes_exit | is_repriced | (self._has_wider_way & is_split)]
