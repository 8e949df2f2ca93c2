"""One pass of the collector over 50 slow routers, beside one over a single router."""

import tempfile
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from benchmarks import ssh_routers
from benchmarks.installation import installed
from benchmarks.measure import Table, seconds, timed

ROUTERS = 50
SECONDS_AN_ANSWER = 2


def collector() -> None:
    table = Table("A pass of the collector", ["One router", f"{ROUTERS} routers", "Ratio", "Target"])
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        site = stack.enter_context(installed(folder)).start()
        routers = ssh_routers.ring_of(ROUTERS, SECONDS_AN_ANSWER)
        for router in routers:
            stack.enter_context(ssh_routers.listening(router, folder))
        network = site.api("POST", "networks/", routers[0].answers["show ip ospf database router"].encode())["id"]
        site.environment |= {"OSPFWEB_TOKEN": site.token, "ROUTER_PASSWORD": ssh_routers.PASSWORD}
        times = []
        for count in (1, ROUTERS):
            (folder / "collector.toml").write_text(ssh_routers.config_for(routers[:count], site.url, network))
            times.append(timed(partial(site.run, "collect", "collector.toml", check=True), 3).seconds)
    ratio = times[1] / times[0]
    table.row(*map(seconds, times), f"{ratio:.1f}×", table.target("5×", ratio <= 5))
