"""Which prefixes one failure after another loses, and who changes exit. In one area the kernel does most of it."""

from dataclasses import replace

import numpy as np

from checker.core import Network
from checker.core.arrays import Array
from checker.core.destinations import Group
from checker.core.result import PrefixImpact
from checker.prose.areas import area_faults
from checker.routing.exit_options import ExitOptions
from checker.routing.exits import changing_exit, exits_by_row
from checker.routing.forwarding import routing_to
from checker.routing.kernel import Routing
from checker.routing.prefix_impact import PrefixChanges, PrefixTally, main_part


class PrefixWatch:
    """It leaves `prefixes_moved` and `shifts` out, which a what-if of the same failure has."""

    def __init__(self, network: Network, costs: Array) -> None:
        self._network, self._net, self._costs = network, network.arrays, costs.astype(float)
        self._tally = PrefixTally(self._net)
        if not network.areas:
            self._everyone = ~self._net.is_lan
            self._main = main_part(self._net, self._costs, self._everyone)
            self._alive = self._tally.alive(self._costs, self._main)
            self._exits = ExitWatch(self._tally, self._costs)
            self._hub = Routing.of(self._net, costs, np.flatnonzero(self._main & ~self._net.no_transit)[:1])
            self._is_two_way = len(network.opposite) == len(network.arcs)

    def outcome(self, costs: Array, routers: Array, *, cuts: bool) -> tuple[PrefixImpact, tuple[str, ...]]:
        """With what only the areas cause, in sentences. `cuts` says whether any route between routers is lost."""
        if self._network.areas:
            changes = PrefixChanges(self._tally, self._costs, costs, routers, None)
            found = replace(changes.summary(), prefixes_moved=0, shifts=())
            return found, tuple(area_faults(self._network, self._costs, costs, routers, changes.stuck))
        is_whole = not cuts and np.array_equal(routers, self._everyone)
        lost = self._alive & ~self._tally.alive(costs, self._main if is_whole else self._left(costs, routers))
        changing = self._exits.changing(self._costs, costs) & routers
        return self._tally.summary(np.zeros_like(lost), lost, changing), ()

    def _left(self, costs: Array, routers: Array) -> Array:
        if self._is_two_way:
            reached = np.asarray(np.isfinite(self._hub.after_few_changes(costs).distance).any(axis=0))
            if 2 * np.count_nonzero(reached & routers) > np.count_nonzero(routers):
                return reached
        return main_part(self._net, costs, routers)


class ExitWatch:
    """In one area, a router uses an exit if a shortest path to it is a best route, and passes no other exit."""

    def __init__(self, tally: PrefixTally, costs: Array) -> None:
        self._net = net = tally.net
        groups = [number for number, group in enumerate(tally.groups) if group.may_change_exit]
        is_simple = np.array([_is_simple(tally.groups[group]) and not net.has_areas for group in groups], bool)
        numbers = tally.numbers(groups)
        self._options = ExitOptions(net, [net.destinations[number] for number in numbers[is_simple].tolist()])
        exits, self._exit_of = np.unique(self._options.node, return_inverse=True)
        self._to_exits = Routing.of(net, costs, exits)
        self._others = numbers[~is_simple]
        self._known: tuple[Array, Array, list[dict[int, Array]]] | None = None

    def changing(self, old: Array, new: Array) -> Array:
        """A mask of the routers that have an exit for some prefix both times, but not the same ones."""
        if self._known is None or not np.array_equal(self._known[0], old):
            self._known = old, self._users(old), self._users_of_others(old)
        _, before, others_before = self._known
        after, options = self._users(new), self._options
        lacks_one = options.best(~before) | options.best(~after)
        changing = ((before != after) & ~lacks_one).any(axis=0)
        for earlier, later in zip(others_before, self._users_of_others(new), strict=True):
            if (found := changing_exit(earlier, later)) is not None:
                changing |= found
        return changing & ~self._net.is_lan

    def _users_of_others(self, costs: Array) -> list[dict[int, Array]]:
        return exits_by_row(routing_to(self._net, costs, self._others)) if self._others.size else []

    def _users(self, costs: Array) -> Array:
        """A row for each option."""
        net, options = self._net, self._options
        if not options.row.size:
            return np.zeros((0, net.node_count), bool)
        to_exits = self._to_exits.after_few_changes(costs)
        distance, own = to_exits.distance[self._exit_of], options.ranks(costs)
        best = options.best(distance + own[:, None])
        at_exit = np.where(net.no_transit[options.node], own, best[np.arange(len(own)), options.node])
        users = (distance + at_exit[:, None] == best) & (best < np.inf) & (own < np.inf)[:, None]
        is_passed = (users[:, options.node] & (options.row == options.row[:, None])).sum(axis=0) > 1
        for row in np.unique(options.row[is_passed]):
            mine = options.row == row
            exits = net.node_mask(())
            exits[options.node[mine]] = True
            clear = to_exits.only(self._exit_of[mine]).paths_by_place(net.arc_mask(()), exits, touching=False)
            users[mine] &= clear & (~exits | (np.arange(net.node_count) == options.node[mine, None]))
        return users


def _is_simple(group: Group) -> bool:
    """Whether its exits are just the routers that announce it."""
    return not group.has_unseen_exit and len({offer.delivers for offer in group.offers}) == 1
