"""The search for a lower peak: its answers, its speed against plain SciPy and NumPy, and its memory."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.sparse.csgraph import dijkstra

from benchmarks import instances
from benchmarks.measure import Table, on_disk, process, seconds, timed
from checker import Plan, write_plan
from checker.core.arrays import Array, digraph
from checker.core.network_arrays import NetworkArrays
from checker.routing.loads import Loads
from checker.traffic import gravity_demands, optimise
from checker.traffic.chains import ANY_NUMBER, Chain
from checker.traffic.problem import Problem
from checker.traffic.search import MANY_AFRESH

TODAYS_PEAK = 1.5
STEPS = 16_000
PLAIN_REPEATS = 51


def traffic() -> None:
    large = _generated(500)
    cases = [(name, _overloaded(instances.from_sndlib(name))) for name in instances.MEASURED]
    _answers(cases)
    _speed([*cases, ("500 routers", large)])
    _memory(large)


def _overloaded(plan: Plan) -> Plan:
    """All links have one capacity, which today's costs pass by half."""
    net = plan.network.arrays
    assert plan.offered is not None
    capacity = float(Loads.of(net, net.deployed, plan.offered).carried.max()) / TODAYS_PEAK
    arcs = tuple(replace(arc, capacity=capacity) for arc in plan.network.arcs)
    return replace(plan, network=replace(plan.network, arcs=arcs))


def _generated(size: int) -> Plan:
    network = instances.with_random_costs(size)
    network = replace(network, arcs=tuple(replace(arc, capacity=10_000) for arc in network.arcs))
    return Plan(network, demands=gravity_demands(network, peak=TODAYS_PEAK))


def _answers(cases: list[tuple[str, Plan]]) -> None:
    table = Table("Lowering the peak", ["Case", "Bound", "In 3 s", "5 changes", "In 30 s", "Changed", "Targets"])
    for name, plan in cases:
        quick, full = (optimise(plan, time_limit=limit) for limit in (3, 30))
        assert full.optimisation
        peak, bound = full.max_utilisation or 0, full.utilisation_bound or 0
        five = next(point.peak for point in full.optimisation.curve if point.max_changes == 5)
        share = len(full.changes or ()) / len(plan.network.arcs)
        targets = table.target("5% of the bound", peak <= 1.05 * bound), table.target("a quarter", share <= 0.25)
        figures = (f"{figure:.3f}" for figure in (bound, quick.max_utilisation, five, peak))
        table.row(name, *figures, f"{len(full.changes or ())} ({share:.0%})", "; ".join(targets))


def _speed(cases: list[tuple[str, Plan]]) -> None:
    table = Table("Settings a second, on one core", ["Case", "Plain", "ospfweb", "Ratio", "Target"])
    for name, plan in cases:
        net = plan.network.arrays
        assert plan.offered is not None
        plain = timed(partial(plain_peak, net, net.deployed, plan.offered), PLAIN_REPEATS)
        if not np.isclose(plain.output, Loads.of(net, net.deployed, plan.offered).peak or 0):
            raise SystemExit(f"{name}: the two evaluations differ")
        problem = Problem(plan, plan.offered, net.deployed)
        chain = Chain(problem.start, ANY_NUMBER, MANY_AFRESH, STEPS, (0,))
        ours = timed(partial(chain.run, problem, [net.arc_mask(())], [ANY_NUMBER], lambda: False))
        rate = ours.output.settings_tried / ours.seconds
        ratio = rate * plain.seconds
        table.row(name, f"{1 / plain.seconds:,.0f}", f"{rate:,.0f}", f"{ratio:.0f}×", table.target("50×", ratio >= 50))


def plain_peak(net: NetworkArrays, costs: Array, offered: Array) -> float:
    """All distances, then all destinations' traffic pushed on a hop at a time. The network has no LAN."""
    size = net.node_count
    distance = dijkstra(digraph(net.head, net.tail, size, costs))
    row, arc = np.nonzero(distance[:, net.tail] == costs + distance[:, net.head])
    tails, heads = row * size + net.tail[arc], row * size + net.head[arc]
    share = 1 / np.bincount(tails)[tails]
    moving, carried = offered.ravel(), np.zeros(len(arc))
    while (flow := moving[tails] * share).any():
        carried += flow
        moving = np.bincount(heads, flow, size * size)
    return float((np.bincount(arc, carried, net.arc_count) / net.capacity).max())


def _memory(plan: Plan) -> None:
    table = Table("A full matrix", ["Routers", "Demands", "Time", "Peak", "Bound", "Memory", "Target"])
    with on_disk(write_plan(plan)) as path:
        run = process("ospfweb", "optimise", path, "--json")
    found = run.output["optimisation"]
    is_near = run.output["max_utilisation"] <= 1.5 * found["bound"]
    peaks = f"{found['today']:.3f} to {run.output['max_utilisation']:.3f}", f"{found['bound']:.3f}"
    memory = f"{run.megabytes:.0f} MB", table.target("1 GB, 1.5 times the bound", run.megabytes < 1000 and is_near)
    table.row(len(plan.network.routers), f"{len(plan.demands):,}", seconds(run.seconds), *peaks, *memory)
