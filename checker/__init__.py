"""Find OSPF link costs that give a planned routing, or prove that none exist.

The names exported here are the stable interface; see `docs/library.md`. `alone` lists the stages of a check,
and each package's docstring says what it does and what it may import.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from checker.analysis import analyse
from checker.core import (
    Announcement,
    Arc,
    Area,
    Border,
    Demand,
    Intent,
    Network,
    Node,
    Options,
    Plan,
    Prefixes,
    Range,
    SPGraph,
)
from checker.core.document import plan_from_document, plan_to_document, read_plan, write_plan
from checker.core.errors import InputError
from checker.core.result import (
    Alternative,
    Certificate,
    Fix,
    Impact,
    Integrality,
    IntentConflict,
    PlanWarning,
    Result,
    ValidCycle,
)
from checker.editing.applying_fixes import apply_fix
from checker.routing.from_costs import route
from checker.routing.verification import Deviation, deviations, verify

__all__ = [
    "Alternative",
    "Announcement",
    "Arc",
    "Area",
    "Border",
    "Certificate",
    "Demand",
    "Deviation",
    "Fix",
    "Impact",
    "InputError",
    "Integrality",
    "Intent",
    "IntentConflict",
    "Network",
    "Node",
    "Options",
    "Plan",
    "PlanWarning",
    "Prefixes",
    "Range",
    "Result",
    "SPGraph",
    "ValidCycle",
    "analyse",
    "apply_fix",
    "deviations",
    "plan_from_document",
    "plan_to_document",
    "read_plan",
    "route",
    "verify",
    "write_plan",
]

# Loaded on first use, as some of them bring in cvxpy or networkx.
_LAZY_MODULES = (
    "counters",
    "diff",
    "ending",
    "document",
    "errors",
    "examples",
    "exports",
    "fixes",
    "formats",
    "model",
    "nx",
    "result",
    "reviewing",
    "rollouts",
    "traffic",
    "what_if",
)

if TYPE_CHECKING:
    from checker import counters as counters
    from checker import diff as diff
    from checker import ending as ending
    from checker import exports as exports
    from checker import fixes as fixes
    from checker import formats as formats
    from checker import nx as nx
    from checker import reviewing as reviewing
    from checker import rollouts as rollouts
    from checker import traffic as traffic
    from checker import what_if as what_if
else:
    # Hidden from type checkers, which would take any misspelt name for a module.
    def __getattr__(name: str) -> ModuleType:
        if name in _LAZY_MODULES:
            return importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_LAZY_MODULES})
