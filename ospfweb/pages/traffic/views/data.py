"""A network's traffic matrices and capacities."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

import checker
from checker.counters.deducing import DEDUCED
from checker.formats.counters import table as counter_table
from checker.prose.wording import counted
from ospfweb.monitoring import counters, traffic_changes
from ospfweb.networks import services, traffic
from ospfweb.networks.models import Network, TrafficMatrix
from ospfweb.pages.forms import errors_as_messages, errors_into
from ospfweb.pages.networks.lookups import fetch_network, network_context
from ospfweb.pages.request_values import user_of
from ospfweb.pages.traffic.forms import CapacitiesForm, DemandsForm
from ospfweb.teams import access
from ospfweb.teams.models import Role

REVISIONS_LISTED = 5


def data_page(request: HttpRequest, pk: int) -> HttpResponse:
    network = fetch_network(request, pk, Role.EDITOR if request.method == "POST" else Role.VIEWER)
    value, loads_page = services.load(network.live), f"{network.get_absolute_url()}?layer=load"
    demands, capacities = DemandsForm(request, "demands"), CapacitiesForm(request, "capacities")
    if demands.is_valid():
        with errors_into(demands):
            return redirect(loads_page + _push(request, network, demands))
    if capacities.is_valid():
        with errors_into(capacities):
            rule = {key: capacities.cleaned_data[key] for key in ("rate", "matching", "only_missing", "as_reference")}
            found = traffic_changes.set_capacities_in_bulk(
                network=network, actor=user_of(request), table=capacities.table(), **rule
            )
            messages.success(request, f"Set {counted(len(found), 'capacity', 'capacities')}.")
            return redirect(loads_page)
    if "estimate" in request.POST:
        with errors_as_messages(request):
            traffic_changes.estimate_demands(network=network, author=user_of(request))
        return redirect(loads_page)
    matrices = [
        {"matrix": matrix, "revisions": traffic.REVISIONS.filter(matrix=matrix).order_by("-number")[:REVISIONS_LISTED]}
        for matrix in network.matrices.order_by("name")
    ]
    context = {"demands": demands, "capacities": capacities, "matrices": matrices, "arc_count": len(value.arcs)}
    context["measured"] = sum(bool(arc.capacity) for arc in value.arcs)
    status = max(demands.status, capacities.status)
    return render(request, "traffic/data.html", network_context(network, "settings") | context, status=status)


@require_POST
def matrix_action(request: HttpRequest, pk: int) -> HttpResponse:
    matrix = access.fetch(user_of(request), TrafficMatrix.objects.all(), Role.EDITOR, pk=pk)
    with errors_as_messages(request):
        act = traffic_changes.delete_matrix if "delete" in request.POST else traffic_changes.make_default
        act(matrix=matrix, actor=user_of(request))
    return redirect("traffic-data", matrix.network_id)


def _push(request: HttpRequest, network: Network, form: DemandsForm) -> str:
    """Returns what the address of the loads needs, to show what was pushed."""
    data, fields = form.table(), form.cleaned_data
    if not data.strip():
        raise checker.InputError("Choose a file, or paste the demands or the counters.")
    if counter_table.recognises(data, fields["encoding"] or None):
        pushed = counters.push(
            network=network, data=data, author=user_of(request), at=fields["at"], encoding=fields["encoding"] or None
        )
        messages.success(request, DEDUCED)
        for notice in pushed.notices if fields["at"] else ():
            messages.warning(request, notice)
        return f"&traffic={pushed.latest.pk}" if pushed.latest else ""
    revision, _ = traffic_changes.push_demands(
        network=network,
        data=data,
        author=user_of(request),
        name=fields["name"],
        encoding=fields["encoding"] or None,
        interval=fields["interval"],
        is_partial=fields["partial"],
    )
    messages.success(request, f"{revision} has {counted(revision.demand_count, 'demand')}.")
    for notice in revision.notices:
        messages.warning(request, notice)
    return ""
