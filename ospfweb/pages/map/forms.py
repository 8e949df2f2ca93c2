"""The edits that the map's controls ask for. Each changes the draft, and answers with changes to the address."""

from collections.abc import Callable
from typing import Any, cast

from checker import InputError, Intent
from checker.core.decoding import parse_json
from checker.core.document import list_items
from checker.core.plan_parts import IntentKind
from checker.drafting.typed_paths import read_followed_path, read_path
from checker.prose.prefixes import shared_prefixes
from checker.what_if.parts import find_part, find_router
from ospfweb.pages.map.lookups import Asked
from ospfweb.pages.request_values import as_number

Fields = dict[str, str]
Address = dict[str, Any]
VERBS = {"maintenance": "Maintenance of", "avoid": "Avoid", "via": "Go through", "drain": "Drain"}


def _intent(asked: Asked, fields: Fields) -> Address:
    """One that is stated while parts are down is for the time when they are."""
    kind, ends, words = cast(IntentKind, fields["kind"]), asked.ends, asked.words
    pairs: tuple[tuple[str, ...] | None, tuple[str, ...] | None] = None, None
    if asked.address and kind in ("avoid", "via"):
        pairs = ends and ends[:1], (asked.prefix,)
    elif ends and kind in ("avoid", "via"):
        pairs = (ends, ends) if asked.both_ways else (ends[:1], ends[1:])
    down = () if kind == "maintenance" else tuple(dict.fromkeys(arc for part in asked.parts for arc in part.arcs))
    nodes = (asked.router,) if asked.router else ()
    place = words.place(nodes, asked.arcs).removeprefix("the link ")
    asked.draft.add_intent(Intent(f"{VERBS.get(kind)} {place}", kind, *pairs, nodes, asked.arcs, down))
    return {}


def _leave_by(asked: Asked, fields: Fields) -> Address:
    router, sources = fields["exit"], (asked.sender,) if asked.sender else None
    down = tuple(dict.fromkeys(arc for part in asked.parts for arc in part.arcs))
    name = f"Leave by {asked.words.labels[router]}"
    asked.draft.add_intent(Intent(name, "via", sources, (asked.prefix,), (router,), down=down))
    return {}


def _move_exit(asked: Asked, fields: Fields) -> Address:
    """Drain a router of what it announces too, wherever another router announces the same."""
    router = find_router(asked.network, asked.router or "", "router")
    name = f"Move the exit off {asked.words.labels[router]}"
    asked.draft.add_intent(Intent(name, "drain", destinations=shared_prefixes(asked.network, router), nodes=(router,)))
    return {}


def _move_away(asked: Asked, fields: Fields) -> Address:
    arc, source, destination = fields["arc"], fields["source"], fields["destination"]
    asked.draft.add_intent(Intent(f"Avoid {asked.words.path([arc])}", "avoid", (source,), (destination,), arcs=(arc,)))
    return {"from": source, "to": destination}


def _take_out(asked: Asked, fields: Fields) -> Address:
    part = find_part(asked.network, fields["part"])
    nodes, arcs = ((part.id,), ()) if part.kind == "router" else ((), part.arcs)
    asked.draft.add_intent(Intent(f"Maintenance of {part.name}", "maintenance", nodes=nodes, arcs=arcs))
    return {"down": [other.reference for other in asked.parts if other != part]}


def _bounds(asked: Asked, fields: Fields) -> Address:
    low, high = (_number(fields.get("cost") or fields.get(end, "")) for end in ("min", "max"))
    if low and high and low > high:
        raise InputError(f"The min {low} is above the max {high}.")
    for arc in asked.priced_arcs:
        asked.draft.set_bounds(arc, low, high)
    return {}


def _option(asked: Asked, fields: Fields) -> Address:
    option, typed = fields["option"], fields["value"].strip()
    readers: dict[str, Callable[[str], object]] = {"name": str, "max_cost": _number, "symmetric": bool}
    asked.draft.set_option(option, readers[option](typed) if option in readers else typed or None)
    return {}


def _remove(asked: Asked, fields: Fields) -> Address:
    asked.draft.remove(tuple(map(str, list_items(parse_json(fields["key"]), "key"))))
    return {}


def _add_graph(asked: Asked, fields: Fields) -> Address:
    down = find_part(asked.network, fields["down"].strip()).arcs if fields["down"].strip() else ()
    root, is_out = find_router(asked.network, fields["root"].strip(), ""), fields["direction"] == "out"
    return {"graph": asked.draft.add_graph(root, "out" if is_out else "in", down, as_today="today" in fields)}


def _remove_graph(asked: Asked, fields: Fields) -> Address:
    asked.draft.remove_graph(asked.query["graph"])
    return {"graph": None}


def _entry(asked: Asked, fields: Fields) -> Address:
    """A tick on one next hop, or with no `arc` on the lock."""
    name, router, is_ticked = asked.query["graph"], asked.query["router"], bool(fields["value"])
    hops = set(asked.draft.graph(name).entries(asked.network).get(router, ()))
    if "arc" in fields:
        asked.draft.set_entry(name, router, hops | {fields["arc"]} if is_ticked else hops - {fields["arc"]})
    else:
        asked.draft.set_entry(name, router, hops, locked=is_ticked)
    return {}


def _path(asked: Asked, fields: Fields) -> Address:
    """With a clicked `stop`, the path grows, and is set only once it has reached the chosen destination."""
    text, stop, graph = fields["path"], fields.get("stop"), asked.graph
    if stop:
        text = " > ".join(filter(None, (text, asked.words.labels[stop])))
    # A click goes on until the path reaches the destination that was chosen.
    if (not stop or stop == asked.query.get("to")) and (intent := read_followed_path(asked.network, text)):
        asked.draft.add_intent(intent)
        return {
            "from": (intent.sources or [""])[0],
            "to": (intent.destinations or [""])[0],
            "path": None,
            "trace": None,
        }
    arcs = read_path(asked.network, text)
    if stop and not (arcs and graph and (graph.direction, graph.root) == ("in", stop)):
        return {"path": text}
    return {"graph": asked.draft.set_path(arcs, graph), "router": arcs[0].tail, "path": None, "trace": None}


def _number(text: str) -> int | None:
    if text and as_number(text) is None:
        raise InputError("expected a whole number")
    return as_number(text)


_OF_WISHES = (_intent, _leave_by, _move_exit, _move_away, _take_out, _bounds, _option, _remove)
_OF_EXACT_PATHS = (_add_graph, _remove_graph, _entry, _path)
EDITS = {edit.__name__.removeprefix("_"): edit for edit in (*_OF_WISHES, *_OF_EXACT_PATHS)}
