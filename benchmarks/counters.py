"""Demands from counters: how well they predict, beside plain tomogravity, and what deducing them costs."""

from dataclasses import replace
from random import Random

import numpy as np

from benchmarks import instances
from benchmarks.measure import Table, on_disk, process, seconds, timed
from checker import Demand, Network, Plan, write_plan
from checker.core.arrays import Array
from checker.counters import Counters, deduce
from checker.counters.equations import Equations
from checker.formats import read_counters
from checker.routing.loads import Loads
from checker.routing.quick import QuickFlows, QuickRouting
from checker.routing.shortest_paths import without

NOISE = 0.01
ROUNDS_OF_SCALING = 100


def counters() -> None:
    table = Table("Error in each link's worst load", ["Network", "Counted", "Tomogravity", "ospfweb", "Target"])
    for name in instances.MEASURED:
        truth = instances.from_sndlib(name)
        truth = replace(truth, network=with_interfaces(truth.network))
        network, true_worst = truth.network, _worst_loads(truth)
        for has_edges in (True, False):
            read = read_counters(counter_table(truth, edges=has_edges, noise=NOISE), network)
            plans = (Plan(network, demands=one) for one in (_tomogravity(network, read), deduce(network, read).demands))
            plain, ours = (np.abs(_worst_loads(plan) - true_worst).sum() / true_worst.sum() for plan in plans)
            counted = "Core and edges" if has_edges else "Core"
            table.row(name, counted, f"{plain:.1%}", f"{ours:.1%}", table.target("no worse", ours <= plain))
    _cost(500)


def counter_table(plan: Plan, *, edges: bool = True, noise: float = 0) -> str:
    """What the routers would count of a plan's demands. Each arc has an interface and an opposite."""
    network, random = plan.network, Random(0)
    assert plan.offered is not None
    loads = dict(zip(network.arc, Loads.of(network.arrays, network.arrays.deployed, plan.offered).carried, strict=True))
    ports = (arc for arc in network.arcs if arc.tail not in network.lans)
    rows = [(arc.tail, arc.interface, loads[network.opposite[arc.id]], loads[arc.id]) for arc in ports]
    for router in network.routers if edges else ():
        number = network.arrays.node_number[router]
        rows.append((router, "edge0", plan.offered[:, number].sum(), plan.offered[number].sum()))
    lines = ["router,interface,in (Mbps),out (Mbps)"]
    for router, interface, *rates in rows:
        lines.append(",".join([router, str(interface), *(f"{rate * random.gauss(1, noise):.6f}" for rate in rates)]))
    return "\n".join(lines)


def with_interfaces(network: Network) -> Network:
    return replace(network, arcs=tuple(replace(arc, interface=f"eth{n}") for n, arc in enumerate(network.arcs)))


def random_demands(network: Network, seed: int = 0) -> tuple[Demand, ...]:
    """A gravity model, from which each demand strays by a factor of about two."""
    random = Random(seed)
    masses = {router: random.lognormvariate(0, 1) for router in network.routers}
    pairs = ((one, other) for one in masses for other in masses if one != other)
    return tuple(Demand(a, b, masses[a] * masses[b] * random.lognormvariate(0, 0.7)) for a, b in pairs)


def _worst_loads(plan: Plan) -> Array:
    """Over the failure of each link."""
    net = plan.network.arrays
    assert plan.offered is not None
    failed = (without(net.deployed, net.arc_mask(link)) for link in ((), *plan.network.links))
    return np.max([Loads.of(net, costs, plan.offered).carried for costs in failed], axis=0)


def _tomogravity(network: Network, read: Counters) -> tuple[Demand, ...]:
    """Zhang, Roughan, Duffield and Greenberg's least squares, scaled to fit again once none is negative."""
    net, equations = network.arrays, Equations(network, read)
    on_links, entering, leaving = equations.split(equations.rates)
    if not read.edges:
        entering, leaving = (np.bincount(ends, equations.links.T @ on_links) for ends in (net.tail, net.head))
    gravity = np.outer(leaving, entering) * ~np.eye(net.node_count, dtype=bool)
    rows, sources = np.nonzero(gravity)
    matrix = np.array([equations.paid(prices)[rows, sources] for prices in np.eye(len(equations.rates))])
    prior = gravity[rows, sources] * equations.rates.sum() / (matrix @ gravity[rows, sources]).sum()
    spread = (matrix * prior) @ matrix.T + np.diag((NOISE * equations.rates) ** 2 / prior.mean())
    rates = np.maximum(prior * (1 + matrix.T @ np.linalg.lstsq(spread, equations.rates - matrix @ prior)[0]), 0)
    for _ in range(ROUNDS_OF_SCALING):
        rates *= matrix.T @ (equations.rates / (matrix @ rates + 1e-12)) / matrix.sum(axis=0)
    pairs = zip(sources, rows, rates.tolist(), strict=True)
    return tuple(Demand(net.node_ids[source], net.node_ids[row], rate) for source, row, rate in pairs)


def _cost(size: int) -> None:
    network = with_interfaces(instances.with_random_costs(size))
    truth, net = Plan(network, demands=random_demands(network)), network.arrays
    offered, text = truth.offered, counter_table(truth, noise=NOISE)
    assert offered is not None
    # With its shortest paths, which `Loads` would keep from one call to the next.
    unit = timed(lambda: QuickFlows(QuickRouting.of(net, net.deployed)).loads(offered), 5).seconds
    deduction = timed(lambda: deduce(network, read_counters(text, network)), 3)
    with on_disk(write_plan(Plan(network))) as plan, on_disk(text) as path:
        memory = process("ospfweb", "import", plan, "--counters", path).megabytes
    ratio = deduction.seconds / unit
    table = Table("Deducing a full matrix", ["Routers", "All loads", "Deducing", "Ratio", "Memory", "Targets"])
    targets = f"{table.target('500×', ratio <= 500)}; {table.target('1 GB', memory < 1000)}"
    table.row(size, seconds(unit), seconds(deduction.seconds), f"{ratio:.0f}×", f"{memory:.0f} MB", targets)
