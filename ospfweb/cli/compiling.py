"""`ospfweb compile`."""

from argparse import Namespace

from checker.kernels import compile_all


def run(_: Namespace) -> int:
    compile_all()
    return 0
