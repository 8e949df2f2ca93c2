"""A network's prefixes and areas in the plan document."""

from collections.abc import Iterable

from checker.core import limits
from checker.core.announcements import Announcement
from checker.core.areas import Area, Border, Range
from checker.core.document_fields import Document, list_items, make_whole, object_fields, present
from checker.core.prefixes import NO_PREFIXES, PLACE, Prefixes

_REQUIRED = ("prefix", "router")
_OPTIONAL = tuple(key for key in Announcement._fields if key not in _REQUIRED)


def prefixes_from_document(document: object) -> Prefixes:
    items = list_items(document, PLACE)
    limits.require_within(len(items), limits.MAX_ANNOUNCEMENTS, "announcements of prefixes", PLACE)
    if not items:
        return NO_PREFIXES
    return Prefixes([announcement_from_document(item, f"{PLACE}[{number}]") for number, item in enumerate(items)])


def announcement_from_document(document: object, place: str) -> Announcement:
    """The subnet of a link that states no metric costs what its arc costs."""
    fields = object_fields(document, place, _REQUIRED, _OPTIONAL)
    make_whole(fields, ("metric",))
    if "arc" in fields:
        fields.setdefault("metric", None)
    return Announcement(**fields)


def prefixes_to_document(prefixes: Prefixes) -> list[Document]:
    return [announcement_to_document(announcement) for announcement in prefixes.announcements]


def announcement_to_document(announcement: Announcement) -> Document:
    return present(
        prefix=announcement.prefix,
        router=announcement.router,
        kind=None if announcement.kind == "internal" else announcement.kind,
        metric=announcement.metric if announcement.arc else announcement.metric or None,
        arc=announcement.arc,
        area=announcement.area,
        forward=announcement.forward,
        relayed=announcement.relayed or None,
        by_hand=announcement.by_hand or None,
    )


def areas_from_document(document: object) -> tuple[Area, ...]:
    items = list_items(document, "network.areas")
    limits.require_within(len(items), limits.MAX_AREAS, "areas", "network.areas")
    return tuple(_area(item, f"network.areas[{number}]") for number, item in enumerate(items))


def _area(document: object, place: str) -> Area:
    fields = object_fields(document, place, ("id",), ("kind", "borders"))
    borders = list_items(fields.get("borders", []), f"{place}.borders")
    fields["borders"] = tuple(_border(item, f"{place}.borders[{number}]") for number, item in enumerate(borders))
    return Area(**fields)


def _border(document: object, place: str) -> Border:
    fields = object_fields(document, place, ("router",), ("summaries", "exceptions", "default_cost", "ranges"))
    make_whole(fields, ("default_cost",))
    fields["exceptions"] = tuple(list_items(fields.get("exceptions", []), f"{place}.exceptions"))
    ranges = list_items(fields.get("ranges", []), f"{place}.ranges")
    fields["ranges"] = tuple(_range(item, f"{place}.ranges[{number}]") for number, item in enumerate(ranges))
    return Border(**fields)


def _range(document: object, place: str) -> Range:
    fields = object_fields(document, place, ("prefix",), ("cost",))
    make_whole(fields, ("cost",))
    return Range(**fields)


def areas_to_document(areas: Iterable[Area]) -> list[Document]:
    return [
        present(
            id=area.id,
            kind=None if area.kind == "normal" else area.kind,
            borders=[_border_to_document(border) for border in area.borders] or None,
        )
        for area in areas
    ]


def _border_to_document(border: Border) -> Document:
    return present(
        router=border.router,
        summaries=None if border.summaries else False,
        exceptions=list(border.exceptions) or None,
        default_cost=border.default_cost,
        ranges=[{"prefix": summary.prefix, "cost": summary.cost} for summary in border.ranges] or None,
    )
