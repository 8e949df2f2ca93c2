"""The data that the map loads."""

from typing import Any

from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.gzip import gzip_page

import checker
from checker.document import graph_to_document
from checker.wording import Words
from ospfweb.networks import layout
from ospfweb.networks import services as networks
from ospfweb.networks.models import NetworkRevision
from ospfweb.pages.common import user_of
from ospfweb.plans import loading
from ospfweb.plans.models import SPGraphVersion
from ospfweb.teams import access


def map_data(network: checker.Network, positions: dict[str, list[float]]) -> dict[str, Any]:
    words = Words(network)
    nodes = [
        {"id": node.id, "label": words.labels[node.id], "lan": node.kind == "lan", "at": positions[node.id]}
        for node in network.nodes
    ]
    arcs = [
        {
            "id": arc.id,
            "from": arc.tail,
            "to": arc.head,
            "cost": arc.cost,
            "opposite": network.opposite.get(arc.id),
            "over": words.among_parallels(arc),
        }
        for arc in network.arcs
    ]
    return {"nodes": nodes, "arcs": arcs}


@gzip_page
def network_map(request: HttpRequest, pk: int) -> JsonResponse:
    revision = access.fetch(user_of(request), NetworkRevision.objects.all(), pk=pk)
    return JsonResponse(map_data(networks.load(revision), layout.positions(revision)))


@gzip_page
@cache_control(private=True, no_cache=True)
def sp_graph(request: HttpRequest, pk: int) -> JsonResponse:
    version = access.fetch(user_of(request), SPGraphVersion.objects.all(), pk=pk)
    return JsonResponse(graph_to_document(loading.as_graph(version)))
