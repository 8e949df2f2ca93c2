"""Work on several cores, for compiled code, which lets other threads run."""

import os
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

MOST_CORES = 8
Item = TypeVar("Item")
Answer = TypeVar("Answer")


def usable_cores() -> int:
    return min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, MOST_CORES)


def on_every_core(work: Callable[[Item], Answer], items: Sequence[Item]) -> Generator[Answer, None, None]:
    """The answers in order. Closing it drops the work that has not begun."""
    if len(items) < 2:
        yield from map(work, items)
        return
    pool = ThreadPoolExecutor(usable_cores())
    try:
        yield from pool.map(work, items)
    finally:
        pool.shutdown(cancel_futures=True)
