"""Narrow cuts of a network. All the demand from one side to the other must cross one, however it is routed."""

from collections.abc import Iterator

import numpy as np

from checker.core.arrays import Array
from checker.core.network_arrays import NetworkArrays
from checker.routing.shortest_paths import distances

# In nodes squared, summed over the orders that are tried.
EFFORT = 20_000_000
FEWEST_ORDERS, MOST_ORDERS = 2, 40
REFINED = 4
# An arc with no capacity counts as this many times all the others together.
UNMEASURED = 1e3


def narrow_cuts(net: NetworkArrays, offered: Array, down: Array) -> Iterator[Array]:
    """Masks of arcs. The nodes are ordered between two poles, split at the best place, and then change sides."""
    size, random = net.node_count, np.random.default_rng(0)
    known = net.capacity[np.isfinite(net.capacity)]
    capacity = np.where(down, 0, np.minimum(net.capacity, UNMEASURED * known.sum()))
    count = int(np.clip(EFFORT // size**2, FEWEST_ORDERS, MOST_ORDERS))
    # Lengths that differ a little leave no ties in an order.
    lengths = 1 + random.random(net.arc_count)
    to_poles = np.minimum(distances(net, lengths, random.integers(size, size=2 * count), outward=False), 2 * size)
    orders = (np.argsort(one - other) for one, other in to_poles.reshape(count, 2, -1))
    sides = [_best_split(net, offered, capacity, order) for order in orders]
    for _, side in sorted(sides, key=lambda found: -found[0])[:REFINED]:
        sending = _refined(net, offered, capacity, side)
        yield sending[net.tail] & ~sending[net.head] & ~down


def _best_split(net: NetworkArrays, offered: Array, capacity: Array, order: Array) -> tuple[float, Array]:
    """The first nodes of the order send, and the rest receive."""
    place = np.argsort(order)
    forward = np.where(place[:, None] > place, offered, 0)
    demand = np.cumsum((forward.sum(axis=0) - forward.sum(axis=1))[order])
    ahead = np.where(place[net.tail] < place[net.head], capacity, 0)
    room = np.cumsum((_at(net, net.tail, ahead) - _at(net, net.head, ahead))[order])
    ratios = _ratio(demand, room, capacity)
    return float(ratios.max()), place <= ratios.argmax()


def _refined(net: NetworkArrays, offered: Array, capacity: Array, sending: Array) -> Array:
    """One node after another changes sides, for as long as that raises the ratio."""
    sending = sending.copy()
    to_receivers, from_senders = ~sending @ offered, offered @ sending
    for _ in range(net.node_count):
        out = _at(net, net.tail, capacity * ~sending[net.head])
        into = _at(net, net.head, capacity * sending[net.tail])
        demand, room, sign = to_receivers[sending].sum(), out[sending].sum(), np.where(sending, -1, 1)
        ratios = _ratio(demand + sign * (to_receivers - from_senders), room + sign * (out - into), capacity)
        node = int(ratios.argmax())
        if ratios[node] * room <= demand * (1 + 1e-9):
            break
        sending[node] = ~sending[node]
        to_receivers -= sign[node] * offered[node]
        from_senders += sign[node] * offered[:, node]
    return sending


def _at(net: NetworkArrays, ends: Array, values: Array) -> Array:
    return np.bincount(ends, values, net.node_count)


def _ratio(demand: Array, room: Array, capacity: Array) -> Array:
    """0 where nothing crosses, as demands with no path are not carried."""
    least = capacity[capacity > 0].min(initial=np.inf) / 2
    return np.where(room > least, demand / np.maximum(room, least), 0)
