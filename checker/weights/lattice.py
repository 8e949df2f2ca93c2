"""The integer points that keep every tie.

ECMP ties are equalities, which rounding breaks. Eliminating one variable with coefficient ±1 from each
leaves values = basis @ point + offset, which keeps the ties for any integer point. With many ties that
basis is long and skewed, so it is shortened, and points are rounded plane by plane (Babai's method).
"""

import math
from collections import defaultdict

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.sparse import csc_array, csr_array, hstack

from checker.arrays import Array, Variables
from checker.budget import Budget
from checker.weights.rows import RowPool

_CONSTANT = -1
Form = dict[int, int]


class Lattice:
    def __init__(self, basis: csc_array, offset: Array, budget: Budget) -> None:
        # A variable that is in no tie is a basis vector of its own, at right angles to all others.
        tied = abs(basis).T @ abs(basis).sum(axis=1) > 1
        short = _shortened(basis[:, np.flatnonzero(tied)], budget)
        self.basis = csr_array(hstack([short, basis[:, np.flatnonzero(~tied)]]))
        self.offset = offset
        self._triangle = cholesky((short.T @ short).astype(float).toarray(), overwrite_a=True)

    def values(self, point: Array) -> Array:
        return self.basis @ point + self.offset

    def nearest(self, values: Array) -> Array:
        """A point whose values are close to these; exactly them, if they are on the lattice."""
        triangle, point = self._triangle, (self.basis.T @ (values - self.offset)).astype(float)
        target = solve_triangular(triangle, point[: len(triangle)], trans="T")
        for index in reversed(range(len(triangle))):
            point[index] = round(target[index] / triangle[index, index])
            target[:index] -= point[index] * triangle[:index, index]
        return np.rint(point).astype(np.int64)


def lattice(pool: RowPool, budget: Budget, variables: Variables) -> Lattice:
    ties = pool.matrix[np.flatnonzero(pool.margin == 0)]
    elimination = _Elimination(variables.count)
    for variable in np.flatnonzero(variables.low == variables.high).tolist():
        elimination.solved[variable] = {_CONSTANT: int(variables.low[variable])}
    starts, columns, entries = ties.indptr.tolist(), ties.indices.tolist(), ties.data.tolist()
    for row in np.argsort(np.diff(ties.indptr), kind="stable").tolist():
        span = slice(starts[row], starts[row + 1])
        elimination.impose(dict(zip(columns[span], entries[span], strict=True)))
    return Lattice(*elimination.basis(variables.count), budget)


class _Elimination:
    """`solved` gives each eliminated variable as a sum of multiples of the free ones."""

    def __init__(self, count: int) -> None:
        self.solved: dict[int, Form] = {}
        self._count, self._users = count, defaultdict[int, set[int]](set)

    def impose(self, tie: Form) -> None:
        """Make the tie's sum 0. One that no integers can meet is passed over; the caller still has it as a row."""
        while True:
            form: Form = {}
            for variable, factor in tie.items():
                _add(form, self.solved.get(variable, {variable: 1}), factor)
            unknowns = [variable for variable in form if variable != _CONSTANT]
            divisor = math.gcd(*(form[variable] for variable in unknowns))
            if not unknowns or form.get(_CONSTANT, 0) % divisor:
                return
            pivot = min(unknowns, key=lambda variable: (abs(form[variable]), len(self._users[variable])))
            factor = form.pop(pivot)
            value = {other: -(multiple // factor) for other, multiple in form.items() if multiple // factor}
            if abs(factor) == divisor:
                return self._substitute(pivot, value)
            # A step of Euclid's algorithm: with a new variable, the other factors shrink to their remainders.
            self._count += 1
            self._substitute(pivot, value | {self._count - 1: 1})

    def _substitute(self, pivot: int, value: Form) -> None:
        self.solved[pivot] = value
        for user in self._users.pop(pivot) | {pivot}:
            if factor := self.solved[user].pop(pivot, 0):
                _add(self.solved[user], value, factor)
            for variable in value:
                self._users[variable].add(user)

    def basis(self, count: int) -> tuple[csc_array, Array]:
        column = {variable: n for n, variable in enumerate(v for v in range(self._count) if v not in self.solved)}
        offset, cells = np.zeros(count, np.int64), list[tuple[int, int, int]]()
        for variable in range(count):
            form = self.solved.get(variable, {variable: 1})
            offset[variable] = form.get(_CONSTANT, 0)
            cells += [(variable, column[other], factor) for other, factor in form.items() if other != _CONSTANT]
        rows, columns, factors = np.array(cells, np.int64).reshape(-1, 3).T
        return csc_array((factors, (rows, columns)), shape=(count, len(column))), offset


def _add(form: Form, other: Form, times: int) -> None:
    for variable, factor in other.items():
        if total := form.get(variable, 0) + times * factor:
            form[variable] = total
        else:
            form.pop(variable, None)


def _shortened(basis: csc_array, budget: Budget) -> csc_array:
    """Subtract basis vectors from each other for as long as that makes one shorter. Shortest first."""
    used = np.unique(basis.indices)
    gram, vectors = (basis.T @ basis).astype(float).toarray(), basis[used].T.toarray(order="C")
    norms, changed = gram.diagonal().copy(), True
    while changed:
        budget.tick()
        changed = False
        for one in np.argsort(norms, kind="stable").tolist():
            others = np.flatnonzero(2 * np.abs(gram[one]) > norms[one])
            others = others[others != one]
            if not others.size:
                continue
            times, changed = np.rint(gram[one, others] / norms[one]), True
            span, near = np.flatnonzero(vectors[one]), np.flatnonzero(gram[one])
            vectors[others[:, None], span] -= np.outer(times.astype(np.int64), vectors[one, span])
            gram[others[:, None], near] -= np.outer(times, gram[one, near])
            near = np.union1d(near, others)
            gram[near[:, None], others] -= np.outer(gram[near, one], times)
            norms[others] = gram[others, others]
    cells = csc_array(vectors[np.argsort(norms, kind="stable")].T)
    return csc_array((cells.data, used[cells.indices], cells.indptr), shape=basis.shape)
