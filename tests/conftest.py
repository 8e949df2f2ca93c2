import pytest
from hypothesis import HealthCheck, settings

from checker.routing import quick

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The long files go first, so that both cores have work to the end."""
    items.sort(key=lambda item: not item.nodeid.startswith(("tests/system", "tests/compatibility")))


@pytest.fixture(params=["small", "as if large"])
def either_size(request, monkeypatch):
    """Large networks take other ways through the kernel, which must give the same answers."""
    if request.param != "small":
        monkeypatch.setattr(quick, "WORTH_LOADING", 0)
