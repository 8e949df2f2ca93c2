"""From an infeasible program to a certificate in which every SP-graph is needed."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np

from checker.arrays import Array, PlanArrays
from checker.budget import Budget
from checker.certificates import Proof, Row, proves
from checker.errors import Undecided
from checker.limits import MAX_COST
from checker.weights.answers import NoIntegers
from checker.weights.farkas import ray
from checker.weights.program import Program
from checker.weights.rows import RowPool
from checker.weights.smallest import any_integers, relaxation

# Narrowing down an integrality conflict takes one integer program for each SP-graph.
MOST_GRAPHS_TO_NARROW = 60
# An integer program for the multipliers of more rows than this can take minutes, so it is the last resort.
QUICK_INTEGER_RAY = 60


def minimal_proof(program: Program) -> Proof:
    """Leave out SP-graphs, many at first and then one at a time, and keep them out if the rest still has no costs."""
    arrays, budget = program.pool.arrays, program.budget
    budget.learn("The solver found that no costs exist, but the exact proof was not finished.")
    budget.begin("building the proof")
    proof, necessary = some_proof(program), set[int]()
    with suppress(Undecided):
        drop = len(proof.graphs) // 4
        while untried := [graph for graph in proof.graphs if graph not in necessary]:
            budget.tick(len(necessary) / len(proof.graphs))
            dropped = untried[-max(drop, 1) :]
            rest = [graph for graph in proof.graphs if graph not in dropped]
            if smaller := _proof_among(arrays, rest, budget, program.centre):
                proof = smaller
            elif len(dropped) > 1:
                drop //= 2
            else:
                necessary.update(dropped)
        # Alone with all their rows, the SP-graphs that remain often have a shorter proof.
        again = _proof_among(arrays, proof.graphs, budget) or proof
        return replace(min(proof, again, key=lambda candidate: len(candidate.rows)), minimal=True)
    return proof


def graphs_without_integers(arrays: PlanArrays, budget: Budget) -> list[int]:
    """Some SP-graphs that have no integer costs on their own, given that the whole plan has none."""
    graphs = list(range(arrays.graph_count))
    with suppress(Undecided):
        for graph in graphs[::-1] if len(graphs) <= MOST_GRAPHS_TO_NARROW else []:
            rest = [other for other in graphs if other != graph]
            try:
                any_integers(relaxation(RowPool(arrays.subset(np.array(rest, np.intp))), budget)[0])
            except NoIntegers:
                graphs = rest
    return graphs


def _proof_among(arrays: PlanArrays, graphs: list[int], budget: Budget, near: Array | None = None) -> Proof | None:
    """A proof from these SP-graphs alone. From values `near` a solution, few rows come into play."""
    program = Program(
        RowPool(arrays.subset(np.array(graphs, np.intp))), arrays.variables.low if near is None else near, budget
    )
    program.pool.foresee()
    if np.array_equal(program.centre, arrays.variables.low):
        program.activate(np.arange(len(program.pool)))
    if program.solve(program.unit_price).outcome.solved:
        return None
    return Proof(tuple(replace(row, graph=graphs[row.graph]) for row in some_proof(program).rows))


def some_proof(program: Program) -> Proof:
    pool = program.pool
    for rows, multipliers in _candidates(program):
        proof = Proof(tuple(_row(pool, row, times) for row, times in zip(rows, multipliers, strict=True) if times))
        if proves(pool.arrays, proof.terms):
            return proof
    raise Undecided("The solver's answer did not survive the exact check while building the proof.")


def _candidates(infeasible: Program) -> Iterator[tuple[Array, list[int]]]:
    """Integer multipliers to try. Proofs that do without OSPF's own ceiling come first, as they say more."""
    pool, budget, postponed = infeasible.pool, infeasible.budget, []
    program = Program(pool, pool.variables.low, budget)
    # The active rows may allow only a long and crooked ray, where the whole pool has a short one.
    choices = [infeasible.active] + [np.arange(len(pool))] * (len(infeasible.active) < len(pool))
    for ceiling, among in product((MAX_COST, MAX_COST + 1), choices):
        rows, found = _ray(program, among, ceiling)
        if not rows.size:
            continue
        for denominator in (1, 12, 1_000, 100_000):
            fractions = [Fraction(share).limit_denominator(denominator) for share in found / np.abs(found).min()]
            common = math.lcm(*(fraction.denominator for fraction in fractions))
            if common < 10**12:
                yield rows, [int(fraction * common) for fraction in fractions]
        if len(rows) <= QUICK_INTEGER_RAY:
            yield _integer_ray(program, rows, ceiling)
        else:
            postponed.append((rows, ceiling))
    for rows, ceiling in postponed:
        yield _integer_ray(program, rows, ceiling)


def _ray(program: Program, among: Array, ceiling: int, *, integer: bool = False) -> tuple[Array, Array]:
    """The rows that the shortest ray uses, with their multipliers; none if there is no ray."""
    pool, system = program.pool, program.system(rows=among)
    lengths, unbounded = 4.0 + np.diff(pool.cycles.indptr), pool.variables.high[system.moves] >= ceiling
    found = ray(system, program.budget, lengths[system.rows], unbounded, integer=integer)
    if found is None:
        return among[:0], np.zeros(0)
    used = np.abs(found) > 1e-9 * np.abs(found).max()
    return system.rows[used], found[used]


def _integer_ray(program: Program, among: Array, ceiling: int) -> tuple[Array, list[int]]:
    rows, found = _ray(program, among, ceiling, integer=True)
    return rows, [round(multiplier) for multiplier in found]


def _row(pool: RowPool, row: int, times: int) -> Row:
    span = slice(pool.cycles.indptr[row], pool.cycles.indptr[row + 1])
    arcs, signs = pool.cycles.indices[span], pool.cycles.data[span] * (1 if times > 0 else -1)
    cheaper, dearer = tuple(arcs[signs < 0].tolist()), tuple(arcs[signs > 0].tolist())
    return Row(int(pool.graph[row]), cheaper, dearer, bool(pool.margin[row]), abs(times))
