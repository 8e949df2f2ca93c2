"""The order of a rollout's steps, and their intermediate costs.

For one interface, the largest safe jump, repeated, gives the fewest steps. With several, each one changes how many
steps the others need. So a greedy order comes first, and a seeded local search then moves steps about.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from random import Random

from checker.rollouts.states import State, States, with_cost

# How long the search goes on without a gain, in the units of `States.effort`. A step saved is worth the longer wait.
PATIENCE_FOR_STEPS = 300
PATIENCE_FOR_HARM = 100
MOST_EFFORT = 5_000
# Where one look at every step takes more on a large network, the routes that move twice are left as they are.
MOST_POLISHED = 200
# With few changes every order is soon known, and trying one again takes no effort.
ORDERS_PER_CHANGE = 25
# How far an intermediate cost is moved to get it off a tie, where routes would split and then move again.
NUDGES = (1, 2, 3)


@dataclass(frozen=True)
class Path:
    """`order` has the change that each step works on, and `passed` the state before each step and after the last."""

    states: States
    order: list[int]
    passed: list[State]

    @cached_property
    def harm(self) -> tuple[int, int]:
        """Intents that break, summed over the steps, and then routes that move."""
        broken = sum(map(self.states.intents_broken, self.passed[1:]))
        return broken, sum(self.states.routes_moved(*step) for step in pairwise(self.passed))


def shortest_path(states: States) -> Path:
    best = _greedy(states)
    fewest_steps = len(states.start)
    if fewest_steps > 1:
        best = _improved(best, lambda path: (len(path.order),), (fewest_steps,), PATIENCE_FOR_STEPS)
    if states.weight > 1 and states.weight * len(best.order) > MOST_POLISHED:
        return best
    if fewest_steps > 1:
        harmless = len(best.order), 0, states.routes_moved(states.start, states.end)
        best = _improved(best, lambda path: (len(path.order), *path.harm), harmless, PATIENCE_FOR_HARM)
    return _off_ties(best)


def in_the_same_order(path: Path) -> Path:
    """With whatever further steps the states now ask for."""
    again = _following(path.states, path.order, sys.maxsize)
    assert again
    return again


def _greedy(states: States) -> Path:
    """Make every change that is safe in one step. When none is left, take the first of the others in several."""
    path = Path(states, [], [states.start])
    waiting = list(range(len(states.start)))
    while waiting:
        blocked = []
        for change in waiting:
            if states.is_safe(path.passed[-1], change, states.end[change]):
                _add_step(path, change, states.end[change])
            else:
                blocked.append(change)
        if len(blocked) == len(waiting):
            change = blocked.pop(0)
            while path.passed[-1][change] != states.end[change]:
                _add_step(path, change, states.furthest(path.passed[-1], change))
        waiting = blocked
    return path


def _add_step(path: Path, change: int, cost: int) -> None:
    path.order.append(change)
    path.passed.append(with_cost(path.passed[-1], change, cost))


def _improved(best: Path, rank: Callable[[Path], tuple[int, ...]], ideal: tuple[int, ...], patience: int) -> Path:
    """An order that is as short replaces the present one, so that the search can cross a plateau."""
    states, random = best.states, Random(0)
    present = best
    first = last_gain = states.effort
    idle = 0
    while rank(best) > ideal and idle < ORDERS_PER_CHANGE * len(states.start):
        if states.effort > min(last_gain + patience, first + MOST_EFFORT):
            break
        idle += 1
        if trial := _following(states, _reordered(present.order, random), len(best.order)):
            present = trial
            if rank(trial) < rank(best):
                best, last_gain, idle = trial, states.effort, 0
    return best


def _reordered(order: Sequence[int], random: Random) -> list[int]:
    """One step moves elsewhere, or all those of its change do. Half of the time, it is one that takes several."""
    in_several = [place for place, change in enumerate(order) if order.count(change) > 1]
    places = random.choice([in_several, []]) or range(len(order))
    others = list(order)
    change = others.pop(random.choice(places))
    if random.choice((True, False)):
        others = [other for other in others if other != change]
    others.insert(random.randint(0, len(others)), change)
    return others


def _following(states: States, order: Sequence[int], most_steps: int) -> Path | None:
    """Each mention of a change is its largest safe jump, and its last mention takes it all the way."""
    path = Path(states, [], [states.start])
    last_mention = {change: place for place, change in enumerate(order)}
    unfinished = len(states.start)
    for place, change in enumerate(order):
        while path.passed[-1][change] != states.end[change]:
            _add_step(path, change, states.furthest(path.passed[-1], change))
            unfinished -= path.passed[-1][change] == states.end[change]
            if len(path.order) + unfinished > most_steps:
                return None
            if place != last_mention[change]:
                break
    return path


def _off_ties(path: Path) -> Path:
    """Later steps go first, because a smaller jump there leaves more room for the one before."""
    states = path.states
    for step in reversed(range(len(path.order) - 1)):
        change = path.order[step]
        if path.order[step + 1] != change:
            continue
        before, between, after = path.passed[step : step + 3]
        if _harm_via(states, before, between, after) != (0, states.routes_moved(before, after)):
            choices = [between, *_nudged(states, change, before, between, after)]
            path.passed[step + 1] = min(choices, key=lambda one: _harm_via(states, before, one, after))
    return Path(states, path.order, path.passed)


def _harm_via(states: States, before: State, between: State, after: State) -> tuple[int, int]:
    return states.intents_broken(between), states.routes_moved(before, between) + states.routes_moved(between, after)


def _nudged(states: States, change: int, before: State, between: State, after: State) -> Iterator[State]:
    """A part of a safe jump is safe, but for what is followed hop by hop."""
    jump = between[change] - before[change]
    for nudge in NUDGES:
        if nudge >= abs(jump):
            return
        state = with_cost(between, change, between[change] - nudge if jump > 0 else between[change] + nudge)
        if not states.is_safe(state, change, after[change]):
            return
        if states.followed.size and not states.is_safe(before, change, state[change]):
            return
        yield state
