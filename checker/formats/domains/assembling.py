"""From the areas that were read, and any that are known from before, to one domain."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from checker.core import Announcement, Area, Border, Network, Prefixes
from checker.core.addresses import DEFAULTS, is_host, span
from checker.core.areas import LEVEL_2, AreaKind, area_title
from checker.formats.domains.borders import Audit, Inference
from checker.formats.domains.joining import area_alone, joined
from checker.formats.domains.told import Told, defaults_for, with_known_exits
from checker.formats.links import Notices
from checker.prose.areas import border_settings, kind_name
from checker.prose.wording import Words, counted, listing, some

MOST_NAMED = 4


@dataclass(frozen=True)
class Seen:
    """One area, with its own prefixes. `told` is None if its summaries were not printed, and `kind` if nothing tells.

    `externals` are those that stay inside it. `attached` has the routers of IS-IS that set that bit.
    `facts` are fixed summaries from an earlier import, which this one did not print.
    """

    network: Network
    told: Mapping[Told, list[int]] | None
    kind: AreaKind | None = None
    externals: tuple[Announcement, ...] = ()
    attached: frozenset[str] = field(default_factory=frozenset)
    facts: tuple[Announcement, ...] = ()


class Assembled(NamedTuple):
    """The areas that are `out_of_date` were not seen, and the summaries from them show that they have changed."""

    network: Network
    out_of_date: tuple[str, ...]


def assemble(
    seen: Mapping[str, Seen], externals: list[Announcement] | None, earlier: Network | None, notices: Notices
) -> Assembled:
    """The areas of an `earlier` domain that are not seen stay as they were. So do its externals, if these are None."""
    known = {area.id: area for area in earlier.areas} if earlier else {}
    stale = frozenset(known) - seen.keys()
    kept = {area: area_alone(earlier, area) for area in stale} if earlier else {}
    if LEVEL_2 in seen:
        seen = _with_carried_prefixes_apart(seen, kept)
    network = joined({area: one.network for area, one in seen.items()} | kept).network
    areas = tuple(_area(network, area.id, seen, known.get(area.id)) for area in network.areas)
    announced = [*network.prefixes.announcements, *_externals(network, seen, externals, earlier, stale)]
    announced += _ways_out_of_level_1(network, seen)
    announced += (fact for one in seen.values() for fact in one.facts)
    heard = {area: one.told for area, one in seen.items() if one.told is not None}
    # An external of an unseen ASBR is valid only beside a way to it, which the inference has yet to find.
    unseen = [one for one in announced if one.is_external and one.router not in network.node]
    base = [one for one in announced if one.router in network.node]
    facts = {one for one in earlier.prefixes.announcements if one.kind in ("summary", "asbr")} if earlier else set()
    inference = Inference(replace(network, areas=areas, prefixes=Prefixes(base)), heard, stale, facts)
    domain = inference.network()
    everything = with_known_exits([*domain.prefixes.announcements, *unseen], set(network.routers))
    domain = replace(domain, prefixes=Prefixes(everything), areas=tuple(_tidied(domain, area) for area in domain.areas))
    notices += _findings(domain, inference.audit)
    return Assembled(domain, tuple(sorted(inference.audit.out_of_date)))


def _area(network: Network, name: str, seen: Mapping[str, Seen], earlier: Area | None) -> Area:
    """The settings to start from. A router that sends summaries is a border router, whichever areas it is in."""
    areas = network.area_arrays
    members = {network.nodes[node].id: node for node in areas.node_of_seat[areas.stretch[areas.number[name]]].tolist()}
    in_several = {router for router, node in members.items() if len(areas.seats_of[node]) > 1}
    borders = {one.router: one for one in (earlier.borders if earlier else ()) if one.router in in_several}
    if name not in seen:
        return Area(name, earlier.kind if earlier else "normal", tuple(borders.values()))
    area = Area(name, seen[name].kind or (earlier.kind if earlier else "normal"))
    for router in in_several & {told.router for told in seen[name].told or ()}:
        borders.setdefault(router, area.border(router, network.protocol))
    if network.protocol == "isis" and not area.is_backbone:
        for router in in_several:
            usual = borders.get(router) or area.border(router, "isis")
            borders[router] = replace(usual, default_cost=0 if router in seen[name].attached else None)
    return replace(area, borders=tuple(borders.values()))


def _tidied(network: Network, area: Area) -> Area:
    """Without the border routers that do only what is usual."""
    areas, usual = network.area_arrays, Area(area.id, area.kind)

    def goes_without_saying(border: Border) -> bool:
        seats = areas.seats_of[network.arrays.node_number[border.router]]
        return bool(areas.in_backbone[seats].any()) and border == usual.border(border.router, network.protocol)

    return replace(area, borders=tuple(border for border in area.borders if not goes_without_saying(border)))


def _externals(
    network: Network,
    seen: Mapping[str, Seen],
    externals: list[Announcement] | None,
    earlier: Network | None,
    stale: frozenset[str],
) -> Iterator[Announcement]:
    """With what is kept of the stale areas. What an NSSA's border router translates or makes up, it only relays."""
    before = list(earlier.prefixes.announcements) if earlier else []
    kept = [one for one in before if one.kind != "internal" and one.area in stale and not one.by_hand]
    inside = [one._replace(area=area) for area, part in seen.items() for one in part.externals]
    in_several = {network.nodes[node].id for node, seats in network.area_arrays.seats_of.items() if len(seats) > 1}
    yield from kept
    yield from (one._replace(relayed=one.prefix in DEFAULTS and one.router in in_several) for one in inside)
    if externals is None:
        yield from (one for one in before if one.is_external and not one.area and not one.by_hand)
        return
    origins = {(one.prefix, one.forward, one.router) for one in (*inside, *kept) if one.is_external}
    sources = {(prefix, forward) for prefix, forward, _ in origins if forward}
    for one in externals:
        is_translated = (one.prefix, one.forward) in sources and (one.prefix, one.forward, one.router) not in origins
        yield one._replace(relayed=is_translated and one.router in in_several)


def _ways_out_of_level_1(network: Network, seen: Mapping[str, Seen]) -> Iterator[Announcement]:
    """An attached router whose level 2 is unseen leads out of our sight."""
    seats_of, number = network.area_arrays.seats_of, network.arrays.node_number
    for area, part in seen.items():
        for router in sorted(router for router in part.attached if len(seats_of[number[router]]) == 1):
            defaults = defaults_for(part.network.prefixes.announcements)
            yield from (Announcement(default, router, "summary", area=area) for default in defaults)


def _with_carried_prefixes_apart(seen: Mapping[str, Seen], stale: Mapping[str, Network]) -> dict[str, Seen]:
    """Level 2 does not mark what a router carries up. It is what lies in that router's area, or covers some of it."""
    upper = seen[LEVEL_2]
    lower = [*(one.network for area, one in seen.items() if area != LEVEL_2), *stale.values()]
    area_of = {router: part for part in lower for router in part.routers}
    own, told = [], {}
    listed = list(upper.network.prefixes.announcements)
    sent = {(one.router, one.prefix) for one in listed}
    for one in listed:
        if one.router in area_of and not one.arc and _is_carried(one, area_of[one.router].prefixes, sent):
            told[Told(one.router, one.prefix)] = [one.metric or 0]
        else:
            own.append(one)
    return {**seen, LEVEL_2: replace(upper, network=upper.network.announcing(Prefixes(own)), told=told)}


def _is_carried(announcement: Announcement, below: Prefixes, sent: set[tuple[str, str]]) -> bool:
    prefix, router = announcement.prefix, announcement.router
    if prefix in below:
        return not any(one.router == router and not one.arc for one in below.offers[prefix])
    if prefix in DEFAULTS or is_host(prefix):
        return False
    inside = [one for one, found in below.spans.items() if span(prefix).covers(found)]
    return bool(inside) and not any((router, one) in sent for one in inside)


def _findings(network: Network, audit: Audit) -> Iterator[str]:
    labels = Words(network).labels
    titles = [area.title for area in network.areas]
    if network.protocol != "isis":
        titles = [f"{area.title} ({kind_name(network, area)})" for area in network.areas]
    yield f"The domain has {some(titles, 2 * MOST_NAMED)}."
    for area in network.areas:
        if settings := list(border_settings(network, area)):
            more = f"; and {len(settings) - MOST_NAMED} more" if settings[MOST_NAMED:] else ""
            yield f"Inferred for {area.title}: {'; '.join(settings[:MOST_NAMED])}{more}."
    if judged := audit.agreeing + len(audit.differing):
        summaries = counted(judged, "summary", "summaries")
        yield f"Of {summaries} that we worked out again, {audit.agreeing:,} agree with the dump."
    if audit.differing:
        examples = (
            f"{told.prefix} from {labels[told.router]} into {area_title(area)} "
            + (f"({theirs:,}, not {ours:,})" if ours is not None else "(which we would not send)")
            for area, told, theirs, ours in audit.differing
        )
        yield f"These differ, and stay fixed facts that no cost moves: {some(examples, MOST_NAMED)}."
    if audit.out_of_date:
        names = listing(map(area_title, sorted(audit.out_of_date)))
        yield f"The summaries show changes in {names}, which this output lacks. Those wait for a database from there."
