"""Who changes exit under other costs. In one area, most prefixes are ruled out without routing them."""

import numpy as np

from checker.core import Announcement, Arc, Network, Node, Prefixes
from checker.core.addresses import DEFAULT_IPV4
from checker.core.arrays import Array
from checker.core.destination_parts import NONE, Destination
from checker.core.network_arrays import NetworkArrays
from checker.routing.exit_options import ExitOptions
from checker.routing.exits import changing_exit, exits_by_row
from checker.routing.forwarding import routing_to
from checker.routing.kernel import Routing
from checker.routing.prefix_impact import PrefixTally

MOST_BITS = 62


class ExitWatch:
    def __init__(self, tally: PrefixTally, costs: Array) -> None:
        self._net = net = tally.net
        self._numbers = tally.numbers(number for number, group in enumerate(tally.groups) if group.may_change_exit)
        self._labels = None if net.has_areas or not self._numbers.size else ExitLabels(net, self._numbers, costs)
        self._old: Array | None = None
        self._users: dict[int, dict[int, Array]] = {}

    def changing(self, old: Array, new: Array) -> Array:
        """A mask of the routers that have an exit for some prefix both times, but not the same ones."""
        if old is not self._old:
            self._old, self._users = old, {}
        changing, numbers = self._net.node_mask(()), self._numbers
        if self._labels:
            changing, is_unsure = self._labels.between(old, new)
            numbers = numbers[is_unsure]
        if not numbers.size:
            return changing
        self._users |= self._users_under(old, [number for number in numbers.tolist() if number not in self._users])
        for number, users in self._users_under(new, numbers.tolist()).items():
            if (found := changing_exit(self._users[number], users)) is not None:
                changing |= found
        return changing

    def all_within(self, nodes: Array, costs: Array) -> bool:
        """Whether every exit, and all that it needs, is among these nodes and still up."""
        return not self._numbers.size or (self._labels is not None and self._labels.all_within(nodes, costs))

    def _users_under(self, costs: Array, numbers: list[int]) -> dict[int, dict[int, Array]]:
        users = exits_by_row(routing_to(self._net, costs, np.array(numbers))) if numbers else []
        return dict(zip(numbers, users, strict=True))


class ExitLabels:
    """The routers at which each node's packets end are its exits, unless they lead on to a forwarding address."""

    def __init__(self, net: NetworkArrays, numbers: Array, costs: Array) -> None:
        # It loads Numba, which must not slow the import of this package.
        from checker.routing import compiled_exits, compiling

        self._net, self._compiled, self._graph = net, compiled_exits, compiling.graph_of(net)
        self._parts = [net.destinations[number] for number in numbers.tolist()]
        self._options = options = ExitOptions(net, self._parts)
        targets, rows = np.unique([options.node, options.witness], return_inverse=True)
        self._to_exits = Routing.of(net, costs, targets)
        ends = net.destinations.origins(numbers)
        ends[options.row, options.node] = True
        self._always = np.array(list(map(_has_a_wider_way, self._parts)), bool) | (ends.sum(axis=1) > MOST_BITS)
        bits = ends << np.minimum(ends.cumsum(axis=1), MOST_BITS)
        first = np.searchsorted(options.row, np.arange(options.count + 1))
        to_node, to_witness = rows.reshape(2, -1)
        self._ways = compiled_exits.Ways(first, options.node, costs, to_node, to_witness, bits, ends, net.no_transit)
        leads_on = (options.node != options.witness) | ~np.array(list(map(_ends_as_seen, self._parts)))[options.row]
        self._unsure_bits = np.zeros(options.count, bits.dtype)
        np.bitwise_or.at(self._unsure_bits, options.row[leads_on], bits[options.row, options.node][leads_on])
        self._old: Array | None = None
        self._nodes_needed = np.union1d(targets, np.flatnonzero(ends.any(axis=0)))
        last_arcs = [arc for part in self._parts for one in part.entries[0].externals for arc in one.last_arcs]
        self._arcs_needed = np.array([*options.arc[options.arc != NONE], *last_arcs], np.intp)

    def between(self, old: Array, new: Array) -> tuple[Array, Array]:
        """A mask of the routers that change exit, and one of the prefixes for which that takes a closer look."""
        if old is not self._old:
            self._start_from(old)
        before, ranks = self._to_exits, self._options.ranks(new)
        if not before.touched_by(new).size and not self._always.any() and np.array_equal(ranks, self._ways.rank):
            return self._net.node_mask(()), self._always
        after, ways = before.after_few_changes(new), self._ways._replace(rank=ranks)
        change = before.distance, after.distance, after.costs, np.flatnonzero(old != new)
        is_unsure = self._always | self._options.with_any(ranks != self._ways.rank)
        rows = np.flatnonzero(self._compiled.outdated(self._graph, ways, self._labels, *change) & ~is_unsure)
        if not rows.size:
            return self._net.node_mask(()), is_unsure
        earlier, later = (
            self._labels[rows],
            self._compiled.labels_of(self._graph, ways, after.distance, after.costs, rows),
        )
        is_unsure[rows] = ((earlier ^ later) & self._unsure_bits[rows, None]).any(axis=1)
        differs = (earlier != later) & (earlier != 0) & (later != 0) & ~is_unsure[rows, None]
        return differs.any(axis=0) & ~self._net.is_lan, is_unsure

    def all_within(self, nodes: Array, costs: Array) -> bool:
        is_up = not np.isinf(costs[self._arcs_needed]).any()
        return is_up and not self._always.any() and bool(nodes[self._nodes_needed].all())

    def _start_from(self, costs: Array) -> None:
        self._old, self._to_exits = costs, self._to_exits.after_few_changes(costs)
        is_origin = np.zeros_like(self._ways.is_origin)
        for row, part in enumerate(self._parts):
            is_origin[row, [node for node, arc in part.origins if arc == NONE or costs[arc] < np.inf]] = True
        self._ways = self._ways._replace(rank=self._options.ranks(costs), is_origin=is_origin)
        tables = self._to_exits.distance, self._to_exits.costs
        self._labels = self._compiled.labels_of(self._graph, self._ways, *tables, np.arange(len(self._parts)))


def _ends_as_seen(destination: Destination) -> bool:
    """Whether nothing is relayed, or announced by a router that the network lacks."""
    entry = destination.entries[0]
    is_beyond = any(external.is_relayed or external.router == NONE for external in entry.externals)
    return not is_beyond and not any(source.is_relayed for source in entry.inner.sources)


def _has_a_wider_way(destination: Destination) -> bool:
    """Options know only the longest match of a forwarding address."""
    return any(wider.sources for external in destination.entries[0].externals for wider in external.way[1:])


def warm_up() -> None:
    """Compile it, or load it from its cache."""
    exits = Prefixes(Announcement(DEFAULT_IPV4, router) for router in "AB")
    net = Network((Node("A"), Node("B")), (Arc("A>B", "A", "B", 1),), prefixes=exits).arrays
    ExitWatch(PrefixTally(net), net.deployed).changing(net.deployed, net.deployed)
