"""Intents, and what breaks them, in the operator's words."""

from collections.abc import Sequence

from checker.core import Intent
from checker.prose.wording import Words, counted, some, split_paths
from checker.routing.intent_checks import Breach

MOST_ROUTERS_NAMED = 4


def sentence(words: Words, intent: Intent) -> str:
    """Keep traffic from A to B off the link C-D, when E is down."""
    place = words.place(intent.nodes, intent.arcs, "or" if intent.kind == "via" else "and")
    if intent.kind == "follow":
        text = f"Send {traffic(words, intent)} along {words.paths(split_paths(words.network, intent.arcs)) or place}"
    elif _names_its_exit(words, intent):
        text = f"Let {traffic(words, intent)} leave by {place}"
    elif intent.kind == "via":
        text = f"Send {traffic(words, intent)} through {place}"
    elif intent.kind == "avoid":
        text = f"Keep {traffic(words, intent)} off {place}"
    elif intent.kind == "maintenance":
        text = f"Take {place} out for maintenance"
        if intent.sources or intent.destinations:
            text += f", as far as {traffic(words, intent)} goes"
        if intent.anyway:
            text += ", whatever traffic stays"
    elif intent.sources or intent.destinations:
        text = f"Drain {place} of {traffic(words, intent)}"
    else:
        text = f"Drain {place}"
    return f"{text}, {words.failure(intent.down)}." if intent.down else f"{text}."


def _names_its_exit(words: Words, intent: Intent) -> bool:
    network = words.network
    prefixes = intent.prefixes(network)
    if intent.kind != "via" or intent.arcs or not prefixes or len(prefixes) < len(intent.destinations or ()):
        return False
    return all({offer.router for offer in network.prefixes.offers[one]} >= set(intent.nodes) for one in prefixes)


def traffic(words: Words, intent: Intent) -> str:
    if intent.sources is None and intent.destinations is None:
        return "all traffic"
    if intent.sources and intent.destinations and set(intent.sources) == set(intent.destinations):
        return f"traffic between {_routers(words, intent.sources)}"
    parts = ["traffic"]
    if intent.sources:
        parts.append(f"from {_routers(words, intent.sources)}")
    if intent.destinations:
        parts.append(f"to {_routers(words, intent.destinations)}")
    return " ".join(parts)


def breach_sentence(words: Words, breach: Breach) -> str:
    route = f"{words.labels[breach.source]} to {words.labels[breach.destination]}"
    when = f", {words.failure(breach.down)}" if breach.down else ""
    if not breach.pairs:
        return f'"{breach.intent}" fails, as the {words.network.terms.cost} from {route} is not at the top.'
    if breach.pairs == 1:
        return f'"{breach.intent}" fails from {route}{when}.'
    return f'"{breach.intent}" fails for {counted(breach.pairs, "route")}, such as {route}{when}.'


def _routers(words: Words, routers: Sequence[str]) -> str:
    return some((words.labels[router] for router in routers), MOST_ROUTERS_NAMED)
