"""Intents on networks so small that every cost vector, or every one near today's, can be tried."""

import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from checker import Options, Plan, analyse
from tests import forwarding, oracle, plans
from tests.brute_force import CostTable, simple_paths

MOST_VECTORS = 20_000


def tiny_plan(random):
    """Arcs are pinned until all cost vectors can be listed."""
    ceiling = random.randint(3, 6)
    net = plans.odd_network(random, random.randint(3, 5), random.randint(1, 3))
    today = plans.random_costs(random, net, ceiling)
    options = Options(random.choice(["min_changes"] * 4 + ["min_sum"]), random.random() < 0.3, ceiling)
    if options.symmetric and random.random() < 0.7:
        today = symmetric(Plan(net, (), options), today)
    net = plans.deploy(net, today)
    if random.random() < 0.1:
        net = plans.with_arcs(net, **{arc.id: {"cost": None} for arc in random.sample(net.arcs, 2)})
    plan = bounded(random, Plan(net, (), options), today)
    table = CostTable.of_all(plan)
    return with_wishes(random, plan, table.named(random.randrange(len(table.costs))), today)


def symmetric(plan, costs):
    return {arc: costs[group[0]] for group in oracle.cost_groups(plan) for arc in group}


def bounded(random, plan, today):
    groups = [group for group in oracle.cost_groups(plan) if today[group[0]]]
    random.shuffle(groups)
    ceiling = plan.options.max_cost
    free = int(math.log(MOST_VECTORS, ceiling))
    bounds = {group[0]: {"min": today[group[0]], "max": today[group[0]]} for group in groups[free:]}
    if random.random() < 0.25:
        low = random.randint(1, ceiling)
        bounds[groups[0][0]] = {"min": low, "max": random.randint(low, ceiling)}
    return replace(plan, network=plans.with_arcs(plan.network, **bounds))


def with_wishes(random, plan, wished, today):
    """Most intents hold under the wished costs. The others come from other costs, or from none, and often clash."""
    net, intents = plan.network, []
    for number in range(random.choice([1, 1, 2, 2, 3])):
        costs = wished if random.random() < 0.7 else plans.random_costs(random, net, plan.options.max_cost)
        if random.random() < 0.9:
            intents.append(plans.intent_met_by(random, net, costs, f"wish {number}", today))
        else:
            intents.append(plans.random_intent(random, net, f"wish {number}"))
    graphs = []
    for number in range(random.choice([0, 0, 0, 1, 2])):
        down = plans.random_failure(random, net) if random.random() < 0.3 else ()
        graphs.append(plans.backup_graph(random, net, wished, f"graph {number}", down))
    return replace(plan, sp_graphs=tuple(graphs), intents=tuple(intents))


def roomy_plan(random):
    """No pins, and intents that a few changes meet."""
    net = plans.odd_network(random, random.randint(5, 8), random.randint(2, 5))
    options = Options(symmetric=random.random() < 0.25, max_cost=12)
    today = symmetric(Plan(net, (), options), plans.random_costs(random, net, 6))
    plan = Plan(plans.deploy(net, today), (), options)
    priced = [arc for arc in today if today[arc]]
    wished = symmetric(plan, today | {arc: random.choice([1, 12]) for arc in random.sample(priced, 4)})
    intents = [plans.intent_met_by(random, net, wished, f"wish {n}", today) for n in range(random.choice([1, 1, 2, 3]))]
    graphs = [plans.backup_graph(random, net, wished, "graph", ())] if random.random() < 0.15 else []
    return replace(plan, sp_graphs=tuple(graphs), intents=tuple(intents))


def assert_answers_hold(plan, result):
    oracle.assert_sound(plan, result)
    assert result.optimal == (result.value == result.lower_bound)
    today = plan.network.costs
    if today is None:
        return
    assert result.impact.routes_moved == forwarding.moved_and_lost(plan.network, today, result.weights)[0]
    seen = [result.weights]
    for other in result.alternatives or ():
        costs = today | {change.arc: change.new for change in other.changes}
        assert oracle.gives(plan, costs)
        assert other.impact.routes_moved == forwarding.moved_and_lost(plan.network, today, costs)[0]
        assert (len(other.changes), other.impact.routes_moved) >= (result.value, result.impact.routes_moved)
        assert costs not in seen
        seen.append(costs)


def fewest_routes(plan, table, rows):
    return min(forwarding.moved_and_lost(plan.network, plan.network.costs, table.named(row))[0] for row in rows)


def assert_conflict_is_true(plan, table, conflict):
    graphs = [plan.sp_graph[name] for name in conflict.sp_graphs]
    intents = [plan.intent[name] for name in conflict.intents]
    assert not table.meeting(graphs, intents).any()
    assert conflict.minimal
    for intent in intents:
        assert table.meeting(graphs, [other for other in intents if other is not intent]).any()
        assert f'"{intent.name}"' in conflict.explanation
    assert_reason_is_true(plan, intents, conflict.explanation)


def assert_reason_is_true(plan, intents, explanation):
    """The reasons that speak of the network alone."""
    net, intent, reason = plan.network, intents[0], explanation.lower()
    for source in net.routers:
        for destination in net.routers:
            route = f"from {source} to {destination}"
            paths = simple_paths(net, source, destination, intent.down)
            touching = [path for path in paths if forwarding.touches(net, path, intent)]
            if f"no path {route} at all" in reason:
                assert not paths
            if f"every path {route} passes" in reason:
                assert paths == touching
            if f"no path {route} passes" in reason and "without visiting" in reason:
                assert not touching


@pytest.mark.parametrize("seed", range(90))
def test_verdict_count_and_blame_against_every_cost_vector(seed):
    plan = tiny_plan(Random(seed))
    table = CostTable.of_all(plan)
    holds = table.meeting(plan.sp_graphs, plan.intents)
    result = analyse(plan, alternatives=True)
    assert result.verdict == ("compatible" if holds.any() else "conflict")
    if holds.any():
        assert_answers_hold(plan, result)
        assert result.lower_bound <= table.values()[holds].min() == result.value
    else:
        (conflict,) = result.conflicts
        assert_conflict_is_true(plan, table, conflict)


@pytest.mark.parametrize("seed", range(27))
def test_the_fewest_changes_and_then_the_fewest_routes(seed):
    plan = roomy_plan(Random(seed))
    table = CostTable.near_today(plan, 2)
    holds = table.meeting(plan.sp_graphs, plan.intents)
    result = analyse(plan, alternatives=True)
    if not holds.any():
        assert result.verdict == "conflict" or result.value > 2
        return
    assert_answers_hold(plan, result)
    fewest = table.changes()[holds].min()
    assert result.lower_bound <= result.value <= fewest
    if fewest == 1:
        single = CostTable.near_today(plan, 1)
        rows = np.flatnonzero(single.meeting(plan.sp_graphs, plan.intents) & (single.changes() == 1))
        assert result.optimal
        assert result.impact.routes_moved == fewest_routes(plan, single, rows)
