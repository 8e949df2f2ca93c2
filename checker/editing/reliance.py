"""Which changes of a network's prefixes can change a plan's answer."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from checker.core import Intent, Network
from checker.core.addresses import span, span_of
from checker.core.destination_parts import NONE, Destination
from checker.core.destinations import Group
from checker.editing.prefix_diff import prefix_diff


@dataclass(frozen=True)
class Reliance:
    """What a plan rests on, beside the routes to routers.

    Its intents have `named` some prefixes, and its limit counts the traffic to some `addresses`.
    One that `empties_a_place` is for every prefix.
    """

    named: frozenset[str] = frozenset()
    addresses: frozenset[str] = frozenset()
    empties_a_place: bool = False

    @classmethod
    def of(cls, intents: Collection[Intent], demanded: Iterable[str] = (), *, has_areas: bool) -> "Reliance":
        """`demanded` are the destinations of the demands, if the plan has a limit on utilisation."""
        kinds = ("maintenance", "drain") if has_areas else ("maintenance",)
        return cls(
            named=prefixes_among(end for intent in intents for end in intent.destinations or ()),
            addresses=prefixes_among(demanded),
            empties_a_place=any(one.kind in kinds and one.destinations is None and not one.anyway for one in intents),
        )


def prefixes_among(destinations: Iterable[str]) -> frozenset[str]:
    spans = (span_of(destination) for destination in set(destinations) if "/" in destination)
    return frozenset(str(found) for found in spans if found)


class PrefixChange:
    """Between two states of a network that have the same links."""

    def __init__(self, earlier: Network, later: Network) -> None:
        # Destinations are compared by the numbers of their nodes, which `later` may have in another order.
        self._states = earlier, earlier.announcing(later.prefixes)
        changes = prefix_diff(earlier.prefixes, later.prefixes)
        self._differing = {*changes.added, *changes.removed, *changes.changed}
        self._moves_asbrs = earlier.prefixes.ways_to_asbrs != later.prefixes.ways_to_asbrs

    def bears_on(self, reliance: Reliance) -> bool:
        if not self._differing and not self._moves_asbrs:
            return False
        matches = (state.prefixes.longest_match(one) for state in self._states for one in reliance.addresses)
        if self._reaches(reliance.named.union(filter(None, matches))) or self._moves_routers:
            return True
        return reliance.empties_a_place and self._moves_other_routes

    def _reaches(self, prefixes: Collection[str]) -> bool:
        """Whether these differ, or any that their routes go by."""
        if self._moves_asbrs and prefixes:
            return True
        for state in self._states:
            offers = state.prefixes.offers
            addresses = [offer.forward for prefix in prefixes for offer in offers.get(prefix, ()) if offer.forward]
            if state.areas:
                addresses += prefixes
            covering = (wider for address in addresses for wider in state.prefixes.index.covering(span(address)))
            if not self._differing.isdisjoint((*prefixes, *covering)):
                return True
        return False

    @cached_property
    def _moves_routers(self) -> bool:
        earlier, later = self._states
        return bool(earlier.areas) and _ways_to_routers(earlier) != _ways_to_routers(later)

    @cached_property
    def _moves_other_routes(self) -> bool:
        """Whether a way of routing that no router has for itself has come or gone."""
        earlier, later = self._states
        return self._has_a_route_of_its_own(earlier, later) or self._has_a_route_of_its_own(later, earlier)

    def _has_a_route_of_its_own(self, state: Network, other: Network) -> bool:
        known = {_destination(other, group.prefixes[0]) for group in _groups_apart(other)}
        for group in _groups_apart(state):
            unchanged = next((prefix for prefix in group.prefixes if prefix not in self._differing), None)
            is_as_before = unchanged and _destination(state, unchanged) == _destination(other, unchanged)
            if not is_as_before and _destination(state, group.prefixes[0]) not in known:
                return True
        return False


def _ways_to_routers(domain: Network) -> list[object]:
    """Across areas, a router is reached as its own address is, and by a wider prefix where that is held back."""
    table, seats = domain.destinations, domain.area_arrays
    ways: list[object] = []
    for node in range(len(domain.nodes)):
        entries = table[node].entries
        is_held_back = entries[0].inner.hidden or entries[0].inner.withheld
        ways.append(entries if is_held_back else entries[0])
    # A range takes its cost from what it covers, and a stub in the backbone keeps a border router acting as one.
    border_nodes = seats.node_of_seat[list(seats.borders)]
    return [*ways, table.entries.summarised, table.entries.with_stubs_in_backbone[border_nodes].tolist()]


def _groups_apart(network: Network) -> list[Group]:
    groups = network.destinations.groups
    return [group for group in groups if group.router == group.address_of == NONE and not group.is_of_a_link]


def _destination(network: Network, prefix: str) -> Destination:
    return network.destinations[network.destinations.number(prefix)]
