"""The routes that each of many failures moves and loses, by the quickest way for the network."""

from collections.abc import Callable, Sequence
from contextlib import closing
from typing import NamedTuple

import numpy as np

from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.cores import on_every_core
from checker.routing.forwarding import Forwarding
from checker.routing.kernel import Routing
from checker.what_if.parts import Part

SHARE_OF_COUNTING = 0.6


class Counts(NamedTuple):
    """Across areas, `dropped` masks the destinations that are lost although there may still be a way to them."""

    moved: int
    lost: int
    dropped: Array | None = None


def counting(routing: Routing, parts: Sequence[Part], budget: Budget) -> Callable[[int], Counts]:
    """The answer takes a part's number."""
    net = routing.net
    if isinstance(routing, Forwarding):
        return counting_among(routing, parts, ~net.is_lan, budget)
    downs, gone = _by_number(routing, parts)
    blocks = net.in_blocks(np.arange(len(routing.destinations))) if parts else []
    counts = np.zeros((len(parts), 2), np.int64)
    with closing(on_every_core(lambda rows: routing.only(rows).count_failures(downs, gone), blocks)) as done:
        for number, found in enumerate(done):
            counts += found
            budget.tick(SHARE_OF_COUNTING * number / len(blocks))
    return lambda number: Counts(*counts[number].tolist())


def counting_among(routing: Routing, parts: Sequence[Part], among: Array, budget: Budget) -> Callable[[int], Counts]:
    """The same for the routes between some routers. In one area it works only when it is asked."""
    downs, gone = _by_number(routing, parts)
    if isinstance(routing, Forwarding) and parts:
        # It loads Numba, which must not slow the import of this package.
        from checker.routing.area_failures import AreaFailures

        failures = AreaFailures(routing, downs, gone, among, budget)
        return lambda number: Counts(*failures.counts(number))

    def count(number: int) -> Counts:
        costs = routing.costs.copy()
        costs[downs[number]] = np.inf
        return Counts(*routing.count_moves(costs, among=among & (np.arange(len(among)) != gone[number])))

    return count


def _by_number(routing: Routing, parts: Sequence[Part]) -> tuple[list[Array], list[int]]:
    net = routing.net
    downs = [np.array([net.arc_number[arc] for arc in part.arcs], np.intp) for part in parts]
    return downs, [net.node_number[part.id] if part.kind == "router" else -1 for part in parts]
