"""The exact check of several steps in a row on one interface, for the work of one. It takes nothing from the kernel.

Call the interface's costs at the two ends low and high. A path takes it once at most, so at low + x each distance is
the lesser of the high one, and the low one plus x. A node's *shift* is how far its distance rises in all. An arc that
is a next hop only at the low end stays one up to x = its tail's shift, and one of the high end becomes one there.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from checker.core.arrays import Array, components, true_cells
from checker.core.budget import Budget
from checker.routing.kernel import Routing
from checker.routing.loops import arcs_in_loops


class _Hops(NamedTuple):
    """Each is a next hop towards its row's destination while x is from `first` to `last`."""

    row: Array
    arc: Array
    first: Array
    last: Array

    def at(self, x: float) -> Array:
        return (self.first <= x) & (x <= self.last)

    def only(self, chosen: Array) -> "_Hops":
        return _Hops(*(column[chosen] for column in self))


class InterfaceRun:
    def __init__(self, start: Routing, end: Routing, budget: Budget) -> None:
        self._net = start.net
        self._arc = int(np.flatnonzero(start.costs != end.costs)[0])
        self._low, self._high = sorted((start, end), key=lambda routing: routing.costs[self._arc])
        blocks = []
        for rows in self._net.in_blocks(start.touched_by(end.costs)):
            budget.tick()
            blocks.append(self._of_block(rows))
        self._turning, self._circling = (_joined([block[kind] for block in blocks]) for kind in (0, 1))

    def routing(self, costs: Array, rows: Array | None = None) -> Routing:
        low, high = (end if rows is None else end.only(rows) for end in (self._low, self._high))
        return Routing(self._net, costs, low.destinations, np.minimum(high.distance, low.distance + self._x(costs)))

    def can_loop(self, before: Array, after: Array) -> bool:
        old, new = (self._circling.only(self._circling.at(self._x(costs))) for costs in (before, after))
        return bool(arcs_in_loops(self._net, (old.row, old.arc), (new.row, new.arc)).size)

    def moved(self, before: Array, after: Array) -> Array:
        """For each destination, the routers whose next hops differ."""
        net, hops = self._net, self._turning
        differing = hops.only(hops.at(self._x(before)) != hops.at(self._x(after)))
        moved = np.zeros(self._low.distance.shape, bool)
        moved[differing.row, net.tail[differing.arc]] = True
        # A router that stays on its LAN may still hand over to another neighbour there.
        for rows in net.in_blocks(np.unique(differing.row[net.is_lan[net.tail[differing.arc]]])):
            into_moved_lan = self.routing(before, rows).tight & (moved[rows] & net.is_lan)[:, net.head]
            moved[rows] = (moved[rows] | net.at_nodes(into_moved_lan, outward=False)) & ~net.is_lan
        return moved

    def _x(self, costs: Array) -> float:
        return float(costs[self._arc] - self._low.costs[self._arc])

    def _of_block(self, rows: Array) -> tuple[_Hops, _Hops]:
        """The hops of only one end, and those on a cycle of both ends' hops, which alone can be on a step's."""
        net, low, high = self._net, self._low.only(rows), self._high.only(rows)
        row, arc = true_cells(low.tight | high.tight)
        is_low, is_high = low.tight[row, arc], high.tight[row, arc]
        shift = high.distance[row, net.tail[arc]] - low.distance[row, net.tail[arc]]
        hops = _Hops(rows[row], arc, np.where(is_low, 0, shift), np.where(is_high, np.inf, shift))
        tails, heads = (row * net.node_count + ends[arc] for ends in (net.tail, net.head))
        label = components(tails, heads, low.distance.size)
        return hops.only(is_low != is_high), hops.only(label[tails] == label[heads])


def _joined(parts: Sequence[_Hops]) -> _Hops:
    nothing = np.zeros(0, np.intp)
    return _Hops(*(np.concatenate(columns) for columns in zip([nothing] * 4, *parts, strict=True)))
