"""The map's page. Its panel is filled in parts, so that a click waits only for what it changes."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

import checker
from checker.editing.filling import DEFAULT_REFERENCE, missing_costs
from checker.what_if.parts import KINDS
from ospfweb.analysis import submissions, traffic_actions
from ospfweb.analysis.models import FAILURES, Run
from ospfweb.analysis.what_if import basis_of_sweep
from ospfweb.errors import Refused
from ospfweb.pages.changes.lookups import place_of, place_of_run
from ospfweb.pages.drafts import storage_key
from ospfweb.pages.forms import errors_as_messages
from ospfweb.pages.map.presenters.areas import areas_context
from ospfweb.pages.map.presenters.plans import plans_context
from ospfweb.pages.request_values import user_of
from ospfweb.teams import access
from ospfweb.teams.models import Role


def map_page(request: HttpRequest, kind: str, pk: int, number: int | None = None) -> HttpResponse:
    """A POST starts the layer's run: a search for a lower peak, or the sweep."""
    place = place_of(request, kind, pk, Role.EDITOR if request.method == "POST" else Role.VIEWER, number)
    basis, state = place.basis, place.basis.network_revision
    if request.method == "POST":
        with errors_as_messages(request):
            if request.GET.get("layer") == "load":
                worst = "under_failure" in request.POST
                return redirect(traffic_actions.start_search(basis=basis, author=user_of(request), under_failure=worst))
            submissions.sweep_failures(basis=basis, kinds=KINDS, author=user_of(request))
        return redirect(request.get_full_path())
    context = place.context("map")
    try:
        value, weights = basis.plan.network, basis.weights
    except (checker.InputError, Refused) as error:
        return render(request, "changes/impact/unavailable.html", context | {"error": error}, status=409)
    context |= plans_context(state.network) | _ways_to_fill(value)
    if basis.revision is None:
        context |= areas_context(state.network, value)
    view = {"base": basis.revision.number if basis.revision else 0, "panel": place.url("panel"), "weights": weights}
    view["storage"] = storage_key(request, place.owner, "intents")
    if basis.revision:
        view["earlierStorage"] = storage_key(request, place.owner)
    # Expected costs are drawn, but it is the import that has an author and notices.
    imported = state.network.live if state.is_current and number is None else state
    context |= {"view": view | {"held": context["held"]}, "value": value, "state": state, "imported": imported}
    return render(request, "map/page.html", context)


def sweep(request: HttpRequest, pk: int) -> HttpResponse:
    run = access.fetch(user_of(request), Run.objects.filter(kind=FAILURES), pk=pk)
    place = place_of_run(request, run, basis_of_sweep(run))
    return redirect(place.url("map", [("layer", "failures"), ("sweep", str(pk))]))


def _ways_to_fill(value: checker.Network) -> dict[str, Any]:
    missing = missing_costs(value)
    placed = {node.id for node in value.nodes if node.lat is not None}
    return {
        "missing": len(missing),
        "has_coordinates": any(arc.tail in placed and arc.head in placed for arc in missing),
        "has_capacities": any(arc.capacity for arc in missing),
        "reference": DEFAULT_REFERENCE,
    }
