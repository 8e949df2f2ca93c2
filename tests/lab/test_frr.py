"""From real routers' database to their new routing, and back, through the command line alone."""

import os
import time
from contextlib import ExitStack
from dataclasses import replace

import pytest

from benchmarks.installation import COMMAND
from checker import read_plan, route, write_plan
from tests.lab.routers import DAEMONS, Lab, run

P2P, LAN = "point-to-point", "broadcast"
SEGMENTS = [
    (P2P, {1: 10, 2: 10}),
    (P2P, {1: 20, 2: 15}),
    (P2P, {2: 10, 3: 30}),
    (P2P, {3: 10, 4: 10}),
    (LAN, {4: 10, 5: 20}),
    (LAN, {1: 10, 5: 10, 6: 25}),
    (P2P, {6: 10, 7: 10}),
    (P2P, {7: 45, 3: 45}),
    (P2P, {7: 10, 8: 10}),
    (P2P, {8: 30, 4: 35}),
]
# Costs that the product never sees: they only describe the wanted routing.
WISH = {(1, "eth1"): 10, (5, "eth4"): 21, (2, "eth2"): 11, (7, "eth7"): 5, (6, "eth5"): 90, (8, "eth9"): 25}


def planned_hops(plan):
    arcs, hops = plan.network.arc, {}
    for graph in plan.sp_graphs:
        entries = graph.entries(plan.network)
        for router in set(entries) - plan.network.lans:
            hops[router, graph.root] = {
                (arcs[first].interface, arcs[last].head)
                for first in entries[router]
                for last in (entries[arcs[first].head] if arcs[first].head in plan.network.lans else [first])
            }
    return hops


def settled(read, wanted=None, quiet=8):
    """What `read` gives once it has been `wanted` (or just unchanged) for a while, or else after two minutes."""
    deadline, since, last = time.monotonic() + 120, time.monotonic(), None
    while time.monotonic() < min(deadline, since + quiet):
        if (now := read()) != last or not now or (wanted and now != wanted):
            since, last = time.monotonic(), now
        time.sleep(0.5)
    return last


@pytest.fixture
def lab():
    if os.geteuid() or not (DAEMONS / "ospfd").exists():
        pytest.fail("the lab needs root, and Debian's frr and iproute2 packages")
    with ExitStack() as stack:
        yield Lab(stack, SEGMENTS)


def test_exported_costs_give_the_plan_on_real_routers_and_roll_back(lab, tmp_path):
    def ospfweb(*arguments):
        return run(*COMMAND, *arguments, cwd=tmp_path)

    def imported(suffix=""):
        shows = [word for kind in ("router", "network") for word in ("-c", f"show ip ospf database {kind}{suffix}")]
        (tmp_path / "lsdb").write_text(lab.vtysh(3, *shows))
        return read_plan(ospfweb("import", "lsdb", "--routing", "--names", "names.csv"))

    def configure(*flags):
        for router in lab.routers:
            text = ospfweb(
                "export", "plan.json", "--format", "frr", "--result", "result.json", "--router", lab.id(router), *flags
            )
            assert "TODO" not in text
            (tmp_path / "change.conf").write_text(text)
            lab.vtysh(router, "-f", tmp_path / "change.conf")

    rows = [f"{address},{name}" for address, (_, name) in lab.interfaces.items()]
    (tmp_path / "names.csv").write_text("\n".join(["address,interface", *rows]))
    before = settled(lambda: hops if len(hops := lab.next_hops()) == 8 * 7 else None, quiet=14)
    today = imported()
    assert (len(today.network.routers), len(today.network.lans), len(today.network.arcs)) == (8, 1, 24)
    assert planned_hops(today) == before
    assert imported(" json") == today

    wish = {(lab.id(router), name): cost for (router, name), cost in WISH.items()}
    costs = {arc.id: wish.get((arc.tail, arc.interface), arc.cost) for arc in today.network.arcs}
    plan = replace(today, sp_graphs=route(today.network, costs))
    wanted = planned_hops(plan)
    assert wanted[lab.id(1), lab.id(2)] == {("eth0", lab.id(2)), ("eth1", lab.id(2))}
    assert wanted[lab.id(1), lab.id(3)] != before[lab.id(1), lab.id(3)]
    assert any(len({hop[1] for hop in hops}) > 1 and hops != before[pair] for pair, hops in wanted.items())
    (tmp_path / "plan.json").write_text(write_plan(plan))
    (tmp_path / "result.json").write_text(ospfweb("check", "plan.json", "--json"))

    configure()
    assert settled(lab.next_hops, wanted) == wanted
    configure("--rollback")
    assert settled(lab.next_hops, before) == before
    assert imported() == today
