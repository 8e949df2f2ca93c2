"""What a change of prefixes alone does to limits, maintenances and rollouts."""

from dataclasses import replace

import pytest

from checker import Announcement, Options, Plan
from ospfweb.analysis import submissions
from ospfweb.analysis.models import Run
from ospfweb.networks import services as networks
from tests.domains import ANYCAST, DEFAULT, both_ways, of_arcs, two_areas, two_exits
from tests.web.team import Change, Team, place, settle, via
from tests.web.test_prefixes import announce

PAGE = "revisions/1/rollout/"
RUNBOOK = "export/?format=frr"


@pytest.fixture
def line(alice, bob):
    """All leave by W, until E is preferred."""
    exits = [Announcement(DEFAULT, "W", "external2", 5), Announcement(DEFAULT, "E", "external2", 10)]
    return Team(alice, bob, of_arcs(both_ways("WA=10 AB=10 BE=10"), exits))


@pytest.fixture
def started(alice, bob):
    team = Team(alice, bob, of_arcs(both_ways("XA=10 AB=10 BY=50 AZ=10 ZX=500")))
    change = team.plan("Drain", {"name": "off", "kind": "avoid", "from": ["A"], "to": ["X"], "arcs": ["AX"]}).approve()
    assert change.rollout("POST", "start/").json()["obstacle"] is None
    return change


def prefer_e(team):
    announce(team, Announcement(DEFAULT, "E", "external2", 1), without=lambda one: one.router == "E")


def history(team):
    return team.network.newest_number, Run.objects.count()


def test_a_limit_is_checked_again_when_the_exit_of_a_demand_goes(alice, bob):
    team = Team(alice, bob, replace(two_exits(), arcs=tuple(replace(arc, capacity=100) for arc in two_exits().arcs)))
    team.api("POST", f"networks/{team.id}/traffic/", f"from,to,rate\nA,{DEFAULT},60\nC,{DEFAULT},60\n")
    value = Plan(networks.load(team.network.live), name="Limit", options=Options(max_utilisation=0.8))
    run = submissions.submit_plan(team=alice.team, network=team.network, author=alice.user, value=value)
    settle()
    change = Change(team, run.plan_id).deploy()
    assert change.status == "holds"
    announce(team, without=lambda one: one.router == "E")
    assert change.status == "overloaded"


def test_only_the_maintenance_is_checked_again_when_an_exit_draws_traffic_to_it(line):
    work = line.plan("Work", place("maintenance", "BE")).deploy()
    other = line.plan("Other", via("A") | {"from": ["W"], "to": ["B"]})
    before, runs = history(line), other.plan.runs.count()
    announce(line, Announcement("10.8.0.0/24", "E"))
    assert (history(line), work.status) == (before, "holds")
    prefer_e(line)
    assert work.status == "impossible"
    assert other.plan.runs.count() == runs


def test_an_approved_maintenance_that_no_longer_holds_cannot_begin(line):
    work = line.plan("Work", place("maintenance", "BE")).approve()
    prefer_e(line)
    approved = work.plan.newest.review
    assert approved.outdated
    assert line.author.api("PUT", f"runs/{approved.run_id}/rollout/ticks/", {"done": 1}).status_code == 409


def test_nor_can_one_that_nobody_has_reviewed(line):
    work = line.plan("Work", place("maintenance", "BE"))
    work.rollout("POST")
    settle()
    prefer_e(line)
    path = f"runs/{work.plan.runs.own_checks().earliest('pk').pk}/rollout/ticks/"
    assert "no longer give the plan" in line.author.api("PUT", path, {"done": 1}).text


def test_host_addresses_come_and_go_in_a_domain_without_history_or_runs(alice):
    team = Team(alice, net=two_areas())
    before = history(team)
    announce(team, Announcement("10.9.9.9/32", "B", area="0.0.0.1"))
    announce(team, without=lambda one: one.prefix == "10.9.9.9/32")
    assert history(team) == before


def test_steps_under_way_that_can_now_loop_are_withheld_until_they_are_planned_again(started):
    announce(started.team, Announcement(ANYCAST, "X"), Announcement(ANYCAST, "Y"))
    reason, page = started.rollout().json()["obstacle"], started.visit(PAGE)
    assert "can now loop" in reason
    assert reason in page
    assert 'id="commands"' not in page
    assert all(words in page for words in ("It was made already", "Abandon the rollout", "Plan again"))
    runbook = started.rollout("GET", RUNBOOK)
    assert (runbook.status_code, reason in runbook.text) == (409, True)

    started.rollout("POST", body={"on_live": True})
    settle()
    assert started.rollout().json()["obstacle"] is None
    assert started.rollout("GET", RUNBOOK).status_code == 200


def test_a_step_that_was_made_is_still_recorded(started):
    announce(started.team, Announcement(ANYCAST, "X"), Announcement(ANYCAST, "Y"))
    assert started.rollout("PUT", "ticks/", {"done": 1}).json()["position"] == 1


def test_other_costs_on_the_way_are_a_warning_on_the_page_in_the_api_and_in_the_runbook(started):
    started.team.push(BY=51)
    assert "so they could loop" in started.visit(PAGE)
    assert started.rollout().json()["differs"]
    assert "WARNING: the network has changed" in started.rollout("GET", RUNBOOK).text


def test_a_prefix_added_by_hand_does_not_take_a_rollout_back_to_its_start(line):
    work = line.plan("Work", place("maintenance", "BE")).approve().tick(1)
    added = [{"prefix": ANYCAST, "router": router} for router in "WA"]
    line.api("PATCH", f"networks/{line.id}/prefixes/", {"add": added})
    assert line.network.live.prefix_digest != work.check.network_revision.prefix_digest
    assert work.rollout().json()["position"] == 1
