"""Prefixes, areas and levels on real routers: every route, before and after an intent's costs are entered."""

import os
import time
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import pytest

from checker import InputError, Intent, Plan, Prefixes, analyse
from checker.exports import export, runbook
from checker.exports.exit_metrics import exit_metric_commands
from checker.formats import import_files
from checker.formats.lsdb.platforms import PLATFORMS
from checker.rollouts import rollout
from checker.what_if import paths_between, simulate
from tests.lab.protocols import P2P, IsisInLevels, Ospfv2InAreas, Ospfv3InAreas
from tests.lab.routers import Lab, run, wait_until
from tests.lab.test_rollouts import CHANGED, DESTINATION, SLOW, SOURCE, SPF_DELAY_MS, probing


class Domain:
    """A lab, as the product reads it from the `readers` by the commands that users are told to run."""

    def __init__(self, stack, segments, protocol, readers, folder):
        self.lab, self.segments, self.readers, self.folder = Lab(stack, segments, protocol), segments, readers, folder

    def output(self, router, commands=None):
        commands = commands or PLATFORMS["frr"].commands[self.lab.protocol.name]
        return self.lab.vtysh(router, *(word for command in commands for word in ("-c", command)))

    def read(self):
        imported = import_files([(f"r{router}", self.output(router)) for router in self.readers], area="all")
        network = imported.plan.network
        names = {frozenset(map(self.lab.id, costs)): f"eth{number}" for number, (_, costs) in enumerate(self.segments)}
        arcs = (a if a.virtual else replace(a, interface=names[frozenset((a.tail, a.head))]) for a in network.arcs)
        return replace(network, arcs=tuple(arcs)), imported.notices

    def differences(self, network, costs=None, down=()):
        """A kernel has no route of the protocol for a subnet that the router is on."""
        costs = {arc: cost for arc, cost in (costs or {}).items() if cost != network.costs[arc]}
        routes = simulate(Plan(network), costs=costs, down=down).tables()
        attached = {(one.router, one.prefix) for one in network.prefixes.announcements if one.kind == "internal"}
        ours = {(one.router, one.prefix): set(one.next_routers) for one in routes if one.next_routers}
        theirs = self.lab.next_routers()
        keys = (ours.keys() | theirs.keys()) - attached
        return {key: (ours.get(key), theirs.get(key)) for key in keys if ours.get(key) != theirs.get(key)}

    def converged(self, arcs, prefixes=()):
        def is_whole():
            try:
                network, notices = self.read()
            except InputError:  # No link is up yet.
                return False
            loopbacks = [
                f"{self.lab.protocol.loopback(one)}/{self.lab.protocol.host_prefix}" for one in self.lab.routers
            ]
            has_all = len(network.arcs) == arcs and all(one in network.prefixes for one in (*prefixes, *loopbacks))
            return has_all and not self.differences(network) and not any(", not " in notice for notice in notices)

        wait_until(is_whole, 90)
        network, notices = self.read()
        assert len(network.arcs) == arcs
        assert self.differences(network) == {}, notices
        return network

    def check_each_routers_own_view(self):
        for router in self.lab.routers:
            network = import_files([("lsdb", self.output(router))], area="all").plan.network
            wrong = {key: hops for key, hops in self.differences(network).items() if key[0] == self.lab.id(router)}
            assert wrong == {}, router

    def expect(self, network, costs=None, down=()):
        wait_until(lambda: not self.differences(network, costs, down))
        assert self.differences(network, costs, down) == {}

    def enter(self, router, text):
        (self.folder / "change.conf").write_text(text)
        self.lab.vtysh(router, "-f", self.folder / "change.conf")

    def grant(self, network, source, prefix, via):
        """Find costs, enter them, and follow the kernels' tables."""
        source, via = self.lab.id(source), self.lab.id(via)
        assert via not in self.passed(source, prefix)
        plan = Plan(network, intents=(Intent("wish", "via", (source,), (prefix,), (via,)),))
        weights = analyse(plan).weights
        for router in self.lab.routers:
            exported = export(plan, weights, "frr", router=self.lab.id(router))
            assert not exported.problems
            self.enter(router, exported.text)
        self.expect(network, weights)
        assert via in self.passed(source, prefix)
        return weights

    def passed(self, source, prefix):
        table, found = self.lab.next_routers(), [source]
        owners = {self.lab.protocol.loopback(router): self.lab.id(router) for router in self.lab.routers}
        for router in (router for router in found if router != owners[prefix.partition("/")[0]]):
            found += table.get((router, prefix), table.get((router, self.lab.protocol.default), set())) - set(found)
        return found

    def record(self, name, commands=None, routers=None):
        """With RECORD naming a folder, keep the output for the tests that need no routers."""
        for router in routers or self.readers if os.environ.get("RECORD") else ():
            Path(os.environ["RECORD"], f"{name}-r{router}.txt").write_text(self.output(router, commands))


@pytest.fixture
def domain(tmp_path):
    with ExitStack() as stack:
        yield lambda *arguments: Domain(stack, *arguments, tmp_path)


def links(text):
    """The text "0:12=10,11" has a link in area 0, which costs 10 at router 1 and 11 at router 2."""
    for word in text.split():
        costs = map(int, word[5:].split(","))
        yield (P2P, int(word[0])), dict(zip(map(int, word[2:4]), costs, strict=True))


OUTSIDE, FROM_THE_NSSA = "203.0.113.0/25", "203.0.113.128/25"


def test_ospfv2_with_a_virtual_link_a_range_a_stub_area_and_an_nssa(domain):
    segments = list(
        links("""0:12=10,11 0:23=12,13 0:13=40,41 1:34=14,15 1:45=16,17 1:24=50,9 2:56=18,19
        3:17=20,21 3:27=22,23 4:18=24,25 4:89=60,61 4:39=26,27""")
    )
    stub = ["area 0.0.0.4 stub", "area 0.0.0.4 range 192.0.2.8/31"]
    settings = {
        1: ["area 0.0.0.3 nssa", *stub],
        2: ["area 0.0.0.3 nssa"],
        3: ["area 0.0.0.1 virtual-link 192.0.2.5 hello-interval 1 dead-interval 6", *stub],
        4: ["redistribute kernel metric 30 metric-type 1"],
        5: ["area 0.0.0.1 virtual-link 192.0.2.3 hello-interval 1 dead-interval 6"],
        6: ["redistribute kernel metric 5 metric-type 1"],
        7: ["area 0.0.0.3 nssa", "redistribute kernel"],
        8: stub[:1],
        9: stub[:1],
    }
    lab = domain(segments, Ospfv2InAreas({4: 1, 5: 1, 6: 2, 7: 3, 8: 4, 9: 4}, settings), [1, 5])
    for router, prefix in ((4, OUTSIDE), (6, OUTSIDE), (7, FROM_THE_NSSA)):
        run(*lab.lab.inside(router, "ip", "route", "add", "blackhole", prefix))
    network = lab.converged(2 * len(segments) + 2, [OUTSIDE, FROM_THE_NSSA])
    lab.record("ospfv2")
    lab.record("ospfv2-json", [f"{command} json" for command in PLATFORMS["frr"].commands["ospfv2"]])
    lab.record("table", ["show ip ospf route"], [1])
    lab.record("table-json", ["show ip ospf route json"], [1])
    assert [area.kind for area in network.areas] == ["normal", "normal", "normal", "nssa", "stub"]
    assert [[one.prefix for one in border.ranges] for border in network.areas[4].borders] == [["192.0.2.8/31"]] * 2
    lab.check_each_routers_own_view()

    weights = lab.grant(network, 6, "192.0.2.7/32", via=1)
    lab.lab.cut(1)
    lab.expect(network, weights, down=[f"{lab.lab.id(2)}-{lab.lab.id(3)}"])


def test_ospfv3_with_areas(domain):
    segments = list(links("0:12=10,11 0:23=12,13 0:13=40,41 1:24=14,15 1:45=60,61 1:35=16,17 2:16=18,19"))
    settings = {router: ["area 0.0.0.2 stub"] for router in (1, 6)}
    lab = domain(segments, Ospfv3InAreas({4: 1, 5: 1, 6: 2}, settings), [1, 2])
    network = lab.converged(2 * len(segments))
    assert [area.kind for area in network.areas] == ["normal", "normal", "stub"]
    lab.record("ospfv3")
    lab.check_each_routers_own_view()
    lab.grant(network, 6, "2001:db8::5/128", via=3)


def test_isis_prefers_level_1_and_leaves_by_the_nearest_attached_router(domain):
    costs = {(1, 2): 10, (1, 3): 11, (2, 4): 12}
    segments = [("level-1", dict.fromkeys(ends, (cost, cost))) for ends, cost in costs.items()]
    segments.append(("level-1-2", {3: (90, 5), 4: (91, 6)}))
    segments += [("level-2-only", {router: (cost, cost), 5: (cost, cost)}) for router, cost in ((3, 70), (4, 7))]
    types = {1: "level-1", 2: "level-1", 3: "level-1-2", 4: "level-1-2", 5: "level-2-only"}
    lab = domain(segments, IsisInLevels(types), [3])
    network = lab.converged(2 * len(segments) + 2)
    lab.record("isis")
    lab.check_each_routers_own_view()
    assert lab.passed(lab.lab.id(3), "192.0.2.4/32")[:4] == [lab.lab.id(router) for router in (3, 1, 2, 4)]
    assert lab.lab.next_routers()[lab.lab.id(1), "0.0.0.0/0"] == {lab.lab.id(3)}
    assert paths_between(network, network.arrays.deployed, lab.lab.id(1), "192.0.2.5").exits == (lab.lab.id(5),)
    lab.grant(network, 1, "192.0.2.5/32", via=2)


def test_probes_to_an_anycast_address_loop_in_steps_for_routers_and_not_in_ours(domain):
    other_exit, anycast = 5, "203.0.113.53"
    ends = (SOURCE, SLOW, 10), (SLOW, CHANGED, 10), (CHANGED, DESTINATION, 10), (SLOW, other_exit, 50)
    segments = [((P2P, 0), {one: cost, other: cost}) for one, other, cost in ends]
    lab = domain(segments, Ospfv2InAreas({}, {}), [SOURCE])
    for router in (DESTINATION, other_exit):
        run(*lab.lab.inside(router, "ip", "address", "add", f"{anycast}/32", "dev", "lo"))
    network = lab.converged(2 * len(segments), [f"{anycast}/32"])
    raised = network.costs | {network.between[lab.lab.id(CHANGED), lab.lab.id(DESTINATION)][0].id: 1000}
    timers = f"timers throttle spf {SPF_DELAY_MS} {SPF_DELAY_MS} {SPF_DELAY_MS}"
    lab.lab.vtysh(SLOW, "-c", "configure terminal", "-c", "router ospf", "-c", timers)

    def walk(plan, steps):
        for number in range(1, len(steps.steps) + 1):
            lab.enter(CHANGED, runbook(plan, steps, "frr", step=number).text)
            lab.expect(network, network.costs | steps.changes_after(number))
            # The slow router may route as before, and still have its computation ahead of it.
            time.sleep(SPF_DELAY_MS / 1000 + 0.5)

    plan, of_routers = Plan(network), Plan(network.announcing(Prefixes()))
    with probing(lab.lab, anycast) as ours:
        walk(plan, rollout(plan, raised))
        walk(plan, rollout(plan, raised).back_from())
    with probing(lab.lab, anycast) as for_routers:
        walk(of_routers, rollout(of_routers, raised))
    assert for_routers.looped > 0
    assert (ours.looped, ours.arrived) == (0, ours.sent)


def test_the_commands_for_an_exits_metric_move_the_default_route(domain):
    segments = list(links("0:12=10,10 0:23=30,30"))
    settings = {router: ["redistribute kernel", "default-information originate metric 10"] for router in (1, 3)}
    lab = domain(segments, Ospfv2InAreas({}, settings), [2])
    for router in (1, 3):
        run(*lab.lab.inside(router, "ip", "route", "add", "blackhole", "default"))
    wait_until(lambda: lab.output(2, ["show ip ospf database external"]).count("Link State ID: 0.0.0.0") == 2)
    network = lab.converged(2 * len(segments), ["0.0.0.0/0"])
    wish = Intent("wish", "via", (lab.lab.id(2),), ("0.0.0.0/0",), (lab.lab.id(3),))
    offer = analyse(Plan(network, intents=(wish,)), alternatives=True).exit_alternatives[0]
    router = next(router for router in (1, 3) if lab.lab.id(router) == offer.changes[0].router)
    for rollback, taken in ((False, 3), (True, 1)):
        lab.enter(router, exit_metric_commands(network, offer, "frr", rollback=rollback).text)
        wait_until(lambda: lab.lab.next_routers().get((lab.lab.id(2), "0.0.0.0/0")) == {lab.lab.id(taken)})  # noqa: B023
        assert lab.lab.next_routers()[lab.lab.id(2), "0.0.0.0/0"] == {lab.lab.id(taken)}
