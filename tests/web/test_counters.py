"""Counters in the dashboard: from a push to the map, the review and the rollout."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from benchmarks.counters import counter_table, with_interfaces
from checker import Demand, Options, Plan, plan_to_document
from ospfweb.analysis.models import Run
from ospfweb.monitoring import status
from ospfweb.networks.models import CounterSample, NetworkRevision, TrafficRevision
from tests.plans import deploy, network
from tests.web.team import Team, place, settle

BARE = with_interfaces(network("A-D=10 A-B=10 B-D=10 A-C=20 C-D=20"))
NET = replace(BARE, arcs=tuple(replace(arc, capacity=100) for arc in BARE.arcs))
DEMANDS = {("A", "D"): 40, ("D", "A"): 10, ("A", "B"): 20, ("B", "D"): 5, ("C", "D"): 8}


@pytest.fixture
def team(alice, bob):
    return Team(alice, bob, NET)


def table(costs, factor=1):
    return counter_table(Plan(deploy(NET, costs), demands=tuple(Demand(*p, factor * r) for p, r in DEMANDS.items())))


def push(team, factor=1, costs=None, query=""):
    pushed = team.api("POST", f"networks/{team.id}/counters/{query}", table(costs or team.costs, factor))
    settle()
    return pushed


def totals(team):
    matrices = team.api("GET", f"networks/{team.id}/traffic/")["results"]
    return {one["name"]: (round(one["newest"]["total"] / 83), one["is_default"]) for one in matrices}


def test_pasted_counters_show_as_measured_and_the_demands_as_deduced(team, alice):
    rows = [row for row in table(team.costs).splitlines() if not row.startswith(("C,", "D,"))]
    answer = alice.browser.post(f"/networks/{team.id}/traffic/data/", {"demands": "", "demands-text": "\n".join(rows)})
    layer = alice.sees(answer["Location"])
    for text in ("The fullest link is at 40%", "Measured", "Deduced", "These routers have no counters: C and D.", "≈ "):
        assert text in layer
    link = team.api("GET", f"networks/{team.id}/link-demands/?arc=AD")
    assert (link["load"], link["is_measured"], link["traffic"]["is_deduced"]) == (40, True, True)
    team.push(AD=99)
    assert "These loads are predicted" in alice.sees(f"/networks/{team.id}/?layer=load")


def test_a_maintenance_has_a_ceiling_and_is_compared_with_what_is_then_measured(team):
    push(team)
    change = team.plan("Work", place("maintenance", "AD")).approve()
    checks = team.api("GET", f"runs/{change.check.pk}/checks/")
    assert f"fit the counters of {CounterSample.objects.get().time} within 2%, if every edge port" in str(checks)
    assert "The traffic is deduced from counters." in change.page
    assert change.rollout("GET", "loads/").status_code == 409
    change.tick(1)
    assert "Seen on the routers" not in change.visit("revisions/1/rollout/")
    team.push()
    assert change.visit("revisions/1/rollout/").count("Seen on the routers") == 1
    change.tick()
    # No import has shown the last steps, so the ticks say which costs these counters ran under.
    assert push(team, 0.5)["misfits"] == []
    comparison = change.rollout("GET", "loads/").json()
    assert (comparison["growth"], comparison["error"]) == pytest.approx((0.5, 0), abs=0.03)
    assert {link["arc"]: link["measured"] for link in comparison["links"]}["AB"] == 30
    assert "The measured loads are within" in change.visit("revisions/1/rollout/")


def test_counters_are_fitted_on_the_network_of_their_own_time(team):
    now, first_costs = timezone.now(), dict(team.costs)
    NetworkRevision.objects.update(created_at=now - timedelta(hours=2))
    team.push(AD=99, DA=99)
    assert push(team, costs=first_costs)["misfits"][0]["arcs"] in (["AD"], [])
    assert push(team, costs=first_costs, query=f"?at={now - timedelta(hours=1):%Y-%m-%dT%H:%M:%SZ}")["misfits"] == []
    assert not push(team, query="?interval=300")["is_used"]
    source = {"name": "p", "counters": table(team.costs), "interval": 300}
    assert "routing changed" in team.api("POST", f"networks/{team.id}/sources/", {"sources": [source]})["errors"]["p"]
    for query in ("at=2999-01-01T00:00Z", "at=0001-01-01T00:00Z&interval=300", "interval=nan"):
        assert team.author.api("POST", f"networks/{team.id}/counters/?{query}", table(team.costs)).status_code == 400


@pytest.mark.databases
def test_only_the_latest_and_the_busy_hour_stay(team, alice):
    push(team)
    limited = Plan(NET, options=Options(max_utilisation=9), name="Limit")
    team.api("POST", f"plans/?network={team.id}", plan_to_document(limited))
    settle()
    held = TrafficRevision.objects.exclude(runs=None).count()
    for factor in (2, 3, 4, 1, 2):
        push(team, factor)
    assert totals(team) == {"Counters, busy hour": (4, True), "Counters, latest": (2, False)}
    assert (TrafficRevision.objects.count(), CounterSample.objects.count()) == (held + 2, held + 2)
    assert alice.team.events.filter(action="network.traffic").count() == 2
    CounterSample.objects.update(pushed_at=timezone.now() - timedelta(days=8))
    push(team, 3)
    assert totals(team)["Counters, busy hour"] == (3, True)


def test_known_demands_stay_fixed(team):
    push(team)
    team.api("POST", f"networks/{team.id}/traffic/?name=Known&is_partial=true", "from,to,rate\nA,D,33")
    default = next(one for one in team.api("GET", f"networks/{team.id}/traffic/")["results"] if one["is_default"])
    deduced = team.api("GET", f"matrices/{default['id']}/revisions/{default['newest']['number']}/")
    assert deduced["is_deduced"]
    assert [one["rate"] for one in deduced["demands"] if (one["from"], one["to"]) == ("A", "D")] == [33]


def test_a_partial_reply_gives_no_edges(team):
    source = {"name": "p", "counters": table(team.costs), "is_partial": True}
    assert "No edge is used" in str(team.api("POST", f"networks/{team.id}/sources/", {"sources": [source]}))
    assert CounterSample.objects.get().counters["edges"] == []


def test_one_absurd_counter_does_not_become_the_busy_hour(team):
    push(team)
    header, first, *rows = (row for row in table(team.costs).splitlines() if not row.startswith("D,"))
    absurd = "\n".join([header, first.rpartition(",")[0] + ",9000", *rows])
    assert "do not add up" in team.api("POST", f"networks/{team.id}/counters/", absurd)["notices"][-1]
    assert totals(team)["Counters, busy hour"] == (1, True)


def test_the_review_fails_a_change_that_overloads_a_link_under_the_latest_counters(team):
    for demands in ({"CD": 80, "DC": 80, "AD": 10}, {"AD": 60, "AB": 60}):
        truth = Plan(NET, demands=tuple(Demand(*pair, rate) for pair, rate in demands.items()))
        team.api("POST", f"networks/{team.id}/counters/", counter_table(truth))
    check = team.plan("Work", place("maintenance", "AD")).check
    peak = next(one for one in team.api("GET", f"runs/{check.pk}/checks/")["checks"] if one["name"] == "peak")
    assert peak["state"] == "failed"
    assert peak["figure"].endswith("Under the latest counters: 60% → 120%.")


def test_what_pushes_leave_behind_does_not_grow_over_a_year(team, monkeypatch):
    push(team)
    team.api("POST", f"plans/?network={team.id}", plan_to_document(Plan(NET, options=Options(max_utilisation=9))))
    settle()
    start, counts = timezone.now(), []
    for quarter in range(1, 5):
        monkeypatch.setattr(timezone, "now", lambda days=91 * quarter: start + timedelta(days=days))
        push(team, 1 + quarter / 10)
        status.prune()
        counts.append([model.objects.count() for model in (Run, TrafficRevision, CounterSample)])
    assert all(last <= earlier for last, earlier in zip(counts[-1], counts[1], strict=True))
