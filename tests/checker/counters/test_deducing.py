"""Deduced demands explain the counters, and the ceiling is never below what true demands give."""

from dataclasses import replace
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from benchmarks.counters import counter_table, random_demands, with_interfaces
from benchmarks.instances import with_random_costs
from checker import Announcement, Arc, Demand, InputError, Network, Node, Plan, Prefixes
from checker.core import limits
from checker.core.budget import Budget
from checker.counters import Measurement, ceiling, deduce
from checker.formats import read_counters
from checker.reviewing import review
from checker.routing.flows import Flows
from checker.routing.forwarding import routing_to
from checker.routing.loads import Loads
from checker.routing.passes import Passes
from tests.checker.traffic.test_loads import loaded


def traffic(size, seed=0):
    network = with_interfaces(with_random_costs(size))
    random = Random(seed)
    arcs = tuple(
        replace(arc, cost=random.randint(1, 4), capacity=size * random.choice((10, 40))) for arc in network.arcs
    )
    network = replace(network, arcs=arcs)
    return Plan(network, demands=random_demands(network, seed))


def loads(plan, costs=None):
    net = plan.network.arrays
    return Loads.of(net, net.deployed if costs is None else costs, plan.offered)


def line(*routers):
    pairs = [pair for ends in pairwise(routers) for pair in (ends, ends[::-1])]
    arcs = tuple(Arc(a + b, a, b, 1, interface=f"to{b}", capacity=100) for a, b in pairs)
    return Network(tuple(map(Node, routers)), arcs)


def test_the_passes_agree_with_the_plain_sums_across_a_lan():
    network = traffic(15).network
    ports = [Arc(f"{a}>{b}", a, b, cost) for r in ("R0", "R3", "R7") for a, b, cost in ((r, "L", 1), ("L", r, None))]
    net = replace(network, nodes=(*network.nodes, Node("L", "lan")), arcs=(*network.arcs, *ports)).arrays
    offered = np.random.default_rng(0).random((15, 16))
    flows, passes = Flows(routing_to(net, net.deployed)), Passes(net, net.deployed, net.routers)
    assert passes.loads(offered) == pytest.approx(flows.loads(offered))
    for arc in range(net.arc_count):
        assert passes.paid(1.0 * (np.arange(net.arc_count) == arc)) == pytest.approx(flows.shares_over(arc))


@pytest.mark.parametrize("edges", [True, False])
@pytest.mark.parametrize("size", [8, 25, 120])
def test_noisy_counters_are_fitted_and_raise_no_alarm(size, edges):
    truth = traffic(size, size)
    deduction = deduce(truth.network, read_counters(counter_table(truth, edges=edges, noise=0.01), truth.network))
    assert (deduction.misfits, deduction.notices) == ((), ())
    ours, theirs = loads(replace(truth, demands=deduction.demands)).carried, loads(truth).carried
    assert np.abs(ours - theirs).sum() < 0.015 * theirs.sum()


def test_known_demands_stay_and_the_rest_explains_what_they_leave():
    network = line("A", "B", "C").announcing(Prefixes([Announcement("10.0.0.0/8", "C")]))
    known = Demand("A", "C", 5), Demand("B", "10.0.0.0/8", 7)
    table = "router,interface,in,out\nA,toB,0,30\nB,toC,0,20\nC,lan,0,20"
    demands = deduce(network, read_counters(table, network), known).demands
    assert demands[:2] == known
    assert {(a, b): rate for a, b, rate in demands[2:] if rate > 0.1} == pytest.approx(
        {("A", "B"): 25, ("B", "C"): 8}, rel=0.01
    )


def test_traffic_that_turns_round_at_a_router_is_no_misfit():
    network = line("A", "B")
    table = "router,interface,in,out\nA,toB,0,10\nA,north,100,40\nA,south,40,90\nB,lan,0,10"
    deduction = deduce(network, read_counters(table, network))
    assert (deduction.misfits, deduction.demands[0].rate) == ((), pytest.approx(10, rel=0.01))


def test_a_static_route_shows_where_it_is():
    network = line("A", "B", "C")
    dear = Arc("AC", "A", "C", 9, interface="toC"), Arc("CA", "C", "A", 9, interface="toA")
    network = replace(network, arcs=(*network.arcs, *dear))
    deduction = deduce(network, read_counters("router,interface,in,out\nA,toB,5,5\nA,toC,0,80\nB,toC,5,5", network))
    assert [misfit.arcs for misfit in deduction.misfits] == [("AC",)]
    assert "at A-C (80 Mbit/s measured, 0 explained). Look there for a tunnel" in deduction.notices[-1]


def test_more_pairs_than_a_plan_may_hold_are_sampled(monkeypatch):
    truth = traffic(60)
    counters, theirs = read_counters(counter_table(truth), truth.network), loads(truth).carried
    monkeypatch.setattr(limits, "MAX_DEMANDS", 1500)
    demands = deduce(truth.network, counters).demands
    assert np.abs(loads(replace(truth, demands=demands)).carried - theirs).sum() < 0.02 * theirs.sum()


def test_idle_counters_are_refused():
    network = line("A", "B")
    with pytest.raises(InputError, match="the counters show no traffic"):
        deduce(network, read_counters("router,interface,in,out\nA,toB,0,0", network))


@pytest.mark.parametrize("seed", range(12))
def test_the_ceiling_holds_for_the_true_demands(seed, monkeypatch):
    truth, random = traffic(14, seed), Random(seed)
    network, net = truth.network, truth.network.arrays
    rows = counter_table(truth, edges=seed % 2, noise=0.004).splitlines()
    counters = read_counters("\n".join(row for row in rows if not row.startswith("R3,")), network)
    costs = net.deployed.copy()
    costs[[loads(truth).utilisation.argmax(), random.randrange(net.arc_count)]] = 50, 1
    measurement = Measurement(network, counters)
    exact, hurried = (ceiling.highest_peak(measurement, network, costs, Budget(seconds)) for seconds in (60, 0))
    monkeypatch.setattr(ceiling, "MOST_PAIRS_TIMES_COUNTERS", 0)
    greedy = ceiling.highest_peak(measurement, network, costs, Budget())
    assert loads(truth, costs).peak <= exact <= greedy <= hurried < np.inf


def test_the_review_puts_the_ceiling_beside_the_peak():
    network = line("A", "B", "C")
    direct = Arc("AC", "A", "C", 1, interface="toC", capacity=100), Arc("CA", "C", "A", 1, interface="toA")
    network = replace(network, arcs=(*network.arcs, *direct))
    counters = read_counters("router,interface,in,out\nA,toB,0,60\nA,toC,0,39\nB,toC,0,10", network)
    plan = Plan(network, demands=deduce(network, counters).demands)
    *_, checklist = review(plan, network.costs | {"AC": 9}, measurement=Measurement(network, counters))
    peak = next(check for check in checklist.checks if check.name == "peak")
    assert "At most 101% under any demands that fit the counters within 2%." in peak.figure
    assert (peak.state, peak.findings[-1].sentence) == ("passed", "These routers have no counters: C.")
    assert "The counters cannot rule out that a link passes 100%." in [one.sentence for one in peak.findings]


def test_traffic_that_no_counter_sees_has_no_ceiling():
    network = line("A", "B", "C")
    measurement = Measurement(network, read_counters("router,interface,in,out\nA,toB,5,5", network))
    assert ceiling.highest_peak(measurement, network, network.arrays.deployed, Budget()) == np.inf


@pytest.mark.parametrize("edges", [False, True])
def test_a_drain_on_a_large_network_has_a_ceiling_that_tells_something(edges):
    truth = traffic(200, 0)
    network, before = truth.network, loads(truth)
    busiest = network.arcs[before.utilisation.argmax()].id
    costs = np.where(network.arrays.arc_mask([busiest, network.opposite[busiest]]), 60_000, network.arrays.deployed)
    measurement = Measurement(network, read_counters(counter_table(truth, edges=edges), network))
    assert loads(truth, costs).peak <= ceiling.highest_peak(measurement, network, costs, Budget()) < 2 * before.peak


@pytest.mark.parametrize("seed", range(20))
def test_no_share_of_a_demand_grows_by_more_than_the_part_that_moves(seed):
    _, plan = loaded(seed)
    net, random = plan.network.arrays, np.random.default_rng(seed)
    costs = np.where(net.is_lan[net.tail], 0, random.integers(1, 4, net.arc_count))
    before, after = (Passes(net, one, net.routers) for one in (net.deployed, costs))
    moved = after.reaches - after.in_common(before.shares())
    assert np.allclose(before.in_common(before.shares()), before.reaches)
    for prices in np.eye(net.arc_count):
        assert (after.paid(prices) - before.paid(prices) <= moved + 1e-9).all()
