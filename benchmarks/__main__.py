"""usage: python -m benchmarks [SECTION...]. Exits with 1 if a target is missed."""

import compileall
import importlib
import os
import sys
from pathlib import Path

SECTIONS = {
    "baselines": "speed",
    "recheck": "recheck",
    "growth": "speed",
    "fixes": "fixes",
    "large": "large",
    "intents": "intents",
    "in_force": "in_force",
    "rollouts": "rollouts",
    "prefixes": "destinations",
    "areas": "destinations",
    "traffic": "traffic",
    "counters": "counters",
    "collector": "collector",
    "imports": "imports",
    "dashboard": "dashboard",
    "pages": "pages",
    "load": "load",
    "table1": "table1",
}


def main(chosen: list[str]) -> int:
    if unknown := set(chosen) - SECTIONS.keys():
        sys.exit(f"Unknown section {', '.join(sorted(unknown))}. There are: {', '.join(SECTIONS)}.")
    # One thread each, set before NumPy loads.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    from benchmarks.measure import Table, machine

    # An installed package has its bytecode, and a checkout may not.
    for package in ("checker", "ospfweb"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    print(machine())
    for section in chosen or SECTIONS:
        getattr(importlib.import_module(f"benchmarks.{SECTIONS[section]}"), section)()
    for target in Table.missed:
        print(f"Missed: {target}", file=sys.stderr)
    return int(bool(Table.missed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
