import gc
from contextlib import nullcontext

import pytest
from hypothesis import HealthCheck, settings

from checker.routing import sizes

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The long files go first, so that both cores have work to the end."""
    items.sort(key=lambda item: not item.nodeid.startswith(("tests/system", "tests/compatibility")))


def pytest_collection_finish():
    """The collector would walk the libraries and thousands of tests again and again, also in each forked run."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(params=["small", "as if large"])
def either_size(request):
    """Large networks take other ways through the kernel, which must give the same answers."""
    with nullcontext() if request.param == "small" else sizes.as_if_large():
        yield
