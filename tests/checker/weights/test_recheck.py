import json
import subprocess
import sys
from itertools import islice
from types import SimpleNamespace

import pytest
from hypothesis import given, settings

from benchmarks import instances
from checker import Options, Plan, analyse, route, stages, verify, write_plan
from checker.weights.objectives import changes
from checker.weights.recheck import repair
from tests import oracle
from tests.plans import deploy, edited, random_costs, random_plan, randoms, restricted, with_arcs


@pytest.fixture(autouse=True, scope="module")
def small_plans_count_as_large():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stages, "WORTH_REUSING", 0)
        yield


def recheck(plan, previous):
    stages = set()
    return analyse(plan, previous=previous, progress=lambda stage, _: stages.add(stage)), stages


def variant(kind):
    net = instances.gabriel_network(70, 1)
    costs = instances.random_costs(net, 20, 1)
    if kind == "pins":
        net = with_arcs(net, **{arc: {"min": costs[arc], "max": costs[arc]} for arc in list(costs)[::80]})
    if kind == "floors":
        net = with_arcs(net, **{arc: {"min": costs[arc]} for arc in list(costs)[::9]})
    return Plan(net, route(net, costs)[:: 2 if kind == "half" else 1])


@pytest.mark.parametrize("kind", ["plain", "pins", "floors", "half"])
def test_the_descent_finds_costs_without_the_solver(kind, monkeypatch):
    plan = variant(kind)
    previous = analyse(plan).weights
    monkeypatch.setattr(repair, "single_costs", _no_luck)
    for other in islice(instances.one_edit(plan, 1, colliding=False), 4):
        cold, (result, stages) = analyse(other), recheck(other, previous)
        oracle.assert_sound(other, result)
        assert result.verdict == cold.verdict
        assert "solving for costs" not in stages
        assert result.verdict == "conflict" or result.value <= 4 * cold.value


def _no_luck(*_):
    return SimpleNamespace(mended_in_few_steps=lambda *_: None)


def test_a_small_edit_moves_few_costs():
    plan = variant("plain")
    previous = analyse(plan).weights
    for other in islice(instances.one_cost_nudged(plan, previous, 0), 4):
        weights = analyse(other, previous=previous).weights
        assert verify(other, weights)
        assert 1 <= sum(weights[arc] != previous[arc] for arc in weights) <= 3


def test_costs_do_not_grow_from_edit_to_edit(monkeypatch):
    monkeypatch.setattr(repair, "single_costs", _no_luck)
    plan = variant("plain")
    result = analyse(plan)
    for seed in range(10):
        other = next(instances.one_edit(plan, seed, colliding=False))
        if (again := analyse(other, previous=result.weights)).weights:
            plan, result = other, again
    assert plan != variant("plain")
    assert result.value <= 4 * analyse(plan).value


def test_a_certificate_is_found_near_the_edit():
    net = instances.gabriel_network(70, 1)
    costs = instances.random_costs(net, 20, 1)
    plan = Plan(net, route(net, {arc: costs[min(arc, net.opposite[arc])] for arc in costs}), Options(symmetric=True))
    other = next(instances.one_edit(plan, 0, colliding=False))
    result, stages = recheck(other, analyse(plan).weights)
    oracle.assert_sound(other, result)
    assert (result.conflicts[0].kind, result.conflicts[0].minimal) == ("certificate", True)
    assert "solving for costs" not in stages


def test_changes_that_an_edit_makes_needless_are_dropped(monkeypatch):
    monkeypatch.setattr(changes, "MOST_CHANGES_TO_PROVE_AGAIN", 0)
    net = instances.gabriel_network(70, 1)
    today = instances.random_costs(net, 50, 1)
    before, after = (today | {arc: today[arc] + 25 for arc in list(today)[:count:20]} for count in (200, 60))
    previous = analyse(Plan(deploy(net, today), route(net, before)))
    plan = Plan(deploy(net, today), route(net, after))
    result = analyse(plan, previous=previous.weights)
    assert verify(plan, result.weights)
    assert result.lower_bound <= result.value == analyse(plan).value < previous.value


@given(randoms)
@settings(max_examples=45)
def test_the_previous_costs_never_change_a_verdict(random):
    plan = random_plan(random, random.randint(4, 12), random.randint(2, 12), top=random.choice([3, 30]), edits=0)
    if random.random() < 0.5:
        plan = restricted(random, plan, random.choice([6, 500]))
    previous = analyse(plan).weights or random_costs(random, plan.network, 4)
    other = edited(random, plan)
    result = analyse(other, previous=previous)
    oracle.assert_sound(other, result)
    assert result.verdict == analyse(other).verdict


def test_the_command_rechecks_without_loading_cvxpy(tmp_path):
    plan = instances.every_destination(170)
    other = next(instances.one_edit(plan, 0, colliding=False))
    (tmp_path / "plan").write_text(write_plan(other))
    (tmp_path / "previous").write_text(json.dumps(analyse(plan).to_document()))
    code = (
        "import sys; from ospfweb.cli import main; main(['check', 'plan', '--json', '--previous', 'previous']);"
        "print('cvxpy' in sys.modules, sys.modules['numpy'].ma.array([1, 2], mask=[0, 1]).sum(), file=sys.stderr)"
    )
    run = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert verify(other, json.loads(run.stdout)["weights"])
    assert run.stderr == "False 1\n"
