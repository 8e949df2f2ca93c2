"""The forms on a network's map that add a prefix, correct an area, or join it to the others."""

import re

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.http import urlencode
from django.views.decorators.http import require_POST

from checker import Area, InputError
from checker.core.addresses import checked_span
from checker.core.errors import quote
from checker.core.prefix_documents import areas_from_document
from ospfweb.errors import Refused
from ospfweb.monitoring import corrections, domains
from ospfweb.pages.forms import errors_as_messages
from ospfweb.pages.networks.lookups import fetch_network
from ospfweb.pages.request_values import as_number, user_of
from ospfweb.teams.models import Role


@require_POST
def change_prefixes(request: HttpRequest, pk: int) -> HttpResponse:
    network, router = fetch_network(request, pk, Role.EDITOR), request.POST.get("router", "")
    with errors_as_messages(request):
        try:
            if "remove" in request.POST:
                corrections.change_prefixes(
                    network=network, author=user_of(request), remove=[(request.POST["remove"], router)]
                )
            else:
                corrections.change_prefixes(network=network, author=user_of(request), add=[request.POST.dict()])
        except InputError as error:
            raise InputError(error.cause) from None
    return redirect(f"{network.get_absolute_url()}?{urlencode({'router': router, 'show_of': 'prefixes'})}")


@require_POST
def correct_area(request: HttpRequest, pk: int) -> HttpResponse:
    network = fetch_network(request, pk, Role.EDITOR)
    with errors_as_messages(request):
        area, rfc1583 = _area(request.POST), "rfc1583" in request.POST
        corrections.correct_area(network=network, author=user_of(request), area=area, rfc1583=rfc1583)
        messages.success(request, f"Corrected {area.title}. An import keeps this wherever its summaries agree with it.")
    return redirect(network)


@require_POST
def join_areas(request: HttpRequest, pk: int) -> HttpResponse:
    network = fetch_network(request, pk, Role.EDITOR)
    with errors_as_messages(request):
        others = domains.other_areas_of(network)
        if not others:
            raise Refused("No other stored area borders on this one.")
        network = domains.join(parts=[network, *others], author=user_of(request)).network
        messages.success(request, "The domain has a copy of each plan, deployed where it was. Archive the old areas.")
    return redirect(network)


def _area(fields: QueryDict) -> Area:
    columns = (fields.getlist(name) for name in ("router", "summaries", "exceptions", "default_cost", "ranges"))
    borders = [
        {
            "router": router,
            "summaries": summaries == "every",
            "exceptions": [str(checked_span(prefix, "Exceptions")) for prefix in re.findall(r"[^\s,]+", exceptions)],
            "default_cost": _cost(default_cost),
            "ranges": [_range(text) for text in ranges.split(",") if text.strip()],
        }
        for router, summaries, exceptions, default_cost, ranges in zip(*columns, strict=False)
    ]
    (area,) = areas_from_document([{"id": fields.get("area", ""), "kind": fields.get("kind"), "borders": borders}])
    return area


def _cost(text: str) -> int | None:
    if text.strip() and as_number(text.strip()) is None:
        raise InputError(f"expected a whole number, not {quote(text)}", "Default route")
    return as_number(text.strip())


def _range(text: str) -> dict[str, object]:
    prefix, _, rule = text.strip().partition(" ")
    cost = as_number(rule.strip())
    return {"prefix": str(checked_span(prefix, "Ranges")), "cost": rule.strip() or "highest" if cost is None else cost}
