"""After a small edit: move the previous costs as little as it takes, instead of starting over."""

import numpy as np

from checker.arrays import Array
from checker.budget import Budget
from checker.weights.answers import NoCosts
from checker.weights.lattice import lattice
from checker.weights.program import Program, as_integers
from checker.weights.rounding import Rounding
from checker.weights.rows import RowPool
from checker.weights.smallest import LIKELY_ROWS_PER_ARC


def repaired(pool: RowPool, previous: Array, budget: Budget, price: Array | None = None) -> Array | None:
    """Integers near the previous values, or None if none are found quickly. Raises `NoCosts`."""
    budget.begin("adjusting the previous costs")
    pool.add_ties()
    pool.add_likely(LIKELY_ROWS_PER_ARC)
    program = Program(pool, previous, budget)
    solution = program.solve(program.unit_price if price is None else np.tile(price, 2))
    if not solution.outcome.solved:
        raise NoCosts(program)
    if (integers := as_integers(solution.values)) is not None:
        return integers
    return Rounding(pool, lattice(pool), budget).near(solution.values)
