"""Which of the intents that some costs meet are broken by other costs."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from checker.core.arrays import Array
from checker.core.intent_arrays import IntentArrays
from checker.in_force.watch import Watch, plans_of
from checker.routing.forwarding import Forwarding, routing_to
from checker.routing.intent_checks import intents_hold
from checker.routing.kernel import Routing
from checker.routing.shortest_paths import without

CELLS_LIKE_THE_KERNEL = 200_000


class IntentWatch:
    """It follows those of the intents that hold under `costs`."""

    def __init__(self, intents: Iterable[IntentArrays], costs: Array) -> None:
        self._given, self._costs = list(intents), costs

    @cached_property
    def intents(self) -> list[IntentArrays]:
        holding = (intent.reduced() for intent in self._given if intents_hold([intent], self._costs))
        return [part for intent in holding for part in _by_kind_of_destination(intent)]

    @cached_property
    def _routings(self) -> list[Routing]:
        return [routing_to(one.net, without(self._costs, one.down), one.destinations) for one in self.intents]

    @property
    def weight(self) -> int:
        """How many times more work it is than the kernel's, for the destinations that are followed hop by hop."""
        cells = sum(routing.hops.size for routing in self._routings if isinstance(routing, Forwarding))
        return cells // CELLS_LIKE_THE_KERNEL

    def broken_by(self, costs: Array, routers: Array, *, is_one_link: bool = False) -> tuple[str, ...]:
        """Only pairs among the masked routers count. `is_one_link` says that the costs differ by its failure alone."""
        if is_one_link:
            return self._without_maintenances._broken_by_a_link(costs, routers)
        return self._broken_among(range(len(self.intents)), costs, routers)

    @cached_property
    def _without_maintenances(self) -> "IntentWatch":
        """One that holds has been tried against the failure of every link."""
        return IntentWatch((intent for intent in self._given if intent.kind != "maintenance"), self._costs)

    def _broken_by_a_link(self, costs: Array, routers: Array) -> tuple[str, ...]:
        if not self.intents:
            return ()
        suspects = np.flatnonzero(self._rests_on[:, np.isinf(costs)].any(axis=1))
        return self._broken_among(suspects.tolist(), costs, routers)

    def _broken_among(self, suspects: Iterable[int], costs: Array, routers: Array) -> tuple[str, ...]:
        followed = ((self.intents[number], self._routings[number]) for number in suspects)
        return tuple(dict.fromkeys(one.name for one, routing in followed if _breaks(one, routing, costs, routers)))

    @cached_property
    def _rests_on(self) -> Array:
        return np.array(list(map(_arcs_relied_on, self.intents, self._routings)))


class PlanWatch:
    """The same for the plans in force. It names the plans."""

    def __init__(self, watch: Watch, costs: Array) -> None:
        self._watch, self._costs = watch, costs
        self._intents = IntentWatch(watch.intents.values(), costs)
        self._by_label = {wish.label: wish for wish in watch.intents}
        self._broken_anyhow = set(watch.paths_and_pins_broken_by(costs))

    def __bool__(self) -> bool:
        return bool(self._watch.wishes)

    def broken_by(self, costs: Array, routers: Array, *, is_one_link: bool = False) -> tuple[str, ...]:
        down = np.isinf(costs)
        if np.array_equal(costs[~down], self._costs[~down]):
            others = self._watch.paths_over(down)
        else:
            others = self._watch.paths_and_pins_broken_by(costs)
        labels = self._intents.broken_by(costs, routers, is_one_link=is_one_link)
        intents = [self._by_label[label] for label in labels]
        return plans_of([*intents, *(wish for wish in others if wish not in self._broken_anyhow)])


def _arcs_relied_on(intent: IntentArrays, routing: Routing) -> Array:
    """Those whose link must fail for an intent that holds to break."""
    net = intent.net
    if isinstance(routing, Forwarding):
        return np.ones(net.arc_count, bool)
    used = np.zeros(net.arc_count, bool)
    for rows in net.in_blocks(np.arange(len(routing.destinations))):
        part = routing.only(rows)
        used |= net.onward(part.tight, intent.bound(part.destinations) & intent.telling, outward=False).any(axis=0)
    return used


def _by_kind_of_destination(intent: IntentArrays) -> list[IntentArrays]:
    """The kernel follows the plain ones, and is far quicker."""
    is_plain = intent.net.by_shortest_paths(intent.destinations)
    if is_plain.all() or not is_plain.any():
        return [intent]
    return [replace(intent, destinations=intent.destinations[chosen]) for chosen in (is_plain, ~is_plain)]


def _breaks(intent: IntentArrays, before: Routing, costs: Array, routers: Array) -> bool:
    """The kernel picks the destinations in doubt, and the exact check decides, as it knows who is exempt."""
    if intent.anyway:
        return not intents_hold([intent], costs)
    costs = without(costs, intent.down)
    if not before.touched_by(costs).size:
        return False
    after = before.after_few_changes(costs)
    unwanted_path = after.paths_by_place(intent.arcs, intent.nodes, touching=intent.kind != "via")
    in_doubt = (unwanted_path | np.isinf(after.distance)) & intent.sources & ~after.arrived
    doubtful = replace(intent, destinations=intent.destinations[in_doubt.any(axis=1)])
    return not intents_hold([doubtful.among(routers)], costs)
