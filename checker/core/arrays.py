"""Small tools for NumPy arrays and SciPy's graphs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

Array = NDArray[Any]
ROWS_A_STRIP = 64


def true_cells(marks: Array) -> tuple[Array, Array]:
    """The rows and columns of a matrix's true cells. On a large one this is far quicker than `np.nonzero`."""
    rows, columns = np.divmod(np.flatnonzero(marks), max(marks.shape[1], 1))
    return rows, columns


def transposed(table: Array) -> Array:
    """A copy, made in strips that fit the processor's cache. That is quicker than computing with `table.T`."""
    turned = np.empty(table.shape[::-1], table.dtype)
    for first in range(0, len(table), ROWS_A_STRIP):
        turned[:, first : first + ROWS_A_STRIP] = table[first : first + ROWS_A_STRIP].T
    return turned


def digraph(tails: Array, heads: Array, size: int, lengths: Array | None = None) -> csr_array:
    """A graph for `scipy.sparse.csgraph`. Parallel edges and zero lengths are kept, where SciPy would add them up."""
    # NumPy sorts 16 bits by radix, which is several times quicker.
    order = np.argsort(tails.astype(np.uint16) if size <= 2**16 else tails, kind="stable")
    starts = np.concatenate(([0], np.cumsum(np.bincount(tails, minlength=size))))
    data = np.ones(len(order)) if lengths is None else lengths[order].astype(float)
    return csr_array((data, heads[order].astype(np.int32), starts.astype(np.int32)), shape=(size, size))


def components(tails: Array, heads: Array, size: int, *, directed: bool = True) -> Array:
    """Label the strong components, or the plain ones."""
    edges = coo_array((np.ones(len(tails)), (tails.astype(np.int32), heads.astype(np.int32))), shape=(size, size))
    # Merging parallel edges is slow, but SciPy's search for strong components can hang on them.
    edges.has_canonical_format = not directed
    return connected_components(edges.tocsr(), connection="strong" if directed else "weak")[1]


def keep_freed_memory() -> None:
    """Freeing one large block makes glibc keep the many smaller ones below, instead of mapping each anew."""
    np.empty(2**24, np.uint8)
