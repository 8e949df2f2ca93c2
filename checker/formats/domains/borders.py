"""A dump shows no configuration. What a border router is set to do shows where its summaries differ from ours."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Set
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from checker.core import Announcement, Network, Prefixes, Range
from checker.core.addresses import DEFAULTS, is_host, span
from checker.core.areas import RangeCost
from checker.core.destination_parts import Inner
from checker.formats.domains.told import Told, as_fact
from checker.routing.area_costs import area_costs
from checker.routing.inner_routes import Stages
from checker.routing.routes import listed_prefixes, table_routes
from checker.routing.shortest_paths import distances

# An area's id, and a router's.
Seat = tuple[str, str]
# For each area whose summaries were printed, the metrics of each one's copies.
Heard = Mapping[str, Mapping[Told, list[int]]]


@dataclass
class Audit:
    """`differing` has each summary that stays a fixed fact, with our own metric for it, if we would send it."""

    agreeing: int = 0
    beyond: int = 0
    differing: list[tuple[str, Told, int, int | None]] = field(default_factory=list)
    out_of_date: set[str] = field(default_factory=set)


class Inference:
    """`network` has the settings to start from, which stay wherever they fit what was heard.

    An area that is `stale` was not read with these summaries, so what they say of it is not judged.
    An earlier one of the `facts` about it stays while it is heard unchanged.
    """

    def __init__(self, network: Network, heard: Heard, stale: frozenset[str], facts: Set[Announcement]) -> None:
        self._earlier_facts = facts
        self._base, self._heard, self._stale = network, heard, stale
        self._homes: dict[str, set[str]] = defaultdict(set)
        for offers, prefixes in network.prefixes.groups.items():
            for prefix in prefixes:
                self._homes[prefix].update(one.area or "" for one in offers if one.kind == "internal")
        areas = network.area_arrays
        self._borders = {
            (areas.areas[areas.area_of_seat[seat]].id, one.router): one for seat, one in areas.borders.items()
        }
        self._before = dict(self._borders)
        self._facts: list[Announcement] = []
        self._router_tables: Callable[[str], dict[str, int]] | None = None
        self.audit = Audit()

    def network(self) -> Network:
        """The backbone comes first, as the other areas hear of what it has heard."""
        backbone = [area.id for area in self._base.areas if area.is_backbone and area.id in self._heard]
        self._lift_filters(self._heard)
        self._find_ranges()
        self._compare(backbone)
        known = len(self._facts)
        self._compare([area for area in self._heard if area not in backbone])
        if backbone and any(not fact.relayed for fact in self._facts[known:]):
            # What a border router has told only the other areas must not reach the backbone by our working.
            self._lift_filters(backbone)
            self._find_filters(_summaries_of(self._as_set(), backbone, set()))
        return self._as_set()

    def _lift_filters(self, areas: Collection[str]) -> None:
        for seat in [seat for seat in self._borders if seat[0] in areas]:
            self._change(seat, summaries=True, exceptions=())

    def _change(self, seat: Seat, **settings: object) -> None:
        self._borders[seat] = replace(self._borders[seat], **settings)  # type: ignore[arg-type]

    def _as_set(self) -> Network:
        base = self._base
        areas = []
        for area in base.areas:
            own = (border for (name, _), border in sorted(self._borders.items()) if name == area.id)
            areas.append(replace(area, borders=tuple(own)))
        prefixes = Prefixes([*base.prefixes.announcements, *self._facts]) if self._facts else base.prefixes
        return replace(base, areas=tuple(areas), prefixes=prefixes)

    def _find_ranges(self) -> None:
        sent: dict[str, dict[str, dict[str, int]]] = defaultdict(lambda: defaultdict(dict))
        for area, summaries in self._heard.items():
            for told, metrics in summaries.items():
                if not told.is_asbr:
                    sent[told.router][area][told.prefix] = metrics[0]
        for area, router in self._borders:
            elsewhere = [summaries for name, summaries in sent[router].items() if name != area]
            if area not in self._stale and self._is_heard_elsewhere(area, router):
                self._change((area, router), ranges=tuple(self._ranges(area, router, elsewhere)))

    def _is_heard_elsewhere(self, area: str, router: str) -> bool:
        return any(name != area and name in self._heard for name, other in self._borders if other == router)

    def _ranges(self, area: str, router: str, elsewhere: list[dict[str, int]]) -> Iterator[Range]:
        """A range is a summary that nobody announces, in place of all that the area has inside it.

        One area that hears it so is enough. A transit area may hear the parts too.
        """
        sent = {prefix: metric for summaries in elsewhere for prefix, metric in summaries.items()}
        earlier = {one.prefix: one for one in self._before[area, router].ranges}
        yield from (one for one in earlier.values() if one.cost == "hidden" and one.prefix not in sent)
        unknown = [one for one in sent if not self._homes.get(one) and one not in DEFAULTS and not is_host(one)]
        costs = self._costs_from(area, router) if unknown else {}
        taken: set[str] = set()
        for prefix in sorted(unknown, key=lambda prefix: -span(prefix).length):
            whole, spans = span(prefix), self._base.prefixes.spans
            inside = {one for one in costs if whole.covers(spans[one])} - taken
            only_here = {one for one in inside if self._homes[one] == {area}}
            if inside and any(prefix in summaries and only_here.isdisjoint(summaries) for summaries in elsewhere):
                taken |= inside
                yield Range(prefix, self._rule(sent[prefix], [costs[one] for one in inside], earlier.get(prefix)))

    def _rule(self, metric: int, inside: list[float], earlier: Range | None) -> RangeCost:
        by_rule: dict[RangeCost, float] = {"highest": max(inside), "lowest": min(inside)}
        fitting = [rule for rule, cost in by_rule.items() if cost == metric]
        if earlier and earlier.cost in (*fitting, metric):
            return earlier.cost
        if not fitting:
            return metric
        return fitting[-1] if self._base.rfc1583 or self._base.protocol == "isis" else fitting[0]

    def _costs_from(self, area: str, router: str) -> dict[str, float]:
        """What each of an area's own prefixes costs one of its routers."""
        network = self._base
        areas, number = network.area_arrays, network.arrays.node_number
        home = areas.number[area]
        (away,) = distances(
            areas.apart, network.arrays.deployed, np.array([areas.seat[home, number[router]]]), outward=True
        )
        costs: dict[str, float] = {}
        for offers, prefixes in network.prefixes.groups.items():
            own = [one for one in offers if one.kind == "internal" and one.area == area]
            metrics = (network.arc[one.arc or ""].cost if one.metric is None else one.metric for one in own)
            ways = (
                away[areas.seat[home, number[one.router]]] + (metric or 0)
                for one, metric in zip(own, metrics, strict=True)
            )
            if (cost := min(ways, default=np.inf)) < np.inf:
                costs |= dict.fromkeys(prefixes, cost)
        return costs

    def _compare(self, areas: list[str]) -> None:
        if not areas:
            return
        self._find_defaults(areas)
        self._router_tables = None
        ours = _summaries_of(
            self._as_set(), areas, {told.prefix for area in areas for told in self._heard[area] if told.is_asbr}
        )
        for area in areas:
            for told, metrics in self._heard[area].items():
                self._judge(area, told, metrics, ours[area].get(told))
        self._find_filters(ours)

    def _find_filters(self, ours: Mapping[str, Mapping[Told, int]]) -> None:
        for area, router in [seat for seat in self._borders if seat[0] in ours]:
            expected = {told.prefix for told in ours[area] if told.router == router and not told.is_asbr}
            self._find_filter((area, router), expected, self._heard[area])

    def _find_defaults(self, areas: list[str]) -> None:
        """That of IS-IS is the attached bit, which needs no inferring."""
        backbone = next((area.id for area in self._base.areas if area.is_backbone), None)
        for area, router in self._borders if self._base.protocol != "isis" else ():
            if area in areas and area != backbone:
                made_up = (self._heard[area].get(Told(router, one)) for one in DEFAULTS if not self._homes.get(one))
                metrics = next(filter(None, made_up), None) if (backbone, router) in self._borders else None
                self._change((area, router), default_cost=metrics[0] if metrics else None)

    def _judge(self, area: str, told: Told, metrics: list[int], ours: int | None) -> None:
        border = self._borders.get((area, told.router))
        is_its_default = told.prefix in DEFAULTS and border and border.default_cost is not None
        if (is_its_default and self._base.protocol != "isis") or (
            not told.is_asbr and area in self._homes.get(told.prefix, ())
        ):
            return
        if ours in metrics:
            self.audit.agreeing += 1
        elif stale := self._stale_homes(area, told):
            kept = self._earlier_facts & {as_fact(told, metrics[0], area, relayed=flag) for flag in (False, True)}
            self._facts += kept
            self.audit.out_of_date |= set() if kept else stale
        elif ours is None and not self._is_in_its_range(told) and not self._is_its_own_route(told, metrics[0]):
            self.audit.beyond += 1
            self._facts.append(as_fact(told, metrics[0], area))
        else:
            self.audit.differing.append((area, told, metrics[0], ours))
            self._facts.append(as_fact(told, metrics[0], area, relayed=True))

    def _is_in_its_range(self, told: Told) -> bool:
        borders = (self._borders.get((home, told.router)) for home in self._homes.get(told.prefix, ()))
        ranges = (one for border in borders if border and not told.is_asbr for one in border.ranges)
        return any(span(one.prefix).covers(span(told.prefix)) for one in ranges)

    def _is_its_own_route(self, told: Told, metric: int) -> bool:
        """Then it passes on what we would not, and has no unseen area that holds the same prefix."""
        if told.is_asbr or not self._homes_of(told.prefix):
            return False
        if self._router_tables is None:
            network = self._as_set()
            known = [prefix for prefix in listed_prefixes(network) if self._homes_of(prefix)]
            self._router_tables = cache(lambda router: _costs_by_prefix(network, router, known))
        return self._router_tables(told.router).get(told.prefix) == metric

    def _stale_homes(self, area: str, told: Told) -> frozenset[str]:
        """The stale areas that a summary's metric rests on."""
        if not self._stale:
            return self._stale
        asbr = told.prefix.partition("/")[0]
        homes = (
            {arc.area or "" for arc in self._base.arcs if arc.tail == asbr}
            if told.is_asbr
            else self._homes_of(told.prefix)
        )
        if homes and not any((home, told.router) in self._borders for home in homes):
            homes = homes | {one.id for one in self._base.areas if one.is_backbone}
        return self._stale & homes

    def _homes_of(self, prefix: str) -> set[str]:
        ranged = (
            area for (area, _), border in self._borders.items() if any(one.prefix == prefix for one in border.ranges)
        )
        return self._homes.get(prefix) or set(ranged)

    def _find_filter(self, seat: Seat, expected: set[str], heard: Mapping[Told, list[int]]) -> None:
        """A router that holds back most is taken to send only the rest."""
        area, router = seat
        before = self._before[seat]

        def is_sent(prefix: str) -> bool:
            if self._stale_homes(area, Told(router, prefix)):
                return before.summaries != (prefix in before.exceptions)
            return Told(router, prefix) in heard

        judged = {prefix for prefix in expected if area not in self._homes.get(prefix, ()) and prefix not in DEFAULTS}
        sent = set(filter(is_sent, judged))
        sends_most = 2 * len(sent) >= len(judged) if judged else before.summaries
        exceptions = judged - sent if sends_most else sent
        self._change(seat, summaries=sends_most, exceptions=tuple(sorted(exceptions, key=span)))


def _costs_by_prefix(network: Network, router: str, prefixes: list[str]) -> dict[str, int]:
    return {route.prefix: route.cost for route in table_routes(network, network.arrays.deployed, [router], prefixes)}


def _summaries_of(network: Network, areas: list[str], asbrs: set[str]) -> dict[str, dict[Told, int]]:
    """What we work out that border routers send into these areas."""
    entries, seats = network.destinations.entries, network.area_arrays
    subjects: dict[Inner, list[tuple[str, bool]]] = defaultdict(list)
    for prefix in (*network.prefixes, *entries.made_by_borders):
        inner = entries.inner(prefix, network.prefixes.offers.get(prefix, ()))
        if inner.sources or inner.ranges:
            subjects[inner].append((prefix, False))
    for prefix in asbrs:
        subjects[entries.to_asbr(prefix.partition("/")[0])].append((prefix, True))
    inners, costs = list(subjects), area_costs(network.arrays, network.arrays.deployed)
    names = [(seats.areas[seats.area_of_seat[seat]].id, border.router) for seat, border in seats.borders.items()]
    found: dict[str, dict[Told, int]] = {area: {} for area in areas}
    wanted = np.array([area in found for area, _ in names], bool)
    for block in network.arrays.in_blocks(np.arange(len(inners))):
        sent = Stages(costs, [inners[row] for row in block]).sent
        for row, column in np.argwhere(np.isfinite(sent) & wanted).tolist():
            area, router = names[column]
            for subject in subjects[inners[block[row]]]:
                found[area][Told(router, *subject)] = int(sent[row, column])
    return found
