"""Drawing a network, and saving the draft."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

import checker
from checker.core.document import network_to_document
from checker.editing.cells import read_cells
from checker.editing.merging import merge
from ospfweb.monitoring import triggers
from ospfweb.networks import services as networks
from ospfweb.networks.locking import lock
from ospfweb.networks.models import Network
from ospfweb.pages.drafts import Draft, answering, clashing, storage_key
from ospfweb.pages.forms import TeamForm
from ospfweb.pages.networks.lookups import fetch_network, network_context, network_revision_of
from ospfweb.pages.request_values import as_number, user_of
from ospfweb.teams import access
from ospfweb.teams.models import Role

# A network cannot be empty, so the draft of a new one starts from one with a node that it removes.
_PLACEHOLDER = "\t"
_SEED = checker.Network((checker.Node(_PLACEHOLDER),), ())


def network_editor(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    if pk is None:
        view = {"base": 0, "storage": storage_key(request, None), "network": {"nodes": [], "arcs": []}}
        view["cost_ceiling"] = _SEED.cost_ceiling
        return render(request, "networks/editor.html", {"view": view, "form": TeamForm(request)})
    network = fetch_network(request, pk, Role.EDITOR)
    revision = network_revision_of(network, as_number(request.GET.get("base")))
    value = networks.load_unnamed(revision)
    view = {
        "base": revision.number,
        "storage": storage_key(request, network),
        "network": network_to_document(value, with_prefixes=False),
        "cost_ceiling": value.cost_ceiling,
    }
    return render(request, "networks/editor.html", network_context(network, "") | {"revision": revision, "view": view})


@require_POST
def save_network(request: HttpRequest, pk: int | None = None) -> JsonResponse:
    def create() -> JsonResponse:
        draft = Draft(request)
        cells = read_cells(draft.cells, _SEED) | {("node", _PLACEHOLDER): None}
        value = merge(_SEED, _SEED, cells, {}).value or _SEED
        team = access.team_to_add_to(user_of(request), draft.team)
        revision = networks.create_network(team=team, author=user_of(request), value=value, message=draft.message)
        return JsonResponse({"saved": revision.network.get_absolute_url()})

    def revise() -> JsonResponse:
        draft, network = Draft(request), lock(Network, pk or 0)
        live = network_revision_of(network, None)
        merged = draft.merged(network_revision_of(network, draft.base), live, networks.load_unnamed)
        if merged.value is None:
            return clashing(merged, live)
        networks.push(network=network, author=user_of(request), value=merged.value, message=draft.message)
        triggers.follow_changes(network.pk)
        return JsonResponse({"saved": network.get_absolute_url()})

    if pk is None:
        TeamForm(request)
        return answering(create)
    fetch_network(request, pk, Role.EDITOR)
    return answering(revise)
