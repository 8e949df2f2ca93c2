"""The routers' tables for some destinations, and the choice between several of them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from checker.core.arrays import Array
from checker.core.network_arrays import NetworkArrays


@dataclass(eq=False)
class Tables:
    """Each has a row for every destination. `hops` is by arc, and the others are by node.

    `ends` marks the routers whose best route is their own. `is_preferred` marks those whose route stays inside an
    area other than the backbone, which counts when it leads to an external.
    """

    rank: Array
    hops: Array
    ends: Array
    is_preferred: Array

    @classmethod
    def empty(cls, net: NetworkArrays, rows: int) -> Tables:
        by_node = rows, net.node_count
        hops = np.zeros((rows, net.arc_count), bool)
        return cls(np.full(by_node, np.inf), hops, np.zeros(by_node, bool), np.zeros(by_node, bool))

    def __getitem__(self, rows: Array | slice | list[int]) -> Tables:
        return Tables(self.rank[rows], self.hops[rows], self.ends[rows], self.is_preferred[rows])

    def __setitem__(self, rows: Array | slice | list[int], other: Tables) -> None:
        self.rank[rows], self.hops[rows] = other.rank, other.hops
        self.ends[rows], self.is_preferred[rows] = other.ends, other.is_preferred

    def or_else(self, net: NetworkArrays, other: Tables) -> Tables:
        """Each router that has no route here takes the other's, as it does for a shorter prefix."""
        lacks = np.isinf(self.rank)
        return Tables(
            np.where(lacks, other.rank, self.rank),
            self.hops | hops_of(net, other.hops, lacks),
            self.ends | (other.ends & lacks),
            np.where(lacks, other.is_preferred, self.is_preferred),
        )

    def best(self, net: NetworkArrays) -> Tables:
        """One row of all. Equal routes add up their next hops."""
        rank = self.rank.min(axis=0, keepdims=True)
        wins = (self.rank == rank) & np.isfinite(rank)
        hops, ends, is_preferred = hops_of(net, self.hops, wins), self.ends & wins, self.is_preferred & wins
        return Tables(rank, *(np.asarray(marks.any(axis=0, keepdims=True)) for marks in (hops, ends, is_preferred)))


def hops_of(net: NetworkArrays, hops: Array, routers: Array) -> Array:
    """Those that leave the marked routers, and go on from the LANs that these lead to."""
    leaves_lan = net.is_lan[net.tail]
    own = hops & routers.take(net.tail, axis=1)
    if leaves_lan.any():
        own &= ~leaves_lan
        entered = net.at_nodes(own & net.is_lan[net.head], outward=True)
        own[:, leaves_lan] = hops[:, leaves_lan] & entered[:, net.tail[leaves_lan]]
    return own
