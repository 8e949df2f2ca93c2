"""One area or level as it is read: its network, its own prefixes, and what it is told of the others."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from checker.core import Announcement, Network, Prefixes
from checker.formats.domains.told import Told, as_fact, defaults_for, with_known_exits
from checker.formats.links import Notices
from checker.formats.lsdb import audit, copies, cuts, parts, prefix_lsas, topology
from checker.formats.lsdb.isis import repeats
from checker.formats.lsdb.prefix_lsas import PrefixLsas
from checker.formats.lsdb.records import Dump, Lsa
from checker.formats.lsdb.scope import Scope
from checker.formats.lsdb.subnets import own_prefixes


@dataclass(frozen=True)
class ReadArea:
    """`network` has no prefixes yet. `attached` has the routers of IS-IS that set that bit."""

    network: Network
    lsas: list[Lsa]
    own: list[Announcement]
    told: dict[Told, list[int]]
    attached: set[str]
    cut: tuple[str, ...]


def read_area(
    scope: Scope, dumps: list[Dump], others: PrefixLsas, protocol: str, earlier: Network | None, remarks: Notices
) -> ReadArea:
    newest = parts.joined(copies.newest(scope.lsas))
    if protocol == "isis":
        repeats.merge(newest, remarks)
    network = topology.build(newest, remarks, protocol=protocol, area=scope.area, process=scope.process)
    network = audit.audited(network, newest, remarks)
    cut = cuts.signs(dumps, newest, earlier, remarks)
    told, attached = (
        prefix_lsas.told_in_level_1(newest) if protocol == "isis" else (others.summaries(scope.area), set())
    )
    told = {one: metrics for one, metrics in told.items() if one.router in network.node}
    return ReadArea(network, newest, own_prefixes(network, newest, others.of("intra", scope.area)), told, attached, cut)


def by_itself(area: ReadArea, others: PrefixLsas, kept: Iterable[Announcement]) -> Network:
    """What it is told of other areas stays a fixed fact. `kept` is from an earlier import."""
    network = area.network
    found = [*area.own, *kept, *(as_fact(told, metrics[0]) for told, metrics in area.told.items())]
    for default in defaults_for(area.own):
        found += (Announcement(default, router, "summary") for router in area.attached)
    kind = others.kind_of(network.area) or "normal"
    found += others.externals("external") if kind == "normal" else others.externals("nssa", network.area)
    return replace(network, prefixes=Prefixes(with_known_exits(found, set(network.routers))))
