"""One part of the map's panel, or one edit of its draft. Nothing is stored here."""

from typing import Any

from django.http import HttpRequest, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST

from checker import InputError
from checker.core.decoding import parse_json
from checker.core.document import object_fields
from checker.core.field_rules import check_choice
from checker.editing.cells import read_cells
from checker.prose.on_pages import in_own_words
from ospfweb.errors import Refused
from ospfweb.pages.changes.lookups import place_of
from ospfweb.pages.map.forms import EDITS
from ospfweb.pages.map.lookups import Asked
from ospfweb.pages.map.presenters import exact_paths, exits, layers, selection, wishes
from ospfweb.plans import loading

# What works each part out, and the elements that it fills. Each has a template of its name.
PARTS = {
    "layer": (layers.layer, ["layer"]),
    "selection": (selection.selection, ["selection"]),
    "trial": (wishes.trial, ["wishes", "trial", "options"]),
    "exits": (exits.exits, ["exits"]),
    "paths": (exact_paths.exact_paths, ["graphs", "entries"]),
}


@require_POST
@gzip_page
def panel(request: HttpRequest, kind: str, pk: int) -> JsonResponse:
    place = place_of(request, kind, pk)
    try:
        body = object_fields(parse_json(request.body), "", ("cells",), ("part", "fields"))
        saved = place.basis.plan
        asked = Asked(request, place, loading.draft_of(saved, place.basis.revision, read_cells(body["cells"], saved)))
        if "fields" in body:
            return JsonResponse(_edit(asked, body["fields"]))
        check_choice(body.get("part"), tuple(PARTS), "part")
        work_out, elements = PARTS[body["part"]]
        context = place.context("map") | place.basis.traffic_facts | {"asked": asked} | work_out(asked)
    except (InputError, Refused) as error:
        return JsonResponse({"error": in_own_words(str(error), place.basis.network_revision.network.terms)}, status=400)
    html = {name: render_to_string(f"map/{name}.html", context, request) for name in elements}
    return JsonResponse({"html": html, "scene": context.get("scene"), "problems": context.get("problems", [])})


def _edit(asked: Asked, fields: Any) -> dict[str, Any]:
    if not isinstance(fields, dict) or not all(isinstance(value, str) for value in fields.values()):
        raise InputError("expected an object of texts", "fields")
    try:
        address = EDITS[fields["edit"]](asked, fields)
    except KeyError as missing:
        raise InputError(f"{missing} is missing or unknown", "fields") from None
    # An edit that no plan could hold is refused at once.
    _ = asked.draft.plan
    return {"cells": list(asked.draft.cells.items()), "address": address}
