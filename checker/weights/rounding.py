"""From fractional costs to integers near them, by local search on the lattice of ties.

Rounding breaks some rows. Each step takes a broken row and shifts one of its variables by one, the
shift that lowers the weighted violation most. A row that resists gains weight, so the search moves on.
"""

import numpy as np
from scipy.sparse import vstack

from checker.arrays import Array, Variables
from checker.budget import Budget
from checker.weights.lattice import lattice
from checker.weights.rows import RowPool

# The search gives up after this many steps without a new low in violation, or this many in all.
PATIENCE = 200
MOST_STEPS = 1_500


class Rounding:
    """`variables` may have narrower bounds than the plan's."""

    def __init__(self, pool: RowPool, budget: Budget, variables: Variables | None = None) -> None:
        self.pool, self.budget, self.variables = pool, budget, variables or pool.variables
        self.lattice = lattice(pool, budget, self.variables)
        self._row_count = -1

    def near(self, values: Array, effort: int = 1) -> Array | None:
        """Integers near `values` that satisfy all of P1, or None if the search finds none."""
        point = self.lattice.nearest(values)
        while self._repair(point, effort):
            if not self.pool.separate(self.lattice.values(point)):
                return self.lattice.values(point)
        return None

    def lowered(self, values: Array) -> Array:
        """Lower the sum of valid integers one variable at a time, for as long as that is possible."""
        while True:
            lower = self.lattice.values(self._descend(self.lattice.nearest(values)))
            if not self.pool.separate(lower):
                return lower

    def _refresh(self) -> None:
        """Write rows, ties and bounds alike as `rows @ point >= needed`."""
        pool, basis, offset = self.pool, self.lattice.basis, self.lattice.offset
        if self._row_count == len(pool):
            return
        self._row_count = len(pool)
        reduced, needed, ties = pool.matrix @ basis, pool.margin - pool.matrix @ offset, pool.margin == 0
        self._rows = vstack([reduced, -reduced[np.flatnonzero(ties)], basis, -basis], format="csr")
        self._rows.eliminate_zeros()
        self._needed = np.concatenate(
            (needed, -needed[ties], self.variables.low - offset, offset - self.variables.high)
        )
        columns = self._rows.tocsc()
        cuts = columns.indptr[1:-1]
        self._column_rows, self._column_factors = np.split(columns.indices, cuts), np.split(columns.data, cuts)
        self._column_sizes = np.diff(columns.indptr)

    def _repair(self, point: Array, effort: int) -> bool:
        self._refresh()
        rows, missing = self._rows, self._needed - self._rows @ point
        weight, random = np.ones(len(missing), np.int64), np.random.default_rng(0)
        lowest, idle = np.inf, 0
        for step in range(effort * MOST_STEPS):
            broken = np.flatnonzero(missing > 0)
            total = missing[broken].sum()
            if not total or total > effort * MOST_STEPS - step:
                return not total
            lowest, idle = (total, 0) if total < lowest else (lowest, idle + 1)
            row = broken[random.integers(len(broken))]
            span = slice(rows.indptr[row], rows.indptr[row + 1])
            if idle > effort * PATIENCE or span.start == span.stop:
                return False
            if step % 100 == 99:
                self.budget.tick()
            columns, shifts = rows.indices[span], np.sign(rows.data[span])
            sizes = self._column_sizes[columns]
            touched = np.concatenate([self._column_rows[column] for column in columns])
            effect = np.concatenate([self._column_factors[column] for column in columns]) * np.repeat(shifts, sizes)
            before = missing[touched]
            change = (np.maximum(before - effect, 0) - np.maximum(before, 0)) * weight[touched]
            harm = np.add.reduceat(change, np.cumsum(sizes) - sizes)
            best = harm.argmin()
            if harm[best] >= 0:
                weight[row] += 1 + harm[best] // 2
            if harm[best] <= 0:
                point[columns[best]] += shifts[best]
                missing[self._column_rows[columns[best]]] -= shifts[best] * self._column_factors[columns[best]]
        return False

    def _descend(self, point: Array) -> Array:
        self._refresh()
        slack = self._rows @ point - self._needed
        shifts = -np.sign(self.pool.variables.arc_counts @ self.lattice.basis)
        moving = True
        while moving:
            self.budget.tick()
            moving = False
            for column in np.flatnonzero(shifts).tolist():
                rows, effect = self._column_rows[column], shifts[column] * self._column_factors[column]
                if (slack[rows] + effect).min() >= 0:
                    steps = (slack[rows] // np.maximum(-effect, 1))[effect < 0].min()
                    point[column] += steps * shifts[column]
                    slack[rows] += steps * effect
                    moving = True
        return point
