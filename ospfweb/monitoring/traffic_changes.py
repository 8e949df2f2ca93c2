"""Changes to a network's demands and capacities, each followed by a look at the plans that have a limit."""

from collections.abc import Mapping

from django.db import transaction

from checker import InputError
from checker.formats import read_demands
from checker.formats.rates import parse_rate
from checker.formats.traffic.capacities import capacities_by_rule, read_capacities
from checker.traffic.gravity import ESTIMATE, gravity_demands
from ospfweb.monitoring import counters
from ospfweb.monitoring.triggers import follow_traffic
from ospfweb.networks import samples, services, traffic
from ospfweb.networks.models import Network, TrafficMatrix, TrafficRevision
from ospfweb.teams.models import User


def push_demands(
    *,
    network: Network,
    data: bytes | str,
    author: User,
    name: str = "",
    encoding: str | None = None,
    interval: float | None = None,
    is_partial: bool = False,
) -> tuple[TrafficRevision, bool]:
    was_partial = network.matrices.filter(name=name or traffic.USUAL_NAME, is_partial=True).exists()
    read = read_demands(data, services.load(network.live), encoding=encoding, interval=interval)
    with transaction.atomic():
        revision, is_new = traffic.store(
            network=network,
            name=name or traffic.USUAL_NAME,
            demands=read.demands,
            author=author,
            notices=read.notices,
            is_partial=is_partial,
        )
        if is_new:
            follow_traffic(network)
    if is_new and (is_partial or was_partial):
        counters.deduce_again(network, author)
    return revision, is_new


def estimate_demands(*, network: Network, author: User) -> tuple[TrafficRevision, bool]:
    demands = gravity_demands(services.load(network.live))
    with transaction.atomic():
        stored = traffic.store(
            network=network,
            name=traffic.ESTIMATE_NAME,
            demands=demands,
            author=author,
            notices=[ESTIMATE],
            is_estimate=True,
        )
        follow_traffic(network)
    return stored


@transaction.atomic
def make_default(*, matrix: TrafficMatrix, actor: User) -> None:
    traffic.make_default(matrix=matrix, actor=actor)
    follow_traffic(matrix.network)


def delete_matrix(*, matrix: TrafficMatrix, actor: User) -> None:
    with transaction.atomic():
        traffic.delete(matrix=matrix, actor=actor)
        follow_traffic(matrix.network)
        if matrix.name == traffic.BUSIEST_NAME:
            # A freak moment must not come back as the busy hour.
            samples.of_network(matrix.network_id).filter(deductions=None).delete()
    if matrix.is_partial:
        counters.deduce_again(matrix.network, actor)


@transaction.atomic
def set_capacities(*, network: Network, capacities: Mapping[str, float | None], actor: User) -> None:
    traffic.set_capacities(network=network, capacities=capacities, actor=actor)
    follow_traffic(network)


def set_capacities_in_bulk(
    *,
    network: Network,
    actor: User,
    rate: str = "",
    matching: str = "",
    only_missing: bool = True,
    as_reference: bool = False,
    table: bytes | str = "",
) -> dict[str, float]:
    """By a rule with a `rate` such as "10G", from a table, or both. The table wins. Returns what was set."""
    value = services.load(network.live)
    found = {}
    if (megabits := parse_rate(rate, "", "capacity")) is not None:
        found = capacities_by_rule(
            value, megabits, matching=matching, only_missing=only_missing, as_reference=as_reference
        )
    if table.strip():
        found |= read_capacities(table, value)
    if not found:
        raise InputError("No link was chosen. Give a capacity or a table, and see that some link matches.")
    set_capacities(network=network, capacities=found, actor=actor)
    return found
