"""`ospfweb review`."""

from argparse import Namespace
from dataclasses import replace

from checker import read_plan
from checker.core.limits import DEFAULT_TIME_LIMIT
from checker.counters import Measurement, deduce
from checker.formats import read_counters
from checker.reviewing import review
from checker.rollouts.target import require_same_arcs
from ospfweb.cli import costs
from ospfweb.cli.clock import time_left
from ospfweb.cli.files import emit_document, emit_lines, read, read_document, read_in_force


def run(options: Namespace) -> int:
    plan = read_document(options.plan, read_plan, options.encoding)
    try:
        weights = costs.new_weights(plan, options)
    except costs.NoCosts as verdict:
        return verdict.exit_status
    require_same_arcs(plan.network, weights)
    seconds = time_left(options, DEFAULT_TIME_LIMIT)
    measurement = None
    if options.counters:
        counters = read(options.counters, lambda data: read_counters(data, plan.network, encoding=options.encoding))
        measurement = Measurement(plan.network, counters)
        plan = replace(plan, demands=plan.demands or deduce(plan.network, counters).demands)
    *_, checklist = review(plan, weights, in_force=read_in_force(options), time_limit=seconds, measurement=measurement)
    if options.json:
        emit_document(checklist.to_document())
    else:
        emit_lines(checklist.lines())
    return 0 if checklist.has_passed else 1
