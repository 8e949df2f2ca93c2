"""The cuts and the spread start, which only large networks take, on networks small enough to judge."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import instances
from checker import Demand, Plan, verify
from checker.traffic import bound, optimise, relief, search
from checker.traffic.cuts import narrow_cuts
from checker.traffic.problem import Problem
from checker.traffic.spreading import spread_values
from tests import forwarding
from tests.checker.traffic.test_loads import loaded
from tests.checker.traffic.test_optimise import best_flow, constrained
from tests.plans import network


def with_even_traffic(net):
    net = replace(net, arcs=tuple(replace(arc, capacity=100) for arc in net.arcs))
    return Plan(net, demands=tuple(Demand(a, b, 1) for a in net.routers for b in net.routers if a != b))


def test_the_narrowest_cut_is_the_bridge_between_two_towns():
    plan = with_even_traffic(network("A-B=1 B-C=1 C-A=1 C-D=1 D-E=1 E-F=1 F-D=1"))
    net = plan.network.arrays
    assert net.arcs_of(np.flatnonzero(next(narrow_cuts(net, plan.offered, net.arc_mask(()))))) in (("CD",), ("DC",))


def test_a_bound_from_cuts_is_never_above_the_best_flow(monkeypatch):
    raised = 0
    for seed in range(25):
        _, plan = loaded(seed)
        net, values = plan.network.arrays, []
        for groups in (40, 1):
            monkeypatch.setattr(bound, "MOST_GROUPS", groups)
            values.append(bound.Bound(net, plan.offered, net.arc_mask(())).value)
        assert values[1] <= best_flow(plan) + 1e-9, seed
        raised += values[1] > values[0]
    assert raised >= 10


def test_spreading_comes_near_the_bound_and_gives_its_true_peaks():
    plan = with_even_traffic(instances.with_random_costs(20))
    net = plan.network.arrays
    problem, lowest = Problem(plan, plan.offered, net.deployed), bound.Bound(net, plan.offered, net.arc_mask(()))
    lowest.improve(60)
    values, peak = min(spread_values(problem, lowest.value), key=lambda found: found[1])
    costs = dict(zip(plan.network.arc, problem.costs(values).tolist(), strict=True))
    assert peak == pytest.approx(forwarding.peak(plan.network, costs, plan.demands))
    assert peak < 1.5 * lowest.value < forwarding.peak(plan.network, plan.network.costs, plan.demands)


def test_a_spread_start_keeps_the_plan(monkeypatch):
    monkeypatch.setattr(relief, "MANY_DESTINATIONS", 0)
    monkeypatch.setattr(search, "MOST_STEPS", 100)
    monkeypatch.setattr(search, "PATIENCE", 1)
    results = [(plan, optimise(plan, cores=1)) for plan in map(constrained, range(25))]
    answered = [(plan, result) for plan, result in results if result.verdict == "compatible"]
    assert len(answered) >= 15
    for plan, result in answered:
        assert verify(plan, result.weights)
        assert result.max_utilisation == pytest.approx(forwarding.peak(plan.network, result.weights, plan.demands))
