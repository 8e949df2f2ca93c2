"""Prices on the counters at which each demand pays at least some share, chosen greedily.

The counters' rates times those prices bound the sum of the demands times their shares. Importing this loads Numba.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from checker.core.arrays import Array
from checker.counters.equations import Equations
from checker.counters.prior import TINY, gravity_prior

MOST_STEPS = 30
# A smaller share is the noise of adding fractions.
NOISE = 1e-9


class Payment(NamedTuple):
    """At most `rate` is carried by the shares that it pays, which are those of the demands in `cells`."""

    rate: float
    cells: Array


class Cover:
    """`highest` has the most that each counter may have counted."""

    def __init__(self, equations: Equations, highest: Array) -> None:
        self._equations, self._highest = equations, highest
        self._likely = gravity_prior(equations, equations.rates, equations.can_send) + TINY
        self._most_sent, self._most_taken = self._most_at_the_ends()
        self._crosses_no_link = equations.passes.paid(np.ones(equations.net.arc_count)) == 0

    def total(self, shares: Array, first: int | None = None, enough: float = 0, known: float = np.inf) -> float:
        """The work ends once the total is below `enough`, or can no longer get below the one that is `known`."""
        lowest, paid = np.inf, 0.0
        for payment, unpaid in self._steps(shares, first):
            paid += payment.rate
            lowest = min(lowest, paid + self._at_the_ends(unpaid))
            if lowest <= enough or paid >= min(lowest, known):
                break
        return lowest

    def payments(self, shares: Array) -> Iterator[Payment]:
        unpaid = shares
        for payment, left in self._steps(shares, None):
            unpaid = left
            yield payment
        yield Payment(self._at_the_ends(unpaid), unpaid > NOISE)

    def _steps(self, shares: Array, counter: int | None) -> Iterator[tuple[Payment, Array]]:
        """Each payment, and the shares that it leaves. The first pays nothing."""
        unpaid = np.where(shares > NOISE, shares, 0)
        yield Payment(0.0, np.zeros(shares.shape, bool)), unpaid
        for _ in range(MOST_STEPS):
            counter = self._best_counter(unpaid) if counter is None else counter
            if counter is None:
                return
            paying = self._equations.shares_at(counter)
            is_seen = (unpaid > 0) & (paying > NOISE)
            price = min(1.0, (unpaid[is_seen] / paying[is_seen]).max(initial=0))
            unpaid = unpaid - price * paying
            unpaid[unpaid <= NOISE] = 0
            yield Payment(price * self._highest[counter], is_seen), unpaid
            counter = None

    def _best_counter(self, unpaid: Array) -> int | None:
        """One that sees much of what is unpaid, and little else."""
        seen = self._equations.counted(unpaid * self._likely)
        if not seen.any():
            return None
        purity = np.minimum(seen / (self._highest + TINY), 1)
        return int((seen * np.sqrt(purity)).argmax())

    def _at_the_ends(self, unpaid: Array) -> float:
        """Each source pays its largest share on all that it can send, or else each destination on all it can take."""
        if unpaid[self._crosses_no_link].any():
            return np.inf
        by_sources = _by_columns(unpaid, self._most_sent, self._most_taken)
        return min(by_sources, _by_columns(unpaid.T, self._most_taken, self._most_sent))

    def _most_at_the_ends(self) -> tuple[Array, Array]:
        """For each column and each row of a table, by the router's links or by its edge."""
        equations, net = self._equations, self._equations.net
        on_links, entering, leaving = equations.split(self._highest)
        on_arcs = np.where(equations.links.sum(axis=0) > 0, equations.links.T @ on_links, np.inf)
        most = []
        for ends, at_edges in ((net.tail, entering), (net.head, leaving)):
            most.append(np.bincount(ends, on_arcs, net.node_count))
            np.minimum.at(most[-1], equations.edge_nodes, at_edges)
        return most[0], most[1][net.routers]


def _by_columns(unpaid: Array, most_of_columns: Array, most_of_rows: Array) -> float:
    """The rows pay for the columns that have no most."""
    is_known = np.isfinite(most_of_columns)
    left = unpaid[:, ~is_known].max(axis=1, initial=0)
    return float(unpaid.max(axis=0)[is_known] @ most_of_columns[is_known] + left[left > 0] @ most_of_rows[left > 0])
