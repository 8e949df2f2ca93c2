"""Costs for intents: the fewest changes, and among those the fewest moved routes. `meeting` chooses the search.

It may import `prose`, `weights` and the layers below them. Its searches load the compiled kernel, and they load
cvxpy only where changing one cost at a time does not settle the question.
"""
