"""The three layers of the map, each with its list."""

from typing import Any

from checker.routing.loads import count_without_capacity
from ospfweb.analysis.loads import carried_on, measured_on
from ospfweb.analysis.models import OPTIMISE
from ospfweb.errors import Refused
from ospfweb.pages.map.lookups import Asked
from ospfweb.pages.map.presenters import figures
from ospfweb.pages.map.presenters.failure_ranking import ranking
from ospfweb.pages.networks.presenters.cost_table import cost_table
from ospfweb.pages.request_values import parameter

LINKS_LISTED = 10


def layer(asked: Asked) -> dict[str, Any]:
    name = asked.query.get("layer")
    if name not in ("load", "failures"):
        today = {arc.id: arc.cost for arc in asked.network.arcs}
        costs = cost_table(asked.request, asked.network, asked.basis.weights or today)
        return {"template": "networks/cost_rows.html", "costs": costs}
    if not asked.is_priced:
        raise Refused("Some links have no cost, so the routing is unknown.")
    return {"template": f"map/{name}.html"} | (_load(asked) if name == "load" else _failures(asked))


def _load(asked: Asked) -> dict[str, Any]:
    basis, state = asked.basis, asked.basis.network_revision
    carried, shown = carried_on(basis), figures.loads(asked)
    return {
        "scene": shown.scene(),
        "unit": shown.unit,
        "loads": carried,
        "measured": measured_on(basis),
        "sample": basis.traffic and basis.traffic.sample,
        "notices": basis.traffic.notices if basis.traffic and basis.traffic.is_deduced else [],
        "links": [
            row | {"load": carried.carried[asked.network.arrays.arc_number[row["arc"]]]}
            for row in _highest(asked, shown)
        ],
        "without_capacity": count_without_capacity(asked.network.arrays),
        "matrices": [matrix.newest for matrix in state.network.matrices.order_by("name")],
        "search": state.runs.filter(kind=OPTIMISE, revision=basis.revision).order_by("-pk").first(),
        "limit": basis.plan.options.max_utilisation,
    }


def _failures(asked: Asked) -> dict[str, Any]:
    run, sweep = asked.sweep_run, asked.sweep
    if run is None or sweep is None:
        return {"run": run}
    worst, cases = figures.worst_cases(asked), {case.arc: case for case in sweep.links or sweep.paths}
    links = [
        row | {"case": cases[row["arc"]], "usual": worst.text(cases[row["arc"]].utilisation)}
        for row in _highest(asked, worst)
    ]
    context = {"run": run, "traffic": run.remarks.traffic, "without_capacity": sweep.arcs_without_capacity}
    return context | ranking(asked, sweep.scenarios) | {"links": links, "unit": worst.unit, "scene": worst.scene()}


def _highest(asked: Asked, shown: figures.Figures) -> list[dict[str, Any]]:
    search, name = parameter(asked.request, "q").casefold(), asked.words.path
    arcs = sorted(shown.by_arc, key=shown.by_arc.__getitem__, reverse=True)
    listed = [arc for arc in arcs if search in name([arc]).casefold()][:LINKS_LISTED]
    return [{"arc": arc, "name": name([arc]), "figure": shown.text_of(arc)} for arc in listed]
