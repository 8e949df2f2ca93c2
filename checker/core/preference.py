"""Which of two routes is better. A route's *rank* is its class times `CLASS` plus its cost, and the lower one wins.

Ranks are floats that stay below 2**53, so they are exact, and shortest paths can be found by them as by costs.
"""

from typing import Literal

import numpy as np

from checker.core.arrays import Array

CLASS = float(2**38)

INNER = 0
# Level 2 of IS-IS; and in OSPF the way to an ASBR inside the backbone (RFC 2328, 16.4.1).
BY_BACKBONE = 1
SUMMARY = 2
ATTACHED = 3
EXTERNAL_1 = 4
EXTERNAL_2 = 6

RouteKind = Literal["intra_area", "inter_area", "external1", "external2", "level1", "level2", "leaked", "attached"]
_OSPF_KINDS: tuple[RouteKind, ...] = ("intra_area", "intra_area", "inter_area", "inter_area", "external1", "external1")
_ISIS_KINDS: tuple[RouteKind, ...] = ("level1", "level2", "leaked", "attached", "external1", "external1")


def route_class(protocol: str, *, in_backbone: bool, is_summary: bool) -> int:
    """OSPF prefers intra-area to inter-area. IS-IS prefers level 1, then level 2, then what is leaked (RFC 5302)."""
    if protocol == "isis" and in_backbone:
        return BY_BACKBONE
    return SUMMARY if is_summary else INNER


def external_rank(way: Array, is_preferred: Array | np.bool_, metric: int, type_2_order: int | None) -> Array:
    """From the cost of the `way` to the exit. `type_2_order` is the metric's place among those of its prefix."""
    if type_2_order is None:
        return (EXTERNAL_1 + ~is_preferred) * CLASS + way + metric
    return (EXTERNAL_2 + 2 * type_2_order + ~is_preferred) * CLASS + way


def cost_of(rank: Array) -> Array:
    """Infinite where there is no route."""
    return rank - class_part(rank)


def class_part(rank: Array) -> Array:
    return np.floor(np.minimum(rank, CLASS**2) / CLASS) * CLASS


def kind_of(protocol: str, rank: float) -> RouteKind:
    number = int(rank // CLASS)
    if number >= EXTERNAL_2:
        return "external2"
    return (_ISIS_KINDS if protocol == "isis" else _OSPF_KINDS)[number]


def type_2_order_of(rank: float) -> int:
    return (int(rank // CLASS) - EXTERNAL_2) // 2
