"""With one slow router, a change made at once loops real packets, and our steps loop none."""

import subprocess
import sys
from contextlib import contextmanager
from dataclasses import replace
from types import SimpleNamespace

import pytest

from checker import Plan, route
from checker.exports import export, runbook
from checker.rollouts import rollout
from tests.lab.test_frr import P2P, converged, lab, planned_hops, read_from, settled  # noqa: F401

SOURCE, SLOW, CHANGED, DESTINATION = 1, 2, 3, 4
SEGMENTS = [
    (P2P, {SOURCE: 10, SLOW: 10}),
    (P2P, {SLOW: 10, CHANGED: 10}),
    (P2P, {CHANGED: 10, DESTINATION: 10}),
    (P2P, {SLOW: 50, DESTINATION: 50}),
]
SPF_DELAY_MS = 3000
# Sends 200 packets a second to a closed port until its input ends, then says how many.
PROBE = """
import select, socket, sys
probe, sent = socket.socket(socket.AF_INET, socket.SOCK_DGRAM), 0
probe.bind((sys.argv[1], 0))
print("ready", flush=True)
while not select.select([sys.stdin], [], [], 0.005)[0]:
    probe.sendto(b"probe", (sys.argv[2], 9))
    sent += 1
print(sent)
"""


@contextmanager
def probing(lab, address=None):  # noqa: F811
    def counts():
        # The kernel counts a packet whose time to live has run out as a header error.
        expired = sum(lab.counter(router, "Ip", "InHdrErrors") for router in lab.routers)
        return expired, sum(lab.counter(router, "Udp", "NoPorts") for router in lab.routers)

    outcome, before = SimpleNamespace(), counts()
    command = lab.inside(SOURCE, sys.executable, "-c", PROBE, lab.id(SOURCE), address or lab.id(DESTINATION))
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as probe:
        probe.stdout.readline()
        yield outcome
        outcome.sent = int(probe.communicate()[0])
    outcome.looped, outcome.arrived = (now - then for now, then in zip(counts(), before, strict=True))


@pytest.mark.parametrize("lab", [SEGMENTS], indirect=True)
def test_a_drain_loops_at_once_and_not_in_steps(lab, tmp_path):  # noqa: F811
    def enter(text, costs):
        (tmp_path / "step.conf").write_text(text)
        lab.vtysh(CHANGED, "-f", tmp_path / "step.conf")
        predicted = planned_hops(Plan(network, route(network, costs)))
        assert settled(lab.next_hops, predicted, quiet=1) == predicted

    def walk(steps):
        for number, step in enumerate(steps.steps, 1):
            text = runbook(plan, steps, "frr", step=number).text
            enter(text, network.costs | steps.changes_after(number))
            show = next(line for line in text.splitlines() if "show ip route" in line).strip("! ")
            router = next(router for router in lab.routers if lab.id(router) == step.check.router)
            expected = text.split("Expect the next hop ")[1].split("(")[1].split(",")[0]
            assert f"{expected}, via" in lab.vtysh(router, "-c", show)

    converged(lab)
    plan = replace(read_from(lab), sp_graphs=())
    network = plan.network
    drained = network.costs | {network.between[lab.id(CHANGED), lab.id(DESTINATION)][0].id: 1000}
    timers = f"timers throttle spf {SPF_DELAY_MS} {SPF_DELAY_MS} {SPF_DELAY_MS}"
    lab.vtysh(SLOW, "-c", "configure terminal", "-c", "router ospf", "-c", timers)
    steps = rollout(plan, drained)

    with probing(lab) as in_steps:
        walk(steps)
        walk(steps.back_from())
    at_once = export(plan, drained, "frr")
    with probing(lab) as in_one_step:
        enter(at_once.text, drained)

    assert "can loop" in at_once.notices[0]
    assert in_one_step.looped > 0
    assert in_one_step.arrived + in_one_step.looped == in_one_step.sent
    assert in_steps.looped == 0
    assert in_steps.arrived == in_steps.sent > 500
