"""One what-if, in full."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from checker.core import Plan
from checker.core.addresses import span_of
from checker.core.arrays import Array
from checker.core.errors import InputError, quote
from checker.core.field_rules import check_cost, check_known
from checker.core.result import CostChange, Impact, OthersWish, plain
from checker.in_force import Watch, Wish, binding
from checker.in_force.joining import beside
from checker.prose.areas import area_faults
from checker.routing.from_costs import cost_vector
from checker.routing.impact import RouteChanges
from checker.routing.intent_checks import Breach, breaches
from checker.routing.loads import Loads, load_impact
from checker.routing.routes import TableRoute, table_routes
from checker.routing.shortest_paths import without
from checker.what_if.parts import Part, find_part, find_router, is_address, surviving_routers
from checker.what_if.paths import Paths, paths_between


@dataclass(frozen=True, eq=False)
class Simulation:
    """`before` and `after` have a cost for each arc. The answers are worked out when they are first asked for."""

    plan: Plan
    parts: tuple[Part, ...]
    changes: tuple[CostChange, ...]
    before: Array
    after: Array
    wishes: tuple[Wish, ...] = ()

    @property
    def down(self) -> tuple[str, ...]:
        return self.plan.network.arrays.arcs_of(np.flatnonzero(np.isinf(self.after)))

    @cached_property
    def routes(self) -> RouteChanges:
        network = self.plan.network
        return RouteChanges(network.arrays, self.before, self.after, surviving_routers(network, self.parts))

    @cached_property
    def impact(self) -> Impact:
        summary = self.routes.summary()
        return replace(summary, loads=load_impact(*self.loads)) if self.loads else summary

    @cached_property
    def area_faults(self) -> tuple[str, ...]:
        network = self.plan.network
        stuck = self.routes.prefixes.stuck if network.areas else {}
        return tuple(area_faults(network, self.before, self.after, self.routes.among, stuck))

    @cached_property
    def loads(self) -> tuple[Loads, Loads] | None:
        """Before and after, if the plan has demands."""
        if self.plan.offered is None:
            return None
        net, offered = self.plan.network.arrays, self.plan.offered
        before = Loads.of(net, self.before, offered)
        return before, before if np.array_equal(self.before, self.after) else Loads.of(net, self.after, offered)

    @cached_property
    def broken_intents(self) -> tuple[Breach, ...]:
        """All that do not hold afterwards."""
        routers = surviving_routers(self.plan.network, self.parts)
        return tuple(breaches((intent.among(routers) for intent in self.plan.intent_arrays), self.after))

    @cached_property
    def broken_plans(self) -> tuple[OthersWish, ...]:
        """The wishes of plans in force that hold before, and not afterwards."""
        watch = Watch(self.plan, self.wishes)
        broken = watch.broken_by(self.after, surviving_routers(self.plan.network, self.parts))
        anyhow = watch.broken_by(self.before) if broken else []
        return tuple(wish.about for wish in broken if wish not in anyhow)

    def paths(self, source: str, destination: str) -> dict[str, dict[str, Paths]]:
        """Between two routers, by id or name: "there" and "back", each "before" and "after".

        To an address there is only the way "there".
        """
        network = self.plan.network
        ways = {"there": (find_router(network, source, "path"), destination)}
        if not is_address(network, destination):
            ends = find_router(network, source, "path"), find_router(network, destination, "path")
            ways = {"there": ends, "back": ends[::-1]}
        found = {}
        for way, (start, end) in ways.items():
            found[way] = {
                "before": paths_between(network, self.before, start, end),
                "after": paths_between(network, self.after, start, end),
            }
        return found

    def tables(self, router: str | None = None, address: str | None = None) -> list[TableRoute]:
        """The routers' routes afterwards: of all or of one, and for all prefixes or for a prefix or an address."""
        network = self.plan.network
        left = surviving_routers(network, self.parts)
        routers = network.routers if router is None else [find_router(network, router, "from")]
        routers = [one for one in routers if left[network.arrays.node_number[one]]]
        if address is None:
            return table_routes(network, self.after, routers)
        found = span_of(address)
        if found is None:
            raise InputError(f"{quote(address)} is no address or prefix", "to")
        routes = table_routes(network, self.after, routers, network.destinations.entries.covering(found))
        longest: dict[str, TableRoute] = {}
        for route in routes:
            longest.setdefault(route.router, route)
        return list(longest.values())

    def to_document(self, path: Sequence[str] | None = None) -> dict[str, Any]:
        document = {
            "down": self.down,
            "changes": [asdict(change) for change in self.changes],
            "routes_moved": self.impact.routes_moved,
            "routes_lost": self.impact.routes_lost,
            "max_utilisation": self.loads[1].peak if self.loads else None,
            "impact": asdict(self.impact),
            "area_faults": self.area_faults,
            "broken_intents": [asdict(breach) for breach in self.broken_intents],
            "broken_plans": [asdict(wish) for wish in self.broken_plans],
        }
        if self.loads:
            document["loads"] = dict(zip(self.plan.network.arc, self.loads[1].carried.tolist(), strict=True))
        if path:
            ways = self.paths(*path).items()
            document["paths"] = {way: {time: asdict(paths) for time, paths in both.items()} for way, both in ways}
        return plain(document)


def simulate(
    plan: Plan,
    *,
    down: Iterable[str] = (),
    costs: Mapping[str, int] | None = None,
    weights: Mapping[str, int] | None = None,
    in_force: Sequence[Plan] = (),
) -> Simulation:
    """What would happen if some parts failed and some costs changed.

    :param plan: The network, and any intents to check.
    :param down: Links, routers and shared risks, as `find_part` reads them.
    :param costs: New costs, by arc id.
    :param weights: The costs to start from. By default, the deployed ones.
    :param in_force: Other plans on the same network. `broken_plans` has those of their wishes that break.

    >>> from checker import Plan, examples
    >>> impact = simulate(Plan(examples.geant()), down=["IT-MT"]).impact
    >>> impact.routes_moved, impact.routes_lost
    (0, 72)
    """
    network, net = plan.network, plan.network.arrays
    parts = tuple(dict.fromkeys(find_part(network, text) for text in down))
    before = cost_vector(network, weights)
    after = before.copy()
    changes = []
    for arc, cost in (costs or {}).items():
        check_known(arc, network.arc, "arc", "the what-if", "cost")
        check_cost(cost, network.cost_ceiling, f"the cost of arc {quote(arc)}", "cost")
        if network.arc[arc].tail in network.lans:
            raise InputError(f"arc {quote(arc)} leaves a LAN, so it always costs 0", "cost")
        if arc in network.fixed:
            raise InputError(f"arc {quote(arc)} is virtual or in max-metric, so its cost cannot be set", "cost")
        changes.append(CostChange(arc, int(before[net.arc_number[arc]]), cost))
        after[net.arc_number[arc]] = cost
    failed = net.arc_mask(arc for part in parts for arc in part.arcs)
    wishes = binding(network, in_force).wishes
    return Simulation(beside(plan, wishes), parts, tuple(changes), before, without(after, failed), wishes)
