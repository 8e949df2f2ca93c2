"""The one table of a network's destinations. Its nodes come first; a prefix is numbered when first asked for."""

import threading
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from checker.core.addresses import is_host, span
from checker.core.arrays import Array
from checker.core.destination_parts import NONE, Destination, Entry, Origin
from checker.core.entries import Entries
from checker.core.prefixes import Offers

if TYPE_CHECKING:
    from checker.core.network import Network

_NUMBERING = threading.Lock()


@dataclass(frozen=True, eq=False)
class Group:
    """Prefixes that route alike, as the first of them does. Where they route as a `router` does, it has that number.

    In a domain that is never so, as a router is itself reached by an address. Such a one names it as `address_of`.
    An exit is unseen if it is a forwarding address, or a router in an area that the network lacks.
    """

    prefixes: list[str]
    offers: Offers
    router: int = NONE
    has_unseen_exit: bool = False
    address_of: int = NONE

    @cached_property
    def is_of_a_link(self) -> bool:
        """Whether these are only a link's own subnets, to which next to nothing is sent."""
        return all(offer.arc or offer.relayed for offer in self.offers)

    @cached_property
    def may_change_exit(self) -> bool:
        """Several routers announce it, or several may lead to the place that does."""
        if self.is_of_a_link or self.router != NONE:
            return False
        return self.has_unseen_exit or len({offer.router for offer in self.offers if not offer.relayed}) > 1


class Destinations:
    def __init__(self, network: "Network") -> None:
        self.network, self.net, self.prefixes = network, network.arrays, network.prefixes
        self._named: list[str] = []
        self._numbers: dict[str, int] = {}
        self._built: dict[int, Destination] = {}
        self._wider: dict[str, Entry] = {}

    @cached_property
    def entries(self) -> Entries:
        return Entries(self.network)

    def number(self, name: str) -> int:
        """Of a router, or of a prefix that is announced. A LAN may have its subnet for an id, and then means that."""
        prefix = self.network.prefix_named(name)
        if prefix is None:
            return self.net.node_number[name]
        with _NUMBERING:
            if prefix not in self._numbers:
                self._numbers[prefix] = self.net.node_count + len(self._named)
                self._named.append(prefix)
        return self._numbers[prefix]

    def name(self, number: int) -> str:
        count = self.net.node_count
        return self.net.node_ids[number] if number < count else self._named[number - count]

    def __getitem__(self, number: int) -> Destination:
        if number not in self._built:
            is_node = number < self.net.node_count
            self._built[number] = self._to_node(number) if is_node else self._to_prefix(self.name(number))
        return self._built[number]

    def origins(self, numbers: Array) -> Array:
        """For each destination, a mask of the nodes at which its packets have arrived, with all links up."""
        mask = np.zeros((len(numbers), self.net.node_count), bool)
        is_node = numbers < self.net.node_count
        mask[is_node, numbers[is_node]] = True
        for row in np.flatnonzero(~is_node):
            mask[row, [origin.node for origin in self[int(numbers[row])].origins]] = True
        return mask

    def to_address(self, address: str) -> Destination | None:
        """As packets go: where the longest prefix is lost, a router goes by the next."""
        prefix = self.prefixes.longest_match(address)
        entries = tuple(map(self.entries.entry, self.entries.covering(span(address))))
        return Destination(entries, self._origins(self.prefixes.offers[prefix])) if prefix else None

    @cached_property
    def groups(self) -> list[Group]:
        alike: dict[object, list[Group]] = defaultdict(list)
        for offers, prefixes in self.prefixes.groups.items():
            usual = _with_least_metrics(offers)
            is_unseen = any(offer.forward or offer.router not in self.net.node_number for offer in offers)
            if not self.network.areas:
                router = self._router_like(offers)
                is_plain = router != NONE and not offers[0].arc
                alike[router if is_plain else usual].append(Group(prefixes, offers, router, is_unseen))
                continue
            for prefix in prefixes:
                alike[self._to_prefix(prefix, usual)].append(Group([prefix], offers, NONE, is_unseen))
        for node in map(self.net.node_number.__getitem__, self._own_addresses):
            alike[self[node]] = [replace(group, address_of=node) for group in alike[self[node]]]
        return [_joined(groups) for groups in alike.values()]

    def number_of(self, group: Group) -> int:
        return self.number(group.prefixes[0]) if group.router == NONE else group.router

    def like(self, prefix: str) -> int:
        """The number of a destination that routes as this prefix does, and is shared with all others that do."""
        return self.number_of(self._group_of[prefix])

    @cached_property
    def _group_of(self) -> dict[str, Group]:
        return {prefix: group for group in self.groups for prefix in group.prefixes}

    def _router_like(self, offers: Offers) -> int:
        first = offers[0]
        if all(offer.router == first.router and offer.delivers and not offer.forward for offer in offers):
            return self.net.node_number.get(first.router, NONE)
        return NONE

    def _to_prefix(self, prefix: str, offers: Offers | None = None) -> Destination:
        """In one area every router has the same prefixes, so no wider one is needed."""
        offers = self.prefixes.offers[prefix] if offers is None else offers
        wider = self.entries.covering(span(prefix))[1:] if self.network.areas else ()
        entries = (self.entries.entry(prefix, offers), *map(self._wider_entry, wider))
        return Destination(entries, self._origins(offers))

    def _wider_entry(self, prefix: str) -> Entry:
        if prefix not in self._wider:
            self._wider[prefix] = self.entries.entry(prefix)
        return self._wider[prefix]

    def _to_node(self, node: int) -> Destination:
        if address := self._own_addresses.get(self.net.node_ids[node]):
            return self._to_prefix(address, _with_least_metrics(self.prefixes.offers[address]))
        defaults = self.entries.defaults[:1]
        return Destination((Entry(self.entries.to_node(node)), *map(self._wider_entry, defaults)), (Origin(node),))

    @cached_property
    def _own_addresses(self) -> dict[str, str]:
        """Across areas, a router is reached as its loopback is: that of its router ID, or else its lowest."""
        found: dict[str, str] = {}
        for prefix, offers in self.prefixes.offers.items() if self.network.areas else ():
            own = [offer for offer in offers if not offer.relayed] or offers
            router = own[0].router
            is_own = all(one.kind == "internal" and one.router == router and not one.arc for one in own)
            if is_own and is_host(prefix) and (router not in found or prefix == f"{router}/32"):
                found[router] = prefix
        return found

    def _origins(self, offers: Offers) -> tuple[Origin, ...]:
        net = self.net
        seen = (offer for offer in offers if offer.delivers and offer.router in net.node_number)
        origins = (Origin(net.node_number[one.router], net.arc_number[one.arc] if one.arc else NONE) for one in seen)
        return tuple(dict.fromkeys(origins))


def _joined(groups: list[Group]) -> Group:
    if len(groups) == 1:
        return groups[0]
    return replace(groups[0], prefixes=[prefix for group in groups for prefix in group.prefixes])


def _with_least_metrics(offers: Offers) -> Offers:
    """Only the differences between the metrics of one kind matter, and of type 2 only their order."""
    kinds = {offer.kind for offer in offers}
    if len(kinds) > 1 or any(offer.metric is None or offer.relayed for offer in offers):
        return offers
    metrics = sorted({offer.metric or 0 for offer in offers})
    if kinds == {"external2"}:
        return tuple(offer._replace(metric=metrics.index(offer.metric or 0)) for offer in offers)
    return tuple(offer._replace(metric=(offer.metric or 0) - metrics[0]) for offer in offers)
