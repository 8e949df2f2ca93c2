"""What other costs, or a failure, do to the prefixes."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

import numpy as np

from checker.core.arrays import Array, components
from checker.core.destination_parts import NONE
from checker.core.destinations import Group
from checker.core.network_arrays import NetworkArrays
from checker.core.result import ExitShift, PrefixImpact
from checker.routing.exit_options import ExitOptions
from checker.routing.exits import changing_exit, exits_by_row
from checker.routing.forwarding import Forwarding, blocks_of
from checker.routing.shortest_paths import distances

MOST_LISTED = 10
BLOCKS_KEPT = 4


def main_part(net: NetworkArrays, costs: Array, among: Array) -> Array:
    """A mask of the nodes that the largest part of the network reaches, and is reached by, whatever the areas allow."""
    joins = np.isfinite(costs) & ~net.no_transit[net.tail] & ~net.no_transit[net.head]
    label = components(net.tail[joins], net.head[joins], net.node_count)
    weight = np.bincount(label, among * np.where(net.no_transit, 0.5, 1))
    part = label == weight.argmax()
    if net.has_no_transit:
        hub = np.flatnonzero(part)[:1]
        part = np.isfinite(distances(net, costs, hub, outward=True) + distances(net, costs, hub, outward=False))[0]
    return part & (among | net.is_lan)


class PrefixTally:
    """Sorts a network's groups of prefixes by what must be worked out for them.

    Whether one is lost follows from who is reached, unless it is `routed`: in a domain, all but the links' subnets.
    """

    def __init__(self, net: NetworkArrays) -> None:
        self.net, self.table = net, net.destinations
        self.groups = self.table.groups
        self.sizes = np.array([len(group.prefixes) for group in self.groups], np.intp)
        self.is_of_a_link = np.array([group.is_of_a_link for group in self.groups], bool)
        self.router = np.array([group.router for group in self.groups], np.intp)
        self.address_of = np.array([group.address_of for group in self.groups], np.intp)
        self.is_routed = ~self.is_of_a_link & net.has_areas
        self._kept = lru_cache(maxsize=BLOCKS_KEPT)(self._forwarding)

    def forwarding(self, costs: Array, groups: Array) -> Forwarding:
        """A sweep asks for the same groups before each failure, so the last few answers are kept."""
        return self._kept(costs.astype(float).tobytes(), tuple(groups.tolist()))

    def _forwarding(self, costs: bytes, groups: tuple[int, ...]) -> Forwarding:
        return Forwarding.towards(self.net, np.frombuffer(costs), self.numbers(groups))

    def numbers(self, groups: Iterable[int]) -> Array:
        return np.array([self.table.number_of(self.groups[group]) for group in groups], np.intp)

    def lost(self, old: Array, new: Array, main: Array) -> Array:
        """A mask of the groups that are not `routed`, and that the main part has under the old costs alone."""
        return self.alive(old, self.reached(old, main)) & ~self.alive(new, self.reached(new, main))

    def reached(self, costs: Array, main: Array) -> Array:
        """A mask of the nodes that the main part gets to, even if they have no way back."""
        away = distances(self.net, costs, np.flatnonzero(main & ~self.net.no_transit)[:1], outward=True)
        return np.isfinite(away).any(axis=0) | main

    def alive(self, costs: Array, reached: Array) -> Array:
        group, node, arc = self._origins
        is_up = reached[node] & np.isfinite(np.append(costs, 0)[arc])
        alive = np.bincount(group[is_up], minlength=len(self.groups)) > 0
        groups, options = self._with_options
        alive[groups] = options.alive(costs, reached)
        return alive

    @cached_property
    def _origins(self) -> Array:
        """Three rows: the group, node and arc of each announcement of those that are as good as their routers."""
        node_number, arc_number = self.net.node_number, self.net.arc_number
        found = [
            (number, node_number[offer.router], arc_number.get(offer.arc or "", NONE))
            for number in np.flatnonzero(self.is_of_a_link | (self.router != NONE)).tolist()
            for offer in self.groups[number].offers
            if not offer.relayed
        ]
        return np.array(found, np.intp).reshape(-1, 3).T

    @cached_property
    def _with_options(self) -> tuple[Array, ExitOptions]:
        groups = np.flatnonzero(~self.is_of_a_link & (self.router == NONE) & ~self.is_routed)
        return groups, ExitOptions(self.net, [self.table[number] for number in self.numbers(groups).tolist()])

    def summary(self, moved: Array, lost: Array, changing: Array, shifts: Sequence[ExitShift] = ()) -> PrefixImpact:
        """From masks of the groups, and one of the routers that change exit. Links' subnets are named last."""
        lost_groups = sorted(np.flatnonzero(lost).tolist(), key=lambda group: self.is_of_a_link[group])
        names = [prefix for group in lost_groups[:MOST_LISTED] for prefix in self.groups[group].prefixes[:MOST_LISTED]]
        return PrefixImpact(
            prefixes_moved=int(self.sizes[moved & ~lost & ~self.is_of_a_link].sum()),
            prefixes_lost=int(self.sizes[lost].sum()),
            routers_changing_exit=int(np.count_nonzero(changing)),
            lost=tuple(names[:MOST_LISTED]),
            shifts=tuple(sorted(shifts, key=lambda shift: -shift.routers)[:MOST_LISTED]),
        )


class PrefixChanges:
    """`moved_routes` has a row for each router as a destination, which tells of the prefixes that route as it does.

    `intact` masks the routers that nobody loses, whose own addresses in a domain then need no routing again.
    `stuck` has the routers at which packets for a prefix now end although it is still there, each with one such prefix.
    """

    def __init__(
        self,
        tally: PrefixTally,
        old: Array,
        new: Array,
        among: Array,
        moved_routes: Array | None = None,
        intact: Array | None = None,
    ) -> None:
        self._tally, self._net, self._among = tally, tally.net, among
        self._main = main_part(self._net, new, among)
        self._moved = np.zeros(len(tally.groups), bool)
        if moved_routes is not None:
            router = np.maximum(tally.router, tally.address_of)
            self._moved = (router != NONE) & np.asarray(moved_routes.any(axis=1))[router]
        self._lost = np.zeros(len(tally.groups), bool)
        if not tally.is_routed.all():
            self._lost = tally.lost(old, new, self._main) & ~tally.is_routed
        self._changing = np.zeros(self._net.node_count, bool)
        self._shifts: list[ExitShift] = []
        self.stuck: dict[str, str] = {}
        is_settled = False if intact is None else (tally.address_of != NONE) & intact[tally.address_of]
        own = np.flatnonzero(~(tally.is_of_a_link | (tally.router != NONE) | is_settled))
        for block in blocks_of(self._net, own + self._net.node_count):
            groups = block - self._net.node_count
            before = tally.forwarding(old, groups)
            self._compare(groups, before, before.after(new))

    def _compare(self, groups: Array, before: Forwarding, after: Forwarding) -> None:
        rows = np.flatnonzero((before.hops != after.hops).any(axis=1) | (before.arrived & ~self._main).any(axis=1))
        if not rows.size:
            return
        groups, before, after = groups[rows], before.only(rows), after.only(rows)
        self._moved[groups] = (before.moved_in(after) & self._among).any(axis=1)
        lost = before.lost_in(after) & self._main
        self._lost[groups] |= lost.any(axis=1) & self._tally.is_routed[groups]
        for row in np.flatnonzero(lost.any(axis=1) & (after.arrived & self._main).any(axis=1)):
            self._note_dead_ends(after.only(np.array([row])), lost[row])
        rows = np.flatnonzero([self._tally.groups[group].may_change_exit for group in groups])
        exits = zip(exits_by_row(before.only(rows)), exits_by_row(after.only(rows)), strict=True)
        for group, (old, new) in zip(groups[rows].tolist(), exits, strict=True):
            self._note_shift(self._tally.groups[group], old, new)

    def _note_dead_ends(self, after: Forwarding, lost: Array) -> None:
        net = self._net
        has_a_route_to_nowhere = np.isfinite(after.rank) & ~net.at_nodes(after.hops, outward=False)
        for node in np.flatnonzero((has_a_route_to_nowhere & net.at_nodes(after.hops, outward=True))[0] & lost):
            self.stuck.setdefault(net.node_ids[node], net.destination_name(after.destinations[0]))

    def _note_shift(self, group: Group, old: dict[int, Array], new: dict[int, Array]) -> None:
        changing = changing_exit(old, new)
        if changing is None or not (changing := changing & self._among).any():
            return
        self._changing |= changing
        nobody, names = np.zeros_like(changing), self._net.node_ids
        leaving = (names[node] for node in old if (old[node] & ~new.get(node, nobody) & changing).any())
        joining = (names[node] for node in new if (new[node] & ~old.get(node, nobody) & changing).any())
        count = int(np.count_nonzero(changing))
        self._shifts.append(ExitShift(group.prefixes[0], len(group.prefixes) - 1, count, (*leaving,), (*joining,)))

    def summary(self) -> PrefixImpact:
        return self._tally.summary(self._moved, self._lost, self._changing, self._shifts)
