"""What differs between the prefixes of two states of a network."""

from collections.abc import Iterator
from dataclasses import dataclass

from checker.core import Network, Prefixes
from checker.core.announcements import Announcement
from checker.prose.wording import Words, listing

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
