"""By which router the packets for a prefix leave."""

from collections.abc import Iterator

import numpy as np

from checker.core.arrays import Array, true_cells
from checker.routing.kernel import Routing
from checker.routing.walking import upstream

# Exits are followed this many at a time, each in a row of its own.
EXITS_AT_ONCE = 256


def exits_used(routing: Routing) -> Iterator[tuple[int, int, Array]]:
    """Each row's number, with each of its exits and a mask of the routers that send at least a part there."""
    net = routing.net
    rows, exits = true_cells(routing.arrived)
    for start in range(0, len(rows), EXITS_AT_ONCE):
        row, node = rows[start : start + EXITS_AT_ONCE], exits[start : start + EXITS_AT_ONCE]
        users = upstream(net, routing.tight[row], np.arange(net.node_count) == node[:, None]) & ~net.is_lan
        yield from zip(row.tolist(), node.tolist(), users, strict=True)


def exits_by_row(routing: Routing) -> list[dict[int, Array]]:
    found: list[dict[int, Array]] = [{} for _ in routing.destinations]
    for row, node, users in exits_used(routing):
        found[row][node] = users
    return found


def changing_exit(before: dict[int, Array], after: dict[int, Array]) -> Array | None:
    """A mask of the routers that have an exit both times, but not the same ones. None if nobody has one."""
    if not before or not after:
        return None
    nobody = np.zeros_like(next(iter(before.values())))
    differs = np.any([before.get(node, nobody) != after.get(node, nobody) for node in before.keys() | after], axis=0)
    return differs & np.any(list(before.values()), axis=0) & np.any(list(after.values()), axis=0)
