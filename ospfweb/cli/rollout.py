"""`ospfweb rollout`."""

import sys
from argparse import Namespace

from checker import InputError, Plan, read_plan
from checker.core.errors import Undecided
from checker.core.limits import DEFAULT_TIME_LIMIT
from checker.exports import runbook
from checker.in_force import binding
from checker.in_force.joining import beside
from checker.rollouts import Rollout, rollout
from checker.rollouts.report import report_lines
from checker.routing import cost_vector
from ospfweb.cli import costs
from ospfweb.cli.check import EXIT_STATUS
from ospfweb.cli.clock import time_left
from ospfweb.cli.files import emit, emit_document, emit_lines, read_document, read_in_force, tell


def run(options: Namespace) -> int:
    _require_sense(options)
    plan = read_document(options.plan, read_plan, options.encoding)
    cost_vector(plan.network)
    in_force = read_in_force(options)
    try:
        weights = costs.new_weights(plan, options)
        steps = rollout(plan, weights, time_limit=time_left(options, DEFAULT_TIME_LIMIT), in_force=in_force)
    except costs.NoCosts as verdict:
        return verdict.exit_status
    except Undecided as undecided:
        print(f"ospfweb: {undecided}", file=sys.stderr)
        return EXIT_STATUS["unknown"]
    if options.rollback:
        steps = steps.back_from(options.after)
    _print(beside(plan, binding(plan.network, in_force).wishes), steps, options)
    return 0


def _require_sense(options: Namespace) -> None:
    if options.after is not None and not options.rollback:
        raise InputError("it says where the way back starts, so it needs --rollback", "--after")
    if options.markdown and not options.format:
        raise InputError("it needs --format, the kind of router whose commands to write", "--markdown")
    if options.step is not None and not options.format:
        raise InputError("it needs --format, the kind of router whose commands to write", "--step")


def _print(plan: Plan, steps: Rollout, options: Namespace) -> None:
    if options.json:
        emit_document(steps.to_document())
    elif options.format:
        choices = {key: getattr(options, key) for key in ("markdown", "step", "area", "process")}
        exported = runbook(plan, steps, options.format, **choices)
        tell(exported.notices, "notice")
        tell(exported.problems, "by hand")
        emit(exported.text)
    else:
        emit_lines(report_lines(plan.network, steps))
