"""The things that can fail: links, routers and shared risks."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from checker.core import Network
from checker.core.addresses import span_of
from checker.core.arrays import Array
from checker.core.errors import InputError, quote
from checker.core.field_rules import suggestion
from checker.prose.wording import Words, some

PartKind = Literal["link", "router", "group"]
KINDS: tuple[PartKind, ...] = ("link", "router", "group")


@dataclass(frozen=True)
class Part:
    """`id` is an arc's, a node's or a group's. A LAN fails as a router does."""

    kind: PartKind
    id: str
    name: str
    arcs: tuple[str, ...]

    @property
    def reference(self) -> str:
        """What `find_part` can only read one way."""
        return f"{self.kind}:{self.id}"


def parts_of(network: Network, kinds: Iterable[str] = KINDS) -> Iterator[Part]:
    words = Words(network)
    if "link" in kinds:
        yield from (Part("link", link[0], words.link(link[0]), link) for link in _real_links(network))
    if "router" in kinds:
        yield from (Part("router", node, words.labels[node], network.arcs_at(node)) for node in network.node)
    if "group" in kinds:
        yield from (Part("group", group, group, arcs) for group, arcs in network.groups.items())


def _real_links(network: Network) -> Iterable[tuple[str, ...]]:
    """Both levels of a link fail together, and a virtual link fails only with the area that carries it."""
    if not network.areas:
        return network.links
    wholes = (network.with_twins(link) for link in network.links if not network.arc[link[0]].through)
    distinct: dict[frozenset[str], tuple[str, ...]] = {}
    for whole in wholes:
        distinct.setdefault(frozenset(whole), whole)
    return distinct.values()


def find_part(network: Network, text: str) -> Part:
    """A link by its name, its ends or one of its arcs; a router by id or name; or a shared risk.

    Where the text could mean several things, `link:`, `router:` or `group:` goes before it.
    """
    parts = list(parts_of(network))
    found = [part for part in parts if text in (f"{part.kind}:{name}" for name in _ids(part))]
    found = found or [part for part in parts if text in _ids(part)]
    found = found or [part for part in parts if text.removeprefix(f"{part.kind}:") in _names(network, part)]
    if not found:
        hint = suggestion(text, (part.name for part in parts))
        raise InputError(f"{quote(text)} is no link, router or shared risk{hint}", "down")
    if len(found) > 1:
        choices = some((quote(part.reference) for part in found), word="or")
        raise InputError(f"{quote(text)} is ambiguous; use {choices}", "down")
    return found[0]


def find_router(network: Network, text: str, place: str) -> str:
    """The id of the router that has this id or name."""
    found = [text] if text in network.node else [node.id for node in network.nodes if node.name == text]
    if len(found) > 1:
        raise InputError(f"{quote(text)} is ambiguous; use {some(map(quote, found), word='or')}", place)
    if not found or found[0] in network.lans:
        hint = suggestion(text, (network.node[router].label for router in network.routers))
        raise InputError(f"unknown router {quote(text)}{hint}", place)
    return found[0]


def is_address(network: Network, text: str) -> bool:
    """Whether a destination is an address or a prefix, and no router's id or name."""
    is_router = (text in network.node and text not in network.lans) or any(one.name == text for one in network.nodes)
    return not is_router and span_of(text) is not None


def surviving_routers(network: Network, parts: Iterable[Part]) -> Array:
    """A failed router's own routes are lost by definition, so they are not counted."""
    net = network.arrays
    return ~net.is_lan & ~net.node_mask(part.id for part in parts if part.kind == "router")


def _ids(part: Part) -> tuple[str, ...]:
    return part.arcs if part.kind == "link" else (part.id,)


def _names(network: Network, part: Part) -> set[str | None]:
    if part.kind == "router":
        return {network.node[part.id].name}
    if part.kind == "group":
        return set()
    arc = network.arc[part.id]
    names = {arc.link, part.name}
    for tail, head in ((arc.tail, arc.head), (arc.head, arc.tail)):
        names |= {f"{tail}-{head}", f"{network.node[tail].label}-{network.node[head].label}"}
    return names
