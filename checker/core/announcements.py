"""What a router announces: the one record that every reader makes of a prefix."""

from typing import Literal, NamedTuple, get_args

from checker.core import limits
from checker.core.addresses import Span, checked_span, span_of
from checker.core.errors import InputError, quote
from checker.core.field_rules import check_choice, check_flag, check_text

AnnouncementKind = Literal["internal", "summary", "external1", "external2", "asbr"]
KINDS: tuple[str, ...] = get_args(AnnouncementKind)


class Announcement(NamedTuple):
    """One router's offer of one prefix. It is a tuple because a network may hold a great many.

    The subnet of a link goes when its `arc` does, and with no `metric` it costs what that arc costs.
    A "summary" leads into an area that is unseen, and "asbr" is one for the router whose ID is the prefix.
    An external has an `area` only if it stays inside that one, and `forward` is its forwarding address.
    What is `relayed` is a fixed fact too, but packets go on from that router by its own table.
    What was added `by_hand` outlasts an import.
    """

    prefix: str
    router: str
    kind: AnnouncementKind = "internal"
    metric: int | None = 0
    arc: str | None = None
    area: str | None = None
    forward: str | None = None
    relayed: bool = False
    by_hand: bool = False

    @property
    def is_external(self) -> bool:
        return self.kind in ("external1", "external2")

    @property
    def delivers(self) -> bool:
        """Whether a packet's way ends once it meets this router."""
        return self.kind != "summary" and self.kind != "asbr" and not self.relayed


def checked_prefix(announcement: Announcement, place: str) -> Span:
    return checked_span(announcement.prefix, f"{place}.prefix")


def check_offer(offer: Announcement, place: str) -> None:
    """All of an announcement but its prefix."""
    check_text(offer.router, f"{place}.router")
    check_choice(offer.kind, KINDS, f"{place}.kind")
    check_flag(offer.relayed, f"{place}.relayed")
    check_flag(offer.by_hand, f"{place}.by_hand")
    for key in ("arc", "area", "forward"):
        if getattr(offer, key) is not None:
            check_text(getattr(offer, key), f"{place}.{key}")
    follows_its_arc = offer.metric is None and offer.arc is not None
    if not follows_its_arc and (type(offer.metric) is not int or not 0 <= offer.metric <= limits.MAX_PREFIX_METRIC):
        cause = f"the metric must be an integer from 0 to {limits.MAX_PREFIX_METRIC}, not {quote(offer.metric)}"
        raise InputError(cause, f"{place}.metric")
    if offer.arc is not None and offer.kind != "internal":
        raise InputError("only an internal prefix can be the subnet of a link", f"{place}.arc")
    if offer.relayed and offer.kind == "internal":
        raise InputError("only a summary or an external can be relayed", f"{place}.relayed")
    if offer.forward is not None and not offer.is_external:
        raise InputError("only an external has a forwarding address", f"{place}.forward")
    if offer.forward is not None and ("/" in offer.forward or span_of(offer.forward) is None):
        raise InputError(f"{quote(offer.forward)} is no address", f"{place}.forward")
