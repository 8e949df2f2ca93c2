"""Routers' tables by the letter of RFC 2328, 3101 and 5302, one router and one prefix at a time. Slow and plain."""

import math
from collections import defaultdict
from functools import cache
from ipaddress import ip_network
from typing import NamedTuple

span = cache(ip_network)
DEFAULT = "0.0.0.0/0"
KINDS = ("intra_area", "inter_area", "level1", "level2", "leaked", "attached", "external1", "external2")


class Route(NamedTuple):
    """`hops` has pairs of the first arc and the next router. `areas` are those that it was learnt in."""

    kind: str
    cost: float
    hops: frozenset
    areas: frozenset
    is_own: bool = False
    order: tuple = ()

    @property
    def rank(self):
        return KINDS.index(self.kind), self.order or (self.cost,)


def best(routes):
    routes = [route for route in routes if route and route.cost < math.inf]
    if not routes:
        return None
    least = min(route.rank for route in routes)
    equal = [route for route in routes if route.rank == least]
    hops, areas = (frozenset().union(*(getattr(one, key) for one in equal)) for key in ("hops", "areas"))
    return equal[0]._replace(hops=hops, areas=areas, is_own=any(route.is_own for route in equal))


class Reference:
    """An arc that is down costs infinity."""

    def __init__(self, network, costs):
        self.network, self.costs = network, dict(costs)
        self.areas = {area.id: area for area in network.areas} or {None: None}
        self.backbone = next((area.id for area in network.areas if area.is_backbone), None)
        self.is_isis = network.protocol == "isis" and bool(network.areas)
        self.areas_of = defaultdict(set)
        for arc in network.arcs:
            self.areas_of[arc.tail].add(arc.area)
        self.borders = [r for r in network.routers if self.backbone in self.areas_of[r] and len(self.areas_of[r]) > 1]
        # The summaries of each prefix and each ASBR, once it has been asked for, by area and border router.
        self.told = {}
        self.distances, self.table, self.inner = cache(self._distances), cache(self._table), cache(self._inner)
        for arc in network.arcs:
            if arc.through and self.costs[arc.id] < math.inf:
                self.costs[arc.id] = self.distances(arc.through, arc.head)[arc.tail]

    def _usable(self, area, target):
        arcs = (arc for arc in self.network.arcs if arc.area == area and self.costs[arc.id] < math.inf)
        return [arc for arc in arcs if arc.head == target or not self.network.node[arc.head].no_transit]

    def _distances(self, area, target):
        distance, arcs = defaultdict(lambda: math.inf, {target: 0}), self._usable(area, target)
        for _ in self.network.nodes:
            for arc in arcs:
                distance[arc.tail] = min(distance[arc.tail], self.costs[arc.id] + distance[arc.head])
        return distance

    def _hops(self, area, router, target):
        distance = self.distances(area, target)
        tight = [a for a in self._usable(area, target) if distance[a.tail] == self.costs[a.id] + distance[a.head]]
        hops = set()
        for arc in (arc for arc in tight if arc.tail == router != target):
            if arc.through:
                hops |= self._hops(arc.through, router, arc.head)
            elif arc.head in self.network.lans:
                hops |= {(arc.id, last.head) for last in tight if last.tail == arc.head}
            else:
                hops.add((arc.id, arc.head))
        return frozenset(hops)

    def _via(self, kind, area, router, target, metric):
        cost = self.distances(area, target)[router] + metric
        return Route(kind, cost, self._hops(area, router, target), frozenset([area]), router == target)

    def _origins(self, prefix):
        for one in self.network.prefixes.announcements:
            if one.prefix == prefix and one.kind == "internal" and not one.arc:
                yield one.area, one.router, one.metric
            elif one.prefix == prefix and one.kind == "internal" and self.costs[one.arc] < math.inf:
                yield self.network.arc[one.arc].area, one.router, one.metric or self.costs[one.arc]

    def _first_hand(self, router, origins):
        for area, origin, metric in origins:
            kind = ("level2" if area == self.backbone else "level1") if self.is_isis else "intra_area"
            yield self._via(kind, area, router, origin, metric)

    def _border(self, area, router):
        return self.areas[area].border(router, self.network.protocol)

    def _on_backbone(self, router):
        leaving = (arc for arc in self.network.arcs if arc.tail == router and arc.area == self.backbone)
        return any(self.costs[arc.id] < math.inf for arc in leaving)

    def _range_cost(self, router, area, summary):
        inside = (prefix for prefix in self.network.prefixes if span(prefix).subnet_of(span(summary.prefix)))
        routes = (best(self._first_hand(router, (o for o in self._origins(p) if o[0] == area))) for p in inside)
        costs = [route.cost for route in routes if route]
        if not costs or isinstance(summary.cost, int):
            return summary.cost if costs else None
        return min(costs) if summary.cost == "lowest" else max(costs)

    def _summary(self, router, area, prefix, route):
        """The cost that a border router tells an area, if any. With no prefix it is for an ASBR."""
        border = self._border(area, router)
        if self.is_isis and not self._on_backbone(router):
            return None
        if prefix is None and self.areas[area].kind != "normal":
            return None
        if prefix == DEFAULT and border.default_cost is not None:
            return border.default_cost
        if prefix and border.summaries == (prefix in border.exceptions):
            return None
        for home, summary in self._ranges(router):
            if summary.prefix == prefix:
                is_sent = home != area and summary.cost != "hidden"
                return self._range_cost(router, home, summary) if is_sent else None
        if not route or route.kind in ("leaked", "attached"):
            return None
        if route.kind == "inter_area" and (area == self.backbone or self.backbone not in route.areas):
            return None
        hiding = {home for home, one in self._ranges(router) if prefix and span(prefix).subnet_of(span(one.prefix))}
        is_hidden = route.kind != "inter_area" and route.areas <= hiding
        leads_back = not self.is_isis and any(self.network.arc[arc].area == area for arc, _ in route.hops)
        return None if is_hidden or leads_back or area in route.areas else route.cost

    def _ranges(self, router):
        areas = self.areas_of[router] if router in self.borders else ()
        return [(area, summary) for area in areas for summary in self._border(area, router).ranges]

    def _second_hand(self, router, prefix, summaries):
        for (area, border), cost in summaries.items():
            kind = "inter_area"
            if self.is_isis:
                kind = "level2" if area == self.backbone else "attached" if prefix == DEFAULT else "leaked"
            is_deaf = router in self.borders and self._on_backbone(router) and area != self.backbone
            if is_deaf and kind in ("inter_area", "attached"):
                continue
            if border != router and area in self.areas_of[router]:
                yield self._via(kind, area, router, border, cost)

    def _with_shortcuts(self, router, route, summaries):
        """RFC 2328, 16.3."""
        transit = {arc.through for arc in self.network.arcs if arc.through} & self.areas_of[router]
        if not route or router not in self.borders or self.backbone not in route.areas:
            return route
        for (area, border), cost in summaries.items():
            if area in transit and border != router:
                shortcut = self._via(route.kind, area, router, border, cost)
                route = best([route, shortcut._replace(areas=shortcut.areas | {self.backbone})])
        return route

    def _has_active_range(self, router, prefix):
        ranges = ((area, summary) for area, summary in self._ranges(router) if summary.prefix == prefix)
        return any(self._range_cost(router, area, summary) is not None for area, summary in ranges)

    def _flooded(self, prefix, first_hand, asbr=None):
        """Border routers tell the backbone, then the transit areas, then all others."""
        transit = {arc.through for arc in self.network.arcs if arc.through}
        summaries = self.told[prefix or asbr] = {}

        def route_of(router):
            if self._has_active_range(router, prefix):
                return first_hand[router]
            route = best([first_hand[router], *self._second_hand(router, prefix, summaries)])
            return self._with_shortcuts(router, route, summaries)

        for areas in ({self.backbone}, transit, set(self.areas) - transit - {self.backbone}):
            told = {
                (area, router): self._summary(router, area, prefix, route_of(router))
                for router in self.borders
                for area in areas & self.areas_of[router]
            }
            summaries.update({place: cost for place, cost in told.items() if cost is not None})
        return {router: route_of(router) for router in self.network.routers}

    def _inner(self, prefix):
        origins = list(self._origins(prefix))
        return self._flooded(prefix, {r: best(self._first_hand(r, origins)) for r in self.network.routers})

    def _is_normal(self, area):
        return area is None or self.areas[area].kind == "normal"

    def _ways_to(self, external):
        areas = [external.area] if external.area else filter(self._is_normal, self.areas_of[external.router])
        origins = [(area, external.router, 0) for area in areas]
        ways = {}
        for router in self.network.routers:
            routes = [route for route in self._first_hand(router, origins) if route.cost < math.inf]
            ways[router] = best(list(filter(self._is_preferred, routes)) or routes)
        return ways if external.area else self._flooded(None, ways, external.router)

    def _is_preferred(self, way):
        """RFC 2328, 16.4.1."""
        has_choice = self.network.areas and not self.network.rfc1583
        return not has_choice or (way.kind == "intra_area" and way.areas != {self.backbone})

    def _table(self, prefix):
        """Each router's route, or None."""
        choices = {router: [route] for router, route in self.inner(prefix).items()}
        for one in self.network.prefixes.announcements:
            if one.prefix != prefix or not one.is_external:
                continue
            for router, way in self._ways_to(one).items():
                if way and one.kind == "external1":
                    order, cost = (not self._is_preferred(way), way.cost + one.metric), way.cost + one.metric
                elif way:
                    order, cost = (one.metric, not self._is_preferred(way), way.cost), one.metric
                choices[router].append(way and way._replace(kind=one.kind, cost=cost, order=order))
        return {router: best(routes) for router, routes in choices.items()}

    @property
    def prefixes(self):
        borders = [self._border(area, router) for router in self.borders for area in self.areas_of[router]]
        made = {summary.prefix for border in borders for summary in border.ranges}
        made |= {DEFAULT for border in borders if border.default_cost is not None}
        return sorted({*self.network.prefixes, *made})

    def routes(self):
        """In the form in which the product lists them."""
        return {
            (router, prefix): (route.kind, route.cost, set() if route.is_own else set(route.hops))
            for prefix in self.prefixes
            for router, route in self.table(prefix).items()
            if route
        }

    def exits(self, prefix):
        external = {one.router for one in self.network.prefixes.announcements if one.prefix == prefix and not one.arc}
        return external | {router for _, router, _ in self._origins(prefix)}

    def next_hops(self, prefix):
        """By the longest match, up to the first router that announces the prefix. A range drops what it lacks."""
        covering = [wider for wider in self.prefixes if span(prefix).subnet_of(span(wider))]
        covering = sorted(covering, key=lambda wider: -span(wider).prefixlen) if self.network.areas else [prefix]
        hops = dict.fromkeys(self.network.routers, frozenset())
        for router in set(hops) - self.exits(prefix):
            for wider in covering:
                route = self.table(wider)[router]
                if route or self._has_active_range(router, wider):
                    hops[router] = route.hops if route and not route.is_own else frozenset()
                    break
        return hops

    def paths(self, source, prefix):
        """Each as a list of hops, or None if some packet does not arrive."""
        hops, exits, found = self.next_hops(prefix), self.exits(prefix), []
        waiting = [(source, [])]
        while waiting:
            router, path = waiting.pop()
            if router in exits:
                found.append(path)
            elif not hops[router] or len(path) > len(hops):
                return None
            waiting += [(hop[1], [*path, hop]) for hop in hops[router]]
        return found
