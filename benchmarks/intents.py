"""Intents, what-ifs and the failure sweep, in one process, against one all-pairs Dijkstra on the same network."""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from random import Random
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import dijkstra

from benchmarks import instances
from benchmarks.measure import Table, median, on_disk, process, seconds
from checker import Intent, Network, Plan, analyse, verify, write_plan
from checker.core.arrays import digraph
from checker.routing.intent_checks import intents_hold
from checker.routing.kernel import Routing, warm_up
from checker.routing.shortest_paths import without
from checker.what_if import WhatIf, failures, simulate

SAMPLES = 15
FAR_SAMPLES = 9
WHAT_IFS = 100
BASELINE_REPEATS = 9
TIME_LIMIT = 20


def intents() -> None:
    warm_up()
    name, network = instances.middle_sized()
    graph = digraph(network.arrays.tail, network.arrays.head, len(network.nodes), network.arrays.deployed)
    baseline = median(cpu_seconds(partial(dijkstra, graph)) for _ in range(BASELINE_REPEATS))
    title = f"Intents on {name}, with a baseline of {seconds(baseline)}"
    table = Table(title, ["Question", "Median", "In baselines", "Worst", "Target"])
    _intent_rows(table, network, baseline)
    _what_if_rows(table, network, baseline)
    _sweep_row(table, network, baseline)


def cpu_seconds(work: Callable[[], Any]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


class Sampler:
    """Random intents that today's costs break. Each is known to be possible, without asking the search."""

    def __init__(self, network: Network, seed: int = 0) -> None:
        self.network = network
        self.net = network.arrays
        self.random = Random(seed)

    def plans(self, *kinds: str) -> Iterator[Plan]:
        """Each has one intent of each kind. The costs that show its intents possible add up, and must meet all."""
        draw = {"avoid": self._avoid, "via": self._via, "drain": self._drain}
        while True:
            witness = self.net.deployed.copy()
            chosen: list[Intent] = []
            while len(chosen) < len(kinds):
                trial = witness.copy()
                intent = draw[kinds[len(chosen)]](f"Intent {len(chosen) + 1}", trial)
                wishes = Plan(self.network, intents=(*chosen, intent)) if intent else None
                if wishes and self._is_witness(wishes, trial):
                    witness, chosen = trial, list(wishes.intents)
            yield Plan(self.network, intents=tuple(chosen))

    def _is_witness(self, plan: Plan, costs: np.ndarray) -> bool:
        is_new = not intents_hold(plan.intent_arrays[-1:], self.net.deployed)
        return is_new and verify(plan, self.net.named(costs))

    def _avoid(self, name: str, costs: np.ndarray) -> Intent | None:
        """A link of today's path."""
        source, destination = self.random.sample(self.network.routers, 2)
        path = self._path(self.net.deployed, source, destination)
        if not path:
            return None
        arc = self.random.choice(path)
        link = next(link for link in self.network.links if arc in link)
        self._price_out(costs, link)
        return Intent(name, "avoid", (source,), (destination,), arcs=link)

    def _via(self, name: str, costs: np.ndarray) -> Intent | None:
        """A router that the pair would pass if up to three of its links in turn were priced out."""
        source, destination = self.random.sample(self.network.routers, 2)
        for _ in range(self.random.randint(1, 3)):
            path = self._path(costs, source, destination)
            self._price_out(costs, self.random.sample(path, min(1, len(path))))
        passed = {self.network.arc[arc].head for arc in self._path(costs, source, destination)}
        routers = sorted(passed - self.network.lans - {destination})
        if not routers:
            return None
        return Intent(name, "via", (source,), (destination,), nodes=(self.random.choice(routers),))

    def _drain(self, name: str, costs: np.ndarray) -> Intent:
        """A router that carries others' traffic."""
        router = self.random.choice(self.network.routers)
        self._price_out(costs, [arc.id for arc in self.network.arcs if arc.tail == router])
        return Intent(name, "drain", nodes=(router,))

    def _path(self, costs: np.ndarray, source: str, destination: str) -> list[str]:
        routing = Routing.of(self.net, costs, np.array([self.net.node_number[destination]]))
        return list(self.net.arcs_of(routing.paths_from(0, self.net.node_number[source])))

    def _price_out(self, costs: np.ndarray, arcs: Sequence[str]) -> None:
        costs[self.net.arc_mask(arcs) & ~self.net.is_lan[self.net.tail]] = self.net.cost_ceiling


def _intent_rows(table: Table, network: Network, baseline: float) -> None:
    def times(*kinds: str) -> list[float]:
        return [_time_to_meet(plan) for plan in islice(Sampler(network).plans(*kinds), SAMPLES)]

    every_kind = []
    for kind in ("avoid", "via", "drain"):
        every_kind += times(kind)
        _row(table, f"One `{kind}`", every_kind[-SAMPLES:], baseline)
    _row(table, "One intent of any kind", every_kind, baseline, target=30)
    _row(table, "Four intents", times("avoid", "via", "avoid", "via"), baseline, target=150)
    far = [cpu_seconds(partial(analyse, plan, time_limit=TIME_LIMIT)) for plan in _far_vias(network)]
    _row(table, "One `via` through any router", far, baseline)


def _far_vias(network: Network) -> Iterator[Plan]:
    """The router is any of the core, where no single failure cuts it off. These need not be possible."""
    graph = nx.Graph([(arc.tail, arc.head) for arc in network.arcs])
    core = sorted(max(nx.biconnected_components(graph), key=len) - network.lans)
    random = Random(0)
    for _ in range(FAR_SAMPLES):
        source, destination = random.sample(network.routers, 2)
        yield Plan(network, intents=(Intent("Far", "via", (source,), (destination,), (random.choice(core),)),))


def _time_to_meet(plan: Plan) -> float:
    start = time.process_time()
    result = analyse(plan, time_limit=TIME_LIMIT)
    spent = time.process_time() - start
    if result.weights is None or not verify(plan, result.weights):
        raise SystemExit(f"{plan.intents} can be met, but the verdict is {result.verdict}")
    return spent


def _what_if_rows(table: Table, network: Network, baseline: float) -> None:
    plan, net = Plan(network), network.arrays
    links = Random(0).sample(network.links, WHAT_IFS)
    what_if = WhatIf(plan)
    quick = [cpu_seconds(partial(what_if.outcome, without(net.deployed, net.arc_mask(link)))) for link in links]
    _row(table, "One what-if: routes moved and lost", quick, baseline, target=1)

    def in_full(link: tuple[str, ...]) -> object:
        return simulate(plan, down=[f"link:{link[0]}"]).impact

    _row(table, "One what-if with its whole impact", [cpu_seconds(partial(in_full, link)) for link in links], baseline)


def _sweep_row(table: Table, network: Network, baseline: float) -> None:
    plan = Plan(network)
    spent = cpu_seconds(partial(failures, plan))
    with on_disk(write_plan(plan)) as path:
        megabytes = process("ospfweb", "failures", path, "--json").megabytes
    links = len(network.links)
    gain = links * baseline / spent
    target = table.target("5× faster, in 500 MB", gain >= 5 and megabytes < 500)
    ratio = f"{spent / baseline:.3g}, or {gain:.0f}× faster than one a link"
    table.row(f"The sweep of {links:,} links", f"{seconds(spent)}, {megabytes:.0f} MB", ratio, "", target)


def _row(table: Table, question: str, times: Sequence[float], baseline: float, target: int | None = None) -> None:
    usual, worst = median(times) / baseline, max(times) / baseline
    verdict = table.target(f"within {target}", usual <= target) if target else ""
    table.row(question, seconds(median(times)), f"{usual:.3g}", f"{worst:.3g}", verdict)
