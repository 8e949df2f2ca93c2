"""The rules that a plan's demands obey, and their form as a table."""

from collections.abc import Sequence

import numpy as np

from checker.core import limits
from checker.core.addresses import span_of
from checker.core.arrays import Array
from checker.core.errors import InputError, quote
from checker.core.field_rules import check_amount, check_known
from checker.core.network import Network
from checker.core.plan_parts import Demand


def check_demands(network: Network, demands: Sequence[Demand]) -> None:
    limits.require_within(len(demands), limits.MAX_DEMANDS, "demands", "demands")
    routers = set(network.routers)
    for number, (source, destination, rate) in enumerate(demands):
        # Naming the place takes longer than the test, so that waits for a demand that fails.
        is_plain = type(source) is type(destination) is str and type(rate) in (int, float)
        if not (is_plain and source in routers and destination in routers and 0 <= rate <= limits.MAX_RATE):
            _refuse(network, demands[number], f"demands[{number}]")


def _refuse(network: Network, demand: Demand, place: str) -> None:
    ends = {"from": demand.source, "to": demand.destination}
    if prefix_of_demand(network, demand.destination):
        del ends["to"]
    elif isinstance(demand.destination, str) and "/" in demand.destination and span_of(demand.destination):
        raise InputError(f"no router announces {quote(demand.destination)}, or a prefix that covers it", f"{place}.to")
    for key, end in ends.items():
        check_known(end, network.node, "router", "the demand", f"{place}.{key}")
        if end in network.lans and not network.node[end].stands_for_prefix:
            raise InputError(f"{quote(end)} is a LAN, and demands are between routers", f"{place}.{key}")
    check_amount(demand.rate, 0, limits.MAX_RATE, "the rate", f"{place}.rate")


def prefix_of_demand(network: Network, destination: object) -> str | None:
    """Traffic to a prefix goes by the longest that is announced."""
    if not isinstance(destination, str) or "/" not in destination:
        return None
    if destination in network.node and destination not in network.lans:
        return None
    return network.prefixes.longest_match(destination)


def offered_table(network: Network, demands: Sequence[Demand]) -> Array:
    """`table[destination, source]`, by number. Demands of one pair add up, and those to oneself cross no link."""
    net = network.arrays
    row_of = dict(net.node_number)
    for name in dict.fromkeys(destination for _, destination, _ in demands):
        if prefix := prefix_of_demand(network, name):
            row_of[name] = network.destinations.like(prefix)
    shape = max(net.node_count, max(row_of.values()) + 1), net.node_count
    cells = [row_of[destination] * net.node_count + net.node_number[source] for source, destination, _ in demands]
    rates = [demand.rate for demand in demands]
    table = np.bincount(np.array(cells, np.intp), rates, shape[0] * shape[1]).reshape(shape)
    np.fill_diagonal(table, 0)
    return table.astype(float, copy=False)
