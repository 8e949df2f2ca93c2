"""The result of an analysis, and its document."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from checker.core.plan_parts import Objective

Verdict = Literal["compatible", "conflict", "unknown"]


@dataclass(frozen=True)
class ValidCycle:
    """`backward` (B) lies in `backward_graph` (l'), `forward` (F) in `forward_graph` (l'').

    The two plural fields list every SP-graph that collides on this same cycle.
    """

    kind: str = field(default="valid_cycle", init=False)
    explanation: str
    fingerprint: str
    backward_graph: str
    forward_graph: str
    backward: tuple[str, ...]
    forward: tuple[str, ...]
    eligible: tuple[str, ...]
    backward_graphs: tuple[str, ...]
    forward_graphs: tuple[str, ...]


@dataclass(frozen=True)
class Term:
    sp_graph: str
    arc: str
    multiplier: int


@dataclass(frozen=True)
class Comparison:
    """The arcs `cheaper` must cost less than `dearer`, or the same if not `strict`."""

    sp_graph: str
    cheaper: tuple[str, ...]
    dearer: tuple[str, ...]
    strict: bool
    multiplier: int
    sentence: str


@dataclass(frozen=True)
class Restriction:
    """A pin, a bound, the ceiling or a link's symmetry that takes part in a conflict."""

    kind: Literal["pin", "min", "max", "max_cost", "symmetric"]
    arcs: tuple[str, ...]
    value: int | None
    sentence: str


@dataclass(frozen=True)
class Certificate:
    """`minimal` says that the rest has costs if any one of `sp_graphs` is left out."""

    kind: str = field(default="certificate", init=False)
    explanation: str
    fingerprint: str
    sp_graphs: tuple[str, ...]
    minimal: bool
    comparisons: tuple[Comparison, ...]
    restrictions: tuple[Restriction, ...]
    conclusion: str
    terms: tuple[Term, ...]


@dataclass(frozen=True)
class Integrality:
    kind: str = field(default="integrality", init=False)
    explanation: str
    fingerprint: str
    sp_graphs: tuple[str, ...]
    restrictions: tuple[Restriction, ...]


@dataclass(frozen=True)
class IntentConflict:
    """These `intents` are proven unable to hold together, given the plan's bounds and the named `sp_graphs`.

    `minimal` says that the rest has costs if any one intent is left out. `paths` has, for the map, the shortest
    way to meet each intent by itself, and `cycle` the valid cycle between those paths, where there is one.
    `path_names` says what each path is. `pins` has the arcs whose own bounds take part.
    `traffic_stays` marks a maintenance whose own costs cannot empty its place.
    """

    kind: str = field(default="intents", init=False)
    explanation: str
    fingerprint: str
    intents: tuple[str, ...]
    sp_graphs: tuple[str, ...]
    minimal: bool
    paths: tuple[tuple[str, ...], ...]
    cycle: ValidCycle | None
    path_names: tuple[str, ...] = ()
    pins: tuple[str, ...] = ()
    traffic_stays: bool = False


Conflict = ValidCycle | Certificate | Integrality | IntentConflict


WishKind = Literal["intent", "sp_graph", "pin"]


@dataclass(frozen=True)
class OthersWish:
    """An intent, an SP-graph or a pin of a plan in force. A pin's `name` is its arc's id."""

    plan: str
    kind: WishKind
    name: str
    sentence: str


@dataclass(frozen=True)
class KeptPlan:
    """`already_broken` says what of it today's costs break, which then bound nothing."""

    name: str
    already_broken: tuple[str, ...] = ()


@dataclass(frozen=True)
class HeldBack:
    """A cost that could not go back to the `earlier` one, for the sake of these plans."""

    arc: str
    earlier: int
    cost: int
    plans: tuple[str, ...]


@dataclass(frozen=True)
class CostChange:
    arc: str
    old: int
    new: int


@dataclass(frozen=True)
class MovedRoute:
    """A router whose next hops towards a destination change, though the plan says nothing of them."""

    router: str
    destination: str
    before: tuple[str, ...]
    after: tuple[str, ...]


@dataclass(frozen=True)
class SideEffects:
    count: int
    routes: tuple[MovedRoute, ...]


@dataclass(frozen=True)
class LinkShift:
    """How many routes cross an arc. A route that is split counts by its share."""

    arc: str
    before: float
    after: float


@dataclass(frozen=True)
class LinkLoad:
    """An arc's load in Mbit/s, before a change and after it."""

    arc: str
    capacity: float
    before: float
    after: float


@dataclass(frozen=True)
class LoadImpact:
    """The peaks are utilisations, and None if no arc has a capacity. `hottest` has the fullest arcs, then or now.

    Neither an arc with no capacity nor a demand with no path can count in a peak, so both are counted here.
    """

    peak_before: float | None
    peak_after: float | None
    hottest: tuple[LinkLoad, ...]
    arcs_without_capacity: int
    demands_without_path: int
    rate_without_path: float


@dataclass(frozen=True)
class ExitShift:
    """Towards a prefix, and `alike` more that route as it does, some `routers` change exit.

    `leaving` has the exits that lose routers, and `joining` those that gain some.
    """

    prefix: str
    alike: int
    routers: int
    leaving: tuple[str, ...]
    joining: tuple[str, ...]


@dataclass(frozen=True)
class PrefixImpact:
    """A prefix has moved if any router's next hops for it change. The subnet of a link counts only when it is lost.

    It is lost if a router in the largest part of the network loses it. `lost` and `shifts` have the first few.
    """

    prefixes_moved: int = 0
    prefixes_lost: int = 0
    routers_changing_exit: int = 0
    lost: tuple[str, ...] = ()
    shifts: tuple[ExitShift, ...] = ()


@dataclass(frozen=True)
class Impact:
    """What a change does to the routes, of which there is one from each router to each other.

    A route has moved if the router's next hops change, and is longer if it takes more hops on average.
    A pair of routers is made asymmetric if its paths back are no longer its paths there, reversed.
    """

    routes_moved: int
    routes_lost: int = 0
    routes_longer: int = 0
    routes_losing_ecmp: int = 0
    pairs_made_asymmetric: int = 0
    gains: tuple[LinkShift, ...] = ()
    losses: tuple[LinkShift, ...] = ()
    loads: LoadImpact | None = None
    prefixes: PrefixImpact | None = None


@dataclass(frozen=True)
class CurvePoint:
    """The best costs found with at most `max_changes` changes, where None is any number."""

    id: str
    max_changes: int | None
    peak: float
    routes_moved: int
    changes: tuple[CostChange, ...]


@dataclass(frozen=True)
class Optimisation:
    """Each peak and the bound are of the `aim`: with all links up ("peak"), or under the worst link "failure"."""

    aim: Literal["peak", "failure"]
    today: float
    bound: float
    curve: tuple[CurvePoint, ...]
    seed: int


@dataclass(frozen=True)
class Alternative:
    """Other verified costs for the same plan: today's, with these changes."""

    id: str
    changes: tuple[CostChange, ...]
    impact: Impact


@dataclass(frozen=True)
class MetricChange:
    """The external metric with which a router announces a prefix."""

    prefix: str
    router: str
    kind: str
    old: int
    new: int


@dataclass(frozen=True)
class ExitAlternative:
    """With these metrics at one exit, today's costs give the plan."""

    id: str
    changes: tuple[MetricChange, ...]
    routers_changing_exit: int


@dataclass(frozen=True)
class Edit:
    sp_graph: str
    add: tuple[str, ...]
    remove: tuple[str, ...]


@dataclass(frozen=True)
class Fix:
    """`weights` give the whole edited plan. `size` counts entries, and no fix has fewer than `lower_bound`.

    The maintenances in `raise_anyway` accept the traffic that stays. Each item of `also_drain` adds a drain of the
    first of them, for when those arcs are down. `overrides` are the wishes of other plans that the weights break.
    """

    id: str
    kind: Literal["replace", "remove", "split", "mixed", "drop"]
    size: int
    smallest: bool
    lower_bound: int
    costs_changed: int | None
    sentences: tuple[str, ...]
    edits: tuple[Edit, ...]
    drop: tuple[str, ...]
    weights: dict[str, int]
    drop_intents: tuple[str, ...] = ()
    impact: Impact | None = None
    drop_pins: tuple[str, ...] = ()
    raise_anyway: tuple[str, ...] = ()
    also_drain: tuple[tuple[str, ...], ...] = ()
    overrides: tuple[OthersWish, ...] = ()


@dataclass(frozen=True)
class Relaxation:
    """Restrictions whose lifting is enough: for the whole plan, or for its locks if those are in conflict."""

    restrictions: tuple[Restriction, ...]
    sentence: str


@dataclass(frozen=True)
class PlanWarning:
    """A way in which real routers would not do what the verdict says. `routers` holds the ids of all concerned."""

    kind: Literal[
        "lan_tie",
        "wide_split",
        "max_metric",
        "unpaired_arcs",
        "over_limit",
        "no_other_way",
        "traffic_stays",
        "zero_metric",
        "exit_in_place",
        "only_exit",
        "prefix_stays",
        "unseen_areas",
    ]
    sentence: str
    routers: tuple[str, ...]
    prefixes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Result:
    """Fields that do not apply to the verdict are None, and are left out of the document."""

    verdict: Verdict
    reason: str | None = None
    objective: Objective | None = None
    value: int | None = None
    lower_bound: int | None = None
    optimal: bool = False
    changes: tuple[CostChange, ...] | None = None
    side_effects: SideEffects | None = None
    weights: dict[str, int] | None = None
    conflicts: tuple[Conflict, ...] | None = None
    more_conflicts: bool | None = None
    fixes: tuple[Fix, ...] | None = None
    lock_conflicts: tuple[Conflict, ...] | None = None
    relaxations: tuple[Relaxation, ...] | None = None
    fixes_note: str | None = None
    warnings: tuple[PlanWarning, ...] | None = None
    impact: Impact | None = None
    alternatives: tuple[Alternative, ...] | None = None
    max_utilisation: float | None = None
    utilisation_bound: float | None = None
    optimisation: Optimisation | None = None
    kept: tuple[KeptPlan, ...] | None = None
    out_of_service: tuple[str, ...] | None = None
    clashes: tuple[OthersWish, ...] | None = None
    held_back: tuple[HeldBack, ...] | None = None
    exit_alternatives: tuple[ExitAlternative, ...] | None = None

    def to_document(self) -> dict[str, Any]:
        return {key: plain(value) for key, value in asdict(self).items() if value is not None}


def plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, tuple | list) else value
