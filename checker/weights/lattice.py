"""The integer points that keep every tie.

ECMP ties are equalities, which rounding breaks. Eliminating one variable with coefficient ±1 from each
leaves values = basis @ free + offset, which keeps the ties for any integers `free`.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from checker.arrays import Array
from checker.weights.rows import RowPool

_CONSTANT = -1
Form = dict[int, int]


@dataclass(frozen=True)
class Lattice:
    free: Array
    basis: csr_array
    offset: Array

    def values(self, point: Array) -> Array:
        values: Array = self.basis @ point + self.offset
        return values


def lattice(pool: RowPool) -> Lattice:
    """A tie with no coefficient of ±1 is not eliminated; the caller still has it as a row."""
    variables, ties = pool.variables, pool.matrix[np.flatnonzero(pool.margin == 0)]
    pinned = np.flatnonzero(variables.low == variables.high).tolist()
    solved: dict[int, Form] = {variable: {_CONSTANT: int(variables.low[variable])} for variable in pinned}
    users: dict[int, set[int]] = defaultdict(set)
    starts, columns, entries = ties.indptr.tolist(), ties.indices.tolist(), ties.data.tolist()
    for row in np.argsort(np.diff(ties.indptr), kind="stable").tolist():
        form: Form = {}
        for place in range(starts[row], starts[row + 1]):
            _add(form, solved.get(columns[place], {columns[place]: 1}), entries[place])
        divisor = math.gcd(*form.values())
        units = [variable for variable, factor in form.items() if variable != _CONSTANT and abs(factor) == divisor]
        if not units:
            continue
        pivot = min(units, key=lambda variable: len(users[variable]))
        scale = -form.pop(pivot)
        solved[pivot] = {variable: factor // scale for variable, factor in form.items()}
        for user in users.pop(pivot) | {pivot}:
            if factor := solved[user].pop(pivot, 0):
                _add(solved[user], solved[pivot], factor)
            for variable in form:
                users[variable].add(user)
    return _assemble(solved, variables.count)


def _add(form: Form, other: Form, times: int) -> None:
    for variable, factor in other.items():
        if total := form.get(variable, 0) + times * factor:
            form[variable] = total
        else:
            form.pop(variable, None)


def _assemble(solved: dict[int, Form], count: int) -> Lattice:
    free = [variable for variable in range(count) if variable not in solved]
    column = {variable: number for number, variable in enumerate(free)}
    offset, cells = np.zeros(count, np.int64), [(variable, column[variable], 1) for variable in free]
    for variable, form in solved.items():
        offset[variable] = form.pop(_CONSTANT, 0)
        cells += [(variable, column[other], factor) for other, factor in form.items()]
    rows, columns, factors = np.array(cells, np.int64).reshape(-1, 3).T
    return Lattice(np.array(free, np.intp), csr_array((factors, (rows, columns)), shape=(count, len(free))), offset)
