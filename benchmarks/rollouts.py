"""Rollouts, against bisecting each step with all distances worked out again for every cost that is tried."""

import json
from collections.abc import Iterator
from functools import partial
from random import Random

import numpy as np
from scipy.sparse.csgraph import connected_components, dijkstra

from benchmarks import instances
from benchmarks.measure import REPEATS, Table, on_disk, process, seconds, timed
from checker import Network, Plan, write_plan
from checker.core.arrays import Array, digraph
from checker.core.network_arrays import NetworkArrays
from checker.rollouts import rollout
from checker.routing.kernel import warm_up

ROUTERS = 300
ARCS_RAISED = (2, 3, 8)


def rollouts() -> None:
    warm_up()
    columns = ["Case", "Steps", "Time", "Bisecting: steps", "Bisecting: time", "Ratio", "Memory", "Targets"]
    table = Table("Rollouts", columns)
    for name, network, weights in _cases():
        plan = Plan(network)
        ours = timed(partial(rollout, plan, weights), REPEATS)
        plain = timed(partial(bisecting, network.arrays, network.arrays.vector(weights)))
        result = json.dumps({"verdict": "compatible", "weights": weights})
        with on_disk(write_plan(plan)) as plan_file, on_disk(result) as result_file:
            megabytes = process("ospfweb", "rollout", plan_file, "--result", result_file, "--json").megabytes
        ratio = plain.seconds / ours.seconds
        targets = f"{table.target('10×', ratio >= 10)}; {table.target('500 MB', megabytes < 500)}"
        figures = len(ours.output.steps), seconds(ours.seconds), plain.output, seconds(plain.seconds)
        table.row(name, *figures, f"{ratio:.0f}×", f"{megabytes:.0f} MB", targets)


def _cases() -> Iterator[tuple[str, Network, dict[str, int]]]:
    network = instances.with_random_costs(ROUTERS)
    for count in ARCS_RAISED:
        raised = dict.fromkeys(Random(count).sample(sorted(network.arc), count), 1000)
        yield f"{count} arcs", network, (network.costs or {}) | raised


def bisecting(net: NetworkArrays, target: Array) -> int:
    """The number of steps, where each arc in turn takes its largest safe jump. The network has no LAN."""
    costs, steps = net.deployed.copy(), 0
    for arc in np.flatnonzero(costs != target):
        while costs[arc] != target[arc]:
            before = _next_hops(net, costs)
            safe, unsafe, tried = costs[arc], target[arc], target[arc]
            while tried != safe:
                costs[arc] = tried
                if _can_loop(net, before, _next_hops(net, costs)):
                    unsafe = tried
                else:
                    safe = tried
                tried = safe + int((unsafe - safe) / 2)
            costs[arc] = safe
            steps += 1
    return steps


def _next_hops(net: NetworkArrays, costs: Array) -> Array:
    distance = dijkstra(digraph(net.head, net.tail, net.node_count, costs))
    return distance[:, net.tail] == costs + distance[:, net.head]


def _can_loop(net: NetworkArrays, before: Array, after: Array) -> bool:
    """All destinations that differ go into one call of SciPy, which is the quickest plain way."""
    rows = np.flatnonzero((before != after).any(axis=1))
    row, arc = np.nonzero(before[rows] | after[rows])
    size = len(rows) * net.node_count
    graph = digraph(row * net.node_count + net.tail[arc], row * net.node_count + net.head[arc], size)
    return bool(size) and connected_components(graph, connection="strong")[0] < size
