"""From counters to demands, and to the places where no demands explain them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from checker.core import Demand, Network, limits
from checker.core.arrays import Array, true_cells
from checker.core.demand_rules import check_demands, offered_table
from checker.core.errors import InputError
from checker.counters.counts import Counters, far_apart
from checker.prose.loads import rate_text
from checker.prose.wording import Words, some
from checker.routing.flows import Flows
from checker.routing.forwarding import routings_to
from checker.routing.from_costs import cost_vector
from checker.routing.loads import destinations_of

if TYPE_CHECKING:
    from checker.counters.equations import Equations

DEDUCED = "The demands are deduced from counters. They predict link loads well, and each alone is rough."
SIGNIFICANT_DIGITS = 6
# The smallest demands are left out, as long as together they are below this share of all.
NEGLIGIBLE = 1e-6
MOST_MISFITS_NAMED = 5
# Where one fault is this share of all traffic, the total tells more of the fault than of the traffic.
GROSS_FAULT = 0.5


@dataclass(frozen=True)
class Misfit:
    """A counter that the nearest demands miss. It is that of some `arcs`, or else of an edge."""

    place: str
    measured: float
    fitted: float
    arcs: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.place} ({rate_text(self.measured)} measured, {rate_text(self.fitted)} explained)"


@dataclass(frozen=True)
class Deduction:
    """`demands` has the known ones too. The greatest of the `misfits` comes first.

    Unless it `adds_up`, one counter that nothing bears out may have made the demands what they are.
    """

    demands: tuple[Demand, ...]
    misfits: tuple[Misfit, ...]
    notices: tuple[str, ...]
    adds_up: bool = True


def deduce(network: Network, counters: Counters, known: Sequence[Demand] = ()) -> Deduction:
    """The demands between routers that fit the counters and are nearest to a gravity model.

    :param network: As it was while the counters ran, with all its costs.
    :param counters: As `checker.formats.read_counters` gives them.
    :param known: Demands that stay as they are. The others explain what these leave.

    >>> from checker import Arc, Node
    >>> from checker.counters import LinkCount
    >>> network = Network((Node("A"), Node("B")), (Arc("ab", "A", "B", 1),))
    >>> deduce(network, Counters((LinkCount(("ab",), (40.0,)),))).demands
    (Demand(source='A', destination='B', rate=40.0),)
    """
    limits.require_within(len(network.routers), limits.MAX_COUNTED_ROUTERS, "routers for counters")
    check_demands(network, known)
    # They load Numba, which must not slow the import of this package.
    from checker.counters.equations import Equations
    from checker.counters.fitting import fitted
    from checker.counters.prior import gravity_prior, thinned

    equations = Equations(network, counters)
    if not equations.rates.any():
        raise InputError("the counters show no traffic")
    of_known = _counted_of(equations, known)
    left = np.maximum(equations.rates - of_known, 0)
    prior = gravity_prior(equations, left, equations.can_send & ~_pairs(network, known))
    neighbours = _pairs(network, [Demand(arc.tail, arc.head, 0) for arc in network.arcs])
    room = max(limits.MAX_DEMANDS - len(known) - int(neighbours.sum()), 1)
    table = fitted(equations, left, thinned(prior, room, neighbours))
    misfits = _misfits(equations, of_known + equations.counted(table))
    demands = (*known, *_demands(network, table))
    limits.require_within(len(demands), limits.MAX_DEMANDS, "demands")
    fault = max([counters.gap, *(abs(misfit.measured - misfit.fitted) for misfit in misfits)])
    adds_up = not counters.is_overfull and fault <= GROSS_FAULT * sum(demand.rate for demand in demands)
    return Deduction(demands, misfits, (*counters.notices, *_misfit_notices(misfits)), adds_up)


def _pairs(network: Network, demands: Sequence[Demand]) -> Array:
    net = network.arrays
    table = np.zeros((net.node_count, net.node_count), bool)
    for source, destination, _ in demands:
        if destination in net.node_number:
            table[net.node_number[destination], net.node_number[source]] = True
    return table[net.routers]


def _counted_of(equations: "Equations", known: Sequence[Demand]) -> Array:
    """What the counters show of the known demands, which may lead to prefixes."""
    if not known:
        return np.zeros(len(equations.rates))
    net, offered = equations.net, offered_table(equations.network, known)
    loads, entering = np.zeros(net.arc_count), np.zeros(net.node_count)
    for routing in routings_to(net, cost_vector(equations.network), destinations_of(offered)):
        carried = np.where(np.isfinite(routing.distance), offered[routing.destinations], 0)
        loads += Flows(routing).loads(carried)
        entering += carried.sum(axis=0)
    leaving = entering + np.bincount(net.head, loads, net.node_count) - np.bincount(net.tail, loads, net.node_count)
    return np.concatenate((equations.links @ loads, entering[equations.edge_nodes], leaving[equations.edge_nodes]))


def _demands(network: Network, table: Array) -> list[Demand]:
    net = network.arrays
    by_source = table.T.copy()
    by_source[net.routers, np.arange(len(net.routers))] = 0
    ascending = np.sort(by_source[by_source > 0])
    negligible = ascending[np.cumsum(ascending) < NEGLIGIBLE * ascending.sum()]
    sources, rows = true_cells(by_source > negligible.max(initial=limits.LEAST_CAPACITY))
    cells = zip(sources.tolist(), net.routers[rows].tolist(), by_source[sources, rows].tolist(), strict=True)
    names = net.node_ids
    return [Demand(names[a], names[b], float(f"{rate:.{SIGNIFICANT_DIGITS}g}")) for a, b, rate in cells]


def _misfits(equations: "Equations", shown: Array) -> tuple[Misfit, ...]:
    """Where the two ends of a link disagree, all that lies between them fits."""
    words, counters = Words(equations.network), equations.counters
    nearest = np.clip(shown, equations.lowest, equations.highest)
    places = [(words.path(link.arcs[:1]), link.arcs) for link in counters.links]
    for way in ("enters", "leaves"):
        places += [(f"what {way} at {words.labels[edge.router]}", ()) for edge in counters.edges]
    usual = float(equations.rates.mean())
    misfits = [
        Misfit(place, float(measured), float(fitted), arcs)
        for (place, arcs), measured, fitted in zip(places, nearest, shown, strict=True)
        if far_apart(measured, fitted, usual)
    ]
    return tuple(sorted(misfits, key=lambda misfit: -abs(misfit.measured - misfit.fitted)))


def _misfit_notices(misfits: Sequence[Misfit]) -> list[str]:
    if not misfits:
        return []
    places = some(map(str, misfits), MOST_MISFITS_NAMED)
    return [
        f"No demands were found that fit the counters under this routing, at {places}. "
        "Look there for a tunnel, a static route, or a link or cost that was misread."
    ]
