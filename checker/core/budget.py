"""The time that an analysis may take, and its reports of progress."""

import logging
import math
import time
from collections.abc import Callable

from checker.core.errors import Undecided

Progress = Callable[[str, float], object]

LEAST_LEFT = 2.0

log = logging.getLogger("checker")


class Allowance(float):
    """What is left of a time limit. Messages name the `limit` itself.

    Loading the libraries may take all of a short one, so a little is always left.
    """

    limit: float

    def __new__(cls, limit: float, spent: float) -> "Allowance":
        left = super().__new__(cls, max(limit - spent, min(limit, LEAST_LEFT)))
        left.limit = limit
        return left


class Budget:
    """`progress(stage, share)` hears of every step. Whatever it raises ends the analysis, which is how to cancel."""

    def __init__(self, seconds: float = math.inf, progress: Progress | None = None) -> None:
        self.seconds = seconds
        self.stage = "starting"
        self.learnt = ""
        self._share = 0.0
        self._end = time.monotonic() + seconds
        self._progress = progress
        self._log_level = logging.INFO

    @property
    def remaining(self) -> float:
        return self._end - time.monotonic()

    def begin(self, stage: str) -> None:
        self.stage = stage
        self.note(stage)
        self.tick(0.0)

    def learn(self, fact: str) -> None:
        """Note the furthest that the analysis has come, for the report if it gets no further."""
        self.learnt = fact
        self.note(fact)

    def note(self, text: str) -> None:
        """Log a step, without making it the stage."""
        log.log(self._log_level, "%s", text)

    def tick(self, share: float | None = None) -> None:
        """Report how far the stage has come, and stop if the time is up."""
        if share is not None:
            self._share = share
        self._report()
        if self.remaining <= 0:
            raise self.expired()

    def report(self, share: float) -> None:
        """As `tick`, for a stage that has an answer whenever it ends, and so watches the time itself."""
        self._share = min(max(share, 0), 1)
        self._report()

    def _report(self) -> None:
        if self._progress:
            self._progress(self.stage, self._share)

    def expired(self) -> Undecided:
        limit = self.seconds.limit if isinstance(self.seconds, Allowance) else self.seconds
        return Undecided(f"The time limit of {limit:g} s ran out while {self.stage}.")

    def part(self, share: float) -> "Budget":
        """A share of the time that is left as a limit of its own, for work that paces itself by that."""
        return Budget(share * max(self.remaining, 1e-3), lambda *_: self.report(1 - self.remaining / self.seconds))

    def quiet(self, share: float = 1) -> "Budget":
        """A share of the time that is left, for a part of this stage whose own stages are not reported."""
        part = Budget(self.seconds, lambda *_: self._report())
        part._end = self._end if share == 1 else time.monotonic() + share * self.remaining
        part._log_level = logging.DEBUG
        return part
