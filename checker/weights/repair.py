"""After a small edit: move the previous costs as little as it takes, instead of starting over."""

import numpy as np

from checker.arrays import Array
from checker.budget import Budget
from checker.weights.answers import NoCosts
from checker.weights.program import Program, as_integers
from checker.weights.rows import RowPool
from checker.weights.smallest import LIKELY_ROWS_PER_ARC
from checker.weights.solver import Status

# A repair that draws in more rows than this is spreading through the network, and a fresh solve is quicker.
FEW_ROWS, MOST_ROWS = 60, 350
HIGHEST_TO_DOUBLE = 500
NODE_LIMIT = 20


def repaired(pool: RowPool, previous: Array, budget: Budget, price: Array | None = None) -> Array | None:
    """Integers near the previous values, or None if none are found quickly. Raises `NoCosts`.

    `price` is for moving each variable. Without it the costs may be doubled first, which gives every row slack.
    """
    budget.begin("adjusting the previous costs")
    pool.add_ties()
    pool.add_likely(LIKELY_ROWS_PER_ARC)
    attempts = [(previous, MOST_ROWS)]
    if price is None and previous.max() <= HIGHEST_TO_DOUBLE and (2 * previous <= pool.variables.high).all():
        attempts = [(previous, FEW_ROWS), (2 * previous, MOST_ROWS)]
    for centre, most_rows in attempts:
        program = Program(pool, centre, budget)
        per_move = program.unit_price if price is None else np.tile(price, 2)
        solution = program.solve(per_move, most_rows=most_rows)
        if solution.outcome.status is Status.INFEASIBLE:
            raise NoCosts(program)
        if solution.outcome.solved and as_integers(solution.values) is None:
            room = np.minimum(program.room, np.ceil(program.moves_to(solution.values)).astype(np.int64) + 1)
            solution = program.solve(
                per_move, room, integer=True, most_rows=most_rows, mip_max_nodes=NODE_LIMIT, mip_rel_gap=0.3
            )
        if solution.outcome.solved:
            return as_integers(solution.values)
    return None
