"""From the chosen LSAs to a network: one area by itself, or a whole domain."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from checker.core import Network, Prefixes
from checker.core.areas import BACKBONE, LEVEL_2
from checker.core.errors import quote
from checker.formats.domains.assembling import Seen, domain_of
from checker.formats.domains.joining import area_alone
from checker.formats.domains.told import with_known_exits
from checker.formats.links import Notices
from checker.formats.lsdb.areas import ReadArea, by_itself, read_area
from checker.formats.lsdb.isis import level_1
from checker.formats.lsdb.platforms import FOLLOW_RFC_1583, PLATFORMS
from checker.formats.lsdb.prefix_lsas import PrefixLsas
from checker.formats.lsdb.records import Dump, Lsa, PrefixKind
from checker.formats.lsdb.scope import Scope
from checker.prose.areas import unseen_sentence
from checker.prose.wording import listing

_LACKS: dict[PrefixKind, tuple[str, str]] = {
    "intra": ("prefixes", "internal"),
    "summary": ("summaries, though it has a border router", "summary asbr"),
    "external": ("externals, though it has an ASBR", "external1 external2"),
}


@dataclass(frozen=True)
class Built:
    """`areas` are those of a domain that the output held."""

    network: Network
    lsas: list[Lsa]
    cut: tuple[str, ...]
    areas: tuple[str, ...] = ()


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
        lacking = others.lacking(lsas)
        cut = (*(sign for area in read.values() for sign in area.cut), *_cut_signs(others))
        if len(read) > 1 or renews:
            network, areas = self._domain(read, others, lacking), tuple(sorted(read))
        else:
            (area,) = read.values()
            network, areas = self._with_what_is_lacking(self._with_preference(by_itself(area, others)), lacking), ()
        self._remarks += map(self._lack_sentence, lacking)
        if whole and (sentence := unseen_sentence(network)):
            self._remarks.add(sentence)
        return Built(network, lsas, tuple(dict.fromkeys(cut)), areas)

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

    def _domain(self, read: dict[str, ReadArea], others: PrefixLsas, lacking: list[PrefixKind]) -> Network:
        seen = {}
        for name, area in read.items():
            network = self._with_preference(area.network.announcing(Prefixes(area.own)), is_domain=True)
            if self._protocol == "isis":
                seen[name] = Seen(network, area.told, attached=frozenset(area.attached))
            else:
                told = area.told if others.of("summary") else None
                seen[name] = Seen(network, told, others.kind_of(name), tuple(others.externals("nssa", name)))
        hears_externals = any(one.kind in (None, "normal") for one in seen.values()) and "external" not in lacking
        externals = list(others.externals("external")) if hears_externals else None
        earlier = self._earlier if self._earlier and self._earlier.areas else None
        return domain_of(seen, externals, earlier, self._remarks)

    def _with_preference(self, network: Network, *, is_domain: bool = False) -> Network:
        """It matters only where an ASBR can lie in another area. What a user has set stays."""
        if self._protocol != "ospfv2" or not (is_domain or network.prefixes.ways_to_asbrs):
            return network
        earlier = self._earlier
        was_known = earlier and (earlier.areas or earlier.prefixes.ways_to_asbrs)
        return replace(
            network, rfc1583=earlier.rfc1583 if earlier and was_known else self._dumps[0].platform in FOLLOW_RFC_1583
        )

    def _with_what_is_lacking(self, network: Network, lacking: list[PrefixKind]) -> Network:
        """What was not printed has not gone, so it stays as it was."""
        kinds = {kind for lack in lacking for kind in _LACKS[lack][1].split()}
        if not self._earlier or self._earlier.areas or not kinds:
            return network
        kept = [one for one in self._earlier.prefixes.announcements if one.kind in kinds and not one.by_hand]
        kept = [one for one in kept if one.arc is None or one.arc in network.arc]
        found = with_known_exits([*network.prefixes.announcements, *kept], set(network.routers))
        return network.announcing(Prefixes(found)) if kept else network

    def _lack_sentence(self, kind: PrefixKind) -> str:
        platform = self._dumps[0].platform
        commands = PLATFORMS[platform].commands.get(self._protocol, ()) if platform else ()
        advice = f" Add {listing(map(quote, commands[2:] or commands))}." if commands else ""
        return f"The output has no {_LACKS[kind][0]}, so routes to those are not considered.{advice}"


def _cut_signs(others: PrefixLsas) -> Iterator[str]:
    for lsa in others.incomplete[:1]:
        yield f"The output looks cut, as it does not show the LSA at line {lsa.first_line} in full."
