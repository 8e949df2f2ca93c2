"""The rules that a network's areas and prefixes obey, given its routers and links."""

from collections.abc import Collection, Mapping, Sequence

from checker.core import limits
from checker.core.addresses import checked_span
from checker.core.announcements import Announcement
from checker.core.areas import Area, Border
from checker.core.errors import InputError, quote
from checker.core.field_rules import check_choice, check_flag, check_known, check_unique, suggestion
from checker.core.network_parts import Arc
from checker.core.prefixes import Prefixes

_AREA_KEYS = ("area", "through", "twin")


def check_areas(areas: Sequence[Area], routers: Collection[str], arcs: Mapping[str, Arc]) -> None:
    if not areas:
        _refuse_areas_of_arcs(arcs)
        return
    limits.require_within(len(areas), limits.MAX_AREAS, "areas", "network.areas")
    check_unique([area.id for area in areas], "network.areas", "id")
    if sum(area.is_backbone for area in areas) > 1:
        raise InputError("there are two backbones; OSPF's is 0.0.0.0, and that of IS-IS is level 2", "network.areas")
    for number, area in enumerate(areas):
        _check_area(area, routers, f"network.areas[{number}]")
    known = {area.id for area in areas}
    area_of_lan: dict[str, str | None] = {}
    for number, arc in enumerate(arcs.values()):
        place, name = f"network.arcs[{number}]", f"arc {quote(arc.id)}"
        if arc.area is None:
            raise InputError(f"{name} needs an area, as the network has several", place)
        check_known(arc.area, known, "area", name, f"{place}.area")
        if arc.through is not None:
            _check_transit_area(arc, known, place)
        if arc.twin is not None:
            _check_twin(arc, arcs, place)
        for end in (arc.tail, arc.head):
            if end not in routers and area_of_lan.setdefault(end, arc.area) != arc.area:
                raise InputError(f"the LAN {quote(end)} is in two areas; a LAN lies in one", f"{place}.area")


def _refuse_areas_of_arcs(arcs: Mapping[str, Arc]) -> None:
    for number, arc in enumerate(arcs.values()):
        if arc.area is not None or arc.through is not None or arc.twin is not None:
            key = next(key for key in _AREA_KEYS if getattr(arc, key) is not None)
            raise InputError('this needs the network to list its "areas"', f"network.arcs[{number}].{key}")


def _check_transit_area(arc: Arc, areas: Collection[str], place: str) -> None:
    check_known(arc.through, areas, "area", f"arc {quote(arc.id)}", f"{place}.through")
    if not arc.virtual or arc.through == arc.area:
        raise InputError("only a virtual link goes through an area, and not through its own", f"{place}.through")


def _check_twin(arc: Arc, arcs: Mapping[str, Arc], place: str) -> None:
    check_known(arc.twin, arcs, "arc", f"arc {quote(arc.id)}", f"{place}.twin")
    twin = arcs[str(arc.twin)]
    if twin.twin != arc.id or twin.area == arc.area:
        raise InputError("twins name each other, and lie in different levels", f"{place}.twin")


def _check_area(area: Area, routers: Collection[str], place: str) -> None:
    check_choice(area.kind, ("normal", "stub", "nssa"), f"{place}.kind")
    if area.is_backbone and area.kind != "normal":
        raise InputError("the backbone is always a normal area", f"{place}.kind")
    check_unique([border.router for border in area.borders], f"{place}.borders", "router")
    for number, border in enumerate(area.borders):
        check_known(border.router, routers, "router", area.title, f"{place}.borders[{number}].router")
        _check_border(border, f"{place}.borders[{number}]")


def _check_border(border: Border, place: str) -> None:
    check_flag(border.summaries, f"{place}.summaries")
    if border.default_cost is not None:
        _check_metric(border.default_cost, f"{place}.default_cost")
    for number, prefix in enumerate(border.exceptions):
        _check_spelling(prefix, f"{place}.exceptions[{number}]")
    for number, summary in enumerate(border.ranges):
        _check_spelling(summary.prefix, f"{place}.ranges[{number}].prefix")
        if isinstance(summary.cost, str):
            check_choice(summary.cost, ("highest", "lowest", "hidden"), f"{place}.ranges[{number}].cost")
        else:
            _check_metric(summary.cost, f"{place}.ranges[{number}].cost")


def _check_spelling(prefix: object, place: str) -> None:
    usual = str(checked_span(prefix, place))
    if usual != prefix:
        raise InputError(f"write {quote(prefix)} as {quote(usual)}", place)


def _check_metric(metric: object, place: str) -> None:
    if type(metric) is not int or not 0 <= metric <= limits.MAX_PREFIX_METRIC:
        raise InputError(f"expected an integer from 0 to {limits.MAX_PREFIX_METRIC}, not {quote(metric)}", place)


def check_prefixes(
    prefixes: Prefixes, routers: Collection[str], arcs: Mapping[str, Arc], areas: Sequence[Area]
) -> None:
    known_areas = {area.id for area in areas}
    for offer in prefixes.places:
        is_unseen_asbr = offer.is_external and offer.router in prefixes.ways_to_asbrs
        if offer.router not in routers and not is_unseen_asbr:
            hint = suggestion(offer.router, routers)
            raise prefixes.error(offer, "router", f"the prefix is at the unknown router {quote(offer.router)}{hint}")
        if offer.arc and offer.arc in arcs and arcs[offer.arc].tail != offer.router:
            raise prefixes.error(offer, "arc", f"no arc {quote(offer.arc)} leaves {quote(offer.router)}")
        if areas:
            _check_area_of(offer, prefixes, known_areas)


def _check_area_of(offer: Announcement, prefixes: Prefixes, areas: Collection[str]) -> None:
    if offer.area is not None and offer.area not in areas:
        raise prefixes.error(offer, "area", f"the prefix is in the unknown area {quote(offer.area)}")
