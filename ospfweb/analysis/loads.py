"""What the demands put on the links, under a basis's costs."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

from checker import Demand
from checker.core.arrays import Array
from checker.core.field_rules import check_known
from checker.routing import cost_vector
from checker.routing.loads import Loads, between_all_routers, demands_over
from ospfweb.analysis.what_if import Basis
from ospfweb.errors import Refused
from ospfweb.networks import samples
from ospfweb.networks.services import routes_alike, state_of, stored_costs

ANSWERS_KEPT = 4


@dataclass(frozen=True)
class LinkDemands:
    """`demands` has the largest parts that cross the arc, out of `count`. Rates are in Mbit/s."""

    arc: str
    load: float
    capacity: float | None
    utilisation: float | None
    count: int
    demands: list[Demand]
    is_measured: bool


def loads_of(basis: Basis) -> Loads:
    """What is measured stands in for what the demands give."""
    network = basis.plan.network
    loads = Loads.of(network.arrays, cost_vector(network, basis.weights), _offered(basis))
    for arc, load in measured_on(basis).items():
        loads.carried[network.arrays.arc_number[arc]] = load
    return loads


def measured_on(basis: Basis) -> dict[str, float]:
    """The counted loads, where the basis routes as the network did while its counters ran."""
    sample = basis.traffic.sample if basis.traffic else None
    if sample is None:
        return {}
    costs = stored_costs(basis.network_revision)
    costs |= {arc: cost for arc, cost in (basis.weights or {}).items() if cost}
    if not routes_alike(basis.network_revision, sample.network_revision, costs):
        return {}
    return samples.measurement_of(sample).counters.measured(basis.plan.network)


@dataclass(frozen=True)
class _Question:
    """A basis, known by what its loads depend on."""

    key: tuple[object, ...]
    basis: Basis = field(compare=False)


def carried_on(basis: Basis) -> Loads:
    """Without demands, each arc's load is the number of paths over it. The last answers are kept, for the map."""
    state = basis.network_revision
    key = state.pk, state_of(state), basis.run and basis.run.pk, basis.traffic and basis.traffic.pk
    return replace(_carried(_Question(key, basis)), net=basis.plan.network.arrays)


@lru_cache(maxsize=ANSWERS_KEPT)
def _carried(question: _Question) -> Loads:
    basis, network = question.basis, question.basis.plan.network
    if basis.plan.offered is not None:
        return loads_of(basis)
    return Loads.of(network.arrays, cost_vector(network, basis.weights), between_all_routers(network.arrays))


def demands_on(basis: Basis, loads: Loads, arc: str, most: int) -> LinkDemands:
    """`loads` are those of the basis."""
    network = basis.plan.network
    check_known(arc, network.arc, "arc", "the request", "arc")
    net, number = network.arrays, network.arrays.arc_number[arc]
    demands, count = demands_over(net, cost_vector(network, basis.weights), _offered(basis), number, most)
    load, capacity = float(loads.carried[number]), network.arc[arc].capacity
    return LinkDemands(
        arc, load, capacity, load / capacity if capacity else None, count, demands, arc in measured_on(basis)
    )


def _offered(basis: Basis) -> Array:
    if basis.plan.offered is None:
        raise Refused("The network has no traffic matrix.")
    return basis.plan.offered
