"""How the kernel's functions are compiled, and the network in the form that they take."""

import hashlib
import logging
from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numba
import numpy as np
from numba.core import event

from checker.core.arrays import Array
from checker.core.network_arrays import NetworkArrays

Function = TypeVar("Function", bound=Callable[..., Any])

log = logging.getLogger(__name__)


class _Announcer(event.Listener):
    """Says once that the kernel is being compiled, which is otherwise a long silence."""

    is_due = True

    def on_start(self, started: Any) -> None:
        if self.is_due and started.data["dispatcher"].py_func.__module__.startswith("checker."):
            self.is_due = False
            log.warning("Compiling the routing kernel, which can take a minute. It is kept for the next time.")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def jit(function: Function) -> Function:
    """For a function that makes arrays or lists. It lets other threads run meanwhile."""
    return _compile(function)


def inner(function: Function) -> Function:
    """For a function that makes none. It is spared the counting of references, which would be most of its time."""
    return _compile(function, _nrt=False, forceinline=True)


@cache
def kernels_digest(package: Path = Path(__file__).parents[1]) -> str:
    """Of every file that has compiled code."""
    sources = (path.read_bytes() for path in sorted(package.glob("*/compil*.py")))
    return hashlib.sha256(b"\0".join(sources)).hexdigest()[:12]


def _compile(function: Function, **options: Any) -> Function:
    # Numba names a cached function after this, and would not notice a change in one that it calls from another file.
    function.__qualname__ += f"_{kernels_digest()}"
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:
        # Neither the installation nor the user's cache folder can be written, so each process compiles for itself.
        return numba.njit(**options)(function)


class Graph(NamedTuple):
    """The arcs that leave node u are `leaving[leaving_from[u] : leaving_from[u + 1]]`, and likewise for entering."""

    tail: Array
    head: Array
    is_lan: Array
    leaving: Array
    leaving_from: Array
    entering: Array
    entering_from: Array


@lru_cache(maxsize=8)
def graph_of(net: NetworkArrays) -> Graph:
    return graph_from(net.tail, net.head, net.is_lan)


def graph_from(tail: Array, head: Array, is_lan: Array) -> Graph:
    """Its numbers are unsigned, which spares each use as an index the test for a negative one."""

    def by_node(ends: Array) -> tuple[Array, Array]:
        order = np.argsort(ends, kind="stable")
        return order.astype(np.uint32), np.searchsorted(ends[order], np.arange(len(is_lan) + 1)).astype(np.uint32)

    return Graph(tail.astype(np.uint32), head.astype(np.uint32), is_lan, *by_node(tail), *by_node(head))
