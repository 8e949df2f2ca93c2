import json

import pytest

from checker import Plan, write_plan
from ospfweb import cli
from tests.domains import two_exits


@pytest.fixture
def routes(tmp_path, capsys):
    def run(*flags):
        (tmp_path / "plan.json").write_text(write_plan(Plan(two_exits())))
        return cli.main(["routes", str(tmp_path / "plan.json"), *flags]), *capsys.readouterr()

    return run


def test_one_route_at_rest_after_a_change_and_after_a_failure(routes):
    def next_hops(*flags):
        (route,) = json.loads(routes("--from", "B", "--to", "8.8.8.8", "--json", *flags)[1])["routes"]
        return route["next_routers"]

    assert next_hops() == ["A"]
    assert next_hops("--cost", "BA=50") == next_hops("--down", "W") == ["C"]


def test_a_table_as_text(routes):
    status, text, _ = routes("--from", "A")
    assert status == 0
    assert "0.0.0.0/0" in text
    assert "10.9.0.0/24" in text


@pytest.mark.parametrize(("flags", "cause"), [(("--to", "8.8.8"), "no address"), (("--from", "Z"), '"Z"')])
def test_refusals(routes, flags, cause):
    status, _, error = routes(*flags)
    assert status == 2
    assert cause in error
