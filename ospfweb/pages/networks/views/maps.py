"""The data that the map loads."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST

import checker
from checker.core.decoding import parse_json
from checker.core.prefixes import NO_PREFIXES
from ospfweb.networks import layout
from ospfweb.networks import services as networks
from ospfweb.networks.models import Network
from ospfweb.pages.networks.lookups import fetch_network_revision
from ospfweb.pages.networks.presenters.map_data import map_data
from ospfweb.pages.request_values import as_number, user_of
from ospfweb.teams import access
from ospfweb.teams.models import Role


@gzip_page
def network_map(request: HttpRequest, pk: int) -> JsonResponse:
    """With `also`, what an earlier revision had and this one lacks is drawn too, for a diff."""
    revision = fetch_network_revision(request, pk)
    network = networks.load(revision)
    if (also := as_number(request.GET.get("also"))) and also != pk:
        earlier = networks.load(fetch_network_revision(request, also))
        nodes, arcs = (earlier.node | network.node).values(), (earlier.arc | network.arc).values()
        plain = (replace(arc, area=None, through=None, twin=None) for arc in arcs)
        network = replace(network, nodes=tuple(nodes), arcs=tuple(plain), areas=(), prefixes=NO_PREFIXES)
    can_save = access.allows(revision, Role.EDITOR) and reverse("positions", args=[revision.network_id])
    return JsonResponse(map_data(network, layout.positions(revision, network)) | {"positions": can_save})


@require_POST
def save_positions(request: HttpRequest, pk: int) -> HttpResponse:
    network = access.fetch(user_of(request), Network.objects.all(), Role.EDITOR, pk=pk)
    if request.content_type != "application/json":
        layout.save_positions(network=network, moved={})
        return redirect(network)
    try:
        layout.save_positions(network=network, moved=parse_json(request.body))
    except checker.InputError as error:
        return JsonResponse({"error": str(error)}, status=400)
    return JsonResponse({})
