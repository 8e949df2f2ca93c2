"""From real routers' database to their new routing, and back, through the command line alone."""

import re
import time
from contextlib import ExitStack
from dataclasses import replace

import pytest

from benchmarks.installation import COMMAND
from checker import Plan, analyse, read_plan, route, write_plan
from checker.exports import export
from checker.formats import import_files
from tests.lab.protocols import LAN, P2P
from tests.lab.routers import Lab, run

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
        time.sleep(min(quiet / 2, 2))
    return last


@pytest.fixture
def lab(request):
    with ExitStack() as stack:
        yield Lab(stack, getattr(request, "param", SEGMENTS))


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
    before = converged(lab)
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


def read_from(lab):
    """Today's routing, as a plan with the interfaces named."""
    dump = lab.vtysh(1, "-c", "show ip ospf database router", "-c", "show ip ospf database network")
    rows = [f"{address},{name}" for address, (_, name) in lab.interfaces.items()]
    names = "\n".join(["address,interface", *rows])
    return import_files([("lsdb", dump)], routing=True, names=[("names.csv", names)]).plan


def converged(lab):
    pairs = len(lab.routers) * (len(lab.routers) - 1)
    return settled(lambda: hops if len(hops := lab.next_hops()) == pairs else None, quiet=14)


@pytest.mark.parametrize("lab", [[(P2P, {1: 10, 2: 10}), (P2P, {1: 20, 2: 20})]], indirect=True)
def test_the_exported_cost_replaces_a_cost_for_one_address(lab, tmp_path):
    def configure(text):
        (tmp_path / "change.conf").write_text(text)
        lab.vtysh(1, "-f", tmp_path / "change.conf")

    def cost():
        return re.search(r"Cost: (\d+)", lab.vtysh(1, "-c", "show ip ospf interface eth1"))[1]

    converged(lab)
    configure("interface eth1\n ip ospf cost 30 198.51.100.17\n ip ospf cost 25\nexit\n")
    assert cost() == "30"
    before = converged(lab)
    network = read_from(lab).network
    weights = {arc.id: 10 if arc.tail == lab.id(1) else arc.cost for arc in network.arcs}
    plan = Plan(network, route(network, weights))
    wanted = planned_hops(plan)
    assert wanted != before

    configure(export(plan, weights, "frr").text)
    assert settled(lab.next_hops, wanted) == wanted
    configure(export(plan, weights, "frr", rollback=True).text)
    assert cost() == "30"


@pytest.mark.parametrize("lab", [[(P2P, {1: 10, 2: 10}), (LAN, {1: 20, 2: 10, 3: 10})]], indirect=True)
def test_a_lan_tie_loses_the_next_hop_that_the_warning_names_and_no_other(lab, tmp_path):
    installed = converged(lab)
    plan = read_from(lab)
    result, promised = analyse(plan), planned_hops(plan)
    (warning,) = result.warnings
    assert f"{lab.id(1)} would not use {lab.id(2)} (towards {lab.id(3)}," in warning.sentence
    promised[lab.id(1), lab.id(3)].remove(("eth0", lab.id(2)))
    assert installed == promised
    # The router reads the warning as a comment.
    (tmp_path / "change.conf").write_text(export(plan, result.weights, "frr").text)
    assert "Unknown" not in lab.vtysh(1, "-f", tmp_path / "change.conf")
