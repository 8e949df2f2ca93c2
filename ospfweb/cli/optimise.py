"""`ospfweb optimise`."""

from argparse import Namespace

from checker import read_plan
from checker.prose.report import report
from checker.traffic import optimise
from checker.traffic.optimising import DEFAULT_TIME_LIMIT
from ospfweb.cli.check import EXIT_STATUS, shown_progress
from ospfweb.cli.clock import time_left
from ospfweb.cli.files import emit, emit_document, read_document, read_in_force


def run(options: Namespace) -> int:
    plan = read_document(options.plan, read_plan, options.encoding)
    choices = {key: getattr(options, key) for key in ("max_changes", "under_failure", "seed", "cores")}
    choices["in_force"] = read_in_force(options)
    with shown_progress(options) as progress:
        result = optimise(plan, time_limit=time_left(options, DEFAULT_TIME_LIMIT), progress=progress, **choices)
    if options.json:
        emit_document(result.to_document())
    else:
        emit(report(plan, result))
    return EXIT_STATUS[result.verdict]
