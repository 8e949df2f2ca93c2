"""One router's counters, sorted into those of its links and those of its edge."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from checker.core import Arc
from checker.core.errors import InputError, quote
from checker.formats.counters.interfaces import (
    is_bundle,
    is_no_edge,
    is_of_the_router,
    members_of,
    parent_of,
    rides_on_ports,
    spelt_out,
)
from checker.formats.counters.table import Row


class RouterCounters:
    """`links` has each row with the arcs that leave by its interface. `members` were told by their rates alone.

    While an arc has neither a row nor a name, any row might be its own, so the rest are `unmatched` and not `edges`.
    `doubt` says why the `edges` cannot be taken for all that enters and leaves, if there is a reason.
    """

    def __init__(self, rows: Sequence[Row], arcs: Sequence[Arc]) -> None:
        self.links: list[tuple[Row, list[Arc]]] = []
        self.members: list[Row] = []
        self._rows = _with_bundles_whole(rows)
        self._arcs = list(arcs)
        self._used: set[str] = set()
        self._times_listed = Counter(_bare(row.address) for row in rows)
        self._match_links()
        rest = self._without_members(self._counted_nowhere_else())
        self.uncounted = self._arcs
        is_doubtful = any(not arc.interface for arc in self.uncounted)
        # Spare ports are no sign that the ports in use were counted.
        is_idle = all(row.is_whole and not row.total for row in rest)
        self.edges = [] if is_doubtful or is_idle else rest
        self.unmatched = rest if is_doubtful else []
        self.doubt = self._doubt_of_the_edge(arcs) if self.edges else None

    def _match_links(self) -> None:
        by_key = defaultdict(list)
        for arc in self._arcs:
            for key in {spelt_out(arc.interface or ""), _bare(arc.address or "")} - {""}:
                by_key[key].append(arc)
        self._match([name for name, row in self._rows.items() if not row.is_blank], by_key)
        self._match([name for name, row in self._rows.items() if row.is_blank], by_key)

    def _match(self, names: Sequence[str], by_key: defaultdict[str, list[Arc]]) -> None:
        for name in names:
            self._take(name, by_key[name])
        for name in [name for name in names if name not in self._used]:
            self._take(name, by_key[self._own_address(name)])
        # Junos runs OSPF on a unit such as ge-0/0/0.0, and either that or its port may be counted.
        for name in [name for name in names if name not in self._used]:
            port = parent_of(name)
            units = {key for key in (*by_key, *self._rows) if parent_of(key) == (port or name)}
            if len(units) == 1:
                self._take(name, by_key[port or units.pop()])

    def _own_address(self, name: str) -> str:
        """An address that stands in several rows, or in a loopback's, is the one at which the router is polled."""
        row = self._rows[name]
        is_own = row.address and self._times_listed[_bare(row.address)] == 1 and not is_of_the_router(name)
        return _bare(row.address if is_own else row.interface)

    def _doubt_of_the_edge(self, arcs: Sequence[Arc]) -> str | None:
        if not all(row.is_whole for row in self.edges):
            return "a port has no reading"
        of_links = self._used | {spelt_out(arc.interface) for arc in arcs if arc.interface}
        of_edges = {spelt_out(row.interface) for row in self.edges if row.total}
        if any(map(rides_on_ports, of_links | of_edges)) and not all(map(rides_on_ports, of_edges)):
            return "their ports also carry the traffic of a VLAN's interface or a tunnel"
        unread = [spelt_out(arc.interface or "") for arc in self.uncounted]
        unread += (spelt_out(row.interface) for row, _ in self.links if row.is_blank and row.bundle != row.interface)
        if any(is_bundle(parent_of(name) or name) for name in unread):
            return "a bundle has no reading, so its members cannot be told"
        return None

    def _take(self, name: str, arcs: list[Arc]) -> None:
        if free := [arc for arc in arcs if arc in self._arcs]:
            self.links.append((self._rows[name], free))
            self._arcs = [arc for arc in self._arcs if arc not in free]
            self._used.add(name)

    def _counted_nowhere_else(self) -> dict[str, Row]:
        """A port stands for its subinterfaces, unless one of those is a link."""
        links = self._used | {spelt_out(arc.interface) for arc in self._arcs if arc.interface}
        split_ports = set(map(parent_of, links))
        whole_ports = self._rows.keys() - split_ports
        rest = self._rows.keys() - self._used - split_ports
        kept = (name for name in rest if parent_of(name) not in whole_ports and not is_no_edge(name))
        return {name: self._rows[name] for name in sorted(kept)}

    def _without_members(self, rest: dict[str, Row]) -> list[Row]:
        ports = [row for name, row in rest.items() if not is_bundle(parent_of(name) or name)]
        for name, bundle in self._rows.items():
            is_whole = parent_of(name) not in self._rows and is_bundle(parent_of(name) or name)
            if is_whole and bundle.total and bundle.bundle != bundle.interface:
                self.members += members_of(bundle, [port for port in ports if port not in self.members])
        return [row for row in rest.values() if row not in self.members]


def _bare(address: str) -> str:
    return address.partition("/")[0].casefold() if address[:1].isdigit() or ":" in address else address.casefold()


def _with_bundles_whole(rows: Sequence[Row]) -> dict[str, Row]:
    """By name, without the rows that name their bundle. A bundle that has no row of its own is their sum."""
    named: dict[str, Row] = {}
    bundles = defaultdict(list)
    for row in rows:
        name = spelt_out(row.interface)
        if row.bundle and spelt_out(row.bundle) != name:
            bundles[row.bundle].append(row)
            continue
        first = named.setdefault(name, row)
        if first.is_blank:
            named[name] = row
        elif not row.is_blank and (first.received, first.sent) != (row.received, row.sent):
            cause = f"{quote(str(row))} is the interface of {first.place} too, with other rates; keep one"
            raise InputError(cause, row.place)
    for bundle, members in bundles.items():
        whole = named.get(spelt_out(bundle)) or Row(members[0].router, bundle, members[0].place)
        if whole.is_blank:
            received, sent = _sum(row.received for row in members), _sum(row.sent for row in members)
            whole = replace(whole, received=received, sent=sent)
        # Naming itself marks a bundle whose members are known.
        named[spelt_out(bundle)] = replace(whole, bundle=whole.interface)
    return named


def _sum(rates: Iterable[float | None]) -> float | None:
    """Unknown if any part is."""
    total = 0.0
    for rate in rates:
        if rate is None:
            return None
        total += rate
    return total
