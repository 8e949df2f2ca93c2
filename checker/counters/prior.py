"""The gravity model that the fit starts from: a demand is the product of what its two ends send and take.

Where an edge is not counted, those two masses are unknown. They start from the router's link loads, and are then
fitted to all the counters by expectation maximisation.
"""

import numpy as np

from checker.core.arrays import Array
from checker.counters.equations import Equations

# More rounds fit the masses to what gravity cannot explain, and predict worse.
ROUNDS = 20
# What a router with no edge starts from, as a share of what its links suggest.
TRANSIT_SHARE = 0.02
# No mass starts at 0, from which no factor could raise it.
LEAST_SHARE = 1e-6
TINY = 1e-30


def gravity_prior(equations: Equations, rates: Array, is_free: Array) -> Array:
    """`rates` are what the free demands must explain."""
    net, routers = equations.net, equations.net.routers
    sending, taking = _masses(equations, rates)
    prior = np.outer(taking[routers], sending) * is_free
    spread = np.bincount(equations.edge_nodes, [edge.spread for edge in equations.counters.edges], net.node_count)
    prior[np.arange(len(routers)), routers] *= spread[routers]
    prior *= rates.sum() / max(equations.counted(prior).sum(), TINY)
    times_counted = equations.paid(np.ones(len(rates)))
    for number in range(ROUNDS):
        axis = number % 2
        expected = equations.counted(prior)
        explained = prior * equations.paid(np.where(expected > TINY, rates / np.maximum(expected, TINY), 0))
        seen = (prior * times_counted).sum(axis, keepdims=True)
        factors = np.where(seen > TINY, explained.sum(axis, keepdims=True) / np.maximum(seen, TINY), 1)
        prior *= np.maximum(factors, LEAST_SHARE)
    return prior


def thinned(prior: Array, most: int, must_stay: Array) -> Array:
    """At most about so many demands. Each stays with a chance that grows with it, and stands in for those that go."""
    if np.count_nonzero(prior) <= most:
        return prior
    priorities = prior / (1 - np.random.default_rng(0).random(prior.shape))
    threshold = np.partition(priorities.ravel(), -most)[-most]
    return np.where(must_stay, prior, np.where(priorities > threshold, np.maximum(prior, threshold), 0))


def _masses(equations: Equations, rates: Array) -> list[Array]:
    net = equations.net
    on_links, entering, leaving = equations.split(rates)
    loads = equations.links.T @ on_links
    is_counted = equations.links.sum(axis=0) > 0
    is_transit = net.node_mask(equations.counters.transit)
    masses = []
    for ends, at_edges in ((net.tail, entering), (net.head, leaving)):
        counted = np.bincount(ends, is_counted, net.node_count)
        usual = loads.sum() / max(counted.sum(), 1) or 1
        mass = np.where(counted, np.bincount(ends, loads, net.node_count) / np.maximum(counted, 1), usual)
        mass += LEAST_SHARE * usual
        if at_edges.any():
            mass *= at_edges.sum() / mass[equations.edge_nodes].sum()
        mass[is_transit] *= TRANSIT_SHARE
        mass[equations.edge_nodes] = at_edges + LEAST_SHARE * mass.mean()
        masses.append(mass)
    return masses
