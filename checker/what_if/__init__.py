"""What would happen if parts failed or costs changed. Nothing here searches for costs.

It may import `in_force`, `prose`, `routing` and `core`.
"""

from checker.routing.routes import TableRoute
from checker.what_if.parts import Part, find_part
from checker.what_if.paths import Paths, paths_between
from checker.what_if.simulation import Simulation, simulate
from checker.what_if.sweep import Scenario, Sweep, WhatIf, failures

__all__ = [
    "Part",
    "Paths",
    "Scenario",
    "Simulation",
    "Sweep",
    "TableRoute",
    "WhatIf",
    "failures",
    "find_part",
    "paths_between",
    "simulate",
]
