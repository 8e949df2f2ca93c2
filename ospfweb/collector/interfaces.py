"""Interfaces with their addresses and speeds, from what each kind of router prints.

JSON and ntc-templates come first. Patterns of our own read the kinds that have neither, or whose template lacks speeds.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import ip_address, ip_interface
from typing import Any

from checker.formats.counters.interfaces import is_bundle, rides_on_ports, spelt_out
from checker.formats.interfaces import Interface

_MEGABITS = {"k": 1e-3, "m": 1.0, "g": 1e3, "t": 1e6}
_NOKIA_PORTS = {"faste": 100, "gige": 1_000, "xgige": 10_000, "cgige": 100_000}
# What Linux and FRR give for a speed that they do not know.
_UNKNOWN_SPEEDS = (65535, 2**32 - 1)
_TELLING_LINE = re.compile(r"(?im)^(?:\S|.*(?:internet address|MTU|duplex)).*\n?")


def of_frr(output: str) -> Iterator[Interface]:
    for name, found in _json(output).items():
        addresses = (one.get("address") for one in found.get("ipAddresses", ()))
        yield _interface(name, addresses, _known(found.get("speed")), found.get("index"))


def of_linux(addresses: str, speeds: str) -> Iterator[Interface]:
    speed = dict(re.findall(r"/sys/class/net/([^/]+)/speed:(\d+)", speeds))
    for found in _json(addresses):
        own = (f"{one.get('local')}/{one.get('prefixlen')}" for one in found.get("addr_info", ()))
        yield _interface(found["ifname"], own, _known(int(speed.get(found["ifname"], 0))), found["ifindex"])


def of_junos(output: str) -> Iterator[Interface]:
    for port in _json(output)["interface-information"][0]["physical-interface"]:
        for unit in port.get("logical-interface", ()):
            addresses = []
            for one in (
                one for family in unit.get("address-family", ()) for one in family.get("interface-address", ())
            ):
                _, slash, length = _data(one, "ifa-destination").partition("/")
                addresses.append(_data(one, "ifa-local") + slash + length)
            yield _interface(_data(unit, "name"), addresses, _speed(_data(port, "speed")))


def by_template(platform: str, command: str, output: str) -> Iterator[Interface]:
    """A bundle's `speed` is that of one member. Elsewhere the `bandwidth` may be a figure that was set for its cost."""
    for row in _parsed(platform, command, output):
        addresses = row["ip_address"] if isinstance(row["ip_address"], list) else [row["ip_address"]]
        if row.get("prefix_length"):
            addresses = [f"{address}/{row['prefix_length']}" for address in addresses]
        speed, bandwidth = _speed(row.get("speed", "")), _speed(row.get("bandwidth", ""))
        is_bundled = is_bundle(spelt_out(row["interface"]).partition(".")[0])
        yield _interface(row["interface"], addresses, bandwidth if is_bundled else speed or bandwidth)


def like_cisco(platform: str, command: str, output: str) -> Iterator[Interface]:
    """A template fails at any line that it does not know, and would take a secondary address for the primary."""
    lines = (line for line in _TELLING_LINE.findall(output) if not line.rstrip().endswith(" secondary"))
    return by_template(platform, command, "".join(lines))


def of_nokia(interfaces: str, ports: str) -> Iterator[Interface]:
    kinds = {row["port_id"]: row["port_type"] for row in _parsed("alcatel_sros", "show port", ports)}
    for row in _parsed("alcatel_sros", "show router interface", interfaces):
        kind = kinds.get(row["port_sap_id"].partition(":")[0], "")
        yield Interface(row["interface"], _valid(row["ip_address"]), _NOKIA_PORTS.get(kind))


def of_mikrotik(addresses: str, monitor: str) -> Iterator[Interface]:
    """The monitor has a column for each port. Where one has no rate, it is unknown whose the others are."""
    lines = {key: values.split() for key, values in re.findall(r"(?m)^\s*(name|rate): (.*)", monitor)}
    names, rates = lines.get("name", []), lines.get("rate", [])
    speeds = dict(zip(names, rates, strict=True)) if len(names) == len(rates) else {}
    own = defaultdict(list)
    for row in _parsed("mikrotik_routeros", "ip address print", addresses):
        own[row["interface"]].append(f"{row['ip']}/{row['subnet']}")
    return (Interface(name, _valid(found), _speed(speeds.get(name, ""))) for name, found in own.items())


@dataclass(frozen=True)
class Blocks:
    """Output with a block for each interface. A subinterface has the speed of its port."""

    heading: str
    address: str
    speed: str

    def __call__(self, output: str) -> Iterator[Interface]:
        _, *parts = re.split(self.heading, output, flags=re.MULTILINE)
        speeds: dict[str, float | None] = {}
        for name, block in zip(parts[::2], parts[1::2], strict=True):
            found = re.search(self.speed, block)
            speeds[name] = _speed(found[1]) if found else speeds.get(name.partition(".")[0])
            addresses = (_with_length(*one) for one in re.findall(self.address, block))
            yield _interface(name, addresses, speeds[name])


of_dell = Blocks(r"^(\S+ ?\S*) is (?=.*line protocol)", r"Internet address is (\S+)/(\d+)", r"LineSpeed (\d+ ?\w?)")
of_huawei = Blocks(
    r"^ *(\S+) current state ?:",
    r"(?m)^ *Internet Address is \D*([\d.]+)/(\d+)",
    r"(?m)^(?!Description).*?\b(?:Current BW|Port BW|Speed) ?: *([\d.]+[KMGT]?)",
)
of_srlinux = Blocks(r"^ *(\S+) is (?=up|down)", r"IPv[46] addr\s*: (\S+)/(\d+)", r"speed (\d+\w)")
of_openbsd = Blocks(r"^(\w+): flags=", r"inet6? (\S+).* (?:netmask|prefixlen) (\w+)", r"media: .*?(\d+G?)base")


def _interface(name: str, addresses: Iterable[object], speed: float | None, index: int | None = None) -> Interface:
    """The speed of a tunnel or a VLAN's interface is a default that says nothing of the ports beneath it."""
    return Interface(name, _valid(addresses), None if rides_on_ports(spelt_out(name)) else speed, index)


def _with_length(address: str, mask: str) -> str:
    return f"{address.partition('%')[0]}/{ip_address(int(mask, 16)) if mask.startswith('0x') else mask}"


def _parsed(platform: str, command: str, output: str) -> list[dict[str, Any]]:
    from ntc_templates.parse import parse_output

    return parse_output(platform=platform, command=command, data=output)


def _json(output: str) -> Any:
    """Routers may print a banner or a prompt around it."""
    start = re.search(r"(?m)^\s*(?=[\[{]\s*[\"{}\]])", output)
    return json.JSONDecoder().raw_decode(output, start.end() if start else 0)[0]


def _data(parent: dict[str, Any], key: str) -> str:
    return str(parent[key][0].get("data", "")) if key in parent else ""


def _valid(addresses: Iterable[object]) -> tuple[str, ...]:
    """Without words such as "unassigned"."""
    found = []
    for address in addresses:
        with suppress(ValueError):
            found.append(str(ip_interface(str(address))))
    return tuple(found)


def _speed(text: str) -> float | None:
    """From "10Gbps", "1000000 Kbit" or "1000", which is in Mbit/s."""
    found = re.match(r"\s*(\d+(?:\.\d+)?) ?([kmgt]?)", text.lower())
    return _known(float(found[1]) * _MEGABITS[found[2] or "m"]) if found else None


def _known(speed: float | None) -> float | None:
    return speed if speed and speed > 0 and speed not in _UNKNOWN_SPEEDS else None
