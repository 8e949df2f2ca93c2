"""The product against the plain reference, on seeded random networks with prefixes, areas and levels."""

import math
from collections import Counter
from random import Random

import networkx as nx
import numpy as np
import pytest

from checker import Demand, Intent, Plan, analyse
from checker.rollouts import rollout
from checker.routing.routes import table_routes
from checker.what_if import failures, simulate
from tests import domains
from tests.domains import ANYCAST
from tests.route_reference import Reference

pytestmark = pytest.mark.parametrize("kind", ["one area", "ospfv2", "isis"])


def worlds(kind, count):
    for seed in range(count):
        random = Random(f"{kind} {seed}")
        yield seed, random, domains.random_world(random, kind)


def our_routes(net, costs):
    routes = table_routes(net, np.array([costs[arc] for arc in net.arc], float), net.routers)
    return {
        (one.router, one.prefix): (one.kind, one.cost, set(zip(one.arcs, one.next_routers, strict=True)))
        for one in routes
    }


def test_every_route_at_rest_after_changes_and_after_failures(kind):
    for seed, random, net in worlds(kind, 60):
        for costs in (net.costs, domains.with_random_change(random, net), domains.with_a_link_down(random, net)):
            assert our_routes(net, costs) == Reference(net, costs).routes(), seed


def wish_granted_by(random, net, costs):
    """An intent that these costs meet, if one turns up that today's do not."""
    later, today = Reference(net, costs), Reference(net, net.costs)
    for _ in range(40):
        source, node = random.sample(net.routers, 2)
        prefix = random.choice([ANYCAST, ANYCAST, *net.prefixes])
        intent = Intent("wish", random.choice(["via", "avoid"]), (source,), (prefix,), (node,))
        if source not in today.exits(prefix) and holds(later, intent) and holds(today, intent) is False:
            return intent
    return None


def holds(reference, intent):
    paths = reference.paths(intent.sources[0], intent.destinations[0])
    touching = [any(router in intent.nodes for _, router in path) for path in paths or ()]
    return paths and (all(touching) if intent.kind == "via" else not any(touching))


def test_a_wish_that_some_costs_grant_is_never_refuted_and_nearly_always_met(kind):
    verdicts = Counter()
    for seed, random, net in worlds(kind, 25):
        if intent := wish_granted_by(random, net, domains.with_random_change(random, net, 6)):
            result = analyse(Plan(net, intents=(intent,)))
            verdicts[result.verdict] += 1
            assert result.verdict != "conflict", seed
            assert result.verdict == "unknown" or holds(Reference(net, result.weights), intent), seed
    assert verdicts["compatible"] >= max(8, 9 * verdicts["unknown"])


def test_no_costs_grant_a_wish_that_is_refuted(kind):
    refuted = 0
    for seed, random, net in worlds(kind, 25):
        source, *nodes = random.sample(net.routers, 3)
        prefix = random.choice([prefix for prefix in net.prefixes if not prefix.startswith("172")])
        if not Reference(net, net.costs).paths(source, prefix) or source in Reference(net, net.costs).exits(prefix):
            continue
        intents = [Intent(node, random.choice(["via", "avoid"]), (source,), (prefix,), (node,)) for node in nodes]
        result = analyse(Plan(net, intents=tuple(intents)))
        if result.verdict == "compatible":
            assert all(holds(Reference(net, result.weights), intent) for intent in intents), seed
        elif result.verdict == "conflict":
            refuted += 1
            for _ in range(15):
                costs = net.costs | {arc: random.choice([1, 5, 200]) for arc in domains.settable(net)}
                assert not all(holds(Reference(net, costs), intent) for intent in intents), seed
    assert refuted >= 3


def can_loop(net, old, new):
    before, after = Reference(net, old), Reference(net, new)
    for prefix in net.prefixes:
        tables = before.next_hops(prefix), after.next_hops(prefix)
        graphs = [nx.DiGraph((router, to) for router in table for _, to in table[router]) for table in tables]
        loops_at_rest = not all(map(nx.is_directed_acyclic_graph, graphs))
        if not loops_at_rest and not nx.is_directed_acyclic_graph(nx.compose(*graphs)):
            return True
    return False


def test_a_step_that_can_loop_for_any_prefix_says_so(kind):
    unsafe_at_once = 0
    for seed, random, net in worlds(kind, 25):
        target = domains.with_random_change(random, net)
        unsafe_at_once += can_loop(net, net.costs, target)
        costs = net.costs
        for step in rollout(Plan(net), target).steps:
            later = costs | dict.fromkeys(step.arcs, step.new)
            assert step.loop or not can_loop(net, costs, later), seed
            assert net.areas or not step.loop, seed
            changed = dict.fromkeys(step.arcs, step.new)
            assert step.routes_moved == simulate(Plan(net), weights=costs, costs=changed).impact.routes_moved, seed
            costs = later
        assert costs == target
    assert unsafe_at_once >= 3


def test_load_follows_the_next_hops_to_a_prefix(kind):
    for seed, random, net in worlds(kind, 20):
        reference, expected, demands = Reference(net, net.costs), Counter(), []
        for source in net.routers:
            prefix = random.choice([ANYCAST, *net.prefixes])
            hops = reference.next_hops(prefix)
            demands += [Demand(source, prefix, 12)] * bool(reference.paths(source, prefix))
            for path in reference.paths(source, prefix) or ():
                choices = math.prod(len(hops[net.arc[arc].tail]) for arc, _ in path)
                expected.update({arc: 12 / choices for arc, _ in path})
        carried = simulate(Plan(net, demands=tuple(demands))).to_document()["loads"]
        arcs = domains.settable(net)
        assert [carried[arc] for arc in arcs] == pytest.approx([expected[arc] for arc in arcs]), seed


def test_the_sweep_agrees_with_each_what_if(kind):
    def counts(impact):
        return (impact.prefixes_lost, impact.routers_changing_exit) if impact else (0, 0)

    changed = 0
    for seed, _, net in worlds(kind, 40 if kind == "one area" else 5):
        for scenario in failures(Plan(net), kinds=["link", "router"]).scenarios:
            alone = simulate(Plan(net), down=[scenario.part])
            assert counts(scenario.prefixes) == counts(alone.impact.prefixes), (seed, scenario.name)
            assert (scenario.routes_moved, scenario.routes_lost) == (
                alone.impact.routes_moved,
                alone.impact.routes_lost,
            )
            changed += counts(scenario.prefixes)[1]
    assert changed
