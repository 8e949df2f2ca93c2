"""Every route and link that a result, a fix, an alternative or a what-if touches."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from checker import InputError
from checker.prose.wording import Words
from checker.what_if import Simulation
from checker.what_if.parts import find_router, is_address
from ospfweb.analysis import rollouts
from ospfweb.analysis.what_if import Basis, impact_of_run
from ospfweb.errors import Refused
from ospfweb.pages.changes.lookups import place_of
from ospfweb.pages.changes.presenters.rollout_steps import way_of
from ospfweb.pages.changes.presenters.route_table import route_table
from ospfweb.pages.plans.presenters import outcomes
from ospfweb.pages.request_values import as_number, parameter

# The parameters that say whose impact this is. The page's forms pass them on.
SUBJECT = ("revision", "base", "run", "fix", "alternative", "down", "cost", "step", "back", "traffic")


def impact_page(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    place = place_of(request, kind, pk)
    context = place.context("")
    try:
        simulation = _simulation(request, place.basis)
    except (InputError, Refused) as error:
        return render(request, "changes/impact/unavailable.html", context | {"error": error}, status=400)
    try:
        ends = _ends(request, simulation)
    except InputError as error:
        ends, context["path_error"] = None, error.cause

    words = Words(simulation.plan.network)
    view = outcomes.simulation_view(simulation, ends)
    context |= view | place.basis.traffic_facts | route_table(request, simulation, words)
    context |= {
        "subject": [(name, value) for name in SUBJECT for value in request.GET.getlist(name)],
        "failed": [part.name for part in simulation.parts],
        "changes": outcomes.change_rows(words, simulation.changes),
        "view": {"scene": view["scene"], "weights": place.basis.weights if _is_what_if(request) else None},
    }
    return render(request, "changes/impact/page.html", context)


def _is_what_if(request: HttpRequest) -> bool:
    return "down" in request.GET or "cost" in request.GET


def _simulation(request: HttpRequest, basis: Basis) -> Simulation:
    if basis.run and (step := as_number(request.GET.get("step"))):
        rollout = rollouts.rollouts_of(basis.run).first()
        if rollout is None:
            raise Refused("These costs have no rollout yet.")
        return rollouts.simulate_step(rollout, way_of(request, rollout).steps, step)
    if basis.run and not _is_what_if(request):
        return impact_of_run(basis.run, fix=parameter(request, "fix"), alternative=parameter(request, "alternative"))
    costs = {}
    for text in request.GET.getlist("cost"):
        arc, _, cost = text.rpartition("=")
        costs[arc] = as_number(cost) or 0
    return basis.simulate(request.GET.getlist("down"), costs)


def _ends(request: HttpRequest, simulation: Simulation) -> tuple[str, str] | None:
    source, destination = parameter(request, "from"), parameter(request, "to")
    if not source or not destination:
        return None
    network = simulation.plan.network
    if is_address(network, destination) and network.prefixes.longest_match(destination):
        return find_router(network, source, "from"), destination
    return find_router(network, source, "from"), find_router(network, destination, "to")
