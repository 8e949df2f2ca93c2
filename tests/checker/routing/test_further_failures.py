"""A maintenance is tried against only some further failures, which must find whatever all of them would."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from checker import Intent, Plan
from checker.routing import further_failures
from checker.routing.intent_checks import intents_hold
from tests.domains import random_world, settable

# In 389, the way around is a virtual link.
SEEDS = (*range(25), 389)


def in_maintenance(random, kind):
    """Its costs may be too low, and another link may have been given a high cost by hand."""
    net = random_world(random, kind)
    net = replace(net, nodes=tuple(replace(node, no_transit=False) for node in net.nodes))
    arc, by_hand = random.sample(settable(net), 2)
    link = tuple(filter(None, (arc, net.opposite.get(arc))))
    place = {"arcs": link} if random.random() < 0.7 else {"nodes": (net.arc[arc].tail,)}
    work = Intent("work", "maintenance", **place)
    costs = net.costs | {by_hand: random.choice([1, 60_000])}
    costs |= dict.fromkeys(work.own_arcs(net), random.choice([20, 40, 80, 60_000]))
    return Plan(net, intents=(work,)).intent_arrays, net.arrays.vector(costs)


@pytest.mark.parametrize("kind", ["one area", "ospfv2", "isis"])
def test_the_links_that_are_left_out_cannot_bring_traffic_back(kind, monkeypatch):
    seen = Counter()
    for seed in SEEDS:
        intents, costs = in_maintenance(Random(seed), kind)
        quick = intents_hold(intents, costs)
        with monkeypatch.context() as patch:
            patch.setattr(further_failures, "_that_spoil_the_way_around", lambda *_, **__: None)
            assert quick == intents_hold(intents, costs), seed
        seen[quick] += 1
    assert min(seen[True], seen[False]) >= 2
