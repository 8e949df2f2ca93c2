"""The kinds of LSA that an output lacks. What was not printed has not gone, so it stays as it was."""

from collections.abc import Iterable, Iterator

from checker.core import Announcement, Network
from checker.core.areas import AreaKind
from checker.core.errors import quote
from checker.formats.lsdb.areas import ReadArea
from checker.formats.lsdb.prefix_lsas import PrefixLsas
from checker.formats.lsdb.records import IS_ABR, IS_ASBR, PrefixKind
from checker.prose.wording import counted, listing

_NAMES: dict[PrefixKind, str] = {
    "intra": "prefixes",
    "summary": "summaries",
    "asbr": "ASBR summaries",
    "external": "externals",
    "nssa": "NSSA externals",
}


class Lacks:
    """It notes each kind that is missed, as the areas are read."""

    def __init__(self, others: PrefixLsas) -> None:
        self._others = others
        self._kept: dict[PrefixKind, set[str]] = {}

    def note(self, area: ReadArea, kind: AreaKind | None) -> None:
        """The kinds that there must be, as the routers' own LSAs or the other kinds show."""
        name, others = area.network.area, self._others
        live = [lsa for lsa in area.lsas if lsa.is_router and not lsa.flushed]
        has_border = any(lsa.bits & IS_ABR for lsa in live)
        has_asbr = any(lsa.bits & IS_ASBR for lsa in live)
        has_far_asbr = any(lsa.origin not in area.network.node for lsa in others.of("external"))
        is_normal = kind in (None, "normal")
        needed: dict[PrefixKind, bool] = {
            "intra": area.network.protocol == "ospfv3",
            "summary": has_border,
            "asbr": is_normal and has_border and has_far_asbr,
            "external": is_normal and (has_asbr or bool(others.of("asbr", name))),
            "nssa": kind == "nssa" and has_asbr,
        }
        for lacking in needed:
            if needed[lacking] and others.lacks(lacking, name):
                self._kept.setdefault(lacking, set())

    def keep(self, kind: PrefixKind, area: str | None, stored: Iterable[Announcement]) -> list[Announcement]:
        """Those `stored` from such LSAs, if the output lacks them."""
        kept = [one for one in stored if not one.by_hand] if self._others.lacks(kind, area) else []
        if kept:
            self._kept.setdefault(kind, set()).update(one.prefix for one in kept)
        return kept

    def kept_inside(self, area: ReadArea, earlier: Network) -> list[Announcement]:
        """The area's own prefixes. `earlier` is that area alone. OSPFv2 has them in its router LSAs."""
        network = area.network
        if network.protocol != "ospfv3":
            return []
        own = earlier.prefixes.within(network.routers, {arc.id: arc.tail for arc in network.arcs})
        return self.keep("intra", network.area, (one for one in own.announcements if one.kind == "internal"))

    def kept_externals(self, area: str, stored: list[Announcement]) -> list[Announcement]:
        """Of those `stored` for one area of a domain."""
        return self.keep("nssa", area, (one for one in stored if one.is_external))

    def kept_facts(self, area: str, stored: list[Announcement]) -> tuple[Announcement, ...]:
        """The same for fixed summaries. With no summaries, nothing that the area is told is worked out anew."""
        if self._others.lacks("summary", area):
            return tuple(self.keep("summary", area, (one for one in stored if not one.is_external)))
        return tuple(self.keep("asbr", area, (one for one in stored if one.kind == "asbr")))

    def kept_alone(self, area: ReadArea, earlier: Network) -> list[Announcement]:
        """All that stays of an area that is a network by itself."""
        name, others = area.network.area, self._others
        kept = self.kept_inside(area, earlier)
        kept += self.keep("summary", name, _of_kind(earlier, "summary"))
        kept += self.keep("asbr", name, _of_kind(earlier, "asbr"))
        kind = others.kind_of(name)
        if kind == "normal" or (kind is None and others.lacks("external", name)):
            return kept + self.keep("external", name, _of_kind(earlier, "external1", "external2"))
        # Without its externals, an NSSA looks like any other kind of area.
        flooding = {lsa.origin for lsa in others.of("external")} if kind is None else set()
        externals = _of_kind(earlier, "external1", "external2")
        inside = (one for one in externals if one.router in area.network.node and one.router not in flooding)
        return kept + self.keep("nssa", name, inside)

    @property
    def has_kept_any(self) -> bool:
        return any(self._kept.values())

    def sentence(self, commands: tuple[str, ...]) -> str | None:
        """`commands` print the whole database."""
        if not self._kept:
            return None
        lack = f"The output has no {listing(name for kind, name in _NAMES.items() if kind in self._kept)}"
        advice = f" Add {listing(map(quote, commands[2:] or commands))}." if commands else ""
        if count := len(set().union(*self._kept.values())):
            return f"{lack}, so {counted(count, 'prefix stays', 'prefixes stay')} as last read, unchecked.{advice}"
        return f"{lack}, though its routers show that there are some. Routes to those are not considered.{advice}"


def _of_kind(network: Network, *kinds: str) -> Iterator[Announcement]:
    return (one for one in network.prefixes.announcements if one.kind in kinds)
