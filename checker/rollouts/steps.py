"""A rollout as a value, and as a document."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from checker.core.errors import InputError
from checker.core.result import plain

# A peak that is higher by less is the same, added up in another order.
PEAK_NOISE = 1e-6


@dataclass(frozen=True)
class RouteMove:
    """A router's arcs up to its next hops towards a destination, before a step and after it."""

    router: str
    destination: str
    before: tuple[str, ...]
    after: tuple[str, ...]

    def undone(self) -> RouteMove:
        return replace(self, before=self.after, after=self.before)


@dataclass(frozen=True)
class Step:
    """One interface's cost changes. `same_interface` has its other arcs, where it leads to several neighbours.

    `routes` are the first of those that move. `check` is a route to look at afterwards, which moves if any does.
    `broken_intents` held at an earlier point, and do not hold after this step.
    `broken_plans` are the plans in force that do not hold after it.
    `peaks` has the peak utilisation before and after, where there are demands and capacities.
    Across areas even a step of 1 may be unsafe. `loop` then says how packets can circle.
    """

    arc: str
    old: int
    new: int
    same_interface: tuple[str, ...]
    routes_moved: int
    routes: tuple[RouteMove, ...]
    check: RouteMove
    broken_intents: tuple[str, ...] = ()
    peaks: tuple[float, ...] = ()
    broken_plans: tuple[str, ...] = ()
    routers_changing_exit: int = 0
    loop: str = ""

    @property
    def arcs(self) -> tuple[str, ...]:
        return self.arc, *self.same_interface

    def undone(self, broken_intents: tuple[str, ...] = (), broken_plans: tuple[str, ...] = ()) -> Step:
        routes = tuple(route.undone() for route in self.routes)
        check = self.check.undone()
        turned = replace(self, old=self.new, new=self.old, peaks=self.peaks[::-1])
        return replace(turned, routes=routes, check=check, broken_intents=broken_intents, broken_plans=broken_plans)


@dataclass(frozen=True)
class Rollout:
    """Verified steps, in order. `routes_moved_twice` counts the routes that more than one step moves."""

    steps: tuple[Step, ...]
    routes_moved_twice: int | None = 0
    is_way_back: bool = False

    @property
    def peak_on_the_way(self) -> float | None:
        """The highest peak between two steps, if it is above those at both ends."""
        if len(self.steps) < 2 or not self.steps[0].peaks:
            return None
        highest = max(step.peaks[1] for step in self.steps[:-1])
        return highest if highest > max(self.steps[0].peaks[0], self.steps[-1].peaks[1]) + PEAK_NOISE else None

    @property
    def steps_that_can_loop(self) -> list[int]:
        """By number, from 1."""
        return [number for number, step in enumerate(self.steps, 1) if step.loop]

    def changes_after(self, count: int) -> dict[str, int]:
        """The cost of every arc that the rollout sets, once this many steps are made."""
        costs = {arc: step.old for step in reversed(self.steps) for arc in step.arcs}
        return costs | {arc: step.new for step in self.steps[:count] for arc in step.arcs}

    def back_from(self, count: int | None = None) -> Rollout:
        """The way back after this many steps, by default all. A step is as safe backwards as forwards."""
        count = len(self.steps) if count is None else count
        if not 0 <= count <= len(self.steps):
            raise InputError(f"expected a step from 0 to {len(self.steps)}, not {count}", "after")
        made = self.steps[:count]
        broken_before = [((), ()), *((step.broken_intents, step.broken_plans) for step in made)]
        undone = [step.undone(*broken) for step, broken in zip(made, broken_before, strict=False)]
        moved_twice = self.routes_moved_twice if count == len(self.steps) else None
        return Rollout(tuple(reversed(undone)), moved_twice, is_way_back=not self.is_way_back)

    def to_document(self) -> dict[str, Any]:
        return {"steps": [plain(asdict(step)) for step in self.steps], "routes_moved_twice": self.routes_moved_twice}

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Rollout:
        """Read what `to_document` wrote. Nothing is verified again, so never give it a document from outside."""
        return cls(tuple(map(_step, document["steps"])), document["routes_moved_twice"])


def _step(fields: Mapping[str, Any]) -> Step:
    return Step(
        arc=fields["arc"],
        old=fields["old"],
        new=fields["new"],
        same_interface=tuple(fields["same_interface"]),
        routes_moved=fields["routes_moved"],
        routes=tuple(map(_route, fields["routes"])),
        check=_route(fields["check"]),
        broken_intents=tuple(fields["broken_intents"]),
        peaks=tuple(fields["peaks"]),
        broken_plans=tuple(fields.get("broken_plans", ())),
        routers_changing_exit=fields.get("routers_changing_exit", 0),
        loop=fields.get("loop", ""),
    )


def _route(fields: Mapping[str, Any]) -> RouteMove:
    return RouteMove(fields["router"], fields["destination"], tuple(fields["before"]), tuple(fields["after"]))
