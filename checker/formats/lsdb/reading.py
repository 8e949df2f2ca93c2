"""From the chosen LSAs to a network: one area by itself, or a whole domain."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from checker.core import Network, Prefixes
from checker.core.areas import BACKBONE, LEVEL_2, AreaKind
from checker.formats.domains.assembling import Assembled, Seen, assemble
from checker.formats.domains.joining import area_alone
from checker.formats.links import Notices
from checker.formats.lsdb.areas import ReadArea, by_itself, read_area
from checker.formats.lsdb.isis import level_1
from checker.formats.lsdb.lacks import Lacks
from checker.formats.lsdb.platforms import FOLLOW_RFC_1583, PLATFORMS
from checker.formats.lsdb.prefix_lsas import PrefixLsas
from checker.formats.lsdb.records import Dump, Lsa
from checker.formats.lsdb.scope import Scope
from checker.prose.areas import unseen_sentence


@dataclass(frozen=True)
class Doubts:
    """What stays as it was stored, though it may no longer be so.

    `lack` says which kinds of LSA were not printed. `areas` have changed, as the summaries from them show.
    """

    lack: str = ""
    areas: tuple[str, ...] = ()


@dataclass(frozen=True)
class Built:
    """`areas` are those of a domain that the output held."""

    network: Network
    lsas: list[Lsa]
    cut: tuple[str, ...]
    areas: tuple[str, ...]
    doubts: Doubts


class Builder:
    def __init__(self, dumps: list[Dump], protocol: str, earlier: Network | None, remarks: Notices) -> None:
        self._dumps, self._protocol, self._earlier, self._remarks = dumps, protocol, earlier, remarks

    def build(self, scopes: list[Scope], *, whole: bool) -> Built:
        """A `whole` domain is one even where the output holds just one of its known areas."""
        processes = {lsa.process for scope in scopes for lsa in scope.lsas}
        others = PrefixLsas(self._dumps, self._protocol, processes)
        named = dict(self._named(scopes)) if whole else {"": scopes[0]}
        renews = whole and bool(self._earlier and self._earlier.areas)
        read = {name: self._read(name, scope, others) for name, scope in named.items()}
        lsas = [lsa for area in read.values() for lsa in area.lsas]
        cut = (*(sign for area in read.values() for sign in area.cut), *_cut_signs(others))
        lacks = Lacks(others)
        if len(read) > 1 or renews:
            network, out_of_date = self._domain(read, others, lacks)
            areas = tuple(sorted(read))
        else:
            (area,) = read.values()
            network, out_of_date, areas = self._with_preference(self._alone(area, others, lacks)), (), ()
        if lack := lacks.sentence(self._commands()):
            self._remarks.add(lack)
        if whole and (sentence := unseen_sentence(network)):
            self._remarks.add(sentence)
        doubts = Doubts(lack if lack and lacks.has_kept_any else "", out_of_date)
        return Built(network, lsas, tuple(dict.fromkeys(cut)), areas, doubts)

    def _named(self, scopes: list[Scope]) -> Iterator[tuple[str, Scope]]:
        for scope in scopes:
            if self._protocol != "isis":
                yield scope.area or BACKBONE, scope
            elif scope.area == "1":
                areas = level_1.areas_of(scope.lsas, self._earlier) or {"level 1": scope.lsas}
                yield from ((name, replace(scope, lsas=lsps)) for name, lsps in areas.items())
            else:
                yield LEVEL_2, scope

    def _read(self, name: str, scope: Scope, others: PrefixLsas) -> ReadArea:
        earlier = self._earlier
        if name and earlier and earlier.areas:
            earlier = area_alone(earlier, name) if name in earlier.area_arrays.number else None
        return read_area(scope, self._dumps, others, self._protocol, earlier, self._remarks)

    def _alone(self, area: ReadArea, others: PrefixLsas, lacks: Lacks) -> Network:
        lacks.note(area, others.kind_of(area.network.area))
        earlier = self._earlier
        return by_itself(area, others, lacks.kept_alone(area, earlier) if earlier and not earlier.areas else ())

    def _domain(self, read: dict[str, ReadArea], others: PrefixLsas, lacks: Lacks) -> Assembled:
        earlier = self._earlier if self._earlier and self._earlier.areas else None
        stored = [one for one in earlier.prefixes.announcements if one.kind != "internal"] if earlier else []
        seen = {}
        for name, area in read.items():
            own = area.own
            if earlier and name in earlier.area_arrays.number and others.lacks("intra", name):
                own = [*own, *lacks.kept_inside(area, area_alone(earlier, name))]
            network = self._with_preference(area.network.announcing(Prefixes(own)), is_domain=True)
            if self._protocol == "isis":
                seen[name] = Seen(network, area.told, attached=frozenset(area.attached))
            else:
                there = [one for one in stored if one.area == name and one.router in network.node]
                kind = _kind_of(name, others, earlier)
                lacks.note(area, kind)
                told = None if others.lacks("summary", name) else area.told
                externals_inside = (*others.externals("nssa", name), *lacks.kept_externals(name, there))
                seen[name] = Seen(network, told, kind, externals_inside, facts=lacks.kept_facts(name, there))
        externals = None
        if any(one.kind in (None, "normal") for one in seen.values()):
            flooded = (one for one in stored if one.is_external and not one.area)
            externals = [*others.externals("external"), *lacks.keep("external", None, flooded)]
        return assemble(seen, externals, earlier, self._remarks)

    def _with_preference(self, network: Network, *, is_domain: bool = False) -> Network:
        """It matters only where an ASBR can lie in another area. What a user has set stays."""
        if self._protocol != "ospfv2" or not (is_domain or network.prefixes.ways_to_asbrs):
            return network
        earlier = self._earlier
        was_known = earlier and (earlier.areas or earlier.prefixes.ways_to_asbrs)
        return replace(
            network, rfc1583=earlier.rfc1583 if earlier and was_known else self._dumps[0].platform in FOLLOW_RFC_1583
        )

    def _commands(self) -> tuple[str, ...]:
        platform = self._dumps[0].platform
        return PLATFORMS[platform].commands.get(self._protocol, ()) if platform else ()


def _kind_of(name: str, others: PrefixLsas, earlier: Network | None) -> AreaKind | None:
    """Without its externals, an NSSA looks like a stub area."""
    kind = others.kind_of(name)
    known = next((area.kind for area in earlier.areas if area.id == name), None) if earlier else None
    if kind == "stub" and known == "nssa" and others.lacks("nssa", name):
        return known
    return kind or known


def _cut_signs(others: PrefixLsas) -> Iterator[str]:
    for lsa in others.incomplete[:1]:
        yield f"The output looks cut, as it does not show the LSA at line {lsa.first_line} in full."
