"""After a small edit: start from the previous costs instead of from nothing.

A few steps on single costs come first. Next the costs are spread out until there is room to round. Neither
needs the solver, which is loaded only if both fail, or if each changed cost has a price.
"""

import numpy as np

from checker.arrays import Array
from checker.budget import Budget
from checker.weights.answers import NoCosts
from checker.weights.rounding import Rounding
from checker.weights.rows import RowPool
from checker.weights.shifts import single_costs
from checker.weights.widening import Widening

QUICK_EFFORT = 0.3
# Rounding moves a row by about 1, so rows that aim for 3 and have half of it nearly all survive.
MARGIN = 3
GROWTH, ROUNDINGS = 1.15, 8
MOST_STEPS = 360
# A program that draws in more rows than this is spreading through the network, and a fresh solve is quicker.
MOST_ROWS = 350
NODE_LIMIT = 20


def repaired(pool: RowPool, previous: Array, budget: Budget, price: Array | None = None) -> Array | None:
    """Integers that satisfy all of P1, or None if none are found quickly. Raises `NoCosts`.

    `price` is for moving each variable. Without it all costs may change, and their sum may grow.
    """
    budget.begin("adjusting the previous costs")
    pool.foresee()
    if price is not None:
        return _by_solver(pool, previous, budget, np.tile(price, 2), np.zeros(0, np.intp))
    if (values := single_costs(pool, budget).mended(previous, QUICK_EFFORT)) is not None:
        return values
    values, reached = _spread_out(pool, previous, budget)
    if values is not None:
        return values
    # If there are no costs, the reason is among the ties and the rows that the descent could not lift.
    shortfall = pool.shortfall(reached / MARGIN) * pool.margin
    stuck = np.argsort(-shortfall, kind="stable")[: min(MOST_ROWS, np.count_nonzero(shortfall > 0.1))]
    rows = np.union1d(stuck, np.flatnonzero(pool.margin == 0))
    return _by_solver(pool, previous, budget, np.tile(pool.variables.arc_counts, 2), rows)


def _spread_out(pool: RowPool, previous: Array, budget: Budget) -> tuple[Array | None, Array]:
    """The integers, if any were found, and the last fractions."""
    rounding = Rounding(pool, budget, hasty=True)
    widening, fractions = Widening(pool, rounding.lattice, budget), _scale(pool, previous) * previous
    for attempt in range(ROUNDINGS):
        margin = MARGIN * GROWTH**attempt
        fractions, has_room = widening.widened(fractions * (GROWTH if attempt else 1), margin, MOST_STEPS)
        if not has_room:
            break
        if (values := rounding.near(fractions, QUICK_EFFORT)) is not None:
            return values, fractions
    return None, fractions


def _scale(pool: RowPool, previous: Array) -> float:
    """What brings the tighter rows near the margin, so that costs do not double with every edit.

    A whole number is best: costs that the descent leaves alone then need no rounding.
    """
    sums = (pool.matrix @ previous)[pool.margin == 1]
    tight = max(float(np.quantile(sums, 0.05)), 1) if sums.size else 1
    return round((MARGIN - 1) / tight) or MARGIN / tight


def _by_solver(pool: RowPool, previous: Array, budget: Budget, price: Array, rows: Array) -> Array | None:
    """The cheapest moves from the previous values, starting with these rows."""
    from checker.weights.program import Program, as_integers
    from checker.weights.solver import Status

    program, most_rows = Program(pool, previous, budget), max(MOST_ROWS, len(rows))
    program.activate(rows)
    solution = program.solve(price, most_rows=most_rows)
    if solution.outcome.status is Status.INFEASIBLE:
        raise NoCosts(program)
    if solution.outcome.solved and as_integers(solution.values) is None:
        room = np.minimum(program.room, np.ceil(program.moves_to(solution.values)).astype(np.int64) + 1)
        solution = program.solve(
            price, room, integer=True, most_rows=most_rows, mip_max_nodes=NODE_LIMIT, mip_rel_gap=0.3
        )
    return as_integers(solution.values) if solution.outcome.solved else None
