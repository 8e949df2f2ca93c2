"""In one area, a prefix is the best of some ways to routers. So a table of distances to routers tells much about it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from checker.core import preference
from checker.core.arrays import Array
from checker.core.destination_parts import NONE, Destination, Source
from checker.core.network_arrays import NetworkArrays
from checker.core.preference import CLASS


class Option(NamedTuple):
    """A route starts at `node` with this `rank`. It needs its `arc` to be up, and its `witness` to be reached."""

    node: int
    rank: float
    arc: int
    follows_arc: bool
    witness: int


def options_of(net: NetworkArrays, destination: Destination) -> Iterator[Option]:
    entry = destination.entries[0]
    yield from (_option(source, source.rank, source.seat) for source in entry.inner.sources)
    metrics = entry.type_2_metrics
    for external in entry.externals:
        order = metrics.index(external.metric) if external.is_type_2 else None
        for source in external.way[0].sources if external.way else ():
            is_inside = source.rank < CLASS and not net.areas.in_backbone[source.seat]
            is_preferred = np.bool_(is_inside or net.areas.rfc1583)
            rank = preference.external_rank(np.array(source.rank % CLASS), is_preferred, external.metric, order)
            yield _option(source, float(rank), source.seat if external.router == NONE else external.router)


def _option(source: Source, rank: float, witness: int) -> Option:
    return Option(source.seat, rank, source.arc, source.follows_arc, witness)


class ExitOptions:
    """The options of some destinations in a row. `row` has each one's destination; one with no option has no row."""

    def __init__(self, net: NetworkArrays, destinations: Sequence[Destination]) -> None:
        self.count = len(destinations)
        found = [(row, *option) for row, one in enumerate(destinations) for option in options_of(net, one)]
        columns = np.array(found, float).reshape(-1, 1 + len(Option._fields)).T
        self.row, self.node, self.arc, self.witness = (np.array(columns[column], np.intp) for column in (0, 1, 3, 5))
        self._rank, self._follows_arc = columns[2], columns[4].astype(bool)
        is_first = np.diff(self.row, prepend=-1) != 0
        self._starts, self._run = np.flatnonzero(is_first), np.cumsum(is_first) - 1
        # Every destination's second option, then its third, and so on. `reduceat` is many times slower across rows.
        turn = np.arange(len(self.row)) - self._starts[self._run]
        self._turns = [(turn == number, self._run[turn == number]) for number in range(1, turn.max(initial=0) + 1)]

    def ranks(self, costs: Array) -> Array:
        """Infinite for an option whose arc is down."""
        cost = np.append(costs, 0)[self.arc]
        return self._rank + np.where(self._follows_arc | np.isinf(cost), cost, 0)

    def best(self, ranks: Array) -> Array:
        """For each option, the least of its destination's. `ranks` has a row for each option."""
        least = ranks[self._starts]
        for options, runs in self._turns:
            least[runs] = np.minimum(least[runs], ranks[options])
        return least[self._run]

    def with_any(self, marks: Array) -> Array:
        """A mask of the destinations that have a marked option."""
        return np.bincount(self.row[marks], minlength=self.count) > 0

    def alive(self, costs: Array, reached: Array) -> Array:
        """A mask of the destinations that can be had from where these nodes are reached."""
        return self.with_any(np.isfinite(self.ranks(costs)) & reached[self.node] & reached[self.witness])
