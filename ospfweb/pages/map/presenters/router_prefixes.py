"""What the chosen router announces, and its table. Each is worked out only when it is asked for."""

from typing import Any

from checker.core.addresses import span_of
from checker.editing.prefix_diff import offer_details
from checker.prose.prefixes import named, shared_prefixes
from checker.prose.route_reasons import KIND_NAMES
from checker.routing.routes import listed_prefixes, table_routes
from checker.what_if.report import next_hops
from ospfweb.pages.map.lookups import Asked
from ospfweb.pages.request_values import parameter

MOST_LISTED = 50


def router_prefixes(asked: Asked, router: str) -> dict[str, Any]:
    network, shown = asked.network, asked.query.get("show_of")
    context: dict[str, Any] = {
        "show_of": shown if shown in ("prefixes", "routes") else "",
        "within": parameter(asked.request, "within"),
    }
    if network.prefixes:
        context["shared"] = named(shared_prefixes(network, router))
    if shown == "prefixes":
        own = [one for one in network.prefixes.at(router) if not one.relayed]
        matching = set(_matching(asked, [one.prefix for one in own]))
        own = sorted((one for one in own if one.prefix in matching), key=lambda one: not one.by_hand)
        context |= {
            "announced": [(one, offer_details(one)) for one in own[:MOST_LISTED]],
            "more": len(own[MOST_LISTED:]),
        }
    elif shown == "routes" and asked.is_priced:
        prefixes = _matching(asked, listed_prefixes(network))
        costs = asked.basis.simulate(asked.query.getlist("down"), asked.tried_costs).after
        routes = table_routes(network, costs, [router], prefixes[:MOST_LISTED])
        rows = [(route, KIND_NAMES[route.kind], next_hops(asked.words, route)) for route in routes]
        context |= {"routes": rows, "more": len(prefixes[MOST_LISTED:])}
    return context


def _matching(asked: Asked, prefixes: list[str]) -> list[str]:
    """Those that hold the address that was typed, or else that begin as the text does."""
    text = parameter(asked.request, "within").strip().lower()
    address = span_of(text)
    covering = set(asked.network.destinations.entries.covering(address)) if address else set()
    return [prefix for prefix in prefixes if prefix in covering or prefix.startswith(text)]
