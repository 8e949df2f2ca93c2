"""The time that an analysis may take, and its reports of progress."""

import math
import time
from collections.abc import Callable

from checker.errors import Undecided

Progress = Callable[[str, float], object]


class Budget:
    """`progress(stage, share)` hears of every step. Whatever it raises ends the analysis, which is how to cancel."""

    def __init__(self, seconds: float = math.inf, progress: Progress | None = None) -> None:
        self.seconds = seconds
        self.stage = "starting"
        self.learnt = ""
        self._share = 0.0
        self._end = time.monotonic() + seconds
        self._progress = progress

    @property
    def remaining(self) -> float:
        return self._end - time.monotonic()

    def begin(self, stage: str) -> None:
        self.stage = stage
        self.tick(0.0)

    def learn(self, fact: str) -> None:
        """Note the furthest that the analysis has come, for the report if it gets no further."""
        self.learnt = fact

    def tick(self, share: float | None = None) -> None:
        """Report how far the stage has come, and stop if the time is up."""
        if share is not None:
            self._share = share
        if self._progress:
            self._progress(self.stage, self._share)
        if self.remaining <= 0:
            raise self.expired()

    def expired(self) -> Undecided:
        return Undecided(f"The time limit of {self.seconds:g} s ran out while {self.stage}.")

    def quiet(self) -> "Budget":
        """The same deadline for a part of this stage, whose own stages are not reported."""
        part = Budget(self.seconds, lambda *_: self._progress and self._progress(self.stage, self._share))
        part._end = self._end
        return part
