"""Impact, what-ifs and the sweep against paths that are listed one by one."""

import itertools
from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from checker import InputError, Plan
from checker.core import network_arrays
from checker.what_if import failures, simulate
from checker.what_if.parts import KINDS, parts_of
from tests import forwarding, plans


def random_case(random):
    net = plans.odd_network(random, random.randint(3, 7), random.randint(0, 7))
    costs = plans.random_costs(random, net, random.choice([1, 2, 4]))
    net = plans.deploy(net, costs)
    net = plans.with_arcs(net, **{arc.id: {"groups": ("duct",)} for arc in random.sample(net.arcs, 2)})
    intents = []
    for number in range(3):
        drawn = (plans.random_intent(random, net, f"wish {number}") for _ in range(4))
        intents.append(min(drawn, key=lambda intent: len(forwarding.broken_pairs(net, costs, intent))))
    return Plan(net, intents=tuple(intents))


def survivors(net, parts):
    return [router for router in net.routers if ("router", router) not in {(part.kind, part.id) for part in parts}]


def broken_among(net, costs, intent, routers):
    return [pair for pair in forwarding.broken_pairs(net, costs, intent) if set(pair) <= set(routers)]


def all_shares(net, costs, routers):
    pairs = itertools.permutations(routers, 2)
    return {(source, root): forwarding.traffic_shares(net, costs, root, source) for source, root in pairs}


def hops(net, shares):
    return sum(share for path, share in shares.items() for arc in path if net.arc[arc].tail not in net.lans)


def loads(routes):
    carried = Counter()
    for shares in routes.values():
        for path, share in shares.items():
            carried.update(dict.fromkeys(path, share))
    return carried


def is_symmetric(net, routes, source, root):
    """By the nodes on the way, so it matters how many parallel links are used, but not which."""
    there = Counter((source, *(net.arc[arc].head for arc in path)) for path in routes[source, root])
    back = Counter((root, *(net.arc[arc].head for arc in path))[::-1] for path in routes[root, source])
    return there == back


@pytest.mark.parametrize("seed", range(150))
def test_a_what_if_in_full(seed, monkeypatch, either_size):
    random = Random(seed)
    monkeypatch.setattr(network_arrays, "BLOCK_CELLS", random.choice([40, 10_000]))
    plan = random_case(random)
    net, today = plan.network, plan.network.costs
    parts = random.sample(list(parts_of(net)), random.randint(0, 2))
    priced = [arc for arc in today if today[arc]]
    tried = {arc: random.randint(1, 5) for arc in random.sample(priced, min(len(priced), random.randint(0, 3)))}
    later = forwarding.failed(today | tried, [arc for part in parts for arc in part.arcs])
    routers = survivors(net, parts)

    simulation = simulate(plan, down=[part.reference for part in parts], costs=tried)
    impact = simulation.impact
    before, after = all_shares(net, today, routers), all_shares(net, later, routers)
    kept = [pair for pair in before if before[pair] and after[pair]]
    assert (impact.routes_moved, impact.routes_lost) == forwarding.moved_and_lost(net, today, later, routers)
    assert impact.routes_longer == sum(hops(net, after[pair]) > hops(net, before[pair]) + 1e-9 for pair in kept)
    assert impact.routes_losing_ecmp == sum(len(before[pair]) > 1 == len(after[pair]) for pair in kept)
    two_way = [pair for pair in kept if pair[::-1] in kept]
    skewed = [pair for pair in two_way if is_symmetric(net, before, *pair) and not is_symmetric(net, after, *pair)]
    assert impact.pairs_made_asymmetric == len(skewed) / 2

    old, new = loads(before), loads(after)
    for listed, sign in ((impact.gains, 1), (impact.losses, -1)):
        amounts = sorted((gain for arc in today if (gain := sign * (new[arc] - old[arc])) > 0.011), reverse=True)[:10]
        assert [sign * (new[one.arc] - old[one.arc]) for one in listed][: len(amounts)] == pytest.approx(amounts)
        for one in listed:
            assert (one.before, one.after) == pytest.approx((old[one.arc], new[one.arc]), abs=0.006)

    broken = {intent.name: broken_among(net, later, intent, routers) for intent in plan.intents}
    assert {one.intent: one.pairs for one in simulation.broken_intents} == {n: len(p) for n, p in broken.items() if p}
    assert all((one.source, one.destination) in broken[one.intent] for one in simulation.broken_intents)

    for pair in list(after)[:2]:
        paths = simulation.paths(*pair)["there"]["after"]
        assert paths.count == len(after[pair])
        assert {paths.cost} == ({sum(map(later.get, path)) for path in after[pair]} or {None})
        assert {hop.arc: hop.share for hop in paths.hops} == pytest.approx(loads({pair: after[pair]}), abs=1e-4)


@pytest.mark.parametrize("seed", range(50))
def test_the_sweep(seed):
    plan = random_case(Random(seed))
    net, today = plan.network, plan.network.costs
    holding = [intent for intent in plan.intents if not forwarding.broken_pairs(net, today, intent)]
    bare = replace(net, arcs=tuple(replace(arc, cost=None) for arc in net.arcs))
    sweep = failures(replace(plan, network=bare), weights=today, kinds=KINDS)
    parts = {part.reference: part for part in parts_of(net)}
    assert sorted(scenario.part for scenario in sweep.scenarios) == sorted(parts)
    for scenario in sweep.scenarios:
        later, routers = forwarding.failed(today, scenario.down), survivors(net, [parts[scenario.part]])
        assert (scenario.routes_moved, scenario.routes_lost) == forwarding.moved_and_lost(net, today, later, routers)
        assert scenario.broken_intents == tuple(one.name for one in holding if broken_among(net, later, one, routers))
    ranks = [(one.routes_lost, len(one.broken_intents), one.routes_moved) for one in sweep.scenarios]
    assert ranks == sorted(ranks, reverse=True)


def test_a_sweep_refuses_an_unknown_kind_and_can_be_cancelled():
    plan = Plan(plans.network("A-B=1"))
    with pytest.raises(InputError, match="links"):
        failures(plan, kinds=["links"])
    with pytest.raises(ZeroDivisionError):
        failures(plan, progress=lambda *_: 1 / 0)
