"""Summaries and externals: one copy of each, what is missing of them, and what they say of their area."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from checker.core import Announcement
from checker.core.addresses import DEFAULTS
from checker.core.areas import BACKBONE, AreaKind
from checker.core.limits import MAX_EXTERNAL_METRIC
from checker.formats.domains.told import Told
from checker.formats.lsdb.records import Dump, Lsa, PrefixKind, PrefixLsa, Section


class PrefixLsas:
    """Those of one protocol, and of the processes that were chosen."""

    def __init__(self, dumps: Sequence[Dump], protocol: str, processes: Collection[str | None]) -> None:
        self._named_kinds = {area: kind for dump in dumps for area, kind in dump.area_kinds.items()}
        every = (lsa for dump in dumps for lsa in dump.prefix_lsas if lsa.protocol == protocol)
        copies = defaultdict(list)
        for lsa in every:
            if lsa.process in processes or lsa.process is None or None in processes:
                copies[lsa.key].append(lsa)
        self._copies = {key: sorted(same, key=lambda lsa: lsa.recency) for key, same in copies.items()}
        newest = [same[-1] for same in self._copies.values() if not same[-1].flushed]
        # Where none of a kind is whole, only their headers were printed. That is a lack, not a cut.
        readable = {lsa.kind for lsa in newest if lsa.is_whole}
        self.incomplete = [lsa for lsa in newest if not lsa.is_whole and lsa.kind in readable]
        unreadable = {lsa.kind for lsa in newest} - readable
        self._printed = {one for dump in dumps for one in _sections_of(dump) if one[0] not in unreadable}
        self._is_isis = protocol == "isis"
        self._by_kind: dict[PrefixKind, list[PrefixLsa]] = defaultdict(list)
        for lsa in newest:
            if lsa.is_whole:
                self._by_kind[lsa.kind].append(lsa)

    def of(self, kind: PrefixKind, area: str | None = None) -> list[PrefixLsa]:
        return [lsa for lsa in self._by_kind[kind] if area is None or lsa.area in (area, None)]

    def summaries(self, area: str | None) -> dict[Told, list[int]]:
        """The metrics of each summary's copies, the newest first."""
        found = {}
        for lsa in (*self.of("summary", area), *self.of("asbr", area)):
            metrics = [
                metric for copy in reversed(self._copies[lsa.key]) for _, metric in copy.prefixes if copy.is_whole
            ]
            if (metrics[0] or 0) <= MAX_EXTERNAL_METRIC:
                found[Told(lsa.origin, lsa.prefixes[0][0] or "", lsa.kind == "asbr")] = [one or 0 for one in metrics]
        return found

    def externals(self, kind: PrefixKind, area: str | None = None) -> Iterator[Announcement]:
        for lsa in self.of(kind, area):
            ((prefix, metric),) = lsa.prefixes
            if prefix and (metric or 0) <= MAX_EXTERNAL_METRIC:
                external = Announcement(prefix, lsa.origin, "external1", metric, forward=lsa.forward)
                yield external._replace(kind="external2") if lsa.is_type_2 else external

    def kind_of(self, area: str | None) -> AreaKind | None:
        """None where nothing tells."""
        if area in (None, BACKBONE):
            return "normal"
        if area in self._named_kinds:
            return self._named_kinds[area or ""]
        if self.of("nssa", area):
            return "nssa"
        if self.of("asbr", area):
            return "normal"
        return "stub" if any(told.prefix in DEFAULTS for told in self.summaries(area)) else None

    def lacks(self, kind: PrefixKind, area: str | None) -> bool:
        """Whether no command printed these for the area. IS-IS has its prefixes in its routers' own LSPs."""
        if self._is_isis or self.of(kind, None if kind == "external" else area):
            return False
        return self._printed.isdisjoint({(kind, area), (kind, None)})


def _sections_of(dump: Dump) -> Iterator[Section]:
    """A router prints only its own areas, but a file with no router LSAs does not say which those are."""
    areas = {lsa.area for lsa in dump.lsas} or {None}
    for kind, named in dump.printed:
        if named or kind == "external":
            yield kind, named
        else:
            yield from ((kind, area) for area in areas)


def told_in_level_1(lsps: Sequence[Lsa]) -> tuple[dict[Told, list[int]], set[str]]:
    """What is leaked down, and the routers that set the attached bit."""
    routers = [lsp for lsp in lsps if lsp.is_router and not lsp.flushed and lsp.area == "1"]
    leaks = ((lsp, reach) for lsp in routers for reach in lsp.reaches if reach.is_down)
    leaked = {Told(lsp.id, reach.prefix or ""): [reach.metric or 0] for lsp, reach in leaks}
    return leaked, {lsp.id for lsp in routers if lsp.is_attached and not lsp.no_transit}
