"""What a network is made of."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Node:
    """A router, or a broadcast segment (`kind="lan"`). `name` is what people see.

    `max_paths` is the most next hops that the router installs. A router in `max_metric` advertises
    the highest cost on its links, whatever is configured on them. Paths may start or end at one that is
    `no_transit`, but not pass through it.
    """

    id: str
    kind: Literal["router", "lan"] = "router"
    name: str | None = None
    lat: float | None = None
    lon: float | None = None
    max_paths: int | None = None
    max_metric: bool = False
    no_transit: bool = False
    # A search puts a node behind the exits of a prefix. No document holds one.
    stands_for_prefix: bool = False

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True)
class Arc:
    """One direction of a link. `cost` is deployed; `min` and `max` bound the cost to be chosen.

    `groups` names its shared risks, such as a duct. All the arcs of a group fail together.
    `capacity` is in Mbit/s, and `delay` in milliseconds.
    `zero_metric` says that the router advertises 0, for which `cost` stands in.
    Where a network has several areas, each arc names its `area`, and a virtual link the one that it goes `through`.
    An interface in both levels of IS-IS has an arc in each, with a metric of its own. Each is the other's `twin`.
    """

    id: str
    tail: str
    head: str
    cost: int | None = None
    min: int | None = None
    max: int | None = None
    link: str | None = None
    interface: str | None = None
    address: str | None = None
    virtual: bool = False
    groups: tuple[str, ...] = ()
    capacity: float | None = None
    delay: float | None = None
    zero_metric: bool = False
    area: str | None = None
    through: str | None = None
    twin: str | None = None
