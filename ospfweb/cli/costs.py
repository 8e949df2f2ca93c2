"""The new costs that a command works with: those of a stored result, or else solved for."""

import sys
from argparse import Namespace
from typing import Any

from checker import InputError, Plan, analyse
from checker.core.limits import DEFAULT_TIME_LIMIT
from checker.prose.report import report
from checker.rollouts.target import require_same_start
from ospfweb.cli.check import EXIT_STATUS, result_document
from ospfweb.cli.clock import time_left
from ospfweb.cli.files import read_document, read_in_force


class NoCosts(Exception):
    """The plan is in conflict or undecided, and the report has been printed."""

    def __init__(self, exit_status: int) -> None:
        super().__init__(exit_status)
        self.exit_status = exit_status


def stored_result(options: Namespace) -> dict[str, Any] | None:
    if not options.result:
        if options.alternative is not None:
            raise InputError("it needs --result, the output of ospfweb check --json --alternatives", "--alternative")
        return None
    result = read_document(options.result, result_document, options.encoding)
    if not result.get("weights"):
        raise InputError("this result has no costs", options.result)
    return result


def chosen_weights(plan: Plan, result: dict[str, Any], options: Namespace) -> dict[str, int]:
    if options.alternative is None:
        return dict(result["weights"])
    try:
        offer = dict(enumerate(result["alternatives"], 1))[options.alternative]
        return (plan.network.costs or {}) | {change["arc"]: change["new"] for change in offer["changes"]}
    except (KeyError, TypeError):
        raise InputError(f"this result has no alternative {options.alternative}", options.result) from None


def solved_weights(plan: Plan, options: Namespace) -> dict[str, int]:
    result = analyse(plan, time_limit=time_left(options, DEFAULT_TIME_LIMIT), in_force=read_in_force(options))
    if result.weights is None:
        print(report(plan, result), end="", file=sys.stderr)
        raise NoCosts(EXIT_STATUS[result.verdict])
    return result.weights


def new_weights(plan: Plan, options: Namespace) -> dict[str, int]:
    result = stored_result(options)
    if result is None:
        return solved_weights(plan, options)
    if isinstance(changes := result.get("changes"), list):
        changed = [change.get("arc") for change in changes if isinstance(change, dict)]
        require_same_start(plan.network, result["weights"], {arc for arc in changed if isinstance(arc, str)})
    return chosen_weights(plan, result, options)
