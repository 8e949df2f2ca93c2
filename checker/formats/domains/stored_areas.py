"""Areas that were imported one by one, and their plans, as one domain."""

from collections.abc import Sequence
from dataclasses import replace

from checker.core import Announcement, Network, Plan
from checker.core.areas import BACKBONE, LEVEL_2
from checker.core.errors import InputError
from checker.formats.domains.assembling import Seen, assemble
from checker.formats.domains.joining import Joined, joined
from checker.formats.domains.told import Told
from checker.formats.identity import keep_prefixes
from checker.formats.links import Notices


def area_name(network: Network) -> str | None:
    """None unless it is one area or level, and says which."""
    if network.protocol == "isis" and network.level:
        return LEVEL_2 if network.level == 2 else f"level 1 {min(network.routers)}"
    return network.area


def join_areas(parts: Sequence[Network], notices: Notices) -> Joined:
    named = {area_name(part) or "": part for part in parts}
    if "" in named or len(named) < max(len(parts), 2) or len({part.protocol for part in parts}) > 1:
        raise InputError("a domain is made of two or more different areas or levels of one protocol")
    flooded = set(_externals(named[BACKBONE])) if BACKBONE in named else None
    seen = {name: _as_seen(name, part, flooded) for name, part in named.items()}
    every = (one for name, part in named.items() if seen[name].kind != "nssa" for one in _externals(part))
    domain = assemble(seen, list(dict.fromkeys(every)), None, notices).network
    for part in parts:
        domain = keep_prefixes(domain, part, is_a_database=True)
    return replace(joined({name: one.network for name, one in seen.items()}), network=domain)


def _externals(part: Network) -> list[Announcement]:
    return [one for one in part.prefixes.announcements if one.is_external and not one.by_hand]


def _as_seen(name: str, part: Network, flooded: set[Announcement] | None) -> Seen:
    """An area is an NSSA if it has externals, but none of those that are `flooded` in the backbone."""
    own = part.announcing(part.prefixes.only(lambda offer: offer.kind == "internal" and not offer.by_hand))
    summaries = [one for one in part.prefixes.announcements if one.kind in ("summary", "asbr")]
    is_default = {one: one.prefix.endswith("/0") for one in summaries}
    told = {Told(one.router, one.prefix, one.kind == "asbr"): [one.metric or 0] for one in summaries}
    if part.protocol == "isis":
        attached = frozenset(one.router for one in summaries if is_default[one] and not one.metric)
        leaked = {key: metrics for key, metrics in told.items() if not key.prefix.endswith("/0") or metrics[0]}
        return Seen(own, leaked, attached=attached)
    is_stub = name != BACKBONE and any(is_default.values()) and not part.prefixes.ways_to_asbrs
    externals = _externals(part)
    keeps_them_inside = is_stub if flooded is None else flooded.isdisjoint(externals)
    if externals and keeps_them_inside and not part.prefixes.ways_to_asbrs:
        return Seen(own, told or None, "nssa", tuple(externals))
    return Seen(own, told or None, "stub" if is_stub else None)


def plan_in_domain(plan: Plan, domain: Joined) -> Plan:
    """It keeps its meaning: what was for every router of its area stays so, but a place is emptied of all traffic."""
    name = area_name(plan.network) or ""
    arc_ids, node_ids, routers = domain.arc_ids[name], domain.node_ids[name], plan.network.routers

    def arcs(ids: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(arc_ids.get(arc, arc) for arc in ids)

    graphs = []
    for graph in (graph for graph in plan.sp_graphs if graph.root is not None):
        locked = (
            tuple(node_ids.get(one, one) for one in graph.locked) if isinstance(graph.locked, tuple) else graph.locked
        )
        graphs.append(replace(graph, arcs=arcs(graph.arcs), down=arcs(graph.down), locked=locked))
    intents = []
    for intent in plan.intents:
        if intent.kind in ("avoid", "via"):
            intent = replace(intent, sources=intent.sources or routers, destinations=intent.destinations or routers)
        nodes = tuple(node_ids.get(node, node) for node in intent.nodes)
        intents.append(replace(intent, arcs=arcs(intent.arcs), down=arcs(intent.down), nodes=nodes))
    bounds = {arc_ids.get(arc.id, arc.id): (arc.min, arc.max) for arc in plan.network.arcs}
    own = (
        replace(arc, min=bounds[arc.id][0], max=bounds[arc.id][1]) if arc.id in bounds else arc
        for arc in domain.network.arcs
    )
    network = replace(domain.network, arcs=tuple(own))
    return replace(plan, network=network, sp_graphs=tuple(graphs), intents=tuple(intents), demands=())
