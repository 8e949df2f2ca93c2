"""Suggested fixes: small edits to an impossible plan, each with verified costs. Importing this loads cvxpy."""

from checker.fixes.search import suggest_fixes

__all__ = ["suggest_fixes"]
