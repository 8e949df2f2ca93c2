"""Demands deduced from interface counters, and the most that a link can carry under any demands that fit them.

It may import `prose`, `routing` and `core`.
"""

from checker.counters.counts import Counters, EdgeCount, Latest, LinkCount, Measurement
from checker.counters.deducing import Deduction, Misfit, deduce

__all__ = ["Counters", "Deduction", "EdgeCount", "Latest", "LinkCount", "Measurement", "Misfit", "deduce"]
