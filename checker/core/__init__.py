"""Networks, plans and results as immutable values: their rules, their documents, and their form as arrays.

This is the lowest layer. It imports nothing else of `checker`.
"""

from checker.core.announcements import Announcement
from checker.core.areas import Area, Border, Range
from checker.core.network import Network
from checker.core.network_parts import Arc, Node
from checker.core.plan import Plan
from checker.core.plan_parts import Demand, Direction, Intent, Objective, Options, SPGraph
from checker.core.prefixes import Prefixes

__all__ = [
    "Announcement",
    "Arc",
    "Area",
    "Border",
    "Demand",
    "Direction",
    "Intent",
    "Network",
    "Node",
    "Objective",
    "Options",
    "Plan",
    "Prefixes",
    "Range",
    "SPGraph",
]
