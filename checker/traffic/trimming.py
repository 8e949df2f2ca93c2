"""From what annealing leaves to an answer with no needless change, and no cost far beyond what it must be."""

from collections.abc import Iterator
from itertools import takewhile

import numpy as np

from checker.core.arrays import Array
from checker.core.budget import Budget
from checker.traffic.aims import Aim, Answer
from checker.traffic.compiled_annealing import SAME

# A cost is brought back towards today's until it is within this share of the nearest that works.
NEAR_ENOUGH = 0.05


def trim(aim: Aim, answer: Answer, budget: Budget) -> Answer:
    """As far as the time allows."""
    home = aim.problem.variables.nearest(aim.problem.net.deployed)
    answer = _without_needless_changes(aim, answer, home, budget)
    for variable in _changed(answer, home, budget):
        answer = _nearer_to_today(aim, answer, variable, int(home[variable]))
    return _without_needless_changes(aim, answer, home, budget)


def _changed(answer: Answer, home: Array, budget: Budget) -> Iterator[int]:
    return takewhile(lambda _: budget.remaining > 0, np.flatnonzero(answer.values != home).tolist())


def _without_needless_changes(aim: Aim, answer: Answer, home: Array, budget: Budget) -> Answer:
    while True:
        before = answer
        for variable in _changed(answer, home, budget):
            undone = _as_good(aim, answer, variable, int(home[variable]))
            if undone and undone.change_count < answer.change_count:
                answer = undone
        if answer is before:
            return answer


def _nearer_to_today(aim: Aim, answer: Answer, variable: int, too_near: int) -> Answer:
    while abs(answer.values[variable] - too_near) > max(1, NEAR_ENOUGH * too_near):
        middle = int(answer.values[variable] + too_near) // 2
        if nearer := _as_good(aim, answer, variable, middle):
            answer = nearer
        else:
            too_near = middle
    return answer


def _as_good(aim: Aim, answer: Answer, variable: int, value: int) -> Answer | None:
    values = answer.values.copy()
    values[variable] = value
    most = answer.peak * (1 + SAME)
    other = aim.judge(values, give_up_above=most)
    return other if other.peak <= most and aim.problem.gives_the_plan(values) else None
