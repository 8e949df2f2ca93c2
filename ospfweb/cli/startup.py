"""Loading the libraries is most of a short command's time, so it is kept to what is needed."""

import gc
import importlib.util
import sys

# SciPy names every part of NumPy as it loads, which would run these although nothing here uses them.
RARELY_USED = ("f2py", "testing", "ma", "polynomial", "fft", "ctypeslib")


def hurry() -> None:
    """Only for a command with one thread: two threads can trip over a module that is still to be loaded."""
    if "numpy" in sys.modules:
        return
    gc.set_threshold(50_000)
    import numpy

    for part in RARELY_USED:
        name = f"numpy.{part}"
        spec = None if name in sys.modules else importlib.util.find_spec(name)
        if spec and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            module = sys.modules[name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, part, module)
