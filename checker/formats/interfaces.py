"""What routers say of their own interfaces, matched to a network's arcs. A doubtful match is none."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from ipaddress import ip_interface

from checker.core import Arc, Network, limits
from checker.core.errors import InputError
from checker.formats.links import is_if_index
from checker.formats.names import Names, interface_key
from checker.formats.traffic.entries import Routers


@dataclass(frozen=True)
class Interface:
    """`addresses` are such as 10.0.0.1/30, and `speed` is in Mbit/s. `index` is given only where OSPF uses that."""

    name: str
    addresses: tuple[str, ...] = ()
    speed: float | None = None
    index: int | None = None

    @property
    def hosts(self) -> set[str]:
        return {address.partition("/")[0] for address in self.addresses}

    @property
    def subnets(self) -> set[str]:
        """Without link-local ones, which every link has, and single hosts."""
        parsed = map(ip_interface, self.addresses)
        return {str(one.network) for one in parsed if not one.is_link_local and one.network.num_addresses > 1}


@dataclass(frozen=True)
class Inventory:
    hostname: str
    interfaces: tuple[Interface, ...]


def router_of(network: Network, inventory: Inventory, host: str) -> str | None:
    """The router that has most of these addresses, or else one of these names."""
    own = {address for interface in inventory.interfaces for address in interface.hosts}
    owners = Counter(arc.tail for arc in network.arcs if (arc.address or "").partition("/")[0] in own)
    owners.update(own.intersection(network.routers))
    if ranked := owners.most_common(2):
        return ranked[0][0] if len(ranked) == 1 or ranked[0][1] > ranked[1][1] else None
    routers = Routers(network)
    try:
        return routers.find_host(inventory.hostname, "") or routers.find_host(host, "")
    except InputError:
        return None


def described(network: Network, inventories: Mapping[str, Inventory]) -> tuple[Names, dict[str, float]]:
    """The names, and each arc's speed. `inventories` are by router id."""
    names, speeds = Names(), {}
    subnets = _subnets_of_arcs(network, inventories)
    for router, inventory in inventories.items():
        if inventory.hostname and not network.node[router].name:
            names.routers[router] = inventory.hostname
        for arc in map(network.arc.__getitem__, network.arcs_at(router)):
            if arc.tail != router or arc.virtual:
                continue
            if interface := _interface_of(arc, inventory.interfaces, subnets[arc.id]):
                names.interfaces[interface_key(arc)] = interface.name
                if limits.LEAST_CAPACITY <= (interface.speed or 0) <= limits.MAX_RATE:
                    speeds[arc.id] = interface.speed or 0
    far_ends = {network.opposite[arc]: speed for arc, speed in speeds.items() if arc in network.opposite}
    unheard = {arc: speed for arc, speed in far_ends.items() if network.arc[arc].tail in network.lans}
    guessed = {arc: speed for arc, speed in far_ends.items() if not network.arc[arc].capacity}
    return names, guessed | unheard | speeds


def _interface_of(arc: Arc, interfaces: Sequence[Interface], subnets: set[str]) -> Interface | None:
    if is_if_index(arc.address):
        found = [one for one in interfaces if one.index == int(ip_interface(arc.address or "").ip)]
    else:
        found = [one for one in interfaces if (arc.address or "").partition("/")[0] in one.hosts]
    if not found and (not arc.address or is_if_index(arc.address)):
        found = [one for one in interfaces if one.subnets & subnets]
    return found[0] if len(found) == 1 else None


def _subnets_of_arcs(network: Network, inventories: Mapping[str, Inventory]) -> dict[str, set[str]]:
    """As the database has them, or else those of the neighbour, unless parallel links could be mistaken."""
    subnets = defaultdict(set)
    for one in network.prefixes.announcements:
        if one.arc:
            subnets[one.arc].add(one.prefix)
    own = {router: set().union(*(one.subnets for one in found.interfaces)) for router, found in inventories.items()}
    for arc in network.arcs:
        parallels = [other for other in network.between[arc.tail, arc.head] if other.id != arc.twin]
        if arc.id in subnets or len(parallels) > 1:
            continue
        beyond = [network.arc[other].head for other in network.arcs_at(arc.head)] if arc.head in network.lans else []
        heard = [own[router] for router in beyond or [arc.head] if router in own and router != arc.tail]
        subnets[arc.id] = set.intersection(*heard) if heard else set()
    return subnets
