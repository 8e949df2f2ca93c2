"""What differs between the prefixes of two states of a network."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from checker.core import Network, Prefixes
from checker.core.announcements import Announcement
from checker.prose.prefixes import named as named_prefixes
from checker.prose.wording import Words, counted, listing
from checker.routing.exits import exits_used
from checker.routing.forwarding import routings_to

_KINDS = {"summary": "summary", "external1": "type 1", "external2": "type 2", "asbr": "ASBR"}


@dataclass(frozen=True)
class PrefixDiff:
    added: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()


def prefix_diff(old: Prefixes, new: Prefixes) -> PrefixDiff:
    if old == new:
        return PrefixDiff()
    return PrefixDiff(
        added=tuple(prefix for prefix in new if prefix not in old),
        removed=tuple(prefix for prefix in old if prefix not in new),
        changed=tuple(prefix for prefix, offers in new.offers.items() if old.offers.get(prefix, offers) != offers),
    )


def offers_text(words: Words, prefix: str) -> str:
    """Oslo (type 1, metric 5) and Bergen (metric 10). Empty if nobody announces it."""
    return listing(offer_text(words, offer) for offer in words.network.prefixes.offers.get(prefix, ()))


def offer_text(words: Words, offer: Announcement) -> str:
    return f"{words.labels[offer.router]} ({offer_details(offer)})"


def offer_details(offer: Announcement) -> str:
    details = [_KINDS.get(offer.kind), "its link's subnet" if offer.metric is None else f"metric {offer.metric:,}"]
    details += [f"by way of {offer.forward}" if offer.forward else None, "added by hand" if offer.by_hand else None]
    return ", ".join(filter(None, details))


def changes_to_named(earlier: Network, network: Network, prefixes: tuple[str, ...]) -> Iterator[str]:
    for prefix in prefixes:
        if earlier.prefixes.offers.get(prefix) != network.prefixes.offers.get(prefix):
            before = offers_text(Words(earlier), prefix) or "nobody"
            yield f"{prefix} is now announced by {offers_text(Words(network), prefix)}, and was by {before}"


def prefix_news(earlier: Network, network: Network) -> str:
    """For monitoring: which prefixes are gone since then, and who has changed exit for those that stay."""
    changes = prefix_diff(earlier.prefixes, network.prefixes)
    gone = [prefix for prefix in changes.removed if not all(offer.arc for offer in earlier.prefixes.offers[prefix])]
    sentences = [f"No longer announced: {named_prefixes(gone)}."] if gone else []
    shared = [
        one.prefixes[0] for state in (earlier, network) for one in state.destinations.groups if one.may_change_exit
    ]
    kept = [prefix for prefix in dict.fromkeys(shared) if prefix in earlier.prefixes and prefix in network.prefixes]
    before, after = _exits_used(earlier, kept), _exits_used(network, kept)
    moved = {pair for pair in before.keys() & after if before[pair] != after[pair]}
    if moved:
        routers = counted(len({router for _, router in moved}), "router has", "routers have")
        prefixes = [prefix for prefix in kept if prefix in {one for one, _ in moved}]
        sentences.append(f"{routers} changed exit, towards {named_prefixes(prefixes)}.")
    return " ".join(sentences)


def _exits_used(network: Network, prefixes: list[str]) -> dict[tuple[str, str], set[str]]:
    """By prefix and router."""
    net = network.arrays
    numbers = np.array([network.destinations.number(prefix) for prefix in prefixes], np.intp)
    used = defaultdict(set)
    for routing in routings_to(net, net.deployed, numbers):
        for row, exit_node, users in exits_used(routing):
            for user in np.flatnonzero(users).tolist():
                used[net.destination_name(routing.destinations[row]), net.node_ids[user]].add(net.node_ids[exit_node])
    return used
