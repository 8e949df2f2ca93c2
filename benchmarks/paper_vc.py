"""The paper's 13-step valid-cycle algorithm, as printed: a test oracle and a benchmark baseline.

It keeps the paper's assumptions: SP-graphs span the network, and there are no parallel arcs.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from checker import Network, Plan, SPGraph

# An arc and the label that it is walked under: "F" forwards, "B" backwards.
Step = tuple[str, str]


def find_valid_cycle(plan: Plan) -> tuple[SPGraph, SPGraph, list[Step]] | None:
    return next(valid_cycles_by_pair(plan), None)  # Step 12 or 13


def valid_cycles_by_pair(plan: Plan) -> Iterator[tuple[SPGraph, SPGraph, list[Step]]]:
    for first, second in combinations(plan.sp_graphs, 2):  # Step 1
        if cycle := compare(plan.network, first, second):
            yield first, second, cycle


def compare(network: Network, first: SPGraph, second: SPGraph) -> list[Step] | None:
    graph = LabelledGraph(network, first, second)  # Step 2
    while True:
        graph.reduce()  # Step 3
        arc = next((arc for arc in graph.labels if arc in graph.eligible), None)  # Steps 4 and 5
        if arc is None:
            return None  # Step 11
        start = arc, next(iter(graph.labels[arc]))
        cycle = graph.wander(start)  # Step 6
        if any(arc in graph.eligible for arc, _ in cycle):  # Step 7
            return cycle
        nodes = {graph.end(step) for step in cycle}
        if not (nodes and graph.is_isolated(nodes)):
            cycle, nodes = graph.shortest_cycle(start)  # Step 8
            if cycle:
                return cycle
            graph.remove_arc(arc)  # Step 9
            if graph.holds_eligible(nodes):
                continue
        for node in nodes:  # Step 10
            graph.remove_node(node)


class LabelledGraph:
    def __init__(self, network: Network, first: SPGraph, second: SPGraph) -> None:
        self.arcs = network.arc
        self.labels: dict[str, set[str]] = {}
        self.adjacent: dict[str, list[str]] = defaultdict(list)
        for label, graph in (("B", first), ("F", second)):
            for arc in graph.arcs:
                self.labels.setdefault(arc, set()).add(label)
        for arc in self.labels:
            self.adjacent[self.arcs[arc].tail].append(arc)
            self.adjacent[self.arcs[arc].head].append(arc)
        self.eligible = {arc for arc, labels in self.labels.items() if len(labels) == 1}
        self.unchecked = dict.fromkeys(self.adjacent)

    def start(self, step: Step) -> str:
        return self.arcs[step[0]].tail if step[1] == "F" else self.arcs[step[0]].head

    def end(self, step: Step) -> str:
        return self.arcs[step[0]].head if step[1] == "F" else self.arcs[step[0]].tail

    def leaving(self, node: str) -> list[Step]:
        steps = ((arc, "F" if self.arcs[arc].tail == node else "B") for arc in self.adjacent[node])
        return [step for step in steps if step[1] in self.labels[step[0]]]

    def entering(self, node: str) -> list[Step]:
        steps = ((arc, "B" if self.arcs[arc].tail == node else "F") for arc in self.adjacent[node])
        return [step for step in steps if step[1] in self.labels[step[0]]]

    def remove_arc(self, arc: str) -> None:
        del self.labels[arc]
        for node in (self.arcs[arc].tail, self.arcs[arc].head):
            self.adjacent[node].remove(arc)
            self.unchecked[node] = None

    def remove_node(self, node: str) -> None:
        for arc in list(self.adjacent[node]):
            self.remove_arc(arc)

    def reduce(self) -> None:
        while self.unchecked:
            node, _ = self.unchecked.popitem()
            entering, leaving = self.entering(node), self.leaving(node)
            if len(self.adjacent[node]) == 1 or not entering or not leaving or self._in_tiny_component(node):
                self.remove_node(node)
                continue
            for (arc, label), *others in (entering, leaving):
                if not others and len(self.labels[arc]) == 2:
                    self.labels[arc] = {label}
                    self.unchecked |= dict.fromkeys((self.arcs[arc].tail, self.arcs[arc].head))
                    break

    def _in_tiny_component(self, node: str) -> bool:
        nodes = {end for arc in self.adjacent[node] for end in (self.arcs[arc].tail, self.arcs[arc].head)}
        return len(nodes) < 3 and all(len(self.adjacent[other]) == len(self.adjacent[node]) for other in nodes)

    def wander(self, first: Step) -> list[Step]:
        """Walk on, never over an arc twice and to new nodes where possible, until a node comes again."""
        walk, used, position = [first], {first[0]}, {self.start(first): 0}
        while (node := self.end(walk[-1])) not in position:
            position[node] = len(walk)
            steps = [step for step in self.leaving(node) if step[0] not in used]
            if not steps:
                return []
            walk.append(min(steps, key=lambda step: self.end(step) in position))
            used.add(walk[-1][0])
        return walk[position[node] :]

    def holds_eligible(self, nodes: set[str]) -> bool:
        arcs = (self.arcs[arc] for node in nodes for arc in self.adjacent[node] if arc in self.eligible)
        return any(arc.tail in nodes and arc.head in nodes for arc in arcs)

    def is_isolated(self, nodes: set[str]) -> bool:
        no_exit = all(self.end(step) in nodes for node in nodes for step in self.leaving(node))
        no_entry = all(self.start(step) in nodes for node in nodes for step in self.entering(node))
        return (no_exit or no_entry) and not self.holds_eligible(nodes)

    def shortest_cycle(self, first: Step) -> tuple[list[Step], set[str]]:
        """Dijkstra's method, with eligible arcs at cost 0 and others at 1: a cycle or none, and the nodes reached."""
        reached_by: dict[str, Step] = {}
        heap = [(0, first)]
        while heap:
            distance, step = heapq.heappop(heap)
            if (node := self.end(step)) in reached_by:
                continue
            reached_by[node] = step
            if node == self.start(first):
                cycle = [step]
                while cycle[-1] != first:
                    cycle.append(reached_by[self.start(cycle[-1])])
                return cycle[::-1], set(reached_by)
            for onward in self.leaving(node):
                heapq.heappush(heap, (distance + (onward[0] not in self.eligible), onward))
        return [], set(reached_by)
