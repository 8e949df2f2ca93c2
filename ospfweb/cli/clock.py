"""A command's time limit counts from its start, and covers all of its stages together."""

import time
from argparse import Namespace

from checker.core.budget import Allowance


def time_left(options: Namespace, default: float) -> float:
    limit = options.time_limit or default
    return Allowance(limit, spent=time.monotonic() - options.started_at)
