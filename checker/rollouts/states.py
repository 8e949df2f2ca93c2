"""The states that a rollout can pass through, and what the kernel says of the steps between them."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache

import numpy as np

from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.core.network_arrays import NetworkArrays
from checker.rollouts.target import Change
from checker.routing.forwarding import routing_to
from checker.routing.kernel import Routing
from checker.routing.loops import find_loop
from checker.routing.sizes import is_large
from checker.what_if.intent_watch import IntentWatch

# The present cost of each change.
State = tuple[int, ...]
# A look at the intents is this many times the work of a question about a step.
INTENT_EFFORT = 5
FOLLOWING_EFFORT = 1
# In destinations times nodes.
CELLS_A_UNIT = 200_000


def with_cost(state: State, change: int, cost: int) -> State:
    return (*state[:change], cost, *state[change + 1 :])


def _inside_the_areas(net: NetworkArrays, arcs: Array, budget: Budget) -> Routing:
    """Today's shortest paths to the routers of the areas that these arcs lie in. The exact check starts from them."""
    if net.has_areas:
        areas = net.areas
        is_concerned = np.isin(areas.area_of_seat, areas.of_arc[arcs]) & ~areas.apart.is_lan
        return Routing.of(areas.apart, net.deployed, np.flatnonzero(is_concerned))
    distance = np.empty((len(net.routers), net.node_count))
    for rows in net.in_blocks(np.arange(len(net.routers))):
        budget.tick()
        distance[rows] = Routing.of(net, net.deployed, net.routers[rows]).distance
    return Routing(net, net.deployed.astype(float), net.routers, distance)


def _longest_without(loops: Callable[[int], bool], too_long: int) -> int:
    """At least 1. Safe jumps are mostly far shorter than the way to the top, so the trials start small."""
    safe = 1
    while too_long - safe > 1:
        trial = min(4 * safe, (safe + too_long) // 2)
        if loops(trial):
            too_long = trial
        else:
            safe = trial
    return safe


class States:
    """One table of distances follows the search from state to state. `effort` counts the questions that needed it.

    The kernel makes a jump safe for plain shortest paths inside each area. Other destinations are `followed` once a
    step has been found to loop for them.
    """

    def __init__(self, net: NetworkArrays, changes: Sequence[Change], kept: IntentWatch, budget: Budget) -> None:
        self._net = net
        self.followed = np.zeros(0, np.intp)
        self.start: State = tuple(change.old for change in changes)
        self.end: State = tuple(change.new for change in changes)
        self.effort = 0
        self._spans: dict[tuple[int, State], tuple[int, list[tuple[int, int]]]] = {}
        self._arcs = np.array([arc for change in changes for arc in change.arcs], np.intp)
        self._arc_counts = [len(change.arcs) for change in changes]
        self._changes = changes
        self._routing, self._at = _inside_the_areas(net, self._arcs, budget), self.start
        self._kept, self._budget = kept, budget
        self.is_large = is_large(net) and not net.has_areas
        # What one question counts for.
        self.weight = max(self._routing.distance.size // CELLS_A_UNIT, 1)
        self.furthest = cache(self._furthest)
        self._followed_at = lru_cache(maxsize=64)(self._forwarding_at)
        self.routes_moved = cache(self._routes_moved)
        self.intents_broken = cache(self._intents_broken)

    def follow(self, destinations: Sequence[int]) -> None:
        self.followed = np.union1d(self.followed, destinations).astype(np.intp)
        self.furthest.cache_clear()
        self._followed_at.cache_clear()

    def routing(self, state: State) -> Routing:
        return self._routing_at(state)

    def costs(self, state: State) -> Array:
        costs = self._routing.costs.copy()
        costs[self._arcs] = np.repeat(state, self._arc_counts)
        return costs

    def is_safe(self, state: State, change: int, cost: int) -> bool:
        routing = self._routing_at(state)
        if not routing.largest_safe_jump(self._setting(change, cost), all_or_nothing=True):
            return False
        return not self._loops_for_followed(state, with_cost(state, change, cost))

    def _furthest(self, state: State, change: int) -> int:
        """The cost nearest to its target that one step can give a change."""
        jump = self._largest_jump(state, change)
        sign = 1 if self.end[change] > state[change] else -1

        def loops(length: int) -> bool:
            return self._loops_for_followed(state, with_cost(state, change, state[change] + sign * length))

        return state[change] + sign * (_longest_without(loops, jump) if loops(jump) else jump)

    def _largest_jump(self, state: State, change: int) -> int:
        """On a large network, one look tells all the steps of a change, for as long as the others stay."""
        if not self.is_large:
            return self._routing_at(state).largest_safe_jump(self._setting(change, self.end[change]))
        left = abs(self.end[change] - state[change])
        others = change, with_cost(state, change, 0)
        if others not in self._spans or self._spans[others][0] < left:
            self._spans[others] = left, self._routing_at(state).unsafe_spans(self._setting(change, self.end[change]))
        whole, spans = self._spans[others]
        return min(highest for lowest, highest in spans if lowest >= whole - left) - 1 - (whole - left)

    def _loops_for_followed(self, state: State, later: State) -> bool:
        if not self.followed.size:
            return False
        self.effort += FOLLOWING_EFFORT
        return find_loop(self._followed_at(state), self._followed_at(later)) is not None

    def _forwarding_at(self, state: State) -> Routing:
        return routing_to(self._net, self.costs(state), self.followed)

    def _routes_moved(self, state: State, later: State) -> int:
        moved, _ = self._routing_at(state).count_moves(self.costs(later))
        return moved

    def _intents_broken(self, state: State) -> int:
        """Of those that hold today."""
        if not self._kept.intents or state == self.end:
            return 0
        self.effort += INTENT_EFFORT * (1 + self._kept.weight)
        return len(self._kept.broken_by(self.costs(state), ~self._net.is_lan))

    def _setting(self, change: int, cost: int) -> Array:
        costs = self._routing.costs.copy()
        costs[list(self._changes[change].arcs)] = cost
        return costs

    def _routing_at(self, state: State) -> Routing:
        self.effort += self.weight
        self._budget.tick()
        if state is not self._at and state != self._at:
            self._routing = self._routing.after_few_changes(self.costs(state))
        self._at = state
        return self._routing
