"""The kernel's counts inside each area, against routing the whole domain again."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from checker import Announcement, Prefixes
from checker.core.budget import Budget
from checker.routing.area_failures import AreaFailures
from checker.routing.forwarding import routing_to
from checker.routing.shortest_paths import without
from checker.what_if.parts import parts_of, surviving_routers
from tests import domains


def rougher(random, network):
    """With a default route, an overloaded router, or a one-way link."""
    if network.protocol != "isis" and random.random() < 0.5:
        default = Announcement(domains.DEFAULT, random.choice(network.routers), "external2", 1)
        network = network.announcing(Prefixes([*network.prefixes.announcements, default]))
    if random.random() < 0.3:
        closed = random.choice(network.routers)
        network = replace(network, nodes=tuple(replace(one, no_transit=one.id == closed) for one in network.nodes))
    costs = network.arrays.deployed.astype(float)
    down = random.choice([(), (), (random.choice(domains.settable(network)),), random.choice(network.links)])
    return network, without(costs, network.arrays.arc_mask(down))


def compared(seed, protocol):
    """Returns the routes that the kernel has counted by itself."""
    random = Random(seed)
    network, costs = rougher(random, domains.random_domain(random, protocol))
    net, parts = network.arrays, list(parts_of(network))
    routing = routing_to(net, costs)
    downs = [np.flatnonzero(net.arc_mask(part.arcs)) for part in parts]
    gone = [net.node_number[part.id] if part.kind == "router" else -1 for part in parts]
    failures = AreaFailures(routing, downs, gone, ~net.is_lan, Budget())
    for number, part in enumerate(parts):
        expected = routing.count_moves(
            without(costs, net.arc_mask(part.arcs)), among=surviving_routers(network, [part])
        )
        assert failures.counts(number)[:2] == expected, (seed, part.name)
    return failures._counts.sum(axis=0)


@pytest.mark.parametrize("protocol", ["ospfv2", "isis"])
def test_each_failure_moves_and_loses_the_same_routes(protocol, either_size):
    moved, lost = sum(compared(seed, protocol) for seed in range(16, 24))
    assert moved > 0
    assert lost > 0
