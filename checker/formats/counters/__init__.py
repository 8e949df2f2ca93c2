"""Interface counters as monitoring systems export them, matched to a network's links and edges."""

from collections.abc import Mapping

from checker.core import Network, limits
from checker.counters import Counters
from checker.formats.counters import matching, table
from checker.formats.links import Notices

MAX_COUNTER_BYTES = 64 * 2**20


def read_counters(
    data: bytes | str, network: Network, *, encoding: str | None = None, speeds: Mapping[str, float] | None = None
) -> Counters:
    """Read a table such as `router,interface,in,out`. An interface that no arc has is an edge of the network.

    :param data: The table, as CSV, columns or XLSX.
    :param network: Its arcs need the names or the addresses of their interfaces.
    :param encoding: The encoding of a file that is not Unicode, such as "cp1252".
    :param speeds: By arc, in Mbit/s, as the routers tell them. A rate well above its port's speed is left out.

    >>> from checker import Arc, Node
    >>> network = Network((Node("A"), Node("B")), (Arc("ab", "A", "B", 1, interface="GigabitEthernet0/1"),))
    >>> read_counters("router,interface,in,out\\nA,Gi0/1,0,2G", network).links
    (LinkCount(arcs=('ab',), rates=(2000.0,)),)
    """
    limits.require_within(len(data), MAX_COUNTER_BYTES, "bytes")
    notices = Notices()
    return matching.matched(table.read(data, encoding, notices), network, speeds or {}, notices)
