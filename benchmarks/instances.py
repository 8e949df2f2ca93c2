"""Networks and plans to measure on. They are generated, or come with the package topohub."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from random import Random

import networkx as nx
import numpy as np
import topohub
from scipy.spatial import Delaunay, KDTree

from checker import Arc, Demand, InputError, Network, Node, Options, Plan, route
from checker.conflicts.colliding_pairs import collisions, neighbours_collide
from checker.core.budget import Budget
from checker.formats import import_files
from checker.nx import from_networkx
from checker.routing.verification import misrouted

MIDDLE_SIZE = 600
# The networks of SNDlib whose demands come from real traffic.
MEASURED = ("abilene", "geant", "germany50")


def gabriel_network(size: int, seed: int = 0) -> Network:
    """Random points, linked where the circle over two of them holds no third."""
    points = np.random.default_rng(seed).random((size, 2))
    triangles, tree = Delaunay(points).simplices, KDTree(points)
    edges = np.unique(np.sort(np.vstack([triangles[:, pair] for pair in ([0, 1], [1, 2], [0, 2])]), axis=1), axis=0)
    radius = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1) / 2
    empty = tree.query(points[edges].mean(axis=1))[0] >= radius - 1e-12
    graph = nx.Graph(name=f"Gabriel graph of {size}")
    graph.add_nodes_from(
        (f"R{n}", {"lon": round(20 * x, 3), "lat": round(20 * y, 3)}) for n, (x, y) in enumerate(points)
    )
    graph.add_edges_from((f"R{one}", f"R{other}") for one, other in edges[empty])
    return from_networkx(graph)


def random_costs(network: Network, highest: int, seed: int = 0) -> dict[str, int]:
    random = Random(seed)
    return {arc.id: random.randint(1, highest) for arc in network.arcs}


def with_random_costs(size: int) -> Network:
    bare = gabriel_network(size)
    costs = random_costs(bare, 100)
    return replace(bare, arcs=tuple(replace(arc, cost=costs[arc.id]) for arc in bare.arcs))


def every_destination(size: int, highest: int = 20, seed: int = 0) -> Plan:
    network = gabriel_network(size, seed)
    return Plan(network, route(network, random_costs(network, highest, seed)), Options("min_sum"), network.name)


def middle_sized() -> tuple[str, Network]:
    """With its name. BENCH_NETWORK may name a file of your own to import instead."""
    if path := os.environ.get("BENCH_NETWORK"):
        return Path(path).name, import_files([(path, Path(path).read_bytes())]).plan.network
    return f"{MIDDLE_SIZE} routers", with_random_costs(MIDDLE_SIZE)


def from_sndlib(name: str) -> Plan:
    """With its demands. Costs follow distance."""
    graph = topohub.get(f"sndlib/{name}")
    ends = [(str(edge["source"]), str(edge["target"]), round(edge["dist"] / 10) + 1) for edge in graph["edges"]]
    arcs = (Arc(f"{a}>{b}", a, b, cost) for one, other, cost in ends for a, b in ((one, other), (other, one)))
    network = Network(tuple(Node(str(node["id"])) for node in graph["nodes"]), tuple(arcs))
    rows = graph["graph"]["demands"].items()
    demands = tuple(Demand(str(source), str(to), rate) for source, row in rows for to, rate in row.items())
    return Plan(network, demands=demands)


def with_next_hop(plan: Plan, number: int, arc: Arc) -> Plan:
    graph = plan.sp_graphs[number]
    kept = (other for other in graph.arcs if plan.network.arc[other].tail != arc.tail)
    graphs = (*plan.sp_graphs[:number], replace(graph, arcs=(*kept, arc.id)), *plan.sp_graphs[number + 1 :])
    return replace(plan, sp_graphs=graphs)


def one_edit(plan: Plan, seed: int, *, colliding: bool) -> Iterator[Plan]:
    """Plans with one next hop replaced at random: those that gain a valid cycle by it, or those that do not."""
    random = Random(seed)
    while True:
        number, arc = random.randrange(len(plan.sp_graphs)), random.choice(plan.network.arcs)
        if plan.arrays.own[number, plan.network.arrays.arc_number[arc.id]] or arc.tail == plan.sp_graphs[number].root:
            continue
        if not colliding and _plainly_collides(plan, number, arc):
            continue
        try:
            edited = with_next_hop(plan, number, arc)
        except InputError:
            continue
        if colliding == any(collisions(edited.arrays, Budget(), np.array([number]))):
            yield edited


def _plainly_collides(plan: Plan, number: int, arc: Arc) -> bool:
    """Most edits do, and this tells without building the plan."""
    net, own = plan.network.arrays, plan.arrays.own.copy()
    own[number, net.tail == net.node_number[arc.tail]] = False
    own[number, net.arc_number[arc.id]] = True
    return neighbours_collide(replace(plan.arrays, own=own), np.array([number]), Budget())


def planted(plan: Plan, edits: int, seed: int = 0) -> Plan:
    for edit in range(edits):
        plan = next(one_edit(plan, 1000 * seed + edit, colliding=True))
    return plan


def one_entry_freed(plan: Plan, seed: int) -> Iterator[Plan]:
    """Plans in which one router that carries no transit traffic is left out of one SP-graph."""
    random, arcs = Random(seed), plan.network.arc
    while True:
        graph = random.choice(plan.sp_graphs)
        leaf = random.choice(sorted({arcs[arc].tail for arc in graph.arcs} - {arcs[arc].head for arc in graph.arcs}))
        freed = replace(graph, arcs=tuple(arc for arc in graph.arcs if arcs[arc].tail != leaf))
        yield replace(plan, sp_graphs=tuple(freed if other is graph else other for other in plan.sp_graphs))


def one_cost_nudged(plan: Plan, weights: dict[str, int], seed: int) -> Iterator[Plan]:
    """Plans that differ in one SP-graph, by what raising or lowering one of these costs does to the routing."""
    random, net = Random(seed), plan.network.arrays
    while True:
        arc = random.choice(net.arc_ids)
        nudged = weights | {arc: max(1, weights[arc] + random.choice((-3, -2, -1, 1, 2, 3)))}
        if len(moved := misrouted(plan.arrays, net.vector(nudged))) == 1:
            graph = plan.sp_graphs[moved[0]]
            edited = replace(graph, arcs=route(plan.network, nudged, roots=[str(graph.root)])[0].arcs)
            yield replace(plan, sp_graphs=tuple(edited if other is graph else other for other in plan.sp_graphs))
