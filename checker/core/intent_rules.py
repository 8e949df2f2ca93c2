"""The rules that a plan's intents obey."""

from collections.abc import Sequence

from checker.core import limits
from checker.core.addresses import checked_span, span_of
from checker.core.errors import InputError, quote
from checker.core.field_rules import check_choice, check_flag, check_ids, check_known, check_unique
from checker.core.network import Network
from checker.core.plan_parts import Intent


def check_intents(network: Network, intents: Sequence[Intent]) -> None:
    own = [intent for intent in intents if intent.owner is None]
    limits.require_within(len(own), limits.MAX_INTENTS, "intents", "intents")
    check_unique([intent.name for intent in intents], "intents", "name")
    for number, intent in enumerate(intents):
        _check_intent(network, intent, f"intents[{number}]")
    destinations = sum(len(intent.destinations or network.routers) for intent in own)
    limit = limits.MAX_INTENT_DESTINATIONS_TIMES_NODES
    limits.require_within(destinations * len(network.nodes), limit, "destinations of intents times nodes", "intents")


def _check_intent(network: Network, intent: Intent, place: str) -> None:
    name = f"intent {quote(intent.name)}"
    check_choice(intent.kind, ("avoid", "via", "drain", "maintenance", "follow"), f"{place}.kind")
    check_flag(intent.anyway, f"{place}.anyway")
    if intent.anyway and intent.kind != "maintenance":
        raise InputError(f'{name} is no maintenance, so it cannot have "anyway"', f"{place}.anyway")
    _check_routers(network, intent.sources, name, f"{place}.from")
    _check_destinations(network, intent.destinations, name, f"{place}.to")
    if intent.kind == "follow" and (intent.nodes or not intent.sources or not intent.destinations):
        raise InputError(f'{name} is an exact path, so it needs "from", "to" and "arcs", and no "nodes"', place)
    check_ids(intent.nodes, network.node, "node", name, f"{place}.nodes")
    check_ids(intent.arcs, network.arc, "arc", name, f"{place}.arcs")
    check_ids(intent.down, network.arc, "arc", name, f"{place}.down")
    if not intent.nodes and not intent.arcs:
        raise InputError(f"{name} has an empty place; give it nodes, arcs or both", place)
    if intent.sources and len(intent.sources) == 1 and intent.sources == intent.destinations:
        raise InputError(f"{name} leads from {quote(intent.sources[0])} to itself", place)


def _check_routers(network: Network, routers: tuple[str, ...] | None, name: str, place: str) -> None:
    if routers is None:
        return
    check_ids(routers, network.node, "router", name, place)
    if not routers:
        raise InputError(f"{name} lists no router; leave the key out to mean every router", place)
    for number, router in enumerate(routers):
        if router in network.lans:
            raise InputError(f"{name} needs a router here, and {quote(router)} is a LAN", f"{place}[{number}]")


def _check_destinations(network: Network, destinations: tuple[str, ...] | None, name: str, place: str) -> None:
    if not isinstance(destinations, tuple) or not destinations:
        _check_routers(network, destinations, name, place)
        return
    seen = set()
    for number, text in enumerate(destinations):
        known = network.prefix_named(text) or _router_or_root(network, text, name, f"{place}[{number}]")
        if known in seen:
            what = "prefix" if network.prefix_named(text) else "router"
            raise InputError(f"{name} lists {what} {quote(text)} twice", f"{place}[{number}]")
        seen.add(known)


def _router_or_root(network: Network, text: str, name: str, place: str) -> str:
    if isinstance(text, str) and "/" in text and text not in network.node and span_of(text.partition("/")[0]):
        checked_span(text, place)
        wider = network.prefixes.longest_match(text)
        hint = f"; it lies in {quote(wider)}" if wider else ""
        raise InputError(f"{name} names the prefix {quote(text)}, which no router announces{hint}", place)
    check_known(text, network.node, "router", name, place)
    if text in network.lans and not network.node[text].stands_for_prefix:
        raise InputError(f"{name} needs a router here, and {quote(text)} is a LAN", place)
    return text
