"""A figure for each arc, such as its load, with its text and its colour on the map."""

from bisect import bisect_right
from collections.abc import Callable, Collection
from dataclasses import dataclass
from math import ceil, inf
from typing import Any

from checker.prose.loads import percent, rate_text
from ospfweb.analysis.loads import carried_on, measured_on
from ospfweb.pages.map.lookups import Asked

# Each band's upper end. The lines grow darker and wider, so no pair of colours has to be told apart.
BANDS = {"Under 50%": 0.5, "50 to 75%": 0.75, "75 to 90%": 0.9, "90 to 100%": 1 + 1e-9, "Over 100%": inf}
# Without capacities, each band begins at this share of the highest figure.
SHARES = (0.03, 0.2, 0.45, 0.75)
UNITS: dict[str, Callable[[float], str]] = {"Used": percent, "Load": rate_text, "Paths": "{:,.0f}".format}


@dataclass(frozen=True)
class Figures:
    """`unit` is one of `UNITS`, and heads a column of them. Where some arcs are `measured`, the others are marked."""

    unit: str
    by_arc: dict[str, float]
    measured: Collection[str] = ()

    def text_of(self, arc: str) -> str:
        is_deduced = self.measured and arc in self.by_arc and arc not in self.measured
        return f"{'≈ ' if is_deduced else ''}{self.text(self.by_arc.get(arc))}"

    def text(self, value: float | None) -> str:
        return "–" if value is None else UNITS[self.unit](value)

    def scene(self) -> dict[str, Any]:
        labels, ends = list(BANDS), list(BANDS.values())
        if self.unit != "Used":
            highest = max(self.by_arc.values(), default=0) or 1
            ends = [ceil(share * highest) for share in SHARES]
            labels = ["", *(f"{self.text(end)}{' paths' * (self.unit == 'Paths')} or more" for end in ends)]
        layers: list[dict[str, Any]] = [{"arcs": [], "tone": f"load-{n}", "label": one} for n, one in enumerate(labels)]
        for arc, value in self.by_arc.items():
            layers[bisect_right(ends, value)]["arcs"].append(arc)
        return {
            "layers": [layer for layer in layers if layer["label"]],
            "figures": {arc: {"value": value, "text": self.text_of(arc)} for arc, value in self.by_arc.items()},
            "note": "Each direction has its own line. A lone figure is the higher one's.",
        }


def loads(asked: Asked) -> Figures:
    """Empty where a cost is missing."""
    if not asked.is_priced:
        return Figures("Load", {})
    found = carried_on(asked.basis)
    has_demands, arcs = asked.basis.plan.offered is not None, asked.network.arcs
    measured = measured_on(asked.basis)
    if has_demands and found.peak is not None:
        shares = zip(arcs, found.utilisation.tolist(), strict=True)
        return Figures("Used", {arc.id: share for arc, share in shares if arc.capacity}, measured)
    return Figures(
        "Load" if has_demands else "Paths", dict(zip(asked.network.arc, found.carried.tolist(), strict=True)), measured
    )


def worst_cases(asked: Asked) -> Figures:
    cases = (asked.sweep.links or asked.sweep.paths) if asked.sweep else ()
    return Figures("Used" if asked.sweep and asked.sweep.links else "Paths", {case.arc: case.worst for case in cases})
