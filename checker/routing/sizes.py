"""From which size of network the compiled code pays."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from checker.core.network_arrays import NetworkArrays

# In routers times arcs. Past the first, loading Numba saves time. The second is for once it is loaded.
WORTH_LOADING, WORTH_CALLING = 2_000_000, 100_000


def is_large(net: NetworkArrays) -> bool:
    return len(net.routers) * net.arc_count >= WORTH_LOADING


def is_worth_it(net: NetworkArrays) -> bool:
    return is_large(net) or ("numba" in sys.modules and len(net.routers) * net.arc_count >= WORTH_CALLING)


def is_worth_it_across_areas(net: NetworkArrays) -> bool:
    """In one area the exact check takes nothing from the compiled code."""
    return net.has_areas and is_worth_it(net)


@contextmanager
def as_if_large() -> Iterator[None]:
    """For compiling, and for tests."""
    global WORTH_LOADING
    usual, WORTH_LOADING = WORTH_LOADING, 0
    try:
        yield
    finally:
        WORTH_LOADING = usual
