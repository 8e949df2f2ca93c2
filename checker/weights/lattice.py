"""The integer points that keep every tie.

ECMP ties are equalities, which rounding breaks. Each tie is used to take one vector out of a basis of all
integers, which leaves values = basis @ point + offset: these keep the ties for any integer point. With many
ties that basis is long and skewed, so points are rounded plane by plane (Babai's method).
"""

from functools import cached_property

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.linalg.blas import strsv
from scipy.sparse import csc_array, csr_array, eye_array, hstack

from checker.arrays import Array, Variables
from checker.budget import Budget
from checker.weights.rows import RowPool

# The squared length up to which a step along a vector is likely to mend more rows than it breaks.
SHORT = 12


class Lattice:
    """`tied` holds the vectors, shortest first. Each of the `free` variables is one more, at right angles to all."""

    def __init__(self, tied: csc_array, free: Array, offset: Array) -> None:
        units = eye_array(len(offset), dtype=np.int64, format="csc")[:, free]
        self.basis, self.offset = csr_array(hstack([tied, units])), offset
        self._triangle = cholesky(_gram(tied).T, overwrite_a=True, check_finite=False)

    def values(self, point: Array) -> Array:
        return self.basis @ point + self.offset

    def nearest(self, values: Array) -> Array:
        """A point whose values are close to these; exactly them, if they are on the lattice."""
        triangle, point = self._triangle, (self.basis.T @ (values - self.offset)).astype(float)
        target = solve_triangular(triangle, point[: len(triangle)], trans="T", check_finite=False)
        for index in reversed(range(len(triangle))):
            point[index] = round(target[index] / triangle[index, index])
            target[:index] -= point[index] * triangle[:index, index]
        return np.rint(point).astype(np.int64)

    def along(self, direction: Array) -> Array:
        """The part of a direction that keeps every tie and pin, to about four digits."""
        basis, across, triangle = self._single_precision
        point = across @ direction.astype(np.float32)
        if tied := len(triangle):
            point[:tied] = strsv(triangle, strsv(triangle, point[:tied], trans=1))
        return (basis @ point).astype(float)

    @cached_property
    def _single_precision(self) -> tuple[csr_array, csr_array, Array]:
        basis = self.basis.astype(np.float32)
        return basis, basis.T.tocsr(), self._triangle.astype(np.float32)

    def short_vectors(self) -> csr_array:
        return self.basis[:, np.flatnonzero(self.basis.power(2).sum(axis=0) <= SHORT)]


def lattice(pool: RowPool, budget: Budget, variables: Variables, *, shorten: bool = True) -> Lattice:
    ties, pinned = pool.matrix[np.flatnonzero(pool.margin == 0)], variables.low == variables.high
    in_tie = np.bincount(ties.indices, minlength=variables.count) > 0
    tied, offset = np.flatnonzero(in_tie & ~pinned), np.where(pinned, variables.low, 0)
    vectors, offset[tied] = _solutions(ties[:, tied], -(ties @ offset), budget)
    basis = csc_array((vectors.data, tied[vectors.indices], vectors.indptr), (variables.count, vectors.shape[1]))
    return Lattice(_shortened(basis, budget) if shorten else basis, np.flatnonzero(~in_tie & ~pinned), offset)


def _solutions(ties: csr_array, wanted: Array, budget: Budget) -> tuple[csc_array, Array]:
    """A basis of the integers with `ties @ x == 0`, shortest first, and one x with `ties @ x == wanted`.

    A tie that no integers can meet is missed by that x; the caller still has it as a row.
    """
    ties.sum_duplicates()
    count, factors, starts = ties.shape[1], ties.data.astype(np.int16), ties.indptr.tolist()
    vectors, norms, one = np.eye(count, dtype=np.int16), np.ones(count, np.int64), np.zeros(count, np.int64)
    # Up to this squared length of a vector, its sum under any tie fits 16 bits.
    narrow_norm, shifted = (2**15 - 1) ** 2 // ties.power(2).sum(axis=1).max(initial=1), wanted.any()
    for number, tie in enumerate(np.argsort(np.diff(starts), kind="stable").tolist()):
        if number % 1_000 == 999:
            budget.tick()
        signs, columns = factors[starts[tie] : starts[tie + 1]], ties.indices[starts[tie] : starts[tie + 1]]
        sums = np.einsum("i,ij->j", signs, vectors.take(columns, axis=0))
        off = (sums != 0).nonzero()[0]
        sums = sums[off].astype(np.int64)
        # Euclid's algorithm, until one vector alone is off the tie. Nearly always that takes one step.
        while off.size:
            best = np.lexsort((norms[off], np.abs(sums)))[0]
            pivot, (times, rest) = off[best], np.divmod(sums, sums[best])
            places = (vectors[:, pivot] != 0).nonzero()[0]
            step, cells = vectors[places, pivot].astype(np.int64), places[:, None] * count + off
            if np.count_nonzero(rest):
                times[best], rest[best] = 0, sums[best]
            elif shifted:
                one[places] += (wanted[tie] - signs @ one[columns]) // sums[best] * step
            old = vectors.take(cells)
            norms[off] += times * (times * norms[pivot] - 2 * (step @ old))
            if norms.max() > narrow_norm:
                vectors = vectors.astype(np.int64, copy=False)
            vectors.put(cells, old - step[:, None] * times)
            off, sums = off[rest != 0], rest[rest != 0]
    rows, columns = np.divmod(np.flatnonzero(vectors != 0), max(count, 1))
    basis = csc_array((vectors[rows, columns], (rows, columns)), (count, count), dtype=np.int64)
    return basis[:, np.argsort(norms, kind="stable")[count - np.count_nonzero(norms) :]], one


def _gram(basis: csc_array) -> Array:
    """The vectors' products with each other. Single precision is twice as quick, and exact below 2**24."""
    exact = np.float32 if basis.power(2).sum(axis=0).max(initial=0) < 2**24 else np.float64
    dense = basis.astype(exact)[np.flatnonzero(np.bincount(basis.indices))].toarray()
    return (dense.T @ dense).astype(float)


def _shortened(basis: csc_array, budget: Budget) -> csc_array:
    """Subtract basis vectors from each other for as long as that makes one shorter. Shortest first."""
    used = np.unique(basis.indices)
    gram, vectors = _gram(basis), basis[used].T.toarray(order="C")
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
