"""Loading the libraries is half of a large check's time, so a command leaves out what it never calls.

Only a command may do so, as the process is its own.
"""

import importlib.util
import sys

COMMAND_MODULES = ("check", "transfer", "export", "rollout", "diff", "what_if", "optimise", "review", "ending")
# cvxpy imports every solver that it finds, and only HiGHS is used.
UNUSED_SOLVERS = ("osqp", "scs", "clarabel")
# SciPy copies all of NumPy's names, and cvxpy looks for SciPy's solver, which would load these.
SELDOM_USED = ("numpy.f2py", "numpy.testing", "numpy.polynomial", "scipy.optimize")


def prepare() -> None:
    for name in UNUSED_SOLVERS:
        sys.modules.setdefault(name, None)  # type: ignore[arg-type]
    for name in SELDOM_USED:
        spec = importlib.util.find_spec(name)
        if spec and spec.loader and name not in sys.modules:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            module = sys.modules[name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            package, _, own_name = name.partition(".")
            setattr(sys.modules[package], own_name, module)
