"""Rounds of annealing, which keep the best answer for each number of changes.

The rounds are measured in steps and not in seconds, so the same seed and number of cores give the same answers.
The time limit only says where that sequence is cut off.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import count
from threading import Event

from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.traffic.aims import Aim, Answer
from checker.traffic.chains import Chain, Finds, Schedule, score
from checker.traffic.compiled_annealing import SAME
from checker.traffic.trimming import trim

FIRST_STEPS = 2_000
MOST_STEPS = 64_000
# With few changes allowed, each is a large jump, so the search must be far hotter to get from one set to another.
FEW_AFRESH = Schedule((0.03, 0.002), (12, 40), 0.0)
FEW_ONWARD = Schedule((0.008, 0.001), (20, 60), 0.0)
MANY_AFRESH = Schedule((0.008, 0.0004), (8, 40), 0.0015)
MANY_ONWARD = Schedule((0.0015, 0.0001), (20, 100), 0.0006)
MOST_OF_FEW = 12
# The search ends by itself after this many rounds in which no answer has got better.
PATIENCE = 6
CLOSE_TO_THE_BOUND = 2e-4
SECONDS_BETWEEN_LOOKS = 0.02


class Search:
    """`best` has an answer for each limit that the plan's own changes fit in."""

    def __init__(self, aim: Aim, limits: list[int], seed: int, cores: int) -> None:
        self._aim, self._problem = aim, aim.problem
        self._seed, self._cores = seed, cores
        self._start = aim.judge(self._problem.start)
        aim.follow_the_worst()
        self.best = dict.fromkeys(limits, self._start)

    def run(self, budget: Budget, after_round: Callable[[], float]) -> None:
        """`after_round` gives the present bound. An answer that reaches it is not worked on any more."""
        stop = Event()
        idle_rounds = 0
        with ThreadPoolExecutor(self._cores) as pool:
            try:
                for round_number in count():
                    limits = self._open_limits(after_round())
                    if not limits or idle_rounds >= PATIENCE or budget.remaining <= 0:
                        return
                    shared = self._problem, self._aim.followed, list(self.best), stop.is_set
                    running = [pool.submit(chain.run, *shared) for chain in self._chains(round_number, limits)]
                    while wait(running, SECONDS_BETWEEN_LOOKS).not_done:
                        budget.report(1 - budget.remaining / budget.seconds)
                        if budget.remaining <= 0:
                            self._cut_short(stop, running)
                    found = [values for chain in running if not chain.cancelled() for values in chain.result().values]
                    idle_rounds = 0 if self.take(found) else idle_rounds + 1
            finally:
                stop.set()

    @staticmethod
    def _cut_short(stop: Event, running: list[Future[Finds]]) -> None:
        stop.set()
        for chain in running:
            chain.cancel()

    def prune(self, budget: Budget) -> None:
        """An answer that loses some changes may now be the best for a lower limit too."""
        trimmed = {answer: trim(self._aim, answer, budget) for answer in dict.fromkeys(self.best.values())}
        self.best = {limit: trimmed[answer] for limit, answer in self.best.items()}
        for answer in trimmed.values():
            self._offer(answer)

    def _open_limits(self, bound: float) -> list[int]:
        """Once some number of changes reaches the bound, more of them have nothing to add."""
        return [limit for limit, answer in self.best.items() if answer.peak > bound * (1 + CLOSE_TO_THE_BOUND)]

    def _chains(self, round_number: int, limits: list[int]) -> Iterator[Chain]:
        """The highest limit is the one that was asked for, so it has a chain on every core."""
        steps = min(FIRST_STEPS << round_number, MOST_STEPS)
        *lower, highest = limits
        for core in range(self._cores):
            yield self._chain(highest, steps, round_number, core)
        for limit in reversed(lower):
            yield self._chain(limit, steps * min(limit, MOST_OF_FEW) // (2 * MOST_OF_FEW), round_number, 0)

    def _chain(self, limit: int, steps: int, round_number: int, core: int) -> Chain:
        """Chains take turns to start afresh, which can find another valley, and to go on from the best."""
        seed = self._seed, round_number, min(limit, len(self._problem.start)), core
        is_few = limit <= MOST_OF_FEW
        if (round_number + core) % 2 == 0:
            return Chain(self._start.values, limit, FEW_AFRESH if is_few else MANY_AFRESH, steps, seed)
        return Chain(self.best[limit].values, limit, FEW_ONWARD if is_few else MANY_ONWARD, steps, seed)

    def take(self, found: list[Array]) -> bool:
        """A chain knows only the failures that it follows, so each of its answers is judged again on all."""
        has_improved = False
        for values in {values.tobytes(): values for values in found}.values():
            # The guards do not follow a maintenance through further failures.
            if self._problem.plan.maintenances and not self._problem.gives_the_plan(values):
                continue
            change_count = self._problem.change_count(values)
            to_beat = max(answer.peak for limit, answer in self.best.items() if change_count <= limit)
            has_improved |= self._offer(self._aim.judge(values, give_up_above=2 * to_beat))
            self._aim.follow_the_worst()
        return has_improved

    def _offer(self, answer: Answer) -> bool:
        has_improved = False
        for limit, best in self.best.items():
            is_better = score(answer.peak, answer.change_count) < score(best.peak, best.change_count) * (1 - SAME)
            if answer.change_count <= limit and is_better:
                self.best[limit] = answer
                has_improved = True
        return has_improved
