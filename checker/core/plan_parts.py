"""What a plan is made of, beside its network."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal, NamedTuple

from checker.core.limits import DEFAULT_MAX_COST, Unstated
from checker.core.network import Network
from checker.core.network_parts import Arc

Direction = Literal["in", "out"]
IntentKind = Literal["avoid", "via", "drain", "maintenance", "follow"]
Objective = Literal["min_sum", "min_changes"]


@dataclass(frozen=True)
class SPGraph:
    """The arcs that must lie on shortest paths to `root` ("in") or from it ("out").

    With arcs that are `down`, it is a backup path: it must hold, under the same costs, once those have failed.
    """

    name: str
    arcs: tuple[str, ...]
    direction: Direction | None = None
    root: str | None = None
    locked: bool | tuple[str, ...] = False
    down: tuple[str, ...] = ()

    def entries(self, network: Network) -> dict[str, list[str]]:
        """Each covered node's arcs: those entering it in an out-graph, else those leaving it."""
        entries = defaultdict(list)
        for arc in map(network.arc.__getitem__, self.arcs):
            entries[self.far_end(arc)].append(arc.id)
        return dict(entries)

    def passes_no_transit(self, arc: Arc, network: Network) -> bool:
        """Whether using the arc would take this SP-graph's traffic through a router that takes none."""
        return self.near_end(arc) in network.no_transit and self.near_end(arc) != self.root

    def far_end(self, arc: Arc) -> str:
        """The end of an arc that is further from the root: the node whose entry it belongs to."""
        return arc.head if self.direction == "out" else arc.tail

    def near_end(self, arc: Arc) -> str:
        return arc.tail if self.direction == "out" else arc.head

    def is_locked(self, node: str) -> bool:
        return self.locked if isinstance(self.locked, bool) else node in self.locked


@dataclass(frozen=True)
class Intent:
    """A wish for the traffic from `sources` to `destinations`, where None means every router.

    `nodes` and `arcs` are the *place*, in which a pair's own ends never count. No shortest path may touch it
    ("avoid"), or each must touch some part of it ("via"). "drain" is "avoid" for the pairs that have another way.
    "maintenance" raises the place's own costs to the top, which must drain it even if any one more link fails,
    unless the traffic that stays is accepted `anyway`. Another way is one that avoids every place in maintenance.
    "follow" is an exact path: the routers that its `arcs` leave use no other.
    A destination may be a prefix. The way to it ends at the first router that announces it, which counts in a place.
    With arcs that are `down`, the wish is for the time when those have failed.

    `owner` names the plan in force that an intent comes from, and `excused` has the pairs for which it is broken
    already. No document holds either.
    """

    name: str
    kind: IntentKind
    sources: tuple[str, ...] | None = None
    destinations: tuple[str, ...] | None = None
    nodes: tuple[str, ...] = ()
    arcs: tuple[str, ...] = ()
    down: tuple[str, ...] = ()
    anyway: bool = False
    owner: str | None = None
    excused: frozenset[tuple[str, str]] = frozenset()

    def own_arcs(self, network: Network) -> tuple[str, ...]:
        """Those that every path through the place takes one of: its arcs, those out of a router, those into a LAN."""
        arcs = list(network.with_twins(self.arcs))
        for node in self.nodes:
            is_lan = node in network.lans
            arcs += (arc for arc in network.arcs_at(node) if (network.arc[arc].head == node) == is_lan)
        return tuple(dict.fromkeys(arcs))

    def place_arcs(self, network: Network) -> tuple[str, ...]:
        """To follow a path is to avoid every other arc that leaves one of its nodes, its last one included."""
        arcs = network.with_twins(self.arcs)
        if self.kind != "follow":
            return arcs
        on_path = {end for arc in arcs for end in (network.arc[arc].tail, network.arc[arc].head)}
        return tuple(arc.id for arc in network.arcs if arc.tail in on_path and arc.id not in arcs)

    def prefixes(self, network: Network) -> tuple[str, ...]:
        """Those of its destinations that are prefixes, as the network spells them."""
        return tuple(filter(None, map(network.prefix_named, self.destinations or ())))

    def arcs_lost(self, network: Network) -> tuple[str, ...]:
        """Those that are down once the place is really taken out."""
        return (*network.with_twins(self.arcs), *(arc for node in self.nodes for arc in network.arcs_at(node)))


class Demand(NamedTuple):
    """Traffic to a router or a prefix, in Mbit/s. It is a tuple because a plan may hold a great many."""

    source: str
    destination: str
    rate: float


@dataclass(frozen=True)
class Options:
    """`symmetric` gives both directions of a link one cost, and `max_cost` caps every cost.

    `max_utilisation` is the share of a link's capacity that answers should stay within.
    """

    objective: Objective | None = None
    symmetric: bool = False
    max_cost: int = DEFAULT_MAX_COST
    max_utilisation: float | None = None

    @property
    def stated_max_cost(self) -> int | None:
        return None if isinstance(self.max_cost, Unstated) else self.max_cost

    def highest_cost(self, network: Network) -> int:
        return self.stated_max_cost or network.cost_ceiling
