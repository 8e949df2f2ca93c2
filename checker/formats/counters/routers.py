"""One router's counters, sorted into those of its links and those of its edge."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from checker.core import Arc
from checker.core.errors import InputError, quote
from checker.formats.counters.interfaces import is_bundle, is_no_edge, members_of, parent_of, spelt_out
from checker.formats.counters.table import Row


class RouterCounters:
    """`links` has each row with the arcs that leave by its interface. `members` were told by their rates alone.

    While an arc has neither a row nor a name, any row might be its own, so the rest are `unmatched` and not `edges`.
    """

    def __init__(self, rows: Sequence[Row], arcs: Sequence[Arc]) -> None:
        self.links: list[tuple[Row, list[Arc]]] = []
        self.members: list[Row] = []
        self._rows = _with_bundles_whole(rows)
        self._arcs = list(arcs)
        self._used: set[str] = set()
        self._match_links()
        rest = self._without_members(self._counted_nowhere_else())
        self.uncounted = self._arcs
        is_doubtful = any(not arc.interface for arc in self.uncounted)
        self.edges, self.unmatched = ([], rest) if is_doubtful else (rest, [])

    def _match_links(self) -> None:
        by_key = defaultdict(list)
        for arc in self._arcs:
            for key in {spelt_out(arc.interface or ""), _bare(arc.address or "")} - {""}:
                by_key[key].append(arc)
        for name, row in self._rows.items():
            self._take(name, by_key[name] or by_key[_bare(row.address or row.interface)])
        # Junos runs OSPF on a unit such as ge-0/0/0.0, and either that or its port may be counted.
        for name in [name for name in self._rows if name not in self._used]:
            port = parent_of(name)
            units = {key for key in (*by_key, *self._rows) if parent_of(key) == (port or name)}
            if len(units) == 1:
                self._take(name, by_key[port or units.pop()])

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
        if (first.received, first.sent) != (row.received, row.sent):
            cause = f"{quote(str(row))} is the interface of {first.place} too, with other rates; keep one"
            raise InputError(cause, row.place)
    for bundle, members in bundles.items():
        received, sent = sum(row.received or 0 for row in members), sum(row.sent or 0 for row in members)
        whole = named.get(spelt_out(bundle)) or Row(members[0].router, bundle, members[0].place, received, sent)
        # Naming itself marks a bundle whose members are known.
        named[spelt_out(bundle)] = replace(whole, bundle=whole.interface)
    return named
