"""One pass of the collector over real parts gives a network whose predicted loads come true."""

import json
import sys
import time

import pytest

from benchmarks.installation import COMMAND, until
from tests.lab import live_parts
from tests.lab.live_parts import MANAGER
from tests.lab.routers import run
from tests.lab.test_frr import P2P, converged, lab  # noqa: F401
from tests.system.servers import installed

SEGMENTS = [
    (P2P, {1: 10, 4: 10}),
    (P2P, {1: 10, 2: 10}),
    (P2P, {2: 11, 4: 11}),
    (P2P, {1: 25, 3: 25}),
    (P2P, {3: 12, 4: 12}),
]
# Packets a second between the routers' customers: products of 10, 4, 6 and 8, each up to an eighth off.
# Counters cannot tell flows further from gravity apart well enough for every single link to be within 10%.
FLOWS = {
    1: {2: 35, 3: 66, 4: 88},
    2: {1: 45, 3: 21, 4: 30},
    3: {1: 63, 2: 26, 4: 44},
    4: {1: 70, 2: 36, 3: 53},
}
WINDOW = 6
# It sends by the clock, so a busy machine makes it catch up.
SENDER = """
import json, socket, sys, time
wire, rates, start = socket.socket(socket.AF_INET, socket.SOCK_DGRAM), json.loads(sys.argv[1]), time.monotonic()
wire.bind(("", 9))
sent = dict.fromkeys(rates, 0)
while True:
    time.sleep(0.05)
    for to, rate in rates.items():
        while sent[to] < rate * (time.monotonic() - start):
            wire.sendto(bytes(1200), (f"10.{to}.0.2", 9))
            sent[to] += 1
"""
CLIENT = """
import sys, urllib.request
url, method, token = sys.argv[1:]
headers = {"Authorization": "Bearer " + token}
request = urllib.request.Request(url, sys.stdin.buffer.read() or None, headers, method=method)
print(urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).read().decode())
"""


def add_customers(lab):  # noqa: F811
    for router, rates in FLOWS.items():
        customer, space = lab.namespace(f"c{router}"), f"{lab.prefix}-{router}"
        run("ip", "-n", customer, "link", "add", "uplink", "type", "veth", "peer", "name", "edge0", "netns", space)
        for where, port, host in ((space, "edge0", 1), (customer, "uplink", 2)):
            run("ip", "-n", where, "address", "add", f"10.{router}.0.{host}/24", "dev", port)
            run("ip", "-n", where, "link", "set", port, "up")
        run("ip", "-n", customer, "route", "add", "default", "via", f"10.{router}.0.1")
        lab.vtysh(router, "-c", "configure", "-c", "interface edge0", "-c", "ip ospf area 0", "-c", "ip ospf passive")
        live_parts.start(lab, f"c{router}", sys.executable, "-c", SENDER, json.dumps(rates))


@pytest.mark.parametrize("lab", [SEGMENTS], indirect=True)
def test_loads_after_a_maintenance_are_as_predicted(lab, tmp_path):  # noqa: F811
    def api(method, path, body=""):
        client = lab.inside(MANAGER, sys.executable, "-c", CLIENT, f"{site.url}/api/v1/{path}", method, token)
        return json.loads(run(*client, input=body if isinstance(body, str) else json.dumps(body)))

    def done(path):
        return until(lambda: (found := api("GET", path))["state"] == "done" and found)

    def collect(status=0):
        passed = site.run("collect", "collector.toml")
        assert passed.returncode == status, passed.stderr
        return passed.stderr

    live_parts.wire_management(lab)
    live_parts.start_ssh(lab, tmp_path)
    live_parts.start_prometheus(lab, tmp_path)
    add_customers(lab)
    site = lab.stack.enter_context(installed(tmp_path, command=lab.inside(MANAGER, *COMMAND), DATABASE_URL="")).start()
    token = site.environment["OSPFWEB_TOKEN"] = site.run("token", "ann", check=True).stdout.strip()
    site.environment["no_proxy"] = "*"
    converged(lab)
    api("POST", "networks/", lab.vtysh(1, "-c", "show ip ospf database router"))
    routers = ", ".join(f'{{ host = "r{router}" }}' for router in lab.routers)
    (tmp_path / "collector.toml").write_text(
        f'dashboard = "{site.url}"\nnetwork = 1\nrouters = [{routers}]\n'
        '[defaults]\nplatform = "frr"\nssh_config = "ssh_config"\n'
        f'[prometheus]\nurl = "{live_parts.PROMETHEUS}"\nexporter = "node"\nwindow = "{WINDOW}s"\n'
    )
    live_parts.wait_for_scrapes(lab, WINDOW)
    time.sleep(WINDOW)

    assert "No demands were found" not in collect()
    network = api("GET", f"networks/1/revisions/{api('GET', 'networks/1/')['live_revision']}/")
    assert [node["name"] for node in network["nodes"]] == ["r1", "r2", "r3", "r4"]
    ports = {arc["address"]: (arc["interface"], arc["capacity"]) for arc in network["arcs"]}
    assert ports == {address: (name, 10_000) for address, (_, name) in lab.interfaces.items()}

    arcs = [arc["id"] for arc in network["arcs"] if arc["interface"] == "eth0"]
    intents = [{"name": "work", "kind": "maintenance", "arcs": arcs}]
    check = api("POST", "networks/1/plans/", {"name": "Work", "intents": intents})["run"]
    done(f"runs/{check}/")
    api("POST", f"runs/{check}/rollout/", {})
    steps = done(f"runs/{check}/rollout/")["steps"]
    for step in steps:
        router, name = lab.interfaces[next(arc["address"] for arc in network["arcs"] if arc["id"] == step["arc"])]
        lab.vtysh(router, "-c", "configure", "-c", f"interface {name}", "-c", f"ip ospf cost {step['new']}")
    until(lambda: not any(hop[0] == "eth0" for hops in lab.next_hops().values() for hop in hops))
    until(lambda: lab.vtysh(1, "-c", "show ip ospf database router").count("Metric: 65534") == 4)
    assert "The routing changed while these counters ran" in collect(status=1)
    assert api("GET", f"runs/{check}/rollout/")["live_step"] == len(steps)
    time.sleep(WINDOW)
    collect()
    links = api("GET", f"runs/{check}/rollout/loads/")["links"]
    assert len(links) == len(network["arcs"])
    assert {link["arc"]: link["predicted"] for link in links} == pytest.approx(
        {link["arc"]: link["measured"] for link in links}, rel=0.1, abs=0.005
    )
