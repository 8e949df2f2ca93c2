"""Every single failure in turn. The compiled kernel works out only what each one touches."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any

from checker.core import Plan
from checker.core.arrays import Array
from checker.core.budget import Budget, Progress
from checker.core.field_rules import check_choice
from checker.core.result import PrefixImpact, plain
from checker.in_force import Watch, binding
from checker.routing.from_costs import cost_vector
from checker.routing.loads import count_without_capacity
from checker.routing.quick import quick_routing_to
from checker.routing.shortest_paths import without
from checker.what_if.failure_counts import SHARE_OF_COUNTING, Counts, counting
from checker.what_if.intent_watch import IntentWatch, PlanWatch
from checker.what_if.parts import KINDS, Part, parts_of, surviving_routers
from checker.what_if.prefix_watch import PrefixWatch
from checker.what_if.strain import WorstCase

if TYPE_CHECKING:
    from checker.what_if.load_watch import LoadWatch

SCENARIOS_A_REPORT = 20


@dataclass(frozen=True)
class Scenario:
    """`part` is what `simulate` takes as `down`. `broken_intents` held before the failure, and do not with it.

    The same goes for the plans in force in `broken_plans`. The four fields before it need demands.
    `hottest` is the arc that has the `max_utilisation`.
    `prefixes` counts those that are lost and the routers that change exit. `area_faults` say what only areas cause.
    """

    kind: str
    name: str
    part: str
    down: tuple[str, ...]
    routes_moved: int
    routes_lost: int
    broken_intents: tuple[str, ...]
    max_utilisation: float | None = None
    hottest: str | None = None
    demands_without_path: int | None = None
    rate_without_path: float | None = None
    broken_plans: tuple[str, ...] = ()
    prefixes: PrefixImpact | None = None
    area_faults: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sweep:
    """The worst scenario comes first: by routes lost, faults of areas, intents broken, utilisation, and routes moved.

    With demands, `links` has the worst case of each arc that has a capacity. `paths` has the same in numbers of paths.
    """

    scenarios: tuple[Scenario, ...]
    links: tuple[WorstCase, ...] = ()
    arcs_without_capacity: int | None = None
    paths: tuple[WorstCase, ...] = ()

    @property
    def single_points_of_failure(self) -> tuple[Scenario, ...]:
        """Those that cut some routers off from others."""
        return tuple(scenario for scenario in self.scenarios if scenario.routes_lost)

    def to_document(self) -> dict[str, Any]:
        return {
            "scenarios": [plain(asdict(scenario)) for scenario in self.scenarios],
            "single_points_of_failure": [scenario.name for scenario in self.single_points_of_failure],
            "links": [asdict(link) for link in self.links],
            "arcs_without_capacity": self.arcs_without_capacity,
            "paths": [asdict(link) for link in self.paths],
        }


class WhatIf:
    """A plan's routing under some costs, kept so that each question about a change is quick."""

    def __init__(self, plan: Plan, weights: Mapping[str, int] | None = None, in_force: Sequence[Plan] = ()) -> None:
        self.network = plan.network
        self.costs = cost_vector(plan.network, weights)
        self._routing = quick_routing_to(plan.network.arrays, self.costs)
        is_plain = not plan.network.prefixes and not plan.network.areas
        self._prefixes = None if is_plain else PrefixWatch(plan.network, self.costs)
        watch = Watch(plan, binding(plan.network, in_force).wishes)
        self._intents = IntentWatch(watch.plan.intent_arrays, self.costs)
        self._plans = PlanWatch(watch, self.costs)
        self.loads: LoadWatch | None = None
        if plan.offered is not None:
            # It loads Numba, which must not slow the import of this package.
            from checker.what_if import load_watch

            self.loads = load_watch.LoadWatch(plan.network.arrays, self.costs, plan.offered)

    def watching_paths(self) -> "LoadWatch":
        from checker.what_if import load_watch

        return load_watch.LoadWatch.of_paths(self.network.arrays, self.costs)

    def counting(self, parts: Sequence[Part], budget: Budget) -> Callable[[int], Counts]:
        return counting(self._routing, parts, budget)

    def failure(self, part: Part, counts: Counts | None = None) -> Scenario:
        """`counts` are its own of `counting`."""
        costs = without(self.costs, self.network.arrays.arc_mask(part.arcs))
        routers = surviving_routers(self.network, [part])
        moved, lost, dropped = counts or Counts(*self._routing.count_moves(costs, among=routers))
        is_one_link = part.kind == "link"
        broken = self._intents.broken_by(costs, routers, is_one_link=is_one_link)
        plans = self._plans.broken_by(costs, routers, is_one_link=is_one_link) if self._plans else ()
        strain = asdict(self.loads.strain(part, costs)) if self.loads else {}
        scenario = Scenario(
            part.kind, part.name, part.reference, part.arcs, moved, lost, broken, broken_plans=plans, **strain
        )
        if self._prefixes is None:
            return scenario
        prefixes, faults = self._prefixes.outcome(costs, routers, cuts=bool(lost), dropped=dropped)
        return replace(scenario, prefixes=prefixes if self.network.prefixes else None, area_faults=faults)

    def outcome(self, costs: Array, routers: Array | None = None) -> tuple[int, int, tuple[str, ...]]:
        """The routes moved, the routes lost and the intents broken by other costs, among these routers."""
        routers = ~self.network.arrays.is_lan if routers is None else routers
        moved, lost = self._routing.count_moves(costs, among=routers)
        return moved, lost, self._intents.broken_by(costs, routers)


def failures(
    plan: Plan,
    *,
    weights: Mapping[str, int] | None = None,
    kinds: Iterable[str] = ("link",),
    progress: Progress | None = None,
    in_force: Sequence[Plan] = (),
    count_paths: bool = False,
) -> Sweep:
    """What each single failure would do.

    :param plan: The network, and any intents to check.
    :param weights: The costs to work with. By default, the deployed ones.
    :param kinds: What fails: any of "link", "router" and "group".
    :param progress: Called with the stage's name and the share of it that is done. What it raises ends the sweep.
    :param in_force: Other plans on the same network. Each scenario names those that it breaks.
    :param count_paths: Also find the most paths that any of the failures puts on each arc.

    >>> from checker import Plan, examples
    >>> [scenario.name for scenario in failures(Plan(examples.geant()), kinds=["router"]).single_points_of_failure][:2]
    ['DK', 'HU']
    """
    kinds = tuple(kinds)
    for kind in kinds:
        check_choice(kind, KINDS, "kinds")
    budget = Budget(progress=progress)
    budget.begin("trying each failure")
    what_if = WhatIf(plan, weights, in_force)
    parts = list(parts_of(plan.network, kinds))
    paths = what_if.watching_paths() if count_paths else None
    count = what_if.counting(parts, budget)
    begun = 0 if plan.network.areas else SHARE_OF_COUNTING
    scenarios = []
    for number, part in enumerate(parts):
        if number % SCENARIOS_A_REPORT == 0:
            budget.tick(begun + (1 - begun) * number / len(parts))
        scenarios.append(what_if.failure(part, count(number)))
        if paths:
            paths.strain(part, without(what_if.costs, plan.network.arrays.arc_mask(part.arcs)))
    scenarios.sort(key=_severity, reverse=True)
    sweep = Sweep(tuple(scenarios), paths=paths.worst_cases() if paths else ())
    if what_if.loads is None:
        return sweep
    unmeasured = count_without_capacity(plan.network.arrays)
    return replace(sweep, links=what_if.loads.worst_cases(), arcs_without_capacity=unmeasured)


def _severity(scenario: Scenario) -> tuple[int, int, int, float, int]:
    utilisation = round(scenario.max_utilisation or 0, 9)
    return (
        scenario.routes_lost,
        len(scenario.area_faults),
        len(scenario.broken_intents) + len(scenario.broken_plans),
        utilisation,
        scenario.routes_moved,
    )
