"""Timing, peak memory, and tables of results."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from checker import Plan, verify, write_plan

REPEATS = 5
# A child's peak memory starts from its parent's, so a small go-between starts it and reports.
_GO_BETWEEN = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:])
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, used.ru_maxrss, used.ru_utime + used.ru_stime, file=sys.stderr)
"""


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float
    output: Any
    cpu_seconds: float = 0


def process(*arguments: str, repeats: int = 1) -> Measured:
    """The whole life of `python -m ...`: its median time, its peak memory, and the JSON that it prints."""
    command = [sys.executable, "-c", _GO_BETWEEN, sys.executable, "-m", *arguments]
    runs = [subprocess.run(command, capture_output=True, check=True) for _ in range(repeats)]
    seconds, peaks, cpu = zip(*(map(float, run.stderr.split()[-3:]) for run in runs), strict=True)
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Measured(statistics.median(seconds), max(peaks) / unit, json.loads(runs[0].stdout), statistics.median(cpu))


def timed(work: Callable[[], Any], repeats: int = 1) -> Measured:
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        output = work()
        seconds.append(time.perf_counter() - start)
    return Measured(statistics.median(seconds), 0, output)


@contextmanager
def on_disk(text: str) -> Iterator[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".json", encoding="utf-8") as file:
        file.write(text)
        file.flush()
        yield file.name


def check(plan: Plan, verdict: str | None, *flags: str, repeats: int = REPEATS) -> Measured:
    """Measure `ospfweb check`. A wrong answer ends the benchmark."""
    with on_disk(write_plan(plan)) as path:
        measured = process("ospfweb", "check", path, "--json", *flags, repeats=repeats)
    result = measured.output
    if result["verdict"] != (verdict or result["verdict"]) or (
        "weights" in result and not verify(plan, result["weights"])
    ):
        raise SystemExit(f"{plan.name}: expected {verdict}, got {result['verdict']} {result.get('reason', '')}")
    return measured


class Table:
    """Prints Markdown a row at a time, and remembers the targets that were missed."""

    missed: list[str] = []

    def __init__(self, title: str, columns: Sequence[str]) -> None:
        self.title = title
        print(f"\n## {title}\n")
        self.row(*columns)
        self.row(*["---"] * len(columns))

    def row(self, *cells: object) -> None:
        print(f"| {' | '.join(map(str, cells))} |", flush=True)

    def target(self, text: str, met: bool) -> str:
        if not met:
            Table.missed.append(f"{self.title}: {text}")
        return f"{text}: {'met' if met else 'MISSED'}"


def seconds(value: float) -> str:
    return f"{value:.3g} s"


def median(values: Iterable[float]) -> float:
    return statistics.median(values)


def machine() -> str:
    return f"{os.cpu_count()} cores, {os.uname().machine}, Python {sys.version.split()[0]}"
