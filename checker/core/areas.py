"""The areas of an OSPF domain, or the levels of IS-IS, and what their border routers are set to do."""

from dataclasses import dataclass
from typing import Literal

BACKBONE = "0.0.0.0"
LEVEL_2 = "level 2"
AreaKind = Literal["normal", "stub", "nssa"]
RangeCost = Literal["highest", "lowest", "hidden"] | int


@dataclass(frozen=True)
class Range:
    """One summary for all of an area's prefixes inside it. Its cost is a rule for theirs, or a number."""

    prefix: str
    cost: RangeCost = "highest"


@dataclass(frozen=True)
class Border:
    """What a border router does at one of its areas.

    It sends the area its `summaries`, but for the `exceptions`; where that is False, it sends only those.
    It sends a default route if it has a `default_cost`. That of IS-IS is the attached bit, at 0.
    Its `ranges` are of this area's own prefixes, as the other areas hear of them.
    """

    router: str
    summaries: bool = True
    exceptions: tuple[str, ...] = ()
    default_cost: int | None = None
    ranges: tuple[Range, ...] = ()


@dataclass(frozen=True)
class Area:
    """A router that is in the backbone and another area is a border router. `borders` need only list the unusual."""

    id: str
    kind: AreaKind = "normal"
    borders: tuple[Border, ...] = ()

    @property
    def is_backbone(self) -> bool:
        return self.id in (BACKBONE, LEVEL_2)

    @property
    def title(self) -> str:
        return area_title(self.id)

    def border(self, router: str, protocol: str) -> Border:
        """As listed, or else as routers do by default."""
        for border in self.borders:
            if border.router == router:
                return border
        if protocol == "isis" and not self.is_backbone:
            return Border(router, summaries=False, default_cost=0)
        return Border(router, default_cost=1 if self.kind == "stub" else None)


def area_title(area: str) -> str:
    return area if area.startswith("level") else f"area {area}"
