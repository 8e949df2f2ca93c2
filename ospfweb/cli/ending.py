"""`ospfweb give-back`."""

from argparse import Namespace

from checker import Plan, read_plan
from checker.core.limits import DEFAULT_TIME_LIMIT
from checker.ending import give_back
from checker.prose.report import report
from ospfweb.cli.check import EXIT_STATUS, weights_of_result
from ospfweb.cli.clock import time_left
from ospfweb.cli.files import emit, emit_document, read_document, read_in_force


def run(options: Namespace) -> int:
    today, ended = (read_document(path, read_plan, options.encoding) for path in (options.plan, options.earlier))
    earlier = {arc.id: arc.cost for arc in ended.network.arcs if arc.cost and arc.id in today.network.arc}
    if options.result:
        made = read_document(options.result, weights_of_result, options.encoding)
        earlier = {arc: cost for arc, cost in earlier.items() if made.get(arc, cost) != cost}
    plan = Plan(today.network, demands=today.demands)
    seconds = time_left(options, DEFAULT_TIME_LIMIT)
    result = give_back(plan, earlier, in_force=read_in_force(options), time_limit=seconds)
    if options.json:
        emit_document(result.to_document())
    else:
        emit(report(plan, result))
    return EXIT_STATUS[result.verdict]
