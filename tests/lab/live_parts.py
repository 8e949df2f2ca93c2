"""What a collector meets in the field: Debian's sshd in front of each router, and Prometheus with node exporters.

Each router's port `mgmt0` is on a switch with a host of the management network, where the collector runs.
"""

import json
import subprocess
from pathlib import Path

from tests.lab.routers import run, wait_until

MANAGER = "manager"
PROMETHEUS = "http://127.0.0.1:9090"


def address_of(router):
    return f"203.0.113.{router}"


def start(lab, place, *command):
    process = subprocess.Popen(
        lab.inside(place, *map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    lab.stack.callback(process.wait)
    lab.stack.callback(process.terminate)
    return process


def wire_management(lab):
    manager = lab.namespace(MANAGER)
    run("ip", "-n", manager, "link", "add", "switch", "up", "type", "bridge")
    run("ip", "-n", manager, "address", "add", f"{address_of(254)}/24", "dev", "switch")
    for router in lab.routers:
        space = f"{lab.prefix}-{router}"
        run("ip", "-n", manager, "link", "add", f"m{router}", "type", "veth", "peer", "name", "mgmt0", "netns", space)
        run("ip", "-n", manager, "link", "set", f"m{router}", "master", "switch", "up")
        run("ip", "-n", space, "address", "add", f"{address_of(router)}/24", "dev", "mgmt0")
        run("ip", "-n", space, "link", "set", "mgmt0", "up")


def start_ssh(lab, folder):
    """The last router is reached by way of the first. A login's `vtysh` is that of its own router."""
    Path("/run/sshd").mkdir(exist_ok=True)
    for key in ("host", "user"):
        run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / key)
    (folder / "known_hosts").write_text(f"203.0.113.* {(folder / 'host.pub').read_text()}")
    hosts = [f"Host r{lab.routers[-1]}\n ProxyJump r{lab.routers[0]}"]
    for router in lab.routers:
        (folder / f"rc{router}").write_text(f'vtysh() {{ command vtysh -N {lab.prefix}-{router} "$@"; }}\nHISTFILE=\n')
        settings = [f"HostKey {folder}/host", f"AuthorizedKeysFile {folder}/user.pub", "StrictModes no", "PidFile none"]
        settings += [f"ListenAddress {address_of(router)}", f"ForceCommand bash --rcfile {folder}/rc{router}"]
        (folder / f"sshd{router}").write_text("\n".join(settings) + "\n")
        named = f"hostname r{router} && exec /usr/sbin/sshd -D -f {folder}/sshd{router}"
        start(lab, router, "unshare", "--uts", "sh", "-c", named)
        hosts.append(f"Host r{router}\n HostName {address_of(router)}")
    hosts.append(f"Host *\n User root\n IdentityFile {folder}/user\n UserKnownHostsFile {folder}/known_hosts\n")
    (folder / "ssh_config").write_text("\n".join(hosts))


def start_prometheus(lab, folder):
    targets = []
    for router in lab.routers:
        listening = f"{address_of(router)}:9100"
        only_interfaces = "--collector.disable-defaults", "--collector.netdev", "--web.disable-exporter-metrics"
        start(lab, router, "prometheus-node-exporter", f"--web.listen-address={listening}", *only_interfaces)
        targets.append({"targets": [listening], "labels": {"instance": f"r{router}.example.net:9100"}})
    jobs = [{"job_name": "node", "scrape_interval": "1s", "static_configs": targets}]
    (folder / "prometheus.yml").write_text(json.dumps({"scrape_configs": jobs}))
    files = f"--config.file={folder}/prometheus.yml", f"--storage.tsdb.path={folder}/series"
    start(lab, MANAGER, "prometheus", *files, "--web.listen-address=127.0.0.1:9090")


def wait_for_scrapes(lab, seconds):
    """Until every exporter has been scraped for so long."""
    ask = "promtool", "query", "instant", PROMETHEUS, f"count(sum_over_time(up[1m]) > {seconds})"

    def answer():
        return subprocess.run(lab.inside(MANAGER, *ask), capture_output=True, text=True).stdout

    wait_until(lambda: f"=> {len(lab.routers)} " in answer())
