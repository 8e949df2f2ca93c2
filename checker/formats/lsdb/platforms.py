"""The kinds of router: what to run on each to print its database, and whose configuration it takes."""

import shlex
from dataclasses import dataclass

Commands = tuple[str, ...]
# With two OSPF protocols, BIRD refuses to show one that is not named.
_EACH_PROTOCOL_OF_BIRD = """birdc show protocols | awk '$2 == "OSPF" { print $1 }' | xargs -n 1 birdc show ospf state"""


_OF_OSPFV2 = ("router", "network", "summary", "asbr-summary", "external", "nssa-external")
_OF_OSPFV3 = ("router", "network", "prefix", "inter-area prefix", "inter-area router", "external", "nssa-external")
_OF_NXOS_V3 = ("router", "network", "intra-area-prefix", *_OF_OSPFV3[3:])
_OF_HUAWEI = ("router", "network", "summary", "asbr", "ase", "nssa")
_OF_OPENBSD = ("router", "network", "summary", "asbr", "external")


def _each(command: str, kinds: Commands = _OF_OSPFV2, end: str = "") -> Commands:
    return tuple(f"{command} {kind}{end}" for kind in kinds)


@dataclass(frozen=True)
class Platform:
    """`vendor` is a format of the export. `commands` has those of each protocol that is read."""

    title: str
    vendor: str
    commands: dict[str, Commands]
    runner: str = "ssh ROUTER"

    def shell_line(self, protocol: str) -> str | None:
        """For cron, on the router itself if it has a shell, and else over SSH."""
        commands = self.commands.get(protocol)
        if not commands:
            return None
        if self.runner == "birdc":
            return _EACH_PROTOCOL_OF_BIRD
        if self.runner == "vtysh":
            return " ".join(["vtysh", *(f"-c {shlex.quote(command)}" for command in commands)])
        lines = [f"{self.runner} {shlex.quote(command)}" if self.runner else command for command in commands]
        return lines[0] if len(lines) == 1 else f"({'; '.join(lines)})"


_ISIS = ("show isis hostname", "show isis database detail")
_ISIS_VERBOSE = ("show isis hostname", "show isis database verbose")
PLATFORMS = {
    "ios": Platform(
        "Cisco IOS and XE",
        "ios",
        {
            "ospfv2": _each("show ip ospf database"),
            "ospfv3": _each("show ospfv3 database", _OF_OSPFV3),
            "isis": _ISIS_VERBOSE,
        },
    ),
    "iosxr": Platform(
        "Cisco IOS XR",
        "iosxr",
        {
            "ospfv2": _each("show ospf database"),
            "ospfv3": _each("show ospfv3 database", _OF_OSPFV3),
            "isis": _ISIS_VERBOSE,
        },
    ),
    "nxos": Platform(
        "Cisco NX-OS",
        "ios",
        {
            "ospfv2": _each("show ip ospf database", end=" detail"),
            "ospfv3": _each("show ospfv3 database", _OF_NXOS_V3, " detail"),
            "isis": _ISIS,
        },
    ),
    "junos": Platform(
        "Junos",
        "junos",
        {
            "ospfv2": ("show ospf database extensive",),
            "ospfv3": ("show ospf3 database extensive",),
            "isis": ("show isis hostname", "show isis database extensive"),
        },
    ),
    "frr": Platform(
        "FRR",
        "frr",
        {
            "ospfv2": _each("show ip ospf database"),
            "ospfv3": ("show ipv6 ospf6 database detail",),
            "isis": _ISIS,
        },
        runner="vtysh",
    ),
    "bird": Platform(
        "BIRD", "bird", dict.fromkeys(("ospfv2", "ospfv3"), ("show ospf state PROTOCOL",)), runner="birdc"
    ),
    "eos": Platform("Arista EOS", "eos", {"ospfv2": _each("show ip ospf database"), "isis": _ISIS}),
    "huawei": Platform(
        "Huawei", "huawei", {"ospfv2": _each("display ospf lsdb", _OF_HUAWEI), "isis": ("display isis lsdb verbose",)}
    ),
    "nokia": Platform(
        "Nokia SR OS",
        "nokia",
        {"ospfv2": ("show router ospf database detail",), "isis": ("show router isis database detail",)},
    ),
    "srlinux": Platform(
        "Nokia SR Linux", "srlinux", {"isis": ("show network-instance default protocols isis database detail",)}
    ),
    "h3c": Platform("H3C", "h3c", {"isis": ("display isis lsdb verbose",)}),
    "mikrotik": Platform("MikroTik", "mikrotik", {"ospfv2": ("/routing ospf lsa print detail without-paging",)}),
    "dell": Platform("Dell", "ios", {"ospfv2": _each("show ip ospf database")}),
    "openbsd": Platform(
        "OpenBSD",
        "openbsd",
        {
            "ospfv2": _each("ospfctl show database", _OF_OPENBSD),
            "ospfv3": _each("ospf6ctl show database", (*_OF_OPENBSD, "intra")),
        },
        runner="",
    ),
}


# Those that choose among externals by cost alone, unless they are set otherwise (RFC 2328, C.1).
FOLLOW_RFC_1583 = ("ios", "iosxr", "junos", "huawei", "h3c", "nokia")
