from dataclasses import replace
from random import Random

import pytest

from checker import Demand, InputError, Intent, Options, Plan, analyse, route
from checker.ending import give_back
from checker.rollouts import rollout
from checker.traffic import optimise
from checker.what_if import failures, simulate
from tests import forwarding, plans
from tests.brute_force import CostTable
from tests.checker.in_force.plain import changes, deployed, on, random_place, stays_empty, taking_out
from tests.checker.in_force.test_maintenance import SQUARE, fixes_of
from tests.checker.intents.test_against_brute_force import tiny_plan
from tests.plans import network, with_arcs

# From A to D: directly, by B, or by C.
FAN = network("A-D=10 A-B=10 B-D=10 A-C=20 C-D=20")


def by_way_of(net, router, name=None):
    return Plan(net, name=name or f"By {router}", intents=(Intent("path", "via", ("A",), ("D",), (router,)),))


def test_a_second_drain_keeps_the_first():
    first = taking_out(FAN, "AD", kind="drain")
    second = taking_out(deployed(first), "AB", kind="drain")
    alone, together = analyse(second), analyse(second, in_force=[first])
    assert forwarding.broken_pairs(FAN, alone.weights, first.intents[0])
    assert not any(forwarding.broken_pairs(FAN, together.weights, one.intents[0]) for one in (first, second))
    assert [kept.name for kept in together.kept] == ["AD"]


@pytest.mark.parametrize("seed", range(50))
def test_verdict_and_count_against_every_cost_vector(seed):
    random = Random(seed)
    plan = tiny_plan(random)
    net, today = plan.network, plan.network.costs
    if today is None:
        net = plans.deploy(net, plans.random_costs(random, net, plan.options.max_cost))
        plan, today = on(plan, net), net.costs
    offered = [plans.random_intent(random, net, f"theirs {number}") for number in range(12)]
    theirs = [intent for intent in offered if not forwarding.broken_pairs(net, today, intent)][:3]
    bare = with_arcs(net, **{arc: {"min": None, "max": None} for arc in net.arc})
    others = [Plan(bare, name=intent.name, intents=(intent,)) for intent in theirs]
    table = CostTable.of_all(plan)
    holds = table.meeting(plan.sp_graphs, [*plan.intents, *theirs])

    result = analyse(plan, in_force=others, alternatives=True)
    assert result.verdict == ("compatible" if holds.any() else "conflict")
    if holds.any():
        assert result.value == table.values()[holds].min()
        for offer in (result, *(result.alternatives or ())):
            assert not any(forwarding.broken_pairs(net, today | changes(offer), intent) for intent in theirs)
    else:
        blamed = [intent for intent in theirs if intent.name in {wish.plan for wish in result.clashes or ()}]
        assert not table.meeting(plan.sp_graphs, [*plan.intents, *blamed]).any()
        assert bool(blamed) == table.meeting(plan.sp_graphs, plan.intents).any()


def test_a_clash_names_the_other_plan_and_either_side_can_give_way():
    theirs = by_way_of(FAN, "B")
    mine = by_way_of(deployed(theirs), "C")
    mine = replace(mine, intents=(*mine.intents, Intent("not B", "avoid", ("A",), ("D",), ("B",))))
    result = analyse(mine, in_force=[theirs])
    assert "By B" in result.conflicts[0].explanation
    assert len(result.conflicts[0].paths) == len(result.conflicts[0].path_names) == 2
    fixes = fixes_of(mine, [theirs])
    (override,) = (fix for fix in fixes if fix.overrides)
    assert [wish.plan for wish in override.overrides] == ["By B"]
    assert not any(forwarding.broken_pairs(FAN, override.weights, intent) for intent in mine.intents)
    giving_up = next(fix for fix in fixes if fix.drop_intents)
    assert not forwarding.broken_pairs(FAN, giving_up.weights, theirs.intents[0])


def test_exact_paths_and_pins_bind_too():
    paths = Plan(FAN, route(FAN, roots=["D"]), name="Paths")
    assert {wish.kind for wish in analyse(by_way_of(FAN, "C"), in_force=[paths]).clashes} == {"sp_graph"}
    pin = Plan(with_arcs(FAN, AD={"min": 10, "max": 10}), name="Pin")
    assert analyse(by_way_of(FAN, "B"), in_force=[pin]).weights["AD"] == 10
    assert [wish.kind for wish in analyse(taking_out(FAN, "AD"), in_force=[pin]).clashes] == ["pin"]


def test_what_is_broken_already_binds_nobody_but_maintenance_does():
    nothing = Plan(FAN)
    result = analyse(nothing, in_force=[by_way_of(FAN, "C")])
    assert result.changes == ()
    assert result.kept[0].already_broken
    assert changes(analyse(nothing, in_force=[taking_out(FAN, "AD")])) == {"AD": 65534, "DA": 65534}


def test_a_plan_of_another_network_is_refused():
    with pytest.raises(InputError, match="another network"):
        analyse(Plan(FAN), in_force=[Plan(network("X-Y=1"))])


def test_a_lower_peak_does_not_use_a_drained_link():
    drain = taking_out(with_arcs(FAN, CD={"cost": 5}), "AD", kind="drain")
    net = with_arcs(deployed(drain), **{arc: {"capacity": 1000 if arc == "AD" else 10} for arc in FAN.arc})
    plan = Plan(net, demands=(Demand("A", "D", 15),))
    assert forwarding.broken_pairs(net, optimise(plan, time_limit=1).weights, drain.intents[0])
    kept = optimise(plan, time_limit=1, in_force=[drain])
    assert not forwarding.broken_pairs(net, kept.weights, drain.intents[0])
    assert kept.max_utilisation == pytest.approx(0.75)


def test_a_what_if_and_a_sweep_name_the_plans_that_they_break():
    drain = taking_out(FAN, "AD", kind="drain")
    now = Plan(deployed(drain))
    assert [wish.plan for wish in simulate(now, costs={"AD": 1}, in_force=[drain]).broken_plans] == ["AD"]
    breaking = {one.down[0] for one in failures(now, in_force=[drain]).scenarios if one.broken_plans}
    expected = {
        link[0]
        for link in FAN.links
        if forwarding.broken_pairs(FAN, forwarding.failed(now.network.costs, link), drain.intents[0])
    }
    assert breaking == expected != set()


def test_the_steps_keep_a_plan_in_force_where_an_order_can():
    first = taking_out(FAN, "AD", kind="drain")
    second = taking_out(deployed(first), "AB", kind="drain")
    steps = rollout(second, analyse(second, in_force=[first]).weights, in_force=[first])
    for count, step in enumerate(steps.steps, 1):
        costs = second.network.costs | steps.changes_after(count)
        assert (step.broken_plans, forwarding.broken_pairs(FAN, costs, first.intents[0])) == ((), [])


@pytest.mark.parametrize("seed", range(25))
def test_maintenances_that_end_in_any_order_keep_the_rest_and_leave_the_first_costs(seed):
    random = Random(seed)
    net = plans.random_network(random, 6, 6)
    net = first_day = plans.deploy(net, plans.random_costs(random, net, 9))
    in_force = []
    for number in range(3):
        plan = Plan(net, name=f"plan {number}", intents=(random_place(random, net, "work"),))
        if weights := analyse(plan, in_force=in_force).weights:
            net = plans.deploy(net, weights)
            in_force.append(plan)
    random.shuffle(in_force)
    while in_force:
        places = [plan.intents[0] for plan in in_force]
        assert all(stays_empty(net, net.costs, place, places) for place in places)
        in_force.pop()
        net = plans.deploy(net, give_back(Plan(net), first_day.costs, in_force=in_force).weights)
    assert net.costs == first_day.costs


def test_an_end_gives_back_only_what_the_others_allow():
    drain = taking_out(SQUARE, "AC", kind="drain")
    result = give_back(Plan(with_arcs(SQUARE, AC={"cost": 500}, CA={"cost": 21})), {"AC": 10}, in_force=[drain])
    assert changes(result) == {"AC": 21}
    assert [(held.arc, held.plans) for held in result.held_back] == [("AC", ("AC",))]


def test_a_limit_steers_the_search_and_says_when_nothing_keeps_it():
    net = with_arcs(FAN, **{arc: {"capacity": 100 if "C" in arc else 10} for arc in FAN.arc})
    plan = replace(taking_out(net, "AD", kind="drain"), demands=(Demand("A", "D", 30),))
    assert forwarding.peak(net, analyse(plan).weights, [("A", "D", 30)]) == 3
    limited = analyse(replace(plan, options=Options(max_utilisation=1.0)))
    assert forwarding.peak(net, limited.weights, [("A", "D", 30)]) <= 1
    hopeless = analyse(replace(plan, options=Options(max_utilisation=0.01)), time_limit=5)
    assert [warning.kind for warning in hopeless.warnings] == ["over_limit"]
