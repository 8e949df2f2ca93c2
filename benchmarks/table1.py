"""The paper's Table 1, with instances from its generator (section 8).

The paper gives neither its four networks nor its costs. Here a network is a ring with as many random
chords as nodes, and the instances alternate between the paper's two modifications. Costs are small so that
splitting is probable; two ranges show how much that choice matters.
"""

from collections import Counter
from dataclasses import replace
from random import Random

import networkx as nx

from benchmarks.instances import random_costs
from benchmarks.measure import Table
from checker import Network, Plan, analyse, route
from checker.nx import from_networkx, to_networkx

# Nodes: valid cycle, compatible, neither.
PRINTED = {10: (18, 22, 1), 15: (35, 7, 0), 20: (33, 7, 0), 30: (33, 7, 0)}
INSTANCES = 400


def ring_with_chords(size: int, random: Random) -> Network:
    graph = nx.cycle_graph(size)
    graph.add_edges_from(random.sample(sorted(nx.non_edges(graph)), size))
    return from_networkx(graph)


def instance(network: Network, random: Random, modification: int, highest: int = 3) -> Plan:
    costs = random_costs(network, highest, random.randrange(2**32))
    graphs = list(route(network, costs))
    while True:
        number = random.randrange(len(graphs))
        graph = graphs[number]
        others = [arc for arc in network.arcs if arc.id not in graph.arcs]
        dag = to_networkx(network, graph)
        distance, steps_left = {graph.root: 0}, {graph.root: 0}
        for node in list(nx.topological_sort(dag))[-2::-1]:
            distance[node] = min(costs[arc] + distance[head] for _, head, arc in dag.out_edges(node, keys=True))
            steps_left[node] = 1 + max(steps_left[head] for head in dag.successors(node))
        if modification == 1:
            # Reduced cost one.
            candidates = [arc for arc in others if costs[arc.id] + distance[arc.head] - distance[arc.tail] == 1]
        else:
            # The ending node is deeper, that is, further along towards the root.
            candidates = [arc for arc in others if steps_left[arc.head] < steps_left[arc.tail]]
        if candidates:
            graphs[number] = replace(graph, arcs=(*graph.arcs, random.choice(candidates).id))
            return Plan(network, tuple(graphs))


def outcomes(size: int, highest: int) -> tuple[int, int, int]:
    random = Random(size)
    network = ring_with_chords(size, random)
    results = (analyse(instance(network, random, 1 + number % 2, highest)) for number in range(INSTANCES))
    kinds = Counter(result.conflicts[0].kind if result.conflicts else result.verdict for result in results)
    return kinds["valid_cycle"], kinds["compatible"], kinds["certificate"]


def table1() -> None:
    table = Table("The paper's Table 1", ["Nodes", "Instances", "Valid cycle", "Compatible", "Neither"])
    for size, printed in PRINTED.items():
        rows = {"The paper's": printed, "Costs 1 to 3": outcomes(size, 3), "Costs 1 to 10": outcomes(size, 10)}
        for source, counts in rows.items():
            table.row(size, source, *(f"{count} ({count / sum(counts):.0%})" for count in counts))
