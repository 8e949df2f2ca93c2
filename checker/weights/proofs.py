"""From an infeasible program to a certificate in which every SP-graph is needed."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from checker.arrays import Array, PlanArrays
from checker.budget import Budget
from checker.certificates import Proof, Row, proves
from checker.errors import Undecided
from checker.limits import MAX_COST
from checker.weights.answers import NoCosts, NoIntegers
from checker.weights.farkas import ray
from checker.weights.program import Program
from checker.weights.rows import RowPool
from checker.weights.smallest import any_integers, relaxation

# Narrowing down an integrality conflict takes one integer program for each SP-graph.
MOST_GRAPHS_TO_NARROW = 60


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
            if smaller := _proof_among(arrays, [graph for graph in proof.graphs if graph not in dropped], budget):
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


def _proof_among(arrays: PlanArrays, graphs: list[int], budget: Budget) -> Proof | None:
    try:
        relaxation(RowPool(arrays.subset(np.array(graphs, np.intp))), budget)
    except NoCosts as no_costs:
        return Proof(tuple(replace(row, graph=graphs[row.graph]) for row in some_proof(no_costs.program).rows))
    return None


def some_proof(program: Program) -> Proof:
    pool = program.pool
    for rows, multipliers in _candidates(program):
        proof = Proof(tuple(_row(pool, row, times) for row, times in zip(rows, multipliers, strict=True) if times))
        if proves(pool.arrays, proof.terms):
            return proof
    raise Undecided("The solver's answer did not survive the exact check while building the proof.")


def _candidates(infeasible: Program) -> Iterator[tuple[Array, list[int]]]:
    """Integer multipliers to try. Proofs that do without OSPF's own ceiling come first, as they say more."""
    pool, budget = infeasible.pool, infeasible.budget
    program = Program(pool, pool.variables.low, budget)
    lengths = 4.0 + np.diff(pool.cycles.indptr)
    system = program.system(rows=infeasible.active)
    for ceiling in (MAX_COST, MAX_COST + 1):
        found = ray(system, budget, lengths[system.rows], pool.variables.high[system.moves] >= ceiling)
        if found is None:
            continue
        used = np.abs(found) > 1e-9 * np.abs(found).max()
        rows, shares = system.rows[used], found[used] / np.abs(found[used]).min()
        for denominator in (1, 12, 1_000, 100_000):
            fractions = [Fraction(share).limit_denominator(denominator) for share in shares]
            common = math.lcm(*(fraction.denominator for fraction in fractions))
            if common < 10**12:
                yield rows, [int(fraction * common) for fraction in fractions]
        small = program.system(rows=rows)
        unbounded = pool.variables.high[small.moves] >= ceiling
        if (exact := ray(small, budget, lengths[small.rows], unbounded, integer=True)) is not None:
            yield small.rows, [round(multiplier) for multiplier in exact]


def _row(pool: RowPool, row: int, times: int) -> Row:
    span = slice(pool.cycles.indptr[row], pool.cycles.indptr[row + 1])
    arcs, signs = pool.cycles.indices[span], pool.cycles.data[span] * (1 if times > 0 else -1)
    cheaper, dearer = tuple(arcs[signs < 0].tolist()), tuple(arcs[signs > 0].tolist())
    return Row(int(pool.graph[row]), cheaper, dearer, bool(pool.margin[row]), abs(times))
