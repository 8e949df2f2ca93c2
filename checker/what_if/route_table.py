"""The routes that a change touches, as a list that can be searched and paged without being written out."""

from dataclasses import dataclass

import numpy as np

from checker.core.arrays import Array
from checker.prose.wording import Words
from checker.routing.forwarding import routing_to
from checker.what_if.simulation import Simulation

EFFECTS = {
    "moved": "Moves",
    "lost": "Is lost",
    "longer": "Gets longer",
    "losing_ecmp": "Loses ECMP",
    "made_asymmetric": "Becomes asymmetric",
}


@dataclass(frozen=True)
class Route:
    """`before` and `after` are the source's arcs up to the next routers. `effects` has keys of `EFFECTS`."""

    source: str
    destination: str
    before: tuple[str, ...]
    after: tuple[str, ...]
    effects: tuple[str, ...]


class RouteTable:
    """The routes with one effect. Each word of `search` must be part of the name or id of one of a route's ends."""

    def __init__(self, simulation: Simulation, effect: str = "moved", search: str = "") -> None:
        self.simulation = simulation
        self.net = simulation.plan.network.arrays
        labels = Words(simulation.plan.network).labels
        names = [f"{node} {labels[node]}".casefold() for node in self.net.node_ids]
        listed = getattr(simulation.routes, effect).T.copy()
        for word in search.casefold().split():
            matches = np.array([word in name for name in names])
            listed &= matches[:, None] | matches
        self._cells = np.flatnonzero(listed)

    def __len__(self) -> int:
        return len(self._cells)

    def __getitem__(self, part: slice) -> list[Route]:
        sources, destinations = np.divmod(self._cells[part], self.net.node_count)
        return self._routes(sources, destinations)

    def _routes(self, sources: Array, destinations: Array) -> list[Route]:
        net, tables = self.net, self.simulation.routes
        before = routing_to(net, self.simulation.before, destinations)
        after = before.after(self.simulation.after)
        routes = []
        for row, (source, destination) in enumerate(zip(sources, destinations, strict=True)):
            effects = tuple(effect for effect in EFFECTS if getattr(tables, effect)[destination, source])
            hops = net.arcs_of(before.next_arcs(row, source)), net.arcs_of(after.next_arcs(row, source))
            routes.append(Route(net.node_ids[source], net.node_ids[destination], *hops, effects))
        return routes
