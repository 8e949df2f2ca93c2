"""Real FRR routers, each in a network namespace of its own."""

import json
import os
import shutil
import subprocess
import time
from contextlib import ExitStack
from ipaddress import ip_network
from pathlib import Path

import pytest

from tests.lab.protocols import Ospfv2

DAEMONS = Path("/usr/lib/frr")
OSPFV2 = Ospfv2()


def run(*command, **more):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **more)
    assert done.returncode == 0, (command, done.stdout, done.stderr)
    return done.stdout


def wait_until(condition, seconds=60):
    """Poll until `condition` is true. Once the time is up, the caller's next step says what is wrong."""
    deadline = time.monotonic() + seconds
    while (start := time.monotonic()) < deadline and not condition():
        # Other tests run meanwhile, and a condition that reads every router would take a whole core.
        time.sleep(min(0.1 + 3 * (time.monotonic() - start), 2))


class Lab:
    """`segments` lists (kind, {router number: cost}), where kind is point-to-point or broadcast."""

    def __init__(self, stack: ExitStack, segments, protocol=OSPFV2):
        if os.geteuid() or not (DAEMONS / protocol.daemon).exists():
            pytest.fail("the lab needs root, and Debian's frr and iproute2 packages")
        self.stack, self.prefix = stack, f"ospfweb{os.getpid()}"
        self.protocol = protocol
        self.routers = sorted({router for _, costs in segments for router in costs})
        self.interfaces = {}  # address: (router, name)
        config = {router: [*protocol.process_lines(router), "exit"] for router in self.routers}
        switch = self.namespace("switch")
        for router in self.routers:
            loopback = f"{protocol.loopback(router)}/{protocol.host_prefix}"
            run("ip", "-n", self.namespace(router), "address", "add", loopback, "dev", "lo")
        for number, (kind, costs) in enumerate(segments):
            run("ip", "-n", switch, "link", "add", f"br{number}", "up", "type", "bridge", "mcast_snooping", "0")
            for router, cost in costs.items():
                name, port, address = f"eth{number}", f"p{number}-{router}", protocol.address(number, router)
                space = f"{self.prefix}-{router}"
                run("ip", "-n", switch, "link", "add", port, "type", "veth", "peer", "name", name, "netns", space)
                run("ip", "-n", switch, "link", "set", port, "master", f"br{number}", "up")
                run("ip", "-n", space, "address", "add", f"{address}/{protocol.link_prefix}", "dev", name)
                run("ip", "-n", space, "link", "set", name, "up")
                self.interfaces[address] = router, name
                config[router] += [f"interface {name}", *protocol.interface_lines(kind, cost)]
        for router, lines in config.items():
            self._boot(router, [*lines, "interface lo", *protocol.loopback_lines(router)])

    def id(self, router):
        return self.protocol.id(router)

    def vtysh(self, router, *arguments):
        return run("vtysh", "-N", f"{self.prefix}-{router}", *arguments)

    def cut(self, segment, state="down"):
        """Take the carrier from every router on the segment with this number, or give it back."""
        for router, name in self.interfaces.values():
            if name == f"eth{segment}":
                run("ip", "-n", f"{self.prefix}-switch", "link", "set", f"p{segment}-{router}", state)

    def next_hops(self):
        """From the kernels' tables: (router ID, destination router ID) to {(interface, neighbour's router ID)}."""
        table = {}
        owners = {self.protocol.loopback(router): self.id(router) for router in self.routers}
        for router in self.routers:
            for route in json.loads(run("ip", "-n", f"{self.prefix}-{router}", self.protocol.family, "-json", "route")):
                # IPv6 lists a router's own loopback too.
                if owners.get(route["dst"]) not in (None, self.id(router)):
                    hops = [hop for hop in route.get("nexthops", [route]) if "gateway" in hop]
                    table[self.id(router), owners[route["dst"]]] = {
                        (h["dev"], self.id(self.interfaces[h["gateway"]][0])) for h in hops
                    }
        return table

    def next_routers(self):
        """From the kernels' tables: (router ID, prefix) to its next routers' IDs, for all that the protocol gave."""
        table = {}
        for router in self.routers:
            for route in json.loads(run("ip", "-n", f"{self.prefix}-{router}", self.protocol.family, "-json", "route")):
                gateways = [hop["gateway"] for hop in route.get("nexthops", [route]) if "gateway" in hop]
                prefix = self.protocol.default if route["dst"] == "default" else str(ip_network(route["dst"]))
                if gateways:
                    table[self.id(router), prefix] = {self.id(self.interfaces[one][0]) for one in gateways}
        return table

    def interface_index(self, router, name):
        return int(run(*self.inside(router, "cat", f"/sys/class/net/{name}/ifindex")))

    def inside(self, router, *command):
        return ["ip", "netns", "exec", f"{self.prefix}-{router}", *command]

    def counter(self, router, protocol, name):
        """One of the kernel's counters of packets."""
        lines = run(*self.inside(router, "cat", "/proc/net/snmp")).splitlines()
        names, values = (line.split() for line in lines if line.startswith(f"{protocol}:"))
        return int(values[names.index(name)])

    def namespace(self, name):
        space = f"{self.prefix}-{name}"
        run("ip", "netns", "add", space)
        self.stack.callback(run, "ip", "netns", "delete", space)
        run("ip", "-n", space, "link", "set", "lo", "up")
        run(*self.inside(name, "tee", "/proc/sys/net/ipv4/ip_forward"), input="1")
        for interfaces in ("all", "default"):
            run(*self.inside(name, "tee", f"/proc/sys/net/ipv4/conf/{interfaces}/rp_filter"), input="0")
        if self.protocol.family == "-6":
            # Our own link-local addresses are the only ones, and work at once, so a next hop tells its router.
            for setting, value in (
                ("all/forwarding", "1"),
                ("default/addr_gen_mode", "1"),
                ("default/accept_dad", "0"),
            ):
                run(*self.inside(name, "tee", f"/proc/sys/net/ipv6/conf/{setting}"), input=value)
        return space

    def _boot(self, router, lines):
        space = f"{self.prefix}-{router}"
        for folder in (Path("/var/run/frr", space), Path("/etc/frr", space)):
            folder.mkdir(parents=True)
            self.stack.callback(shutil.rmtree, folder)
            shutil.chown(folder, "frr", "frr")
        for name, text in (("vtysh", ""), ("zebra", ""), (self.protocol.daemon, "\n".join(lines) + "\n")):
            (folder / f"{name}.conf").write_text(text)
        for daemon in ("zebra", self.protocol.daemon):
            command = ["ip", "netns", "exec", space, DAEMONS / daemon, "-N", space, "-P", "0"]
            command += ["-f", folder / f"{daemon}.conf"]
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            self.stack.callback(process.wait)
            self.stack.callback(process.terminate)
            # A daemon that finds no zebra may wait long before it tries again.
            wait_until(Path("/var/run/frr", space, "zserv.api").exists)
