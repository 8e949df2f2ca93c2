"""What prefixes add to a question, and what areas do."""

import json
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from ipaddress import IPv4Address
from random import Random

from benchmarks import instances
from benchmarks.instances import middle_sized
from benchmarks.intents import cpu_seconds
from benchmarks.measure import Measured, Table, median, on_disk, process, seconds
from checker import Announcement, Arc, Area, Intent, Network, Node, Plan, Prefixes, analyse, write_plan
from checker.kernels import compile_all
from checker.rollouts import rollout
from checker.routing.kernel import warm_up
from checker.what_if import exit_watch, failures, paths_between

SAMPLES = 7
MORE_PREFIXES = 100_000
AREAS, ROUTERS_EACH = 20, 150
AREAS_SWEPT = 4
DRAINED = 1000


def prefixes() -> None:
    warm_up()
    exit_watch.warm_up()
    name, network = middle_sized()
    random, own = Random(0), list(network.prefixes.announcements) or _addresses(network)
    more = [
        Announcement(f"{IPv4Address(0x6440_0000 + 16 * number)}/28", random.choice(network.routers), "external2", 20)
        for number in range(MORE_PREFIXES)
    ]
    variants = [network.announcing(Prefixes(announced)) for announced in ((), own, (*own, *more))]
    columns = ["Question", "No prefixes", "Its own", "Ratio", f"{MORE_PREFIXES:,} more", "Ratio", "Targets"]
    table = Table(f"Prefixes on {name}", columns)
    for question, works in _questions(network).items():
        # Each is asked of a new copy, which has worked out no tables yet.
        times = [[cpu_seconds(partial(work, replace(variant))) for variant in variants] for work in works]
        plain, with_own, with_more = (median(column) for column in zip(*times, strict=True))
        first, second = (median(row[at + 1] / row[at] for row in times) for at in (0, 1))
        targets = f"{table.target('1.3×', first <= 1.3)}; {table.target('1.25×', second <= 1.25)}"
        figures = seconds(plain), seconds(with_own), f"{first:.2f}×", seconds(with_more), f"{second:.2f}×"
        table.row(question, *figures, targets)


def _questions(network: Network) -> dict[str, list[Callable[[Network], object]]]:
    def check(intent: Intent) -> Callable[[Network], object]:
        return lambda variant: analyse(Plan(variant, intents=(intent,)))

    def drain(arc: str) -> Callable[[Network], object]:
        return lambda variant: rollout(Plan(variant), (variant.costs or {}) | {arc: DRAINED})

    intents = _avoiding(network, SAMPLES)
    return {
        "An intent": [check(intent) for intent in intents],
        "A rollout": [drain(intent.arcs[0]) for intent in intents],
        "The sweep": [lambda variant: failures(Plan(variant))] * 3,
    }


def _avoiding(network: Network, count: int) -> list[Intent]:
    """Each keeps a random pair off the middle link of its path, which is neither a LAN nor the only way."""
    random, found = Random(1), list[Intent]()
    while len(found) < count:
        source, destination = random.sample(network.routers, 2)
        costs = network.arrays.deployed.astype(float)
        hops = paths_between(network, costs, source, destination).hops
        if not hops or network.arc[arc := hops[len(hops) // 2].arc].tail in network.lans:
            continue
        costs[network.arrays.arc_number[arc]] = float("inf")
        if paths_between(network, costs, source, destination).cost:
            found.append(Intent("avoid", "avoid", (source,), (destination,), arcs=(arc,)))
    return found


def _addresses(network: Network) -> list[Announcement]:
    """A loopback for each router, and a default route at the first two."""
    own = [Announcement(f"{IPv4Address(0x0A00_0000 + at)}/32", router) for at, router in enumerate(network.routers)]
    return [*own, *(Announcement("0.0.0.0/0", router, "external2", 1) for router in network.routers[:2])]


def areas() -> None:
    compile_all()
    domain = domain_of(AREAS, ROUTERS_EACH)
    flat = _flattened(domain)
    (intent,) = _avoiding(domain, 1)
    title = f"{len(domain.routers):,} routers, flat and in {AREAS} areas"
    table = Table(title, ["Command", "Flat", "In areas", "Time", "Memory", "Target"])
    for (command, plain), (_, ours) in zip(_commands(flat, intent), _commands(domain, intent), strict=True):
        time, memory = ours.seconds / plain.seconds, ours.megabytes / plain.megabytes
        figures = (f"{seconds(one.seconds)}, {one.megabytes:.0f} MB" for one in (plain, ours))
        table.row(command, *figures, f"{time:.2f}×", f"{memory:.2f}×", table.target("1×", max(time, memory) <= 1))
    _sweeps(domain_of(AREAS_SWEPT, ROUTERS_EACH))


def _flattened(domain: Network) -> Network:
    return replace(domain, areas=(), arcs=tuple(replace(arc, area=None) for arc in domain.arcs))


def _sweeps(domain: Network) -> None:
    table = Table(f"The sweep of {len(domain.routers):,} routers", ["Flat", f"In {len(domain.areas)} areas"])
    with on_disk(write_plan(Plan(_flattened(domain)))) as flat, on_disk(write_plan(Plan(domain))) as in_areas:
        table.row(*(seconds(process("ospfweb", "failures", path, "--json").seconds) for path in (flat, in_areas)))


def _commands(network: Network, intent: Intent) -> Iterator[tuple[str, Measured]]:
    with ExitStack() as files:
        bare = files.enter_context(on_disk(write_plan(Plan(network))))
        wished = files.enter_context(on_disk(write_plan(Plan(network, intents=(intent,)))))
        checked = process("ospfweb", "check", wished, "--json")
        if checked.output["verdict"] != "compatible":
            raise SystemExit(f"expected costs, got {checked.output['verdict']}")
        yield "`check`, one `avoid`", checked
        yield "`simulate --down` that link", process("ospfweb", "simulate", bare, "--down", intent.arcs[0], "--json")
        weights = (network.costs or {}) | {intent.arcs[0]: DRAINED}
        result = files.enter_context(on_disk(json.dumps({"verdict": "compatible", "weights": weights})))
        yield "`rollout` of its drain", process("ospfweb", "rollout", bare, "--result", result, "--json")


def domain_of(count: int, size: int) -> Network:
    """Gabriel graphs. Two routers of the backbone each have two links into every other area."""
    random, nodes, arcs = Random(0), list[Node](), list[Arc]()

    def link(one: str, other: str, area: str) -> None:
        for tail, head in ((one, other), (other, one)):
            arcs.append(Arc(f"{tail}>{head}", tail, head, random.randint(1, 100), area=area))

    for number in range(count):
        part, area = instances.gabriel_network(size, number), f"0.0.0.{number}"
        nodes += (Node(f"{number}{router}") for router in part.routers)
        for arc in (arc for arc in part.arcs if arc.tail < arc.head):
            link(f"{number}{arc.tail}", f"{number}{arc.head}", area)
        for border in random.sample(part.routers, 2) if number else ():
            for router in random.sample(part.routers, 2):
                link(f"0{border}", f"{number}{router}", area)
    network = Network(tuple(nodes), tuple(arcs), areas=tuple(Area(f"0.0.0.{number}") for number in range(count)))
    return network.announcing(Prefixes(_addresses(network)))
