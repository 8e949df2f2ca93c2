"""The settings of plans and networks, where they are also archived and deleted."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ospfweb.monitoring import collecting, schedules
from ospfweb.networks.models import Network
from ospfweb.pages.forms import errors_as_messages
from ospfweb.pages.networks.lookups import fetch_network, network_context
from ospfweb.pages.plans.forms import ScheduleForm
from ospfweb.pages.plans.lookups import fetch_plan, plan_context
from ospfweb.pages.plans.presenters.status import schedule_of, watch_of
from ospfweb.pages.request_values import user_of
from ospfweb.plans import archiving
from ospfweb.plans.models import Plan
from ospfweb.teams import access
from ospfweb.teams.models import Role


def _fetch(request: HttpRequest, kind: str, pk: int, role: Role) -> Plan | Network:
    return fetch_plan(request, pk, role) if kind == "plan" else fetch_network(request, pk, role)


def manage(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    item = _fetch(request, kind, pk, Role.EDITOR if request.method == "POST" else Role.VIEWER)
    if request.method == "POST":
        with errors_as_messages(request):
            archiving.set_archived(item=item, archived="archive" in request.POST, actor=user_of(request))
        return redirect(request.path)
    if isinstance(item, Network):
        return _network_settings(request, item)
    context: dict[str, Any] = {"item": item, "kind": kind, "is_owner": access.allows(item, Role.OWNER)}
    watch = watch_of(item)
    context |= {"form": ScheduleForm(request, watch), "schedule": schedule_of(watch), "zones": schedules.ZONES}
    context["network"] = item.network
    return render(request, "plans/manage.html", context | plan_context(item, "settings"))


@never_cache
@require_POST
def push_token(request: HttpRequest, pk: int) -> HttpResponse:
    network = fetch_network(request, pk, Role.EDITOR)
    _, secret = collecting.issue_token(network=network, user=user_of(request))
    return _network_settings(request, network, secret)


def _network_settings(request: HttpRequest, network: Network, secret: str = "") -> HttpResponse:
    context = {"item": network, "kind": "network", "is_owner": access.allows(network, Role.OWNER)}
    context |= {"secret": secret, "sources": collecting.sources_of(network)}
    return render(request, "plans/manage.html", context | network_context(network, "settings"))


@require_POST
def delete(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    item = _fetch(request, kind, pk, Role.OWNER)
    with errors_as_messages(request):
        archiving.delete(item=item, confirmation=request.POST.get("confirm", ""), actor=user_of(request))
        messages.success(request, f"{item} is deleted.")
        return redirect("home")
    return redirect(f"manage-{kind}", pk)
