"""Runs: a plan revision checked against a network revision, on a worker."""
