"""Summaries and externals: one copy of each, what is missing of them, and what they say of their area."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from checker.core import Announcement
from checker.core.addresses import DEFAULTS
from checker.core.areas import BACKBONE, AreaKind
from checker.core.limits import MAX_EXTERNAL_METRIC
from checker.formats.domains.told import Told
from checker.formats.lsdb.records import IS_ABR, IS_ASBR, Dump, Lsa, PrefixKind, PrefixLsa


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

    def lacking(self, routers: Iterable[Lsa]) -> list[PrefixKind]:
        """The kinds of which there is none, although some router's own LSA shows that there must be."""
        live = [lsa for lsa in routers if lsa.is_router and not lsa.flushed]
        bits = 0
        for lsa in live:
            bits |= lsa.bits
        needed: dict[PrefixKind, bool] = {
            "intra": any(lsa.protocol == "ospfv3" and lsa.listing is None for lsa in live),
            "summary": bool(bits & IS_ABR),
            "external": bool(bits & IS_ASBR) and not self._by_kind["nssa"],
        }
        return [kind for kind, is_needed in needed.items() if is_needed and not self._by_kind[kind]]


def told_in_level_1(lsps: Sequence[Lsa]) -> tuple[dict[Told, list[int]], set[str]]:
    """What is leaked down, and the routers that set the attached bit."""
    routers = [lsp for lsp in lsps if lsp.is_router and not lsp.flushed and lsp.area == "1"]
    leaks = ((lsp, reach) for lsp in routers for reach in lsp.reaches if reach.is_down)
    leaked = {Told(lsp.id, reach.prefix or ""): [reach.metric or 0] for lsp, reach in leaks}
    return leaked, {lsp.id for lsp in routers if lsp.is_attached and not lsp.no_transit}
