"""Loading the libraries is half of a large check's time, so the command leaves out what it never calls.

Only the command may do so, as the process is its own.
"""

import importlib.util
import sys

# cvxpy imports every solver that it finds, and only HiGHS is used.
UNUSED_SOLVERS = ("osqp", "scs", "clarabel")
# SciPy copies all of NumPy's names, which would load these.
SELDOM_USED_OF_NUMPY = ("f2py", "testing", "polynomial")


def prepare() -> None:
    import numpy

    for name in UNUSED_SOLVERS:
        sys.modules.setdefault(name, None)  # type: ignore[arg-type]
    for name in SELDOM_USED_OF_NUMPY:
        spec = None if f"numpy.{name}" in sys.modules else importlib.util.find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
