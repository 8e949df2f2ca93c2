from dataclasses import replace

from hypothesis import assume, given, settings

from checker import Intent, Options, Plan, SPGraph, analyse, apply_fix, route
from tests import forwarding, oracle
from tests.checker.fixes.test_fixes import fixed
from tests.plans import (
    backup_graph,
    deploy,
    network,
    random_costs,
    random_failure,
    random_intent,
    random_network,
    randoms,
)

NET = network("A-B=1 B-D=1 A-C=2 C-D=2 D-E=1 A-F=1")
AVOID = Intent("off B", "avoid", ("A",), ("D",), nodes=("B",))


def assert_complete(plan, fix):
    after = apply_fix(plan, fix)
    assert oracle.gives(after, fix.weights)
    assert not any(forwarding.broken_pairs(plan.network, fix.weights, intent) for intent in after.intents)
    assert {intent.name for intent in plan.intents} - {intent.name for intent in after.intents} == set(
        fix.drop_intents or ()
    )
    assert fix.impact.routes_moved == forwarding.moved_and_lost(plan.network, plan.network.costs, fix.weights)[0]


def test_frozen_routes_follow_an_intent_or_the_intent_goes():
    plan = Plan(NET, tuple(route(NET)), intents=(AVOID,))
    rerouting, giving_up = fixed(plan).fixes
    assert rerouting.edits
    assert not rerouting.drop_intents
    assert (giving_up.drop_intents, giving_up.impact.routes_moved) == (("off B",), 0)
    assert_complete(plan, rerouting)
    assert_complete(plan, giving_up)


def test_a_locked_route_does_not_give_way_to_an_intent():
    plan = Plan(NET, (SPGraph("to D", ("AB", "BD"), "in", "D", True),), intents=(AVOID,))
    assert [fix.drop_intents for fix in fixed(plan).fixes] == [("off B",)]


def test_a_fix_drops_one_intent_of_every_conflict():
    by_b, off_c = replace(AVOID, name="by B", kind="via"), replace(AVOID, name="off C", nodes=("C",))
    plan = Plan(NET, (), intents=(AVOID, by_b, off_c))
    fixes = fixed(plan).fixes
    assert fixes[0].drop_intents == ("off B",)
    for fix in fixes:
        assert_complete(plan, fix)


@given(randoms)
@settings(max_examples=7)
def test_every_fix_among_intents_and_backup_paths_is_complete(random):
    net = random_network(random, random.randint(4, 6), random.randint(2, 4))
    net = deploy(net, random_costs(random, net, 4))
    graphs = list(route(net, roots=random.sample(net.routers, 2)))
    for number in range(random.randint(0, 3)):
        graphs.append(
            backup_graph(random, net, random_costs(random, net, 4), f"backup {number}", random_failure(random, net))
        )
    intents = tuple(random_intent(random, net, f"wish {number}") for number in range(random.randint(0, 3)))
    plan = Plan(net, tuple(graph for graph in graphs if graph.arcs), Options(max_cost=50), intents=intents)
    assume(analyse(plan).verdict == "conflict")
    fixes = fixed(plan).fixes
    assert fixes
    for fix in fixes:
        assert_complete(plan, fix)
