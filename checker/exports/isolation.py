"""Taking a whole router out with one command: max-metric in OSPF, and the overload bit in IS-IS."""

from dataclasses import dataclass, replace

import numpy as np

from checker.core import Network, Plan
from checker.core.limits import OSPF_MAX_COST
from checker.exports.scope import Scope
from checker.exports.syntax import nokia_instance
from checker.prose.loops import loop_sentence
from checker.prose.wording import Words
from checker.routing.forwarding import routing_to, routings_to
from checker.routing.from_costs import cost_vector
from checker.routing.loops import Loop, every_destination, find_loop, first_loop

# The lines that enter the process, the command, and the word that undoes it.
_OSPF = {
    "ios": ("router ospf {process}{vrf}", "max-metric router-lsa", "no"),
    "iosxr": ("router ospf {process}{vrf}", "max-metric router-lsa", "no"),
    "eos": ("router ospf {process}{vrf}", "max-metric router-lsa", "no"),
    "frr": ("router ospf{vrf}", "max-metric router-lsa administrative", "no"),
    "huawei": ("ospf {process}", "stub-router", "undo"),
    "h3c": ("ospf {process}", "stub-router", "undo"),
}
_ISIS = {
    "ios": ("router isis {process}", "set-overload-bit", "no"),
    "iosxr": ("router isis {process}", "set-overload-bit", "no"),
    "eos": ("router isis {process}{vrf}", "set-overload-bit", "no"),
    "frr": ("router isis {process}{vrf}", "set-overload-bit", "no"),
    "huawei": ("isis {process}", "set-overload", "undo"),
    "h3c": ("isis {process}", "set-overload", "undo"),
}
_IN_A_FILE = {"bird": ("stub router yes;", "stub router no;"), "openbsd": ("stub router yes", "stub router no")}
_JUNOS_STANZAS = {"ospfv2": "ospf", "ospfv3": "ospf3", "isis": "isis"}
UNKNOWN_PROCESS = "<process>"


@dataclass(frozen=True)
class Isolation:
    """`commands` and `undo` are empty where none is known for this kind of router. `risk` says whether it can loop."""

    router: str
    title: str
    commands: str
    undo: str
    can_loop: bool
    risk: str


def isolations(plan: Plan, format: str, *, process: str | None = None) -> list[Isolation]:
    """For each router that the plan takes out for maintenance. Each is judged as if it were the only one."""
    nodes = dict.fromkeys(node for intent in plan.maintenances for node in intent.nodes)
    return [isolation(plan.network, node, format, process=process) for node in nodes if node not in plan.network.lans]


def isolation(network: Network, router: str, format: str, *, process: str | None = None) -> Isolation:
    """The one command that keeps transit off a router, from today's costs. Undoing it can loop exactly when it can."""
    words = Words(network)
    name = "the overload bit" if network.protocol == "isis" else "max-metric"
    loop = _loop(network, router)
    risk = "It cannot loop, and neither can its undoing."
    if loop:
        risk = f"It can loop while the routers converge. {loop_sentence(words, loop)} The rollout has no such moment."
    commands, undo = _commands(format, Scope(network, chosen_process=process))
    return Isolation(router, f"Set {name} on {words.labels[router]}", commands, undo, loop is not None, risk)


def _loop(network: Network, router: str) -> Loop | None:
    net, costs = network.arrays, cost_vector(network)
    number = net.node_number[router]
    if network.protocol != "isis":
        return first_loop(net, [costs, np.where(net.tail == number, OSPF_MAX_COST, costs)])
    overloaded = (replace(node, no_transit=True) if node.id == router else node for node in network.nodes)
    later = replace(network, nodes=tuple(overloaded))
    for before in routings_to(net, costs, every_destination(net)):
        names = map(net.destination_name, before.destinations.tolist())
        after = routing_to(later.arrays, costs, np.array([later.destinations.number(name) for name in names]))
        if loop := find_loop(before, after):
            return loop
    return None


def _commands(format: str, scope: Scope) -> tuple[str, str]:
    if format == "junos":
        instance = f"routing-instances {scope.chosen_vrf} " if scope.chosen_vrf else ""
        realm = " realm ipv4-unicast" if scope.family == "ipv4" else ""
        statement = f"{instance}protocols {_JUNOS_STANZAS[scope.protocol]}{realm} overload"
        return f"set {statement}", f"delete {statement}"
    if format == "nokia":
        context = f"/configure {nokia_instance(scope)}"
        return f"{context} overload", f"{context} no overload"
    if format in _IN_A_FILE:
        return _IN_A_FILE[format]
    known = {"ospfv2": _OSPF, "isis": _ISIS}.get(scope.protocol, {})
    if format not in known:
        return "", ""
    mode, command, negation = known[format]
    vrf = f" vrf {scope.safe_vrf}" if scope.safe_vrf else ""
    mode = mode.format(process=scope.process or UNKNOWN_PROCESS, vrf=vrf)
    return f"{mode}\n {command}", f"{mode}\n {negation} {command}"
