"""A search by trial, for where routes are no shortest paths. It proves nothing, and judges every step exactly.

As one cost moves, the paths change at a few thresholds, which bisection finds. A beam tries those of the costs that
could matter to a broken pair. A whole place raised, or one wanted path forced, gives it an answer to beat.
"""

import sys
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from checker.core.arrays import Array
from checker.core.errors import Undecided
from checker.core.intent_arrays import Pair
from checker.intents.good_walks import Ways
from checker.intents.judging import Finding, Jury
from checker.intents.problem import with_value
from checker.routing.possible_hops import possible_hops

# In the units of `Jury.effort`.
EFFORT = 3_000
BEAM_WIDTH = 24
MOST_THRESHOLDS = 3
MOST_STEPS = 6
MOST_FORCED_PATHS = 30
MOST_POLISHED = 8
# With no more costs than this, the first step tries every one of them.
FEW_COSTS = 150


class Trials:
    """`start` gives the plan's SP-graphs. Changes are counted from `basis`."""

    def __init__(self, jury: Jury, start: Array, basis: Array) -> None:
        self._jury, self._variables = jury, jury.variables
        self._start, self._basis = start, basis
        self._ways = cache(self._ways_of)

    def changes(self, values: Array) -> int:
        return int(np.count_nonzero(self._jury.weights(values) != self._jury.weights(self._basis)))

    def answers(self) -> list[Array]:
        """Costs that hold for the watched destinations, with the fewest changes that were found."""
        found: list[Array] = []
        try:
            found += (self._polished(values) for values in self._bold_answers() if self._jury.holds(values))
            self._search(found)
        except Undecided:
            if not found:
                raise
        fewest = min(map(self.changes, found), default=0)
        return list({values.tobytes(): values for values in found if self.changes(values) == fewest}.values())

    def _bold_answers(self) -> Iterator[Array]:
        net, high = self._jury.net, self._variables.high
        shunning = [intent for intent in self._jury.plan.intent_arrays if intent.kind != "via"]
        start = self._start
        for ends in (net.head, net.tail) if any(intent.nodes.any() for intent in shunning) else (net.tail,):
            if shunning:
                raised = self._variables.of_arc[np.any([one.arcs | one.nodes[ends] for one in shunning], axis=0)]
                start = with_value(self._start, raised, high[raised])
                yield start
        yield self._forced(self._start)
        yield self._forced(start)

    def _forced(self, values: Array) -> Array:
        """Make a wanted path as cheap as can be, and every way off it as dear, for one broken pair after another."""
        net, variables = self._jury.net, self._variables
        chosen: dict[tuple[str, int, int], list[int]] = {}
        for _ in range(MOST_FORCED_PATHS):
            finding = self._jury.finding(values)
            if finding.first is None or finding.used is None:
                break
            pair = finding.first
            walks = self._ways(pair).good(self._jury.weights(values))
            path = chosen.setdefault((pair.intent.name, pair.source, pair.destination), walks[0] if walks else [])
            kept = variables.of_arc[[arc for walk in chosen.values() for arc in walk]]
            astray = np.setdiff1d(variables.of_arc[finding.used[np.isin(net.tail[finding.used], net.tail[path])]], kept)
            later = with_value(with_value(values, kept, variables.low[kept]), astray, variables.high[astray])
            if np.array_equal(later, values):
                break
            values = later
        return values

    def _search(self, found: list[Array]) -> None:
        jury = self._jury
        last = jury.effort + EFFORT
        beam = [jury.finding(self._start)]
        for step in range(MOST_STEPS):
            children: dict[bytes, Finding] = {}
            for state in beam:
                fewest = min(map(self.changes, found), default=sys.maxsize)
                # One more change may still find a gentler answer, which is worth a look only at the first step.
                if jury.effort > last or self.changes(state.values) + (step > 0) >= fewest:
                    continue
                fresh = list(self._children(state, is_first=not step))
                holding = [child.values for child in fresh if not child.broken and jury.keeps_graphs(child.values)]
                found += map(self._polished, holding[:MOST_POLISHED])
                children |= {child.values.tobytes(): child for child in fresh if child.broken}
            beam = sorted(children.values(), key=self._promise)[:BEAM_WIDTH]

    def _promise(self, state: Finding) -> tuple[int, float]:
        assert state.first
        return state.broken, self._ways(state.first).gap(self._jury.weights(state.values))

    def _children(self, state: Finding, *, is_first: bool) -> Iterator[Finding]:
        if state.first is None or state.used is None:
            return
        variables = self._variables
        walks = self._ways(state.first).good(self._jury.weights(state.values))
        wanted = dict.fromkeys(variables.of_arc[[arc for walk in walks for arc in walk]].tolist())
        moves = [(one, int(variables.high[one])) for one in variables.of_arc[state.used].tolist()]
        moves += [(one, int(variables.low[one])) for one in wanted]
        if is_first and variables.count <= FEW_COSTS:
            moves += [
                (one, int(bound[one])) for bound in (variables.high, variables.low) for one in range(variables.count)
            ]
        for variable, bound in dict.fromkeys(moves):
            if bound == state.values[variable]:
                continue
            furthest = self._jury.finding(with_value(state.values, variable, bound))
            # A wanted way may need several lower costs before anything moves.
            if furthest.paths != state.paths or (variable in wanted and bound < state.values[variable]):
                yield furthest
            if furthest.broken:
                yield from self._thresholds(state, furthest, variable)

    def _thresholds(self, near: Finding, far: Finding, variable: int) -> Iterator[Finding]:
        """The first few costs between the two at which the paths are as at neither."""
        for _ in range(MOST_THRESHOLDS):
            if near.paths == far.paths:
                return
            near = self._first_that(near, far, variable, lambda trial, paths=near.paths: trial.paths != paths)
            if near.paths != far.paths:
                yield near

    def _first_that(self, near: Finding, far: Finding, variable: int, is_met: Callable[..., bool]) -> Finding:
        """`far` meets the test, and `near` does not. Thresholds mostly lie near, so the trials start there."""
        reach = 16
        while (span := int(far.values[variable] - near.values[variable])) not in (-1, 0, 1):
            shift = min(reach, abs(span) // 2) * (1 if span > 0 else -1)
            trial = self._jury.finding(with_value(near.values, variable, near.values[variable] + shift))
            if is_met(trial):
                far = trial
            else:
                near, reach = trial, 4 * reach
        return far

    def _polished(self, values: Array) -> Array:
        """Without the changes that are not needed, and with the rest as small as they can be."""
        jury = self._jury
        for variable in np.flatnonzero(values != self._basis).tolist():
            undone = with_value(values, variable, self._basis[variable])
            values = undone if jury.holds(undone) else values
        for variable in np.flatnonzero(values != self._basis).tolist():
            near = jury.finding(with_value(values, variable, self._basis[variable]))
            values = self._first_that(near, jury.finding(values), variable, lambda one: jury.holds(one.values)).values
        return values

    def _ways_of(self, pair: Pair) -> Ways:
        possible = possible_hops(self._jury.net, pair.intent.down, pair.destination)
        return Ways(pair, possible.hops[0], possible.arrived[0])
