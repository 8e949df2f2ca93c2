"""How each router's configuration sets an interface's OSPF cost."""

from collections.abc import Callable
from dataclasses import dataclass

Costs = list[tuple[str, int]]


@dataclass(frozen=True)
class Scope:
    area: str
    process: str | None
    vrf: str | None


@dataclass(frozen=True)
class Vendor:
    title: str
    comment: str
    how: str
    lines: Callable[[Costs, Scope], list[str]]
    needs_area: bool = False
    needs_process: bool = False


def _by_interface(costs: Costs, _: Scope) -> list[str]:
    return [line for name, cost in costs for line in (f"interface {name}", f" ip ospf cost {cost}", "exit")]


def _ios_xr(costs: Costs, scope: Scope) -> list[str]:
    modes = [f"router ospf {scope.process}", *[f"vrf {scope.vrf}"] * bool(scope.vrf), f"area {scope.area}"]
    indent = " " * len(modes)
    lines = [" " * depth + mode for depth, mode in enumerate(modes)]
    for name, cost in costs:
        lines += [f"{indent}interface {name}", f"{indent} cost {cost}", f"{indent}exit"]
    return [*lines, "root"]


def _junos(costs: Costs, scope: Scope) -> list[str]:
    instance = f"routing-instances {scope.vrf} " if scope.vrf else ""
    return [f"set {instance}protocols ospf area {scope.area} interface {name} metric {cost}" for name, cost in costs]


def _bird(costs: Costs, scope: Scope) -> list[str]:
    return [f"area {scope.area} {{", *(f'  interface "{name}" {{ cost {cost}; }};' for name, cost in costs), "};"]


VENDORS = {
    "ios": Vendor("Cisco IOS, XE and NX-OS", "!", "Enter in configuration mode.", _by_interface),
    "iosxr": Vendor("Cisco IOS XR", "!", "Enter in configuration mode, then commit.", _ios_xr, True, True),
    "junos": Vendor("Junos", "#", "Enter in configuration mode, then commit.", _junos, True),
    "frr": Vendor("FRR", "!", "Enter in vtysh's configuration mode, or load with vtysh -f.", _by_interface),
    "bird": Vendor(
        "BIRD",
        "#",
        "Set these costs in the existing interface blocks of bird.conf, then run birdc configure.",
        _bird,
        True,
    ),
}
