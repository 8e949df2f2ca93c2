"""A plan for prefixes as one for nodes: behind the exits of each prefix stands a root, reached by pinned arcs.

P1 and the valid-cycle method then hold as they are. The one difference is that a real packet stops at the first router
that announces its prefix, where the model goes on to the best exit. So answers are checked on the real plan.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from checker.core import Arc, Demand, Intent, Network, Node, Plan
from checker.core.demand_rules import prefix_of_demand
from checker.core.destination_parts import NONE
from checker.core.preference import CLASS
from checker.core.prefixes import NO_PREFIXES
from checker.routing.exit_options import Option, options_of


@dataclass(frozen=True)
class Root:
    """`costs` has the arc's cost at each exit, and `stops` the routers at which real packets end.

    It `is_exact` if the model's paths are the real ones, up to where those stop.
    """

    node: Node
    costs: Mapping[str, int]
    stops: frozenset[str]
    is_exact: bool
    has_standby: bool

    @property
    def can_be_passed(self) -> bool:
        """Whether a shortest path to the root can lead through a router at which it would really end."""
        return self.has_standby or len(set(self.costs.values())) > 1


class Rooted:
    """With `for_loads`, the demands get roots too, and an exit that only stands by gets the highest cost."""

    def __init__(self, plan: Plan, *, for_loads: bool = False) -> None:
        self.real = plan
        network = plan.network
        demands = [self._shared(demand) for demand in plan.demands] if for_loads else []
        wanted = (*plan.prefixes, *(one.destination for one in demands if network.prefix_named(one.destination)))
        self.roots = {prefix: _root(network, prefix, keeps_standby=for_loads) for prefix in dict.fromkeys(wanted)}
        self.plan = replace(
            plan,
            network=with_roots(network, self.roots.values()),
            intents=tuple(map(self._intent, plan.intents)),
            demands=tuple(demand._replace(destination=self._node(demand.destination)) for demand in demands),
        )

    def proves(self, names: Iterable[str]) -> bool:
        """Whether all costs that really meet these intents meet them in the model too."""
        for intent in map(self.real.intent.__getitem__, names):
            for root in map(self.roots.__getitem__, intent.prefixes(self.real.network)):
                if not root.is_exact or (root.has_standby and intent.down):
                    return False
                if intent.kind != "via" and root.can_be_passed:
                    return False
        return True

    def weights(self, real: Mapping[str, int]) -> dict[str, int]:
        return dict(real) | {arc.id: arc.cost or 1 for arc in self.plan.network.arcs[len(self.real.network.arcs) :]}

    def _shared(self, demand: Demand) -> Demand:
        network = self.real.network
        prefix = prefix_of_demand(network, demand.destination)
        if prefix is None:
            return demand
        return demand._replace(destination=network.arrays.destination_name(network.destinations.like(prefix)))

    def _node(self, destination: str) -> str:
        prefix = self.real.network.prefix_named(destination)
        return self.roots[prefix].node.id if prefix else destination

    def _intent(self, intent: Intent) -> Intent:
        network = self.real.network
        if intent.kind == "follow":
            others = intent.place_arcs(network)
            intent = replace(intent, kind="avoid", arcs=others) if others else intent
        if not intent.prefixes(network):
            return intent
        excused = {(source, self._node(end)) for source, end in intent.excused if end in (intent.destinations or ())}
        for root in map(self.roots.__getitem__, intent.prefixes(network)):
            excused.update(
                (router, root.node.id) for router in root.stops if router in (intent.sources or network.node)
            )
        destinations = tuple(map(self._node, intent.destinations or ()))
        return replace(intent, destinations=destinations, excused=frozenset(excused))


def with_roots(network: Network, roots: Iterable[Root]) -> Network:
    """One area, with no prefixes. Its own arcs come first."""
    nodes = list(network.nodes)
    arcs = [replace(arc, area=None, through=None, twin=None) if network.areas else arc for arc in network.arcs]
    for root in roots:
        nodes.append(root.node)
        for router, cost in root.costs.items():
            arcs.append(Arc(f"{router}>{root.node.id}"[-1000:], router, root.node.id, cost, virtual=True))
    return replace(network, nodes=tuple(nodes), arcs=tuple(arcs), prefixes=NO_PREFIXES, areas=())


def _root(network: Network, prefix: str, *, keeps_standby: bool) -> Root:
    net, table = network.arrays, network.destinations
    destination = table[table.number(prefix)]
    options = list(options_of(net, destination))
    ranks = [option.rank + (net.deployed[option.arc].clip(1) if option.follows_arc else 0) for option in options]
    least = min(ranks, default=0)
    offsets: dict[str, float] = {}
    for option, rank in zip(options, ranks, strict=True):
        router = net.node_ids[net.areas.node_of_seat[option.node]]
        offsets[router] = min(1 + rank - least, offsets.get(router, float("inf")))
    best = {router: offset for router, offset in offsets.items() if offset < CLASS / 2}
    costs = {
        router: int(min(cost, network.cost_ceiling)) for router, cost in (offsets if keeps_standby else best).items()
    }
    stops = frozenset((*offsets, *(net.node_ids[origin.node] for origin in destination.origins)))
    is_exact = all(_is_plain(network, option) for option in options) and not any(
        offer.forward or offer.relayed or offer.router not in network.node for offer in network.prefixes.offers[prefix]
    )
    is_exact &= max(best.values(), default=0) <= network.cost_ceiling and not network.areas
    node = Node(f"prefix {prefix}", "lan", name=prefix, stands_for_prefix=True)
    return Root(node, costs, stops, is_exact, has_standby=len(best) < len(offsets))


def _is_plain(network: Network, option: Option) -> bool:
    return option.arc == NONE and not network.arrays.no_transit[network.area_arrays.node_of_seat[option.node]]
