import json
from dataclasses import replace

import pytest

from benchmarks.counters import counter_table, with_interfaces
from checker import Demand, Intent, Plan, read_plan, write_plan
from ospfweb import cli
from tests import forwarding
from tests.plans import network

BARE = with_interfaces(network("A-D=10 A-B=10 B-D=10 A-C=20 C-D=20"))
NET = replace(BARE, arcs=tuple(replace(arc, capacity=100) for arc in BARE.arcs))
TRUTH = Plan(NET, demands=(Demand("A", "D", 40), Demand("D", "A", 10), Demand("A", "B", 20), Demand("C", "D", 8)))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.json").write_text(write_plan(Plan(NET, intents=(Intent("Work", "drain", arcs=("AD", "DA")),))))
    (tmp_path / "counters.csv").write_text(counter_table(TRUTH))
    return lambda command: (cli.main(command.split()), *capsys.readouterr())


def test_imported_counters_give_demands_that_load_the_links_alike(run):
    status, output, _ = run("import plan.json --counters counters.csv")
    assert status == 0
    assert forwarding.peak(NET, NET.costs, read_plan(output).demands) == pytest.approx(0.4, abs=0.01)


def test_the_review_gives_the_ceiling(run):
    _, output, _ = run("review plan.json --counters counters.csv --json")
    assert "under any demands that fit the counters" in str(json.loads(output))


def test_a_bad_counter_is_named_with_its_file_and_line(run, tmp_path):
    (tmp_path / "counters.csv").write_text("router,interface,in,out\nA,eth0,1,1\nB,eth2,-3,1\n")
    status, _, error = run("import plan.json --counters counters.csv")
    assert status == 2
    assert "counters.csv" in error
    assert "line 3" in error
