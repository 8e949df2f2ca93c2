"""Whole commands on a sparse network, in units of the CPU time of SciPy's Dijkstra between all its routers."""

import json
import time
from contextlib import ExitStack
from random import Random

import numpy as np
from scipy.sparse.csgraph import dijkstra

from benchmarks import instances
from benchmarks.measure import Measured, Table, median, on_disk, process, seconds
from checker import Arc, Intent, Network, Node, Plan, write_plan
from checker.core.arrays import digraph
from checker.kernels import compile_all
from checker.routing.loads import Loads, between_all_routers
from checker.routing.shortest_paths import cheapest_path

SMALL, LARGE = 300, 3_000
TARGETS = {"simulate": 2, "avoid": 4, "drain": 6, "rollout": 15, "failures": 20}
TITLES = {
    "simulate": "`simulate --down` one link",
    "avoid": "`check`, one `avoid`",
    "drain": "`check`, one `drain`",
    "rollout": "`rollout` of that drain",
    "failures": "`failures`",
}


def large() -> None:
    compile_all()
    for kind, network_of in (("Random", ring_with_chords), ("Planar", instances.with_random_costs)):
        small, network = network_of(SMALL), network_of(LARGE)
        unit = _unit(network)
        title = f"{kind} network of {len(network.links):,} links. One unit is {seconds(unit)}"
        table = Table(title, ["Command", f"{SMALL} routers", f"{LARGE:,} routers", "Units", "Memory", "Target"])
        of_small = _commands(small)
        for name, run in _commands(network).items():
            units = run.cpu_seconds / unit
            target = table.target(f"{name} {TARGETS[name]}, 1 GB", units <= TARGETS[name] and run.megabytes < 1000)
            times = seconds(of_small[name].cpu_seconds), seconds(run.cpu_seconds)
            table.row(TITLES[name], *times, f"{units:.1f}", f"{run.megabytes:.0f} MB", target)


def ring_with_chords(size: int) -> Network:
    """Twice as many links as routers, each with one cost from 1 to 100."""
    random = Random(0)
    links = {tuple(sorted((number, (number + 1) % size))) for number in range(size)}
    while len(links) < 2 * size:
        links.add(tuple(sorted(random.sample(range(size), 2))))
    arcs: list[Arc] = []
    for one, other in sorted(links):
        cost = random.randint(1, 100)
        arcs += (Arc(f"R{a}>R{b}", f"R{a}", f"R{b}", cost) for a, b in ((one, other), (other, one)))
    return Network(tuple(Node(f"R{number}") for number in range(size)), tuple(arcs))


def plans_on(network: Network) -> tuple[Plan, Plan]:
    """The busiest link, avoided by one pair that is far apart, and drained."""
    net = network.arrays
    arc = network.arcs[int(Loads.of(net, net.deployed, between_all_routers(net)).carried.argmax())]
    link, random = (arc.id, network.opposite[arc.id]), Random(0)
    pairs = (random.sample(net.routers.tolist(), 2) for _ in range(net.node_count**2))
    ends = next(pair for pair in pairs if arc.id in net.arcs_of(cheapest_path(net, net.deployed, *pair) or []))
    source, destination = (net.node_ids[end] for end in ends)
    avoid = Intent("avoid", "avoid", (source,), (destination,), arcs=link)
    return Plan(network, intents=(avoid,)), Plan(network, intents=(Intent("drain", "drain", arcs=link),))


def _unit(network: Network) -> float:
    net, times = network.arrays, []
    graph = digraph(net.tail, net.head, net.node_count, net.deployed.astype(np.float64))
    for _ in range(3):
        start = time.process_time()
        dijkstra(graph)
        times.append(time.process_time() - start)
    return median(times)


def _commands(network: Network) -> dict[str, Measured]:
    avoiding, draining = plans_on(network)
    with ExitStack() as files:
        bare, avoid, drain = (files.enter_context(on_disk(write_plan(p))) for p in (Plan(network), avoiding, draining))
        runs = {"simulate": process("ospfweb", "simulate", bare, "--down", draining.intents[0].arcs[0], "--json")}
        for name, path in (("avoid", avoid), ("drain", drain)):
            runs[name] = process("ospfweb", "check", path, "--json")
            if runs[name].output["verdict"] != "compatible":
                raise SystemExit(f"expected costs for the {name}, got {runs[name].output['verdict']}")
        result = files.enter_context(on_disk(json.dumps(runs["drain"].output)))
        runs["rollout"] = process("ospfweb", "rollout", drain, "--result", result, "--json")
        runs["failures"] = process("ospfweb", "failures", bare, "--json")
    return runs
