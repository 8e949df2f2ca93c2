"""Paste or drop a network, see what was read, and save it."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django_htmx.http import HttpResponseClientRedirect

from checker.formats import Imported
from ospfweb.monitoring import importing
from ospfweb.networks import layout, screening
from ospfweb.networks.models import Network
from ospfweb.pages.forms import errors_into
from ospfweb.pages.networks.forms import ImportForm
from ospfweb.pages.networks.lookups import fetch_network
from ospfweb.pages.networks.presenters import router_commands
from ospfweb.pages.networks.presenters.map_data import map_data
from ospfweb.teams.models import Role


def import_page(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    network = None if pk is None else fetch_network(request, pk, Role.EDITOR)
    form = ImportForm(request)
    context: dict[str, Any] = {"form": form, "network": network, "to_paste": router_commands.to_paste(network)}
    if form.is_valid():
        with errors_into(form):
            imported = form.read(request, network)
            doubts = screening.doubts(network, imported) if network else []
            if doubts and "save" in request.POST:
                form.add_error(None, "Nothing was saved, as this may not be the whole of the network.")
            elif "save" in request.POST or "force" in request.POST:
                address = _save(request, form, imported, network)
                return HttpResponseClientRedirect(address) if "HX-Request" in request.headers else redirect(address)
            value = imported.plan.network
            context |= {"imported": imported, "map": map_data(value, layout.lay_out(value)), "doubts": doubts}
            context["notices"] = [notice for notice in imported.notices if notice not in doubts]
    template = "networks/preview.html" if "HX-Request" in request.headers else "networks/import.html"
    return render(request, template, context, status=form.status)


def _save(request: HttpRequest, form: ImportForm, imported: Imported, network: Network | None) -> str:
    fields = {"author": form.user, "imported": imported, "message": form.cleaned_data["message"]}
    if network:
        stored = importing.store_again(network=network, force="force" in request.POST, **fields)
    else:
        stored = importing.store_new(team=form.chosen_team(), name=form.cleaned_data["name"], **fields)
    if stored.has_new_prefixes and not stored.is_new:
        messages.success(
            request, "The prefixes are renewed. No plan names those that changed, so no revision was added."
        )
    elif not stored.is_new and not imported.tables:
        messages.info(request, "Nothing has changed since the live revision, so none was added.")
    destination = stored.check.checked_plan if stored.check else stored.revision.network
    return destination.get_absolute_url()
