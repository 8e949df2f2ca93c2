"""The choice between the standard topology of IS-IS and the one for IPv6 (RFC 5120)."""

from checker.core import Network
from checker.core.errors import InputError
from checker.core.field_rules import check_choice
from checker.formats.links import Notices
from checker.formats.lsdb.records import IPV6, STANDARD, Lsa, Reach

CHOICES = (STANDARD, IPV6)
_TITLES = {STANDARD: "the standard topology", IPV6: "the IPv6 topology"}


def keep_one(lsps: list[Lsa], wanted: str | None, earlier: Network | None, notices: Notices) -> str:
    """Drop the links of the other. A LAN's LSP serves both."""
    held = [name for name in CHOICES if any(link.topology == name for lsp in lsps for link in lsp.links)] or [STANDARD]
    if wanted:
        check_choice(wanted, CHOICES, "--topology")
        if wanted not in held:
            raise InputError(f"the output holds only {_TITLES[held[0]]}", "--topology")
    chosen = wanted or (IPV6 if earlier and earlier.topology and IPV6 in held else held[0])
    if others := [name for name in held if name != chosen]:
        notices.add(f"This is {_TITLES[chosen]}. --topology also offers {others[0]}.")
    elif chosen == IPV6:
        notices.add("This is the IPv6 topology, the only one that has links.")
    for lsp in lsps:
        lsp.links = [link for link in lsp.links if link.topology == chosen]
        lsp.reaches = [reach for reach in lsp.reaches if _belongs(reach, chosen, held)]
        if chosen == IPV6 and lsp.overloaded_for_ipv6 is not None:
            lsp.no_transit = lsp.overloaded_for_ipv6
    return chosen


def _belongs(reach: Reach, chosen: str, held: list[str]) -> bool:
    """Where IPv6 has a topology of its own, its prefixes are all there, also if a router does not print which."""
    is_apart = reach.topology == IPV6 or (IPV6 in held and ":" in (reach.prefix or ""))
    return is_apart == (chosen == IPV6)
