"""A network's prefixes as an immutable value. Building one validates all that does not depend on the routers."""

import hashlib
import json
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property

from checker.core import limits
from checker.core.addresses import Span, SpanIndex, span_of
from checker.core.announcements import Announcement, check_offer, checked_prefix
from checker.core.errors import InputError

PLACE = "network.prefixes"
# The announcements of one prefix, with that left blank. Prefixes with the same offers route alike.
Offers = tuple[Announcement, ...]


class Prefixes:
    """It is shared by every copy of a network that changes only costs, so what is worked out here is worked out once.

    >>> prefixes = Prefixes([Announcement("0.0.0.0/0", "A", "external2", 1), Announcement("10.0.0.0/8", "B")])
    >>> prefixes.longest_match("10.1.2.3"), prefixes.longest_match("192.0.2.1")
    ('10.0.0.0/8', '0.0.0.0/0')
    """

    def __init__(self, announcements: Iterable[Announcement] = ()) -> None:
        given = tuple(announcements)
        limits.require_within(len(given), limits.MAX_ANNOUNCEMENTS, "announcements of prefixes", PLACE)
        # Where each distinct offer stands first, for the errors that only the network can find.
        self.places: dict[Announcement, str] = {}
        self.are_of_a_network = False
        self.spans: dict[str, Span] = {}
        by_prefix: dict[str, list[Announcement]] = {}
        to_routers: dict[str, list[Announcement]] = {}
        for number, announcement in enumerate(given):
            place = f"{PLACE}[{number}]"
            found = checked_prefix(announcement, place)
            offer, prefix = self._offer_of(announcement, place), str(found)
            if offer.kind == "asbr":
                to_routers.setdefault(prefix.partition("/")[0], []).append(offer)
            else:
                self.spans[prefix] = found
                by_prefix.setdefault(prefix, []).append(offer)
        in_order = sorted(by_prefix, key=self.spans.__getitem__)
        self.offers: dict[str, Offers] = {prefix: _in_order(by_prefix[prefix]) for prefix in in_order}
        self.ways_to_asbrs = {router: _in_order(offers) for router, offers in sorted(to_routers.items())}
        self.groups: dict[Offers, list[str]] = {}
        for prefix, offers in self.offers.items():
            self.groups.setdefault(offers, []).append(prefix)

    def _offer_of(self, announcement: Announcement, place: str) -> Announcement:
        offer = Announcement("", *announcement[1:])
        try:
            is_known = offer in self.places and type(offer.metric) is int
        except TypeError:
            is_known = False
        if not is_known:
            check_offer(offer, place)
            self.places.setdefault(offer, place)
        return offer

    def __len__(self) -> int:
        return len(self.offers)

    def __iter__(self) -> Iterator[str]:
        return iter(self.offers)

    def __contains__(self, prefix: object) -> bool:
        return prefix in self.offers

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Prefixes) and (self is other or self.digest == other.digest)

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<{len(self)} prefixes>"

    @cached_property
    def digest(self) -> str:
        """Empty if there is nothing."""
        if not self.places:
            return ""
        content = json.dumps([list(self.groups.items()), self.ways_to_asbrs])
        return hashlib.sha256(content.encode()).hexdigest()

    @property
    def announcements(self) -> Iterator[Announcement]:
        for prefix in self.offers:
            yield from self.of(prefix)
        for router, offers in self.ways_to_asbrs.items():
            yield from (Announcement(f"{router}/32", *offer[1:]) for offer in offers)

    def of(self, prefix: str) -> list[Announcement]:
        return [Announcement(prefix, *offer[1:]) for offer in self.offers.get(prefix, ())]

    def at(self, router: str) -> list[Announcement]:
        """What one router announces, in the order of the addresses."""
        found = []
        for offers, prefixes in self.groups.items():
            for offer in offers:
                if offer.router == router:
                    found += [Announcement(prefix, *offer[1:]) for prefix in prefixes]
        return sorted(found, key=lambda announcement: self.spans[announcement.prefix])

    def find(self, text: object) -> str | None:
        """The prefix as it is spelt here, if it is announced."""
        if not isinstance(text, str):
            return None
        if text in self.offers:
            return text
        found = span_of(text) if "/" in text else None
        return str(found) if found and str(found) in self.offers else None

    def longest_match(self, text: object) -> str | None:
        found = span_of(text) if isinstance(text, str) else None
        return next(self.index.covering(found), None) if found else None

    @cached_property
    def index(self) -> SpanIndex:
        return SpanIndex((found, prefix) for prefix, found in self.spans.items())

    def only(self, is_kept: Callable[[Announcement], bool]) -> "Prefixes":
        """`is_kept` sees each offer, so it cannot go by the prefix."""
        dropped = {offer for offer in self.places if not is_kept(offer)}
        if not dropped:
            return self
        return Prefixes(one for one in self.announcements if Announcement("", *one[1:]) not in dropped)

    def within(self, routers: Collection[str], tails: Mapping[str, str]) -> "Prefixes":
        """Those of these routers and arcs. `tails` has the router that each arc leaves."""
        asbrs = {asbr for asbr, ways in self.ways_to_asbrs.items() if any(way.router in routers for way in ways)}

        def is_left(offer: Announcement) -> bool:
            if offer.arc:
                return tails.get(offer.arc) == offer.router and offer.router in routers
            return offer.router in routers or (offer.is_external and offer.router in asbrs)

        return self.only(is_left)

    def renamed(self, arcs: Mapping[str, str]) -> "Prefixes":
        if all(arcs.get(offer.arc, offer.arc) == offer.arc for offer in self.places if offer.arc):
            return self
        return Prefixes(one._replace(arc=arcs.get(one.arc or "", one.arc)) for one in self.announcements)

    def error(self, offer: Announcement, key: str, cause: str) -> InputError:
        return InputError(cause, f"{self.places[offer]}.{key}")


def _in_order(offers: list[Announcement]) -> Offers:
    return (offers[0],) if len(offers) == 1 else tuple(sorted(set(offers), key=repr))


NO_PREFIXES = Prefixes()
