"""`ospfweb check` and `ospfweb example`."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from checker import InputError, analyse, read_plan, write_plan
from checker.core.budget import Budget, Progress
from checker.core.decoding import parse_json
from checker.core.limits import DEFAULT_TIME_LIMIT
from checker.prose.report import report
from ospfweb.cli.clock import time_left
from ospfweb.cli.files import emit, emit_document, read_document, read_in_force

EXIT_STATUS = {"compatible": 0, "conflict": 1, "unknown": 3}
_CLEAR_LINE = "\r\x1b[K"


def run(options: Namespace) -> int:
    plan = read_document(options.plan, read_plan, options.encoding)
    previous = read_document(options.previous, weights_of_result, options.encoding) if options.previous else None
    in_force = read_in_force(options)
    budget = Budget(time_left(options, DEFAULT_TIME_LIMIT))
    with shown_progress(options) as progress:
        result = analyse(
            plan,
            time_limit=budget.seconds,
            previous=previous,
            thorough=options.thorough,
            alternatives=options.alternatives,
            progress=progress,
            in_force=in_force,
        )
        if options.fixes:
            from checker.fixes import suggest_fixes

            seconds = round(max(budget.remaining, 0), 1)
            *_, result = suggest_fixes(plan, result, time_limit=seconds, progress=progress, in_force=in_force)
    if options.json:
        emit_document(result.to_document())
    else:
        emit(report(plan, result))
    return EXIT_STATUS[result.verdict]


@contextmanager
def shown_progress(options: Namespace) -> Iterator[Progress | None]:
    """On a terminal, one line that is rewritten, and cleared at the end."""
    if not sys.stderr.isatty() or options.verbose:
        yield None
        return
    yield _show_progress
    print(end=_CLEAR_LINE, file=sys.stderr, flush=True)


def example(options: Namespace) -> int:
    from checker.examples import EXAMPLES

    emit(write_plan(EXAMPLES[options.name].build()))
    return 0


def weights_of_result(data: bytes | str) -> dict[str, int]:
    """The weights of a result document; none if its verdict has none."""
    return dict(result_document(data).get("weights", {}))


def result_document(data: bytes | str) -> dict[str, Any]:
    result = parse_json(data)
    if not isinstance(result, dict) or "verdict" not in result or not isinstance(result.get("weights", {}), dict):
        raise InputError("expected a result document, as `ospfweb check --json` prints it")
    return result


def _show_progress(stage: str, share: float) -> None:
    print(f"{_CLEAR_LINE}{stage}… {f'{share:.0%}' if share else ''}", end="", file=sys.stderr, flush=True)
