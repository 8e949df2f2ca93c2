"""Find OSPF link costs that give a planned routing, or prove that none exist.

The names exported here are the stable interface; see `docs/library.md`.
"""

from checker.analysis import analyse
from checker.document import plan_from_document, plan_to_document, read_plan, write_plan
from checker.edits import apply_fix
from checker.errors import InputError
from checker.model import Arc, Network, Node, Options, Plan, SPGraph
from checker.result import Certificate, Fix, Integrality, Result, ValidCycle
from checker.routing import Deviation, deviations, route, verify

__all__ = [
    "Arc",
    "Certificate",
    "Deviation",
    "Fix",
    "InputError",
    "Integrality",
    "Network",
    "Node",
    "Options",
    "Plan",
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
