"""Paths and impact, arranged for a page and for its map."""

from collections.abc import Iterable
from typing import Any

from checker.core.result import CostChange, Impact, LinkLoad, LinkShift
from checker.prose.prefixes import prefix_details
from checker.prose.wording import Words
from checker.routing.loops import Loop
from checker.what_if import Paths, Simulation

LINKS_NAMED = 3
LOADS_NAMED = 5

Layer = dict[str, Any]


def change_rows(words: Words, changes: Iterable[CostChange]) -> list[dict[str, Any]]:
    return [vars(change) | {"name": words.interface(change.arc)} for change in changes]


def impact_view(words: Words, impact: Impact) -> dict[str, Any]:
    """With its first links named."""
    view = dict(vars(impact))
    view["gains"] = shift_rows(words, impact.gains[:LINKS_NAMED])
    view["losses"] = shift_rows(words, impact.losses[:LINKS_NAMED])
    view["prefix_details"] = list(prefix_details(words, impact.prefixes))
    if loads := impact.loads:
        view["loads"] = vars(loads) | {"hottest": [_load_row(words, link) for link in loads.hottest[:LOADS_NAMED]]}
    return view


def _load_row(words: Words, link: LinkLoad) -> dict[str, Any]:
    shares = {"before": link.before / link.capacity, "after": link.after / link.capacity}
    return {"arc": link.arc, "name": words.path([link.arc])} | shares


def shift_rows(words: Words, shifts: Iterable[LinkShift]) -> list[dict[str, Any]]:
    return [vars(shift) | {"name": words.path([shift.arc])} for shift in shifts]


def impact_layers(impact: Impact) -> list[Layer]:
    hottest = impact.loads.hottest if impact.loads else ()
    return [
        layer((link.arc for link in hottest if link.after > link.capacity), "load-4", "Over 100% afterwards"),
        layer((shift.arc for shift in impact.gains), "first", "Gain most paths"),
        layer((shift.arc for shift in impact.losses), "second", "Lose most paths"),
    ]


def simulation_view(simulation: Simulation, ends: tuple[str, str] | None) -> dict[str, Any]:
    """The impact if anything differs, the paths if a pair is chosen, and the scene that shows them."""
    words = Words(simulation.plan.network)
    differs = bool(simulation.parts or simulation.changes)
    impact = simulation.impact if differs else None
    ways = simulation.paths(*ends) if ends else {}
    layers = []
    if ways:
        layers = _path_layers(words, ways)
    elif impact:
        layers = impact_layers(impact)
    focus = [arc for one in layers for arc in one["arcs"]]
    layers.append(layer(simulation.down, "down", "Down"))
    weights = {change.arc: change.new for change in simulation.changes}
    return {
        "impact": impact and impact_view(words, impact),
        "broken_plans": simulation.broken_plans if differs else (),
        "area_faults": simulation.area_faults if differs else (),
        "ways": [_way_view(words, both) for both in ways.values()],
        "scene": {"layers": [one for one in layers if one["arcs"]], "focus": focus, "changes": weights},
    }


def loop_scene(loop: Loop) -> dict[str, Any]:
    layers = [
        layer(loop.updated, "first", "Next hop with the change"),
        layer((arc for arc in loop.arcs if arc not in loop.updated), "second", "Next hop without it"),
    ]
    return {"layers": layers, "roots": [[loop.destination, "mark"]], "focus": loop.arcs, "note": "★ the destination."}


def layer(arcs: Iterable[str], tone: str, label: str, *, strong: bool = True) -> Layer:
    return {"arcs": list(arcs), "tone": tone, "label": label, "strong": strong}


def _path_layers(words: Words, ways: dict[str, dict[str, Paths]]) -> list[Layer]:
    layers = []
    left = []
    for both, tone in zip(ways.values(), ("first", "second"), strict=False):
        now = [hop.arc for hop in both["after"].hops]
        layers.append(layer(now, tone, _title(words, both["after"])))
        left += [hop.arc for hop in both["before"].hops if hop.arc not in now]
    return [*layers, layer(left, "both", "Before", strong=False)]


def _way_view(words: Words, both: dict[str, Paths]) -> dict[str, Any]:
    before, after = both["before"], both["after"]
    return {
        "title": _title(words, after),
        "before": None if before == after else _paths_view(words, before),
        "after": _paths_view(words, after),
    }


def _title(words: Words, paths: Paths) -> str:
    return f"{words.labels[paths.source]} to {words.labels[paths.destination]}"


def _paths_view(words: Words, paths: Paths) -> dict[str, Any]:
    hops = []
    for hop in paths.hops:
        arc = words.network.arc[hop.arc]
        names = {"tail": words.labels[arc.tail], "head": words.labels[arc.head], "over": words.among_parallels(arc)}
        hops.append({"arc": arc, "cost": hop.cost, "share": hop.share} | names)
    return {"cost": paths.cost, "count": paths.count, "hops": hops, "remarks": paths.remarks}
