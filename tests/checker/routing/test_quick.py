"""The compiled twins against the plain code, on networks with more routers than are searched side by side."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from checker.routing.flows import Flows
from checker.routing.kernel import Routing
from checker.routing.quick import QuickFlows, QuickRouting, quick_routing_to
from checker.routing.shortest_paths import without
from tests.plans import random_costs, random_network


def case(seed, size):
    random = Random(seed)
    network = random_network(random, size, size, parallel=True, lan=seed % 2)
    closed = random.sample(network.routers, seed % 3)
    network = replace(network, nodes=tuple(replace(node, no_transit=node.id in closed) for node in network.nodes))
    net = network.arrays
    down = net.arc_mask(random.sample(net.arc_ids, seed % 4))
    return network, without(net.vector(random_costs(random, network, random.choice([2, 50]))), down)


@pytest.mark.parametrize("seed", range(24))
def test_distances_next_hops_and_sums(seed):
    network, costs = case(seed, 150)
    net = network.arrays
    roots = np.array([*net.routers, 5, 5][:: 1 + seed % 2])
    plain, quick = Routing.of(net, costs, roots), QuickRouting.of(net, costs, roots)
    assert np.array_equal(plain.distance, quick.distance)
    assert np.array_equal(plain.tight, quick.tight)
    flows, twin = Flows(plain), QuickFlows(quick)
    assert np.array_equal(flows.path_counts, twin.path_counts)
    assert np.array_equal(flows.signatures(), twin.signatures())
    assert np.allclose(flows.hops(), twin.hops())
    assert np.allclose(flows.shares_over(seed), twin.shares_over(seed))
    assert np.allclose(flows.loads(np.isfinite(plain.distance)), twin.loads(np.isfinite(plain.distance)))


@pytest.mark.parametrize("seed", range(24))
def test_failures_counted_together_are_as_counted_apart(seed):
    network, costs = case(seed, 25)
    net, routing = network.arrays, Routing.of(network.arrays, costs)
    parts = [*((link, -1) for link in network.links), *((network.arcs_at(n), net.node_number[n]) for n in network.node)]
    counts = routing.count_failures([np.flatnonzero(net.arc_mask(arcs)) for arcs, _ in parts], [n for _, n in parts])
    for (arcs, gone), found in zip(parts, counts.tolist(), strict=True):
        among = ~net.is_lan & (np.arange(net.node_count) != gone)
        assert tuple(found) == routing.count_moves(without(costs, net.arc_mask(arcs)), among=among)


def test_metrics_too_long_for_the_lanes_are_still_exact():
    network, costs = case(0, 150)
    net, costs = network.arrays, costs * 2**28
    assert np.array_equal(QuickRouting.of(net, costs).distance, Routing.of(net, costs).distance)


def test_a_kept_table_serves_only_the_same_wiring_and_costs(either_size):
    cases = [case(1, 12), case(1, 12), case(3, 12), (case(1, 12)[0], case(1, 12)[1] * 2)]
    for network, costs in cases:
        net = network.arrays
        assert np.array_equal(quick_routing_to(net, costs).distance, Routing.of(net, costs).distance)
