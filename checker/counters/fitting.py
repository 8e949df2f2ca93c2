"""The demands that fit the counters and are nearest to a prior, by relative entropy.

Each counter gets a price, and a demand is its prior times the exponential of what it pays on its way. The prices
minimise a smooth convex function, whose slope is what the counters would show less what they do show. A small
quadratic term lets noisy counters disagree. A cap on each price lets a few be wrong outright, so that a fault shows
where it is and does not spread.
"""

import numpy as np
from scipy.optimize import Bounds, minimize

from checker.core.arrays import Array
from checker.counters.equations import Equations

# A counter gives way by this share of its rate for each unit of its price, and without end at the highest price.
GIVE = 1e-3
HIGHEST_PRICE = 30.0
# Keeps the steps of the line search finite.
HIGHEST_EXPONENT = 60.0
# An idle link is weighed as if it had this share of the mean rate.
LEAST_WEIGHT = 1e-3
MOST_STEPS, FEWEST_STEPS = 600, 150
MOST_STEPS_TIMES_CELLS = 1e9


def fitted(equations: Equations, rates: Array, prior: Array) -> Array:
    unit = equations.rates.mean()
    weights = equations.rates / unit + LEAST_WEIGHT
    wanted, start = rates / unit, prior / unit
    # Scaled so, each price bends the function about alike.
    scale = 1 / np.sqrt(np.maximum(equations.counted(start), wanted) + GIVE * weights)

    def demands_at(prices: Array) -> Array:
        table = equations.paid(prices)
        np.exp(np.minimum(table, HIGHEST_EXPONENT, out=table), out=table)
        table *= start
        return table

    def value_and_slope(scaled: Array) -> tuple[float, Array]:
        prices = scaled * scale
        table, given = demands_at(prices), GIVE * weights * prices
        return table.sum() - prices @ (wanted - given / 2), scale * (equations.counted(table) - wanted + given)

    steps = int(np.clip(MOST_STEPS_TIMES_CELLS / prior.size, FEWEST_STEPS, MOST_STEPS))
    found = minimize(
        value_and_slope,
        np.zeros(len(rates)),
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(-HIGHEST_PRICE / scale, HIGHEST_PRICE / scale),
        options={"maxiter": steps, "maxfun": 2 * steps, "maxcor": 30, "ftol": 1e-11, "gtol": 1e-5},
    )
    return demands_at(found.x * scale) * unit
