"""The part of a plan that lies inside one area, where routes are shortest paths and every proof holds.

It asks for less than the whole plan. So what it cannot have, the plan cannot have, and its bound is the plan's too.
"""

from dataclasses import replace

from checker.core import Intent, Network, Plan, Prefixes
from checker.core.area_arrays import NO_AREA
from checker.core.arrays import components


def area_of(network: Network, destination: int) -> int:
    """The area whose own routers all reach a destination inside it, if there is just one such."""
    areas, parts = network.area_arrays, network.destinations[destination]
    sources = [one for one in parts.entries[0].inner.sources if not one.is_relayed]
    homes = {int(areas.area_of_seat[source.seat]) for source in sources}
    if len(homes) != 1 or parts.entries[0].externals or any(source.leads_beyond for source in sources):
        return NO_AREA
    (home,) = homes
    is_bypassed = home == areas.backbone and bool(areas.transit_areas)
    return NO_AREA if is_bypassed else home


def inside(plan: Plan, area: int) -> Plan | None:
    """None if no intent speaks of a pair in there."""
    network, name = plan.network, plan.network.areas[area].id
    members = network.area_arrays.members(area)
    nodes = tuple(node for node, is_member in zip(network.nodes, members, strict=True) if is_member)
    arcs = tuple(replace(arc, area=None, through=None, twin=None) for arc in network.arcs if arc.area == name)
    named = [one for one in plan.prefixes if area_of(network, network.destinations.number(one)) == area]
    announced = (one._replace(area=None) for prefix in named for one in network.prefixes.of(prefix) if not one.relayed)
    part = replace(network, nodes=nodes, arcs=arcs, areas=(), prefixes=Prefixes(announced))
    if not _is_in_one_piece(network, area):
        return None
    intents = tuple(filter(None, (_intent_inside(network, part, area, intent) for intent in plan.intents)))
    if not intents:
        return None
    own_graphs = (graph for graph in plan.sp_graphs if graph.arcs and graph.arcs[0] in part.arc)
    graphs = tuple(replace(one, down=_among(network, part, one.down), locked=bool(one.locked)) for one in own_graphs)
    closed = _among(network, part, plan.out_of_service)
    return replace(plan, network=part, sp_graphs=graphs, intents=intents, demands=(), out_of_service=closed)


def _is_in_one_piece(network: Network, area: int) -> bool:
    areas = network.area_arrays
    apart, stretch = areas.apart, areas.stretch[area]
    labels = components(apart.tail, apart.head, apart.node_count)[stretch]
    return len(set(labels.tolist())) == 1 and not apart.no_transit[stretch].any()


def _among(network: Network, part: Network, arcs: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(arc for arc in network.with_twins(arcs) if arc in part.arc)


def _intent_inside(network: Network, part: Network, area: int, intent: Intent) -> Intent | None:
    """A failure may split the area, and a maintenance is a matter of pins, so those are left out."""
    if intent.down or intent.kind == "maintenance":
        return None
    sources = tuple(router for router in intent.sources or network.routers if router in part.node)
    ends = intent.destinations or part.routers
    destinations = tuple(end for end in ends if area_of(network, network.destinations.number(end)) == area)
    arcs = _among(network, part, intent.place_arcs(network))
    nodes = tuple(node for node in intent.nodes if node in part.node)
    if not sources or not destinations or not (arcs or nodes) or (len(sources) == 1 and sources == destinations):
        return None
    excused = frozenset(pair for pair in intent.excused if pair[0] in part.node and pair[1] in destinations)
    kind = "avoid" if intent.kind == "follow" else intent.kind
    return replace(
        intent, kind=kind, sources=sources, destinations=destinations, arcs=arcs, nodes=nodes, excused=excused
    )
