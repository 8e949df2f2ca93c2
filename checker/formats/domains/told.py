"""What border routers tell an area."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from checker.core import Announcement
from checker.core.addresses import DEFAULT_IPV4, DEFAULT_IPV6


class Told(NamedTuple):
    """What a border router tells an area of a prefix, or of an ASBR."""

    router: str
    prefix: str
    is_asbr: bool = False


def defaults_for(announcements: Iterable[Announcement]) -> list[str]:
    """In the families that these have."""
    return sorted({DEFAULT_IPV6 if ":" in one.prefix else DEFAULT_IPV4 for one in announcements})


def as_fact(told: Told, metric: int, area: str | None = None, *, relayed: bool = False) -> Announcement:
    return Announcement(
        told.prefix, told.router, "asbr" if told.is_asbr else "summary", metric, area=area, relayed=relayed
    )


def with_known_exits(announcements: Iterable[Announcement], routers: Collection[str]) -> list[Announcement]:
    """Without what nobody can reach, and without ways to ASBRs that announce nothing."""
    found = [one for one in announcements if one.is_external or one.router in routers]
    asbrs = {one.prefix.partition("/")[0] for one in found if one.kind == "asbr"}
    found = [one for one in found if not one.is_external or one.router in routers or one.router in asbrs]
    exits = {one.router for one in found if one.is_external}
    return [one for one in found if one.kind != "asbr" or one.prefix.partition("/")[0] in exits]
