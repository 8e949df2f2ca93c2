"""The baseline: P1 as printed, through cvxpy and HiGHS's interior-point method, solving the LP only.

usage: python -m benchmarks.plain_p1 PLAN.json
"""

import json
import sys
from pathlib import Path

import cvxpy as cp
import numpy as np
from scipy import sparse


def solve(document: dict) -> float:
    nodes = {node["id"]: number for number, node in enumerate(document["network"]["nodes"])}
    arcs, graphs = document["network"]["arcs"], document["sp_graphs"]
    own = np.array([[arc["id"] in chosen for arc in arcs] for chosen in (set(g["arcs"]) for g in graphs)]).ravel()
    ends = sparse.eye_array(len(nodes), format="csr")
    incidence = ends[[nodes[arc["from"]] for arc in arcs]] - ends[[nodes[arc["to"]] for arc in arcs]]
    of_costs = sparse.vstack([sparse.eye_array(len(arcs))] * len(graphs), format="csr")
    of_potentials = sparse.block_diag([incidence] * len(graphs), format="csr")
    w, pi = cp.Variable(len(arcs)), cp.Variable(len(graphs) * len(nodes))
    constraints = [
        of_costs[own] @ w + of_potentials[own] @ pi == 0,  # 1.1
        of_costs[~own] @ w + of_potentials[~own] @ pi >= 1,  # 1.2
        w >= 1,  # 1.3
    ]
    problem = cp.Problem(cp.Minimize(cp.sum(w)), constraints)
    # Without crossover, which the baseline does not need and would only be slower for.
    problem.solve(solver=cp.HIGHS, highs_options={"solver": "ipm", "threads": 1, "run_crossover": "off"})
    return float(problem.value)


if __name__ == "__main__":
    print(solve(json.loads(Path(sys.argv[1]).read_bytes())))
