"""The chosen link or router, and what can be done with it."""

from typing import Any

from checker import Arc
from ospfweb.analysis.loads import carried_on, demands_on
from ospfweb.pages.map.lookups import Asked
from ospfweb.pages.map.presenters import figures
from ospfweb.pages.map.presenters.plans import places_held
from ospfweb.pages.map.presenters.router_prefixes import router_prefixes

DEMANDS_LISTED = 12


def selection(asked: Asked) -> dict[str, Any]:
    # Asked for even with nothing chosen, so that the first click does not wait for them.
    loads = figures.loads(asked)
    if not asked.router and not asked.arc:
        return {"is_gone": asked.query.get("router") or asked.query.get("arc")}
    link = asked.network.arc[asked.arc] if asked.arc else None
    reference = f"link:{link.id}" if link else f"router:{asked.router}"
    own_arcs = {link.id, asked.network.opposite.get(link.id, link.id)} if link else None
    places = places_held(asked.basis.network_revision.network_id).items()
    failures = asked.sweep.scenarios if asked.sweep else ()
    context = {
        "unit": loads.unit,
        "holders": [
            plan for plan, held in places if asked.router in held["nodes"] or set(asked.arcs) & {*held["arcs"]}
        ],
        "ends": [asked.words.labels[end] for end in asked.ends or ()],
        "failing": [*asked.query.getlist("down"), reference],
        "failure": next((one for one in failures if one.part == reference or set(one.down) == own_arcs), None),
    }
    return context | (_link(asked, link, loads) if link else _router(asked, asked.router or "", loads))


def _link(asked: Asked, link: Arc, loads: figures.Figures) -> dict[str, Any]:
    network, worst = asked.network, figures.worst_cases(asked)
    halves = [network.arc[arc] for arc in (link.id, network.opposite.get(link.id)) if arc]
    rows = [
        {"arc": arc, "router": asked.words.labels[arc.tail], "cost": _cost(asked, arc)}
        | {"load": loads.text_of(arc.id), "worst": worst.text(worst.by_arc.get(arc.id))}
        for arc in halves
    ]
    context = {
        "title": f"Link {asked.words.link(link.id) if asked.both_ways else asked.words.path([link.id])}",
        "rows": rows,
        "has_worst": bool(worst.by_arc),
        "priced": asked.priced_arcs and asked.draft.plan.network.arc[asked.priced_arcs[0]],
        "cost": asked.priced_arcs and _cost(asked, network.arc[asked.priced_arcs[0]]),
        "groups": [{"name": name, "failing": [*asked.query.getlist("down"), f"group:{name}"]} for name in link.groups],
    }
    if asked.query.get("layer") == "load" and asked.basis.plan.offered is not None and loads.by_arc:
        fuller = max(asked.arcs, key=lambda arc: loads.by_arc.get(arc, 0))
        crossing, labels = demands_on(asked.basis, carried_on(asked.basis), fuller, DEMANDS_LISTED), asked.words.labels
        demands = [(one, f"{labels[one.source]} to {labels[one.destination]}") for one in crossing.demands]
        context |= {"crossing": crossing, "demands": demands, "direction": asked.words.path([fuller])}
    return context


def _router(asked: Asked, router: str, loads: figures.Figures) -> dict[str, Any]:
    network, graph = asked.network, asked.graph if asked.graph and asked.graph.root != router else None
    arcs = [network.arc[arc] for arc in network.arcs_at(router)]
    next_hops = set(graph.arcs) if graph else set()
    rows: list[dict[str, Any]] = []
    for arc in (arc for arc in arcs if arc.tail == router or arc.id not in network.opposite):
        halves = [network.arc[half] for half in (arc.id, network.opposite.get(arc.id)) if half]
        hops = [half.id for half in halves if graph and graph.far_end(half) == router and half.id not in graph.down]
        load = max((loads.by_arc[half.id] for half in halves if half.id in loads.by_arc), default=None)
        row = {"arc": arc, "name": asked.words.hops([arc.id], entering=arc.head == router), "cost": _cost(asked, arc)}
        rows.append(row | {"load": load, "text": loads.text(load), "hops": [(hop, hop in next_hops) for hop in hops]})
    sort = asked.query["sort"] if asked.query.get("sort") in ("name", "cost") else "load"
    rows.sort(key=lambda row: row["name"])
    if sort != "name":
        rows.sort(key=lambda row: -(row[sort] or 0))
    name, is_lan = asked.words.labels[router], router in network.lans
    context = {"title": f"{'LAN' if is_lan else 'Router'} {name}", "name": name, "is_lan": is_lan, "sort": sort}
    if not is_lan:
        context |= router_prefixes(asked, router)
    return context | {
        "rows": rows,
        "graph": graph and asked.words.context(graph),
        "is_locked": graph and graph.is_locked(router),
    }


def _cost(asked: Asked, arc: Arc) -> int | None:
    return (asked.basis.weights or {}).get(arc.id, arc.cost)
