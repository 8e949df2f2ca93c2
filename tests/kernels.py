"""`python -m tests.kernels` compiles every kernel on two cores, so that no test or server does so again."""

from concurrent.futures import ProcessPoolExecutor

from checker.examples import geant_with_traffic
from checker.routing.kernel import warm_up
from checker.traffic import optimise
from checker.what_if import exit_watch, failures


def compile_routing():
    warm_up()
    exit_watch.warm_up()
    failures(geant_with_traffic())


def compile_traffic():
    optimise(geant_with_traffic(), time_limit=0.1, max_changes=1)


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        for job in [pool.submit(compile_routing), pool.submit(compile_traffic)]:
            job.result()
