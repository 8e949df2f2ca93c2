"""A start for the annealing on a large network, where one change at a time would not get far in the time.

All costs start alike. In each round those of the fullest arcs rise, and the others sink back slowly.
"""

from collections.abc import Iterator

import numpy as np

from checker.core.arrays import Array
from checker.routing.loads import destinations_of
from checker.routing.quick import QuickFlows, QuickRouting
from checker.traffic.problem import Problem

ROUNDS = 240
FIRST_PACE, LAST_PACE = 0.3, 0.01
SINKING = 0.05
# Each round aims at this share of the lowest peak so far.
AIM = 0.8
# The cost that a length of 1 becomes, where the bounds leave room for the longer ones.
FINEST, ROOM = 200, 10


def spread_values(problem: Problem, bound: float) -> Iterator[tuple[Array, float]]:
    """Each round's value for every variable, and its peak. They keep the bounds, and perhaps not the plan."""
    net, destinations = problem.net, destinations_of(problem.offered)
    offered, unit = problem.offered[destinations], min(FINEST, problem.variables.high.max() / ROOM)
    lengths, lowest = np.ones(net.arc_count), np.inf
    for pace in np.geomspace(FIRST_PACE, LAST_PACE, ROUNDS):
        values = problem.variables.nearest(np.round(np.minimum(lengths * unit, net.cost_ceiling)).astype(np.int64))
        routing = QuickRouting.of(net, problem.costs(values), destinations)
        utilisation = QuickFlows(routing).loads(offered) / net.capacity
        lowest = min(lowest, float(utilisation.max()))
        yield values, float(utilisation.max())
        if lowest <= bound:
            return
        excess = np.minimum(utilisation / max(AIM * lowest, bound) - 1, 1)
        lengths = np.maximum(lengths * np.exp(pace * np.where(excess > 0, excess, SINKING * excess)), 1)
