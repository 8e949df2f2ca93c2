"""From what routers announce, and what border routers are set to do, to the entries of their tables."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from typing import TYPE_CHECKING

from checker.core import preference
from checker.core.addresses import DEFAULT_IPV4, DEFAULT_IPV6, Span, SpanIndex, span
from checker.core.announcements import Announcement
from checker.core.areas import Range
from checker.core.arrays import Array
from checker.core.destination_parts import NONE, Entry, External, Inner, Source, Summarised
from checker.core.preference import CLASS
from checker.core.prefixes import Offers

if TYPE_CHECKING:
    from checker.core.network import Network


class Entries:
    def __init__(self, network: "Network") -> None:
        self.network, self.prefixes = network, network.prefixes
        self.net, self.areas = network.arrays, network.area_arrays
        self._ranges: list[tuple[int, Range]] = []
        self._ranges_of: dict[str, list[int]] = defaultdict(list)
        self._exceptions: dict[str, set[int]] = defaultdict(set)
        for seat, border in self.areas.borders.items():
            for summary in border.ranges:
                self._ranges_of[summary.prefix].append(len(self._ranges))
                self._ranges.append((seat, summary))
            for prefix in border.exceptions:
                self._exceptions[prefix].add(seat)
        self._silent = {seat for seat, border in self.areas.borders.items() if not border.summaries}
        self._range_index = SpanIndex((span(prefix), prefix) for prefix in self._ranges_of)
        self.to_asbr = cache(self._to_asbr)

    @cached_property
    def defaults(self) -> tuple[str, ...]:
        """The default routes that border routers send, in the families that the network has."""
        if all(border.default_cost is None for border in self.areas.borders.values()):
            return ()
        families = {DEFAULT_IPV6 if ":" in prefix else DEFAULT_IPV4 for prefix in self.prefixes}
        return tuple(sorted(families)) or (self.usual_default,)

    @property
    def usual_default(self) -> str:
        return DEFAULT_IPV6 if self.network.protocol == "ospfv3" or self.network.topology else DEFAULT_IPV4

    @cached_property
    def made_by_borders(self) -> list[str]:
        """The prefixes that are in tables although no router announces them as its own."""
        return [prefix for prefix in dict.fromkeys((*self.defaults, *self._ranges_of)) if prefix not in self.prefixes]

    @cached_property
    def with_stubs_in_backbone(self) -> Array:
        """A mask of the routers that have an interface in the backbone which no failure of a link takes down."""
        stubs = (offer for offer in self.prefixes.places if offer.kind == "internal" and not offer.arc)
        return self.net.node_mask(one.router for one in stubs if self.areas.in_backbone[self._seats(one)].any())

    def covering(self, inner: Span) -> list[str]:
        """The longest first."""
        found = {*self.prefixes.index.covering(inner), *self._range_index.covering(inner)}
        found.update(prefix for prefix in self.defaults if span(prefix).bits == inner.bits)
        return sorted(found, key=lambda prefix: -span(prefix).length)

    def entry(self, prefix: str, offers: Offers | None = None) -> Entry:
        offers = self.prefixes.offers.get(prefix, ()) if offers is None else offers
        externals = tuple(self._external(offer, offers) for offer in offers if offer.is_external)
        return Entry(self.inner(prefix, offers), externals)

    def inner(self, prefix: str, offers: Offers) -> Inner:
        sources = [source for offer in offers if not offer.is_external for source in self._sources(offer)]
        stated = {source.seat for source in sources if source.is_relayed or source.leads_beyond}
        if prefix in self.defaults:
            sources += self._default_sources()
            stated.update(seat for seat, border in self.areas.borders.items() if border.default_cost is not None)
        ranges = tuple(self._ranges_of.get(prefix, ()))
        withheld = (self._silent ^ self._exceptions.get(prefix, set())) | stated
        withheld.update(self._ranges[number][0] for number in ranges)
        withheld.intersection_update(self.areas.borders)
        return Inner(tuple(sources), self._hidden(prefix), tuple(sorted(withheld)), ranges)

    def to_node(self, node: int) -> Inner:
        """For a node with no address of its own. A level has its own routes to a router, and OSPF one area for it."""
        seats = self.areas.seats_of[node]
        if self.areas.protocol != "isis":
            seats = sorted(seats, key=lambda seat: not self.areas.in_backbone[seat])[:1]
        sources = tuple(Source(seat, self._rank(seat, 0, is_summary=False)) for seat in seats)
        return Inner(sources, withheld=tuple(sorted(self._silent)))

    @cached_property
    def summarised(self) -> list[Summarised]:
        parts: list[set[tuple[Source, ...]]] = [set() for _ in self._ranges]
        for prefix, offers in self.prefixes.offers.items() if self._ranges else ():
            numbers = self._ranges_over(prefix)
            own = [
                source for offer in offers if offer.kind == "internal" and numbers for source in self._sources(offer)
            ]
            for seat, number in numbers.items():
                area = self.areas.area_of_seat[seat]
                parts[number].add(tuple(source for source in own if self.areas.area_of_seat[source.seat] == area))
        return [
            Summarised(seat, summary.cost, tuple(sorted(found - {()})))
            for (seat, summary), found in zip(self._ranges, parts, strict=True)
        ]

    def _ranges_over(self, prefix: str) -> dict[int, int]:
        """For each border seat, the number of its narrowest range that covers a prefix."""
        found: dict[int, int] = {}
        for wider in self._range_index.covering(span(prefix)) if self._ranges else ():
            for number in self._ranges_of[wider]:
                found.setdefault(self._ranges[number][0], number)
        return found

    def _hidden(self, prefix: str) -> tuple[int, ...]:
        return tuple(sorted(self._ranges_over(prefix)))

    def _sources(self, offer: Announcement) -> Iterator[Source]:
        is_summary = offer.kind != "internal"
        arc = self.net.arc_number[offer.arc] if offer.arc else NONE
        for seat in self._seats(offer):
            rank = self._rank(seat, offer.metric or 0, is_summary=is_summary)
            yield Source(seat, rank, arc, offer.metric is None, offer.relayed, is_summary and not offer.relayed)

    def _seats(self, offer: Announcement) -> list[int]:
        """With no area named, a prefix lies where its link does, or else where its router's own address would."""
        node = self.net.node_number[offer.router]
        if offer.arc:
            return [int(self.areas.apart.tail[self.net.arc_number[offer.arc]])]
        if offer.area and self.network.areas:
            return [self.areas.seat[self.areas.number[offer.area], node]]
        return [source.seat for source in self.to_node(node).sources] if self.network.areas else [node]

    def _rank(self, seat: int, metric: int, *, is_summary: bool) -> float:
        in_backbone = bool(self.areas.in_backbone[seat])
        return (
            preference.route_class(self.areas.protocol, in_backbone=in_backbone, is_summary=is_summary) * CLASS + metric
        )

    def _default_sources(self) -> Iterator[Source]:
        route_class = preference.ATTACHED if self.areas.protocol == "isis" else preference.SUMMARY
        for seat, border in self.areas.borders.items():
            if border.default_cost is not None:
                yield Source(seat, route_class * CLASS + border.default_cost, is_relayed=True)

    def _to_asbr(self, router: str, area: int = NONE) -> Inner:
        """Stub areas hear of no ASBR. What stays inside one `area` is reached inside it."""
        areas = self.areas
        seats = areas.seats_of.get(self.net.node_number.get(router, NONE), [])
        if area != NONE:
            inside = tuple(Source(seat, 0) for seat in seats if areas.area_of_seat[seat] == area)
            return Inner(inside, withheld=tuple(sorted(areas.borders)))
        closed = {seat for seat in (*seats, *areas.borders) if areas.areas[areas.area_of_seat[seat]].kind != "normal"}
        sources = []
        for seat in seats:
            if seat not in closed:
                is_last_choice = areas.in_backbone[seat] and not areas.rfc1583
                sources.append(Source(seat, preference.BY_BACKBONE * CLASS if is_last_choice else 0))
        stated = [source for offer in self.prefixes.ways_to_asbrs.get(router, ()) for source in self._sources(offer)]
        withheld = (closed | {source.seat for source in stated}) & areas.borders.keys()
        return Inner((*sources, *stated), withheld=tuple(sorted(withheld)))

    def _external(self, offer: Announcement, offers: Offers) -> External:
        area = self.areas.number[offer.area] if offer.area and self.network.areas else NONE
        router = self.net.node_number.get(offer.router, NONE)
        to_asbr = self.to_asbr(offer.router, area)
        external = External(
            router, (to_asbr,), offer.metric or 0, offer.kind == "external2", area, is_relayed=offer.relayed
        )
        if offer.forward is None:
            return external
        subnets = [prefix for prefix in self.covering(span(offer.forward)) if span(prefix).length]
        way = tuple(self.inner(prefix, self.prefixes.offers.get(prefix, ())) for prefix in subnets)
        witnesses = (to_asbr, *self._other_translators(offer, offers))
        return external._replace(way=way, witnesses=witnesses, last_arcs=self._arcs_to(offer.forward))

    def _other_translators(self, offer: Announcement, offers: Offers) -> Iterator[Inner]:
        """If the router that translates an NSSA's external fails, another border router of that area takes over."""
        if not offer.relayed or offer.area or not self.network.areas:
            return
        homes = {self.areas.number[other.area] for other in offers if other.area and other.forward == offer.forward}
        for seat, border in self.areas.borders.items():
            if self.areas.area_of_seat[seat] in homes and border.router != offer.router:
                yield self.to_asbr(border.router)

    def _arcs_to(self, address: str) -> tuple[int, ...]:
        """The arcs over a link to the interface that has this address, if that is a router's."""
        network = self.network
        own = self._arc_with_address.get(address)
        back = network.opposite.get(own) if own else None
        if own is None or back is None:
            return ()
        arcs = [back]
        lan = network.arc[own].head
        if lan in network.lans:
            arcs += [arc for arc in network.arcs_at(lan) if network.arc[arc].head == lan and arc != own]
        return tuple(self.net.arc_number[arc] for arc in arcs)

    @cached_property
    def _arc_with_address(self) -> dict[str, str]:
        return {arc.address.partition("/")[0]: arc.id for arc in self.network.arcs if arc.address and not arc.virtual}
