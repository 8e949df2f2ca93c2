"""What-ifs, impact and sweeps through the API and the pages."""

import pytest

from checker import Plan
from ospfweb.analysis.models import Run
from ospfweb.plans.models import PlanRevision
from tests.plans import network, with_arcs
from tests.web.conftest import Person, work
from tests.web.test_intents import NET, PLAN, VIA, post, with_intents


@pytest.fixture
def run(alice):
    return alice.save(PLAN)


def test_a_failure_is_tried_and_nothing_is_stored(alice, run):
    before = Run.objects.count(), PlanRevision.objects.count()
    trial = {"down": ["D-E"], "costs": {"AB": 9}, "path": ["A", "D"]}
    answer = alice.api("POST", f"networks/{run.plan.network_id}/simulate/", trial).json()
    # E is cut off from five routers, in both directions.
    assert answer["routes_lost"] == 10
    assert [hop["arc"] for hop in answer["paths"]["there"]["after"]["hops"]] == ["AC", "CD"]
    assert (Run.objects.count(), PlanRevision.objects.count()) == before


def test_a_what_if_on_a_result_starts_from_its_costs(alice, run):
    def broken(query, down):
        answer = alice.api("POST", f"plans/{run.plan_id}/simulate/{query}", {"down": down}).json()
        return [breach["intent"] for breach in answer["broken_intents"]]

    assert broken("", []) == ["off B-D"]
    assert broken(f"?run={run.pk}", []) == []
    assert broken(f"?run={run.pk}", ["C"]) == ["off B-D"]


@pytest.mark.parametrize(
    ("trial", "named"),
    [
        ({"down": ["A-Z"]}, "A-Z"),
        ({"costs": {"AZ": 3}}, "AZ"),
        ({"costs": {"AB": 0}}, "AB"),
        ({"path": ["A", "Z"]}, "Z"),
    ],
)
def test_a_bad_trial_is_refused_by_name(alice, run, trial, named):
    answer = alice.api("POST", f"networks/{run.plan.network_id}/simulate/", trial)
    assert answer.status_code == 400
    assert named in answer.json()["error"]["message"]


def test_the_table_of_routes_agrees_with_the_results_count(alice, run):
    answer = alice.api("GET", f"runs/{run.pk}/impact/").json()
    assert answer["count"] == run.result["impact"]["routes_moved"] > 0
    assert ("A", "D") in {(route["source"], route["destination"]) for route in answer["results"]}
    assert alice.api("GET", f"runs/{run.pk}/impact/?search=nowhere").json()["count"] == 0


def test_impact_stands_on_the_result_the_export_and_its_own_page(alice, run):
    line = f"{run.result['impact']['routes_moved']} routes move"
    for page in ("", "revisions/1/export/", f"impact/?run={run.pk}", f"impact/?run={run.pk}&show=links"):
        assert line in alice.browser.get(f"/plans/{run.plan_id}/{page}").text
    assert "Unknown router" in alice.browser.get(f"/plans/{run.plan_id}/impact/?run={run.pk}&from=A&to=Z").text


def test_a_sweep_is_a_run_that_ranks_failures_and_names_broken_intents(alice):
    net = with_arcs(NET, AB={"groups": ("duct",)}, AC={"groups": ("duct",)})
    check = alice.save(Plan(net, (), intents=(VIA,)))
    sweep = alice.api("POST", f"plans/{check.plan_id}/failures/").json()
    assert alice.api("POST", f"plans/{check.plan_id}/failures/").json()["id"] == sweep["id"]
    work()
    scenarios = alice.api("GET", f"runs/{sweep['id']}/").json()["result"]["scenarios"]
    lost = [scenario["routes_lost"] for scenario in scenarios]
    assert lost == sorted(lost, reverse=True)
    assert {scenario["name"] for scenario in scenarios if scenario["routes_lost"]} == {"A", "D", "A-F", "D-E", "duct"}
    assert "A-B" in {scenario["name"] for scenario in scenarios if scenario["broken_intents"]}
    assert "5 of 13 are single points of failure" in alice.sees(f"/plans/{check.plan_id}/failures/")
    assert alice.api("GET", f"plans/{check.plan_id}/").json()["outcome"] == "compatible"


def test_a_sweep_can_be_cancelled(alice, run):
    sweep = alice.api("POST", f"networks/{run.plan.network_id}/failures/", {"kinds": ["link"]}).json()
    alice.api("POST", f"runs/{sweep['id']}/cancel/")
    work()
    assert "The run was cancelled" in alice.sees(f"/sweeps/{sweep['id']}/")


def test_a_viewer_can_try_but_not_make_a_plan(alice, run):
    viewer, address = Person("vera", alice.team, "viewer"), f"/networks/{run.plan.network_id}"
    assert "Cost 4" in viewer.sees(f"{address}/?down=A-B&from=A&to=D", "trial")
    assert post(viewer, f"{address}/plan/save/", {"base": 0, "cells": []}).status_code == 403


def test_without_costs_intents_can_still_be_stated(alice):
    bare = network("A-B B-D A-C C-D")
    run = alice.save(Plan(bare, (), intents=with_intents(VIA).intents))
    assert run.verdict == "compatible"
    assert "Some links have no cost" in alice.browser.get(f"/plans/{run.plan_id}/map/").text
    assert alice.api("POST", f"networks/{run.plan.network_id}/failures/").status_code == 400
    assert alice.browser.get(f"/plans/{run.plan_id}/impact/?run={run.pk}").status_code == 400
