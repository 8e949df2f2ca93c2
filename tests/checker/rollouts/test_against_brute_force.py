"""Rollouts on random networks with ECMP, LANs, parallel and one-way links, judged by naive forwarding."""

from collections import Counter
from itertools import pairwise, permutations
from random import Random

import pytest

from checker import Plan
from checker.core.budget import Budget
from checker.exports.all_at_once import loop_at_once
from checker.rollouts import Rollout, rollout
from checker.rollouts.interface_runs import InterfaceRun
from checker.routing.kernel import Routing
from checker.routing.loops import first_loop
from tests import forwarding
from tests.plans import deploy, odd_network, random_costs


def a_change(seed, most_arcs):
    random = Random(seed)
    net = odd_network(random, random.randint(4, 8), random.randint(1, 5))
    today = random_costs(random, net, random.choice([2, 4, 12]))
    priced = [arc for arc, cost in today.items() if cost]
    changed = random.sample(priced, random.randint(1, most_arcs))
    if random.random() < 0.3:
        today |= {changed[0]: 40}
    return deploy(net, today), today, today | {arc: random.choice([1, 3, 9, 40, 65535]) for arc in changed}


def states_of(steps, start):
    states = [start]
    for step in steps.steps:
        assert all(states[-1][arc] == step.old != step.new for arc in step.arcs)
        states.append(states[-1] | dict.fromkeys(step.arcs, step.new))
    return states


def test_no_step_can_loop_there_or_back_and_the_moved_routes_are_right(either_size):
    seen = Counter()
    for seed in range(400):
        net, today, target = a_change(seed, 5)
        steps = rollout(Plan(net), target)
        states = states_of(steps, today)
        assert states[-1] == target, seed
        for step, (before, after) in zip(steps.steps, pairwise(states), strict=True):
            assert not forwarding.can_loop(net, before, after), seed
            assert step.routes_moved == forwarding.moved_and_lost(net, before, after)[0], seed
            ways = forwarding.next_hops(net, after, step.check.destination).get(step.check.router, ())
            assert set(step.check.after) == {arc for way in ways for arc in way}, seed
        made = Random(seed).randint(0, len(steps.steps))
        assert states_of(steps.back_from(made), states[made]) == states[: made + 1][::-1], seed
        assert Rollout.from_document(steps.to_document()) == steps
        if len(steps.steps) > sum(today[arc] != target[arc] for arc in today):
            seen.update(between=1, lan=bool(net.lans), parallel=len(net.between) < len(net.arcs))
    assert min(seen[kind] for kind in ("between", "lan", "parallel")) >= 5


def fewest_steps(net, today, arc, target):
    """Breadth first over every cost between the two."""
    low, high = sorted((today[arc], target))
    reached, steps = {today[arc]}, 0
    while target not in reached:
        steps += 1
        reached |= {
            cost
            for cost in set(range(low, high + 1)) - reached
            if any(not forwarding.can_loop(net, today | {arc: at}, today | {arc: cost}) for at in reached)
        }
    return steps


def test_one_arc_takes_the_fewest_steps(either_size):
    lengths = []
    for seed in range(60):
        net, today, _ = a_change(seed, 1)
        arc = Random(seed).choice([arc for arc, cost in today.items() if cost])
        target = 1 if today[arc] > 6 else 22
        lengths.append(len(rollout(Plan(net), today | {arc: target}).steps))
        assert lengths[-1] == fewest_steps(net, today, arc, target), seed
    assert max(lengths) >= 3


@pytest.mark.parametrize("most_arcs", [2, 3])
def test_no_cost_in_between_is_used_where_some_order_needs_none(most_arcs):
    order_mattered = 0
    for seed in range(120):
        net, today, target = a_change(seed, most_arcs)
        changed = [arc for arc in today if today[arc] != target[arc]]
        safe = []
        for order in permutations(changed):
            states = [today | {arc: target[arc] for arc in order[:made]} for made in range(len(order) + 1)]
            safe.append(not any(forwarding.can_loop(net, *step) for step in pairwise(states)))
        assert (len(rollout(Plan(net), target).steps) == len(changed)) == any(safe), seed
        order_mattered += any(safe) and not all(safe)
    assert order_mattered


def test_the_loop_that_is_shown_is_one_that_routers_can_form():
    found = 0
    for seed in range(200):
        net, today, target = a_change(seed, 3)
        loop = first_loop(net.arrays, [net.arrays.vector(today), net.arrays.vector(target)])
        assert bool(loop) == forwarding.can_loop(net, today, target), seed
        if not loop:
            continue
        found += 1
        assert loop_at_once(net, target) == loop
        assert all(net.arc[one].head == net.arc[two].tail for one, two in pairwise([*loop.arcs, loop.arcs[0]]))
        for arc in loop.arcs:
            hops = forwarding.next_hops(net, target if arc in loop.updated else today, loop.destination)
            assert any(arc in way for ways in hops.values() for way in ways), seed
    assert found > 20


def test_the_check_of_a_run_finds_just_the_steps_that_can_loop():
    unsafe = 0
    for seed in range(150):
        net, today, _ = a_change(seed, 1)
        random, arrays = Random(seed), net.arrays
        arc = random.choice([arc for arc, cost in today.items() if cost])
        ends = (Routing.of(arrays, arrays.vector(today | {arc: cost})) for cost in random.sample([1, 30], 2))
        run = InterfaceRun(*ends, Budget())
        for _ in range(4):
            step = [today | {arc: cost} for cost in random.sample([*range(1, 16), 30], 2)]
            assert run.can_loop(*map(arrays.vector, step)) == forwarding.can_loop(net, *step), seed
            assert run.moved(*map(arrays.vector, step)).sum() == forwarding.moved_and_lost(net, *step)[0], seed
            unsafe += forwarding.can_loop(net, *step)
    assert unsafe > 10
