"""What an interface's name tells, and which interfaces carry traffic that another has counted already."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

from netutils.constants import BASE_INTERFACES
from netutils.interface import split_interface

from checker.formats.counters.table import Row

# Spellings that netutils lacks.
_LONG_NAMES = {
    "BE": "Bundle-Ether",
    "FH": "FourHundredGigabitEthernet",
    "FourHundredGigE": "FourHundredGigabitEthernet",
    "Fou": "FourHundredGigabitEthernet",
    "HGE": "HundredGigabitEthernet",
    "WGE": "TwentyFiveGigE",
    "XGigabitEthernet": "TenGigabitEthernet",
    # "Fi" is short for both, and one port is never both.
    "FiveGigabitEthernet": "FiftyGigabitEthernet",
    "Fif": "FiftyGigabitEthernet",
    "Po": "Port-channel",
    "BAGG": "Port-channel",
    "RAGG": "Route-Aggregation",
}
_AS_WRITTEN = BASE_INTERFACES | _LONG_NAMES
# A single letter is too little to go by in another case. Ours come last, so that "po" is no POS.
_IN_ANY_CASE = {
    short.casefold(): long for short, long in (*BASE_INTERFACES.items(), *_LONG_NAMES.items()) if len(short) > 1
}
_OF_A_VLAN = re.compile(r"(vlan|vlanif|vbdif|irb|bvi|bdi|ve|br|bridge)\.?\d+|irb|br-.+")
_BUNDLE = re.compile(r"(ae|bundle-ether|port-channel|bond|team|eth-trunk|lag-?|(bridge|route)-aggregation|trunk)\d+")
_OF_THE_ROUTER = re.compile(r"(lo|loopback|inloopback|null|system)[\d.]*|(management|mgmt|mgmteth|meth|fxp)([\d/].*)?")
_TUNNEL = re.compile(r"(tunnel|tunnel-te|tunnel-ip|gr-|ip-|lt-|gre|tun|wg|vxlan|nve|lsi\.?)\d.*")
# A bundle's counter and those of its members are read at slightly different times.
SAME_TRAFFIC = 0.02
MOST_MEMBERS = 16
# Among more interfaces, some sum would fit by chance.
MOST_TRIED_IN_ANY_ORDER = 6


@lru_cache(maxsize=10_000)
def spelt_out(name: str) -> str:
    """The same for the long and the short spelling."""
    kind, number = split_interface(name.replace(" ", ""))
    return (_AS_WRITTEN.get(kind) or _IN_ANY_CASE.get(kind.casefold(), kind)).casefold() + number


def parent_of(name: str) -> str | None:
    """The port of a subinterface, such as ge-0/0/0 of ge-0/0/0.10."""
    found = re.fullmatch(r"(\D.*)\.\d+", name)
    return found[1] if found else None


def is_bundle(name: str) -> bool:
    return bool(_BUNDLE.fullmatch(name))


def rides_on_ports(name: str) -> bool:
    """The traffic of a tunnel or a VLAN's interface is counted again on ports that its name does not tell."""
    return bool(_OF_A_VLAN.fullmatch(name) or _TUNNEL.fullmatch(name))


def is_of_the_router(name: str) -> bool:
    return bool(_OF_THE_ROUTER.fullmatch(name))


def is_no_edge(name: str) -> bool:
    """A loopback and a management port carry no transit traffic, and a tunnel's is counted on the ports beneath it."""
    return is_of_the_router(name) or bool(_TUNNEL.fullmatch(name))


def members_of(bundle: Row, ports: Sequence[Row]) -> Sequence[Row]:
    """The ports whose rates add up to the bundle's in both directions, if there are any."""
    ports = sorted((port for port in ports if port.total), key=lambda port: port.total)
    for size in range(1, min(len(ports), MOST_MEMBERS) + 1):
        # Members carry about the same, so they stand side by side.
        tried: list[Sequence[Row]] = [ports[first : first + size] for first in range(len(ports) - size + 1)]
        if len(ports) <= MOST_TRIED_IN_ANY_ORDER:
            tried += combinations(ports, size)
        if found := next((members for members in tried if _add_up_to(members, bundle)), None):
            return found
    return ()


def _add_up_to(members: Sequence[Row], bundle: Row) -> bool:
    for way in ("received", "sent"):
        whole = getattr(bundle, way) or 0
        if abs(sum(getattr(member, way) or 0 for member in members) - whole) > SAME_TRAFFIC * whole:
            return False
    return True
