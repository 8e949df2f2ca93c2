"""The loops that plain shortest paths to routers do not show: towards prefixes, and across areas."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.network_arrays import NetworkArrays
from checker.routing.exit_options import ExitOptions
from checker.routing.forwarding import blocks_of, routings_to
from checker.routing.kernel import Routing
from checker.routing.loops import Loop, every_destination, loops_between

# A step's number from 0, a destination's number, and a loop that the one allows towards the other.
Found = tuple[int, int, Loop]


class PrefixLoops:
    def __init__(self, net: NetworkArrays, budget: Budget) -> None:
        self._net, self._budget = net, budget
        everything = every_destination(net)
        self.destinations = everything[~net.by_shortest_paths(everything)]
        # Each block draws on all areas, so the first one mostly shows what all would.
        count = len(blocks_of(net, self.destinations))
        self._blocks = deque(self.destinations[start::count] for start in range(count))
        if not net.has_areas:
            parts = [net.destinations[number] for number in self.destinations.tolist()]
            self._options = ExitOptions(net, parts)
            self._has_wider_way = np.array(
                [any(len(e.way) > 1 for e in one.entries[0].externals) for one in parts], bool
            )

    def along(self, states: Sequence[Array], destinations: Array | None = None) -> Iterator[Found]:
        """Each state has a cost for each arc."""
        for number, before, after in self._steps(states, self.destinations if destinations is None else destinations):
            yield from ((number, *found) for found in loops_between(before, after))

    def _steps(self, states: Sequence[Array], destinations: Array) -> Iterator[tuple[int, Routing, Routing]]:
        for routing in routings_to(self._net, states[0], destinations):
            before = routing
            for number, costs in enumerate(states[1:]):
                self._budget.tick()
                after = before.after(costs)
                yield number, before, after
                before = after

    def across_areas(self, states: Sequence[Array], known: set[int]) -> list[Found]:
        """It stops early at a loop towards a destination that is not `known`, and the next call goes on from there.

        A call that gets through has also noted the routes that each step moves.
        """
        net, found = self._net, list[Found]()
        self._moved = np.zeros((len(states) - 1, len(net.routers), (net.node_count + 7) // 8), np.uint8)
        for _ in range(len(self._blocks)):
            self._blocks.rotate(-1)
            for number, before, after in self._steps(states, self._blocks[-1]):
                rows = np.flatnonzero((before.hops != after.hops).any(axis=1))
                before, after = before.only(rows), after.only(rows)
                found += ((number, *loop) for loop in loops_between(before, after))
                is_router = before.destinations < net.node_count
                routers = np.searchsorted(net.routers, before.destinations[is_router])
                self._moved[number, routers] = np.packbits(before.moved_in(after)[is_router], axis=1)
            if any(destination not in known for _, destination, _ in found):
                break
        return found

    def moved_by(self, number: int) -> Array:
        """For a step of the states last tried across areas: a row for each router as a destination."""
        return np.unpackbits(self._moved[number], axis=1, count=self._net.node_count).view(bool)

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
