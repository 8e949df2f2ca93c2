"""Stored results as values. This is the one place where the web layer reads their documents."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_args

import cattrs

from checker import Deviation, Result
from checker.result import Conflict
from checker.reviewing import Checklist
from checker.what_if import Sweep

Document = Mapping[str, Any]
NO_ANSWER = Result("unknown")


@dataclass(frozen=True)
class TrafficUsed:
    matrix: int
    name: str
    revision: int
    is_estimate: bool
    demands_off_network: int
    is_deduced: bool = False


@dataclass(frozen=True)
class Remarks:
    """What a run stores beside the checker's answer: the traffic that it used, and what an alert should say."""

    traffic: TrafficUsed | None = None
    overload: str = ""
    unmeasured: str = ""
    missing_sentence: str = ""
    likely_causes: tuple[str, ...] = ()
    overridden: str = ""
    prefix_news: str = ""
    left_as_set_by_hand: tuple[str, ...] = ()
    clashes_with_approved: tuple[str, ...] = ()

    @property
    def is_estimate(self) -> bool:
        return self.traffic is not None and self.traffic.is_estimate

    @property
    def traffic_caveat(self) -> str:
        if self.traffic and self.traffic.is_deduced:
            return "The traffic is deduced from counters."
        return "The traffic is an estimate." if self.is_estimate else ""


@dataclass(frozen=True)
class BrokenWish:
    """An intent, with a pair for which it fails, or else a pin."""

    sentence: str
    intent: str | None = None
    source: str = ""
    destination: str = ""


@dataclass(frozen=True)
class Drift:
    """Where the network's own costs depart from a plan. `entries` are the first of `entry_count`."""

    wishes: tuple[BrokenWish, ...] = ()
    entries: tuple[Deviation, ...] = ()
    entry_count: int = 0


_CONFLICT_TYPES = {conflict.kind: conflict for conflict in get_args(Conflict)}
_converter = cattrs.Converter(detailed_validation=False)


def read_conflict(document: Document) -> Conflict:
    return _converter.structure(document, _CONFLICT_TYPES[document["kind"]])


_converter.register_structure_hook_func(lambda wanted: wanted == Conflict, lambda document, _: read_conflict(document))


def read_answer(document: Document) -> Result:
    """A search that is under way has a curve, but no verdict yet."""
    return _converter.structure({"verdict": "unknown", **document}, Result)


def read_sweep(document: Document) -> Sweep:
    return _converter.structure(document, Sweep)


def read_checklist(document: Document) -> Checklist:
    return _converter.structure(document, Checklist)


def read_remarks(document: Document) -> Remarks:
    return _converter.structure(document, Remarks)


def read_drift(items: Sequence[Document], count: int) -> Drift:
    wishes = tuple(_converter.structure(item, BrokenWish) for item in items if "sentence" in item)
    entries = tuple(_converter.structure(item, Deviation) for item in items if "sp_graph" in item)
    return Drift(wishes, entries, count - len(wishes))
