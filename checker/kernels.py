"""Compiling all of Numba's code ahead of its use, so that no question waits for that."""

import logging
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

from checker.core import Arc, Area, Demand, Network, Node, Plan
from checker.core.areas import BACKBONE
from checker.routing import kernel, sizes
from checker.routing.quick import QuickFlows, QuickRouting
from checker.what_if import exit_watch, failures


def compile_all() -> None:
    """On two cores. It returns at once where that has been done."""
    if are_compiled():
        return
    logging.getLogger(__name__).warning("Compiling the routing kernel, which takes a minute or two, once.")
    with ProcessPoolExecutor(2, initializer=logging.disable) as pool:
        for job in [pool.submit(_compile_routing), pool.submit(_compile_traffic)]:
            job.result()
    if mark := _mark():
        mark.touch()


def are_compiled() -> bool:
    mark = _mark()
    return mark is not None and mark.exists()


def load_routing() -> None:
    """What every check may need, from the cache or else compiled now. It solves nothing, so a fork may follow."""
    kernel.warm_up()
    exit_watch.warm_up()


def _mark() -> Path | None:
    """In Numba's cache, if there is one. That holds only for the sources as they are, to the second."""
    from checker.routing import compiled, compiling

    folder = compiled.settle.stats.cache_path  # type: ignore[attr-defined]
    written = max(path.stat().st_mtime for path in Path(__file__).parent.glob("*/compil*.py"))
    return Path(folder, f"compiled-{compiling.kernels_digest()}-{written:.0f}") if folder else None


def _plan() -> Plan:
    arcs = tuple(Arc(tail + head, tail, head, 1, capacity=1) for tail in "ABC" for head in "ABC" if tail != head)
    return Plan(Network(tuple(map(Node, "ABC")), arcs), demands=(Demand("A", "B", 1),))


def _domain() -> Network:
    links = {"AB": BACKBONE, "BA": BACKBONE, "BC": "0.0.0.1", "CB": "0.0.0.1"}
    arcs = tuple(Arc(arc, arc[0], arc[1], 1, area=area) for arc, area in links.items())
    return Network(tuple(map(Node, "ABC")), arcs, areas=(Area(BACKBONE), Area("0.0.0.1")))


def _compile_routing() -> None:
    load_routing()
    net = _plan().network.arrays
    routing = QuickRouting.of(net, net.deployed)
    routing.unsafe_spans(net.deployed + (np.arange(net.arc_count) == 0))
    flows = QuickFlows(routing)
    flows.loads(flows.hops())
    flows.signatures()
    failures(replace(_plan(), demands=()))
    with sizes.as_if_large():
        failures(Plan(_domain()))


def _compile_traffic() -> None:
    from checker.routing.load_table import LoadTable
    from checker.traffic.chains import Chain
    from checker.traffic.problem import Problem
    from checker.traffic.search import MANY_AFRESH

    plan = _plan()
    net, offered = plan.network.arrays, plan.offered
    assert offered is not None
    problem = Problem(plan, offered, net.deployed)
    Chain(problem.start, 0, MANY_AFRESH, 0, (0,)).run(problem, [net.arc_mask(())], [0], must_stop=lambda: True)
    table = LoadTable.of_demands(net, net.deployed, offered)
    table.move_to(net.deployed + table.loads_under(net.deployed).astype(int))
