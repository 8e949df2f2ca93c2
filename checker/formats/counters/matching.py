"""From rows of counters to the loads of a network's links and edges, with all that does not add up."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import inf
from statistics import fmean

from checker.core import Arc, Network
from checker.core.errors import InputError, quote
from checker.counters import Counters, EdgeCount, LinkCount
from checker.counters.counts import far_apart
from checker.formats.counters.routers import RouterCounters
from checker.formats.counters.table import Row
from checker.formats.links import Notices
from checker.formats.traffic.entries import Routers
from checker.prose.loads import rate_text
from checker.prose.wording import Words, counted, some

# A capacity may be stated too low, but a rate this many times as high is a counter that wrapped, or another unit.
IMPOSSIBLY_FULL = 100
# No port passes its speed, but a late poll can make it seem so. Beyond this, the link's other end must bear it out.
OVERFULL = 1.5
# What a router with no edge may gain or lose, as a share of what passes it.
IN_BALANCE = 0.03


def matched(rows: Sequence[Row], network: Network, speeds: Mapping[str, float], notices: Notices) -> Counters:
    routers = {
        router: RouterCounters(own, _leaving(network, router))
        for router, own in _by_router(rows, network, notices).items()
    }
    links = _links(network, routers, speeds, notices)
    if not links and (unread := [str(row) for one in routers.values() for row, _ in one.links]):
        raise InputError(f"no link has a reading: {some(map(quote, unread), 3)}")
    if not links:
        names = some((quote(str(row)) for row in rows), 3)
        cause = "none of these interfaces is that of a link"
        raise InputError(f'{cause}: {names}. Name the network\'s interfaces, or add a column "address"')
    words, usual = Words(network), fmean(link.rate for link in links)
    unmatched = (str(row) for one in routers.values() for row in one.unmatched)
    notices.about(unmatched, "These interfaces match no link, and are left out as their routers have unnamed links")
    members = (str(row) for one in routers.values() for row in one.members)
    notices.about(members, "These add up to a bundle, so they are taken as its members and not counted again")
    silent = (words.labels[router] for router in network.routers if router not in routers)
    notices.about(silent, "These routers have no counters")
    disagreeing = (link for link in links if far_apart(min(link.rates), max(link.rates), usual))
    notices.about(
        (f"{words.path(link.arcs[:1])} ({' and '.join(map(rate_text, link.rates))})" for link in disagreeing),
        "The two ends of these links disagree, so the mean is used",
    )
    seen = {arc for link in links for arc in link.arcs}
    if unseen := [arc for arc in network.arcs if arc.id not in seen and not arc.virtual]:
        notices.add(f"No counter sees {counted(len(unseen), 'link direction')}.")
    edges, transit, imbalance = _edges(network, routers, links, notices)
    gap = max(imbalance, *(max(link.rates) - min(link.rates) for link in links))
    lone = (link for link in links if len(link.rates) == 1)
    is_overfull = any(link.rate > OVERFULL * _capacity(network, link.arcs) for link in lone)
    return Counters(links, edges, transit, tuple(notices), gap, is_overfull)


def _leaving(network: Network, router: str) -> list[Arc]:
    arcs = map(network.arc.__getitem__, network.arcs_at(router))
    return [arc for arc in arcs if arc.tail == router and not arc.virtual]


def _by_router(rows: Sequence[Row], network: Network, notices: Notices) -> dict[str, list[Row]]:
    known, found = Routers(network), defaultdict(list)
    unknown = set()
    for row in rows:
        if router := known.find_host(row.router, row.place):
            found[router].append(row)
        else:
            unknown.add(row.router)
    if not found:
        raise InputError(f"none of the table's routers is in the network: {some(map(quote, sorted(unknown)), 3)}")
    notices.about(unknown, "These routers are not in the network, so their counters are left out")
    return {router: own for router, own in found.items() if not all(row.is_blank for row in own)}


def _links(
    network: Network, routers: Mapping[str, RouterCounters], speeds: Mapping[str, float], notices: Notices
) -> tuple[LinkCount, ...]:
    readings = list(_readings(network, routers))
    at_the_ends = defaultdict(list)
    for _, arcs, rate in readings:
        at_the_ends[arcs].append(rate)
    rates = defaultdict(list)
    impossible, unconfirmed = [], []
    for row, arcs, rate in readings:
        if rate > IMPOSSIBLY_FULL * _capacity(network, arcs):
            impossible.append(row)
        elif rate > _most_believed(network, arcs, speeds, at_the_ends[arcs]):
            unconfirmed.append(row)
        else:
            rates[arcs].append(rate)
    impossible = impossible if rates else impossible + unconfirmed
    if impossible and 2 * len(impossible) >= sum(bool(rate) for _, _, rate in readings):
        advice = 'name the unit, as in "in (bps)"' if impossible[0].is_bare else "check the unit"
        raise InputError(f"most rates are far above their links' capacities; {advice}", impossible[0].place)
    notices.about(map(str, impossible + unconfirmed), "These rates are far above the capacity, and are left out")
    return tuple(LinkCount(arcs, tuple(own)) for arcs, own in rates.items())


def _capacity(network: Network, arcs: Sequence[str]) -> float:
    return sum(network.arc[arc].capacity or inf for arc in arcs)


def _most_believed(network: Network, arcs: Sequence[str], speeds: Mapping[str, float], rates: Sequence[float]) -> float:
    """Two ends that agree are believed. One alone is held to the port's speed, and two that differ to the capacity."""
    if len(rates) > 1 and max(rates) <= OVERFULL * min(rates):
        return inf
    if len(rates) > 1 and min(rates) <= OVERFULL * _capacity(network, arcs):
        return OVERFULL * sum(max(speeds.get(arc, 0), _capacity(network, [arc])) for arc in arcs)
    return OVERFULL * sum(max(speeds.get(arc, inf), network.arc[arc].capacity or 0) for arc in arcs)


def _readings(network: Network, routers: Mapping[str, RouterCounters]) -> Iterator[tuple[Row, tuple[str, ...], float]]:
    for row, arcs in (link for one in routers.values() for link in one.links):
        leaving = network.with_twins(arc.id for arc in arcs)
        if row.sent is not None:
            yield row, tuple(sorted(leaving)), row.sent
        if row.received is not None and all(arc in network.opposite for arc in leaving):
            yield row, tuple(sorted(network.opposite[arc] for arc in leaving)), row.received


def _edges(
    network: Network, routers: Mapping[str, RouterCounters], links: Sequence[LinkCount], notices: Notices
) -> tuple[tuple[EdgeCount, ...], tuple[str, ...], float]:
    """An edge counts only where all that comes into its router also leaves it. Else some interface is missing.

    The routers with no edge follow, and the most that any router gains or loses.
    """
    usual, labels = fmean(link.rate for link in links), Words(network).labels
    load = {arc: link.rate / len(link.arcs) for link in links for arc in link.arcs}
    edges, transit, unbalanced = [], [], []
    doubted, imbalance = defaultdict(list), 0.0
    for router, one in routers.items():
        arcs = [network.arc[arc] for arc in network.arcs_at(router) if not network.arc[arc].virtual]
        is_whole = all(arc.id in load for arc in arcs)
        edge = _edge(router, one.edges)
        into = edge.entering + sum(load.get(arc.id, 0) for arc in arcs if arc.head == router)
        out = edge.leaving + sum(load.get(arc.id, 0) for arc in arcs if arc.tail == router)
        if not one.edges:
            transit += [router] if is_whole and not one.unmatched and abs(into - out) <= IN_BALANCE * into else []
        elif one.doubt:
            doubted[one.doubt].append(labels[router])
        elif is_whole and far_apart(into, out, usual):
            unbalanced.append(f"{labels[router]} ({rate_text(into)} in, {rate_text(out)} out)")
            imbalance = max(imbalance, abs(into - out))
        else:
            edges.append(edge)
    for doubt, names in doubted.items():
        notices.about(names, f"The edges of these routers are not used, as {doubt}")
    notices.about(unbalanced, "What enters and leaves these routers does not add up, so their edges are not used")
    return tuple(edges), tuple(transit if edges else ()), imbalance


def _edge(router: str, rows: Sequence[Row]) -> EdgeCount:
    """Traffic may turn round from one interface to another, but not on the same one."""
    entering, leaving = sum(row.received or 0 for row in rows), sum(row.sent or 0 for row in rows)
    on_the_same = sum((row.received or 0) * (row.sent or 0) for row in rows)
    spread = max(1 - on_the_same / (entering * leaving), 0) if entering and leaving else 0
    return EdgeCount(router, entering, leaving, spread)
