"""P1: costs that give the plan. Importing a module that solves loads cvxpy."""
