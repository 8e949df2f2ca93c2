"""`ospfweb check` and `ospfweb example`."""

import json
import sys
from argparse import Namespace

from checker import InputError, analyse, read_plan, write_plan
from checker.limits import DEFAULT_TIME_LIMIT
from checker.report import report
from checker.text import parse_json
from ospfweb.cli.files import emit, read

EXIT_STATUS = {"compatible": 0, "conflict": 1, "unknown": 3}
_CLEAR_LINE = "\r\x1b[K"


def run(options: Namespace) -> int:
    plan = read(options.plan, read_plan)
    watching = sys.stderr.isatty()
    result = analyse(
        plan,
        time_limit=options.time_limit or DEFAULT_TIME_LIMIT,
        previous=read(options.previous, weights_of_result) if options.previous else None,
        thorough=options.thorough,
        progress=_show_progress if watching else None,
    )
    if watching:
        print(end=_CLEAR_LINE, file=sys.stderr, flush=True)
    emit(
        json.dumps(result.to_document(), indent=1, ensure_ascii=False) + "\n" if options.json else report(plan, result)
    )
    return EXIT_STATUS[result.verdict]


def example(options: Namespace) -> int:
    from checker.examples import EXAMPLES

    emit(write_plan(EXAMPLES[options.name].build()))
    return 0


def weights_of_result(data: bytes) -> dict[str, int]:
    """The weights of a result document; none if its verdict has none."""
    result = parse_json(data)
    if not isinstance(result, dict) or "verdict" not in result or not isinstance(result.get("weights", {}), dict):
        raise InputError("expected a result document, as `ospfweb check --json` prints it")
    return dict(result.get("weights", {}))


def _show_progress(stage: str, share: float) -> None:
    print(f"{_CLEAR_LINE}{stage}… {f'{share:.0%}' if share else ''}", end="", file=sys.stderr, flush=True)
