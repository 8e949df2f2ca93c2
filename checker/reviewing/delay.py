"""The largest rise in delay. It only informs."""

import numpy as np

from checker.core import Network
from checker.core.arrays import Array, true_cells
from checker.prose.wording import Words, counted
from checker.reviewing.checklist import Check, Finding
from checker.routing.forwarding import routings_to
from checker.routing.kernel import Routing

NOISE = 1e-9


def largest_rise(network: Network, costs: Array) -> Check:
    """A route's delay is that of its slowest path. One over an arc with no delay is left out."""
    net, words = network.arrays, Words(network)
    known = [arc.delay if arc.delay is not None or arc.tail not in network.lans else 0 for arc in network.arcs]
    if all(arc.delay is None for arc in network.arcs):
        return Check("delay", "skipped", "Not considered: no link has a delay.")
    delays = np.array(known, float)
    largest, figure = NOISE, "No route gets slower."
    for before in routings_to(net, net.deployed):
        old, new = _delays(before, delays), _delays(before.after(costs), delays)
        rise = np.nan_to_num(new - old) * ~net.is_lan
        row, source = np.unravel_index(rise.argmax(), rise.shape)
        if rise[row, source] > largest:
            largest = float(rise[row, source])
            ends = (words.labels[net.node_ids[node]] for node in (source, before.destinations[row]))
            figure = f"Up {largest:,.4g} ms at most: {' to '.join(ends)}, from {old[row, source]:,.4g} ms."
    unknown = int(np.isnan(delays).sum())
    caveats = (Finding(f"Left out: paths over {counted(unknown, 'link direction')} with no delay."),) if unknown else ()
    return Check("delay", "info", figure, caveats)


def _delays(routing: Routing, delays: Array) -> Array:
    """For each destination and node. Each pass reaches one hop further, and NaN spreads upstream."""
    net = routing.net
    row, arc = true_cells(routing.tight)
    slowest = np.zeros(routing.distance.shape)
    while True:
        further = np.zeros_like(slowest)
        with np.errstate(invalid="ignore"):
            np.maximum.at(further, (row, net.tail[arc]), delays[arc] + slowest[row, net.head[arc]])
        if np.array_equal(further, slowest, equal_nan=True):
            return slowest
        slowest = further
