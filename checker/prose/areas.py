"""What areas add to an answer: the faults that only they cause, and those that are unseen."""

from collections.abc import Iterator, Mapping

import numpy as np

from checker.core import Area, Network
from checker.core.addresses import span
from checker.core.area_arrays import NO_AREA
from checker.core.arrays import Array, components
from checker.prose.wording import Words, capital, counted, some
from checker.routing.area_costs import area_costs

MOST_NAMED = 3
_RANGE_RULES: dict[str | int, str] = {
    "highest": "at the highest cost inside it",
    "lowest": "at the lowest cost inside it",
    "hidden": "which it does not announce",
}


def area_faults(network: Network, old: Array, new: Array, routers: Array, stuck: Mapping[str, str]) -> Iterator[str]:
    """Of a failure that leaves these `routers`. `stuck` has those at which packets end, each with a prefix."""
    if not network.areas:
        return
    apart = _cut_from_the_backbone(network, old, new, routers)
    if not apart and not stuck:
        return
    words = Words(network)
    if apart:
        title = "Level 2" if network.protocol == "isis" else "The backbone"
        names = some(map(words.labels.__getitem__, apart), MOST_NAMED)
        yield f"{title} is split, with {names} apart from the rest of it."
    for router, prefix in stuck.items():
        borders = (border for area in network.areas for border in area.borders if border.router == router)
        ranges = [one.prefix for border in borders for one in border.ranges if span(one.prefix).covers(span(prefix))]
        if ranges:
            name = words.labels[router]
            yield f"The range {ranges[0]} draws traffic to {name}, which can no longer deliver {prefix}."


def _cut_from_the_backbone(network: Network, old: Array, new: Array, routers: Array) -> list[str]:
    """Backbone routers that leave its largest part, although other areas still join them to it."""
    net, areas = network.arrays, network.area_arrays
    if areas.backbone == NO_AREA or not np.isin(areas.of_arc[old != new], [areas.backbone, *areas.transit_areas]).any():
        return []
    members = areas.members(areas.backbone) & routers

    def parts(costs: Array, arcs: Array | bool) -> Array:
        up = np.isfinite(area_costs(net, costs).costs) & arcs
        return components(net.tail[up], net.head[up], net.node_count, directed=False)

    if not members.any():
        return []
    before, after = (parts(costs, areas.of_arc == areas.backbone) for costs in (old, new))
    hub = np.flatnonzero(members & (after == np.bincount(after[members]).argmax()))[0]
    joined = parts(new, True)
    is_cut = members & (before == before[hub]) & (after != after[hub]) & (joined == joined[hub])
    return [net.node_ids[node] for node in np.flatnonzero(is_cut)]


def gates_to_the_unseen(network: Network) -> dict[str, int]:
    """The border routers that lead into areas that the network lacks, and how many prefixes each offers."""
    counts: dict[str, int] = {}
    for offers, prefixes in network.prefixes.groups.items():
        for router in {offer.router for offer in offers if offer.kind == "summary" and not offer.relayed}:
            counts[router] = counts.get(router, 0) + len(prefixes)
    return dict(sorted(counts.items()))


def unseen_sentence(network: Network) -> str:
    """Empty if the network is a whole domain."""
    gates = gates_to_the_unseen(network)
    if not gates:
        return ""
    labels = Words(network).labels
    names = some((labels[router] for router in gates), MOST_NAMED, "or")
    lacks_backbone = network.area_arrays.backbone == NO_AREA
    if network.protocol == "isis":
        unseen = "level 2 is" if lacks_backbone else "some areas of level 1 are"
    else:
        unseen = "the backbone and the areas beyond it are" if lacks_backbone else "some areas are"
    count = counted(len(gates), "border router")
    return f"{capital(unseen)} unseen, behind {count}. The database of {names} would add what lies behind it."


def area_summary(network: Network, area: Area) -> str:
    """Its kind, and all that its border routers do that is unusual."""
    return "; ".join([kind_name(network, area), *border_settings(network, area)])


def kind_name(network: Network, area: Area) -> str:
    if area.is_backbone:
        return "backbone"
    if network.protocol == "isis":
        return "level 1"
    is_total = bool(area.borders) and not any(border.summaries for border in area.borders)
    return {"normal": "normal", "stub": "totally stubby" if is_total else "stub", "nssa": "not-so-stubby"}[area.kind]


def border_settings(network: Network, area: Area) -> Iterator[str]:
    labels = Words(network).labels if area.borders else {}
    for border in area.borders:
        usual, name = Area(area.id, area.kind).border(border.router, network.protocol), labels[border.router]
        for summary in border.ranges:
            yield f"{name} has the range {summary.prefix}, {_RANGE_RULES.get(summary.cost, f'at {summary.cost}')}"
        if (border.summaries, border.exceptions) != (usual.summaries, ()):
            exceptions = f" but {some(border.exceptions, MOST_NAMED)}" if border.exceptions else ""
            yield f"{name} sends it {'every' if border.summaries else 'no'} prefix of other areas{exceptions}"
        if border.default_cost != usual.default_cost:
            default = "no default route" if border.default_cost is None else f"a default route at {border.default_cost}"
            yield f"{name} sends it {default}"
