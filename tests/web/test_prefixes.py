"""Prefixes in the dashboard: how they are stored, what a push of them sets off, and the actions on the map."""

import pytest

from checker import Announcement, Plan, Prefixes, plan_to_document
from ospfweb.analysis.models import Run
from ospfweb.networks.models import PrefixSet
from tests.domains import ANYCAST, DEFAULT, both_ways, of_arcs, two_exits
from tests.web.team import Team

BY_E = {"name": "B leaves by E", "kind": "via", "from": ["B"], "to": [DEFAULT], "nodes": ["E"]}


@pytest.fixture
def team(alice, bob):
    return Team(alice, bob, two_exits())


def announce(team, *added, without=lambda one: False):
    kept = [one for one in team.first_day.prefixes.announcements if not without(one)]
    team.first_day = team.first_day.announcing(Prefixes([*kept, *added]))
    team.push()


def listed(team, query=""):
    rows = team.api("GET", f"networks/{team.id}/prefixes/{query}")["results"]
    return [(row["prefix"], row["router"]) for row in rows]


def test_prefixes_that_no_plan_names_come_and_go_without_history_or_runs(team):
    change = team.plan("Exit", BY_E).deploy()
    before = team.network.newest_number, Run.objects.count()
    for number in range(5):
        announce(team, Announcement(f"10.8.{number}.0/24", "A"), without=lambda one: one.router == "A")
    assert (team.network.newest_number, Run.objects.count()) == before
    assert listed(team, "?router=A") == [("10.8.4.0/24", "A")]
    assert PrefixSet.objects.count() <= 3
    assert change.status == "holds"


@pytest.mark.parametrize(("gone", "status"), [("E", "impossible"), ("WE", "broken")])
def test_a_plan_is_checked_again_when_a_prefix_that_it_names_changes(team, gone, status):
    change = team.plan("Exit", BY_E).deploy()
    announce(team, without=lambda one: one.router in gone)
    assert change.status == status
    assert any("Exit" in alert for alert in team.alerts())
    announce(team, *(one for one in two_exits().prefixes.announcements if one.router in gone))
    assert change.status == "holds"


def test_a_prefix_added_by_hand_outlasts_an_import_and_can_be_removed(team):
    path = f"networks/{team.id}/prefixes/"
    team.api("PATCH", path, {"add": [{"prefix": "172.16.0.0/12", "router": "C"}]})
    team.api("POST", f"networks/{team.id}/revisions/", "from,to,cost\nW,A,10\nA,B,10\nB,C,15\nC,E,10\nA,C,41")
    assert listed(team, "?address=172.16.0.1") == [(DEFAULT, "E"), (DEFAULT, "W"), ("172.16.0.0/12", "C")]
    team.api("PATCH", path, {"remove": [{"prefix": "172.16.0.0/12", "router": "C"}]})
    assert listed(team, "?router=C") == []


@pytest.mark.parametrize(
    ("added", "cause"),
    [({"prefix": "10.0.0.0/33", "router": "C"}, "10.0.0.0/33"), ({"prefix": "10.0.0.0/8", "router": "Z"}, "router")],
)
def test_a_bad_prefix_is_refused_with_its_place(team, added, cause):
    answer = team.author.api("PATCH", f"networks/{team.id}/prefixes/", {"add": [added]})
    assert answer.status_code == 400
    assert cause in answer.text
    assert "add[0]" in answer.text


def test_a_table_by_the_longest_match_and_after_a_failure(team):
    def ask(**question):
        (route,) = team.api("POST", f"networks/{team.id}/routes/", {"router": "A", **question})["routes"]
        return route["prefix"], route["kind"], route["next_routers"]

    assert ask(to="10.9.0.7") == ("10.9.0.0/24", "intra_area", ["B"])
    assert ask(to="8.8.8.8") == (DEFAULT, "external2", ["W"])
    assert ask(to="8.8.8.8", down=["W"]) == (DEFAULT, "external2", ["B"])


def test_leaving_by_an_exit_is_one_action_on_the_map(team):
    address = f"/networks/{team.id}/?from=B&to=8.8.8.8"
    assert "0.0.0.0/0: 2 exits" in team.author.sees(address, "exits")
    answer = team.author.panel(address, edit="leave_by", exit="E")
    (intent,) = [cell for key, cell in answer["cells"] if key[0] == "intent"]
    assert (intent["from"], intent["to"], intent["nodes"]) == (["B"], [DEFAULT], ["E"])


def test_the_answer_says_who_changes_exit_and_offers_a_metric(team):
    page = team.plan("Exit", BY_E).page
    assert "1 router changes exit" in page
    assert "default-information originate metric" in page


def test_maintenance_of_an_exit_says_what_still_arrives(team):
    assert "It is an exit for 0.0.0.0/0" in team.author.sees(f"/networks/{team.id}/?router=W", "selection")


def test_steps_that_a_new_anycast_address_would_make_loop_are_no_longer_offered(alice, bob):
    team = Team(alice, bob, of_arcs(both_ways("XA=10 AB=10 BY=50 AZ=10 ZX=500")))
    change = team.plan("Drain", {"name": "off", "kind": "avoid", "from": ["A"], "to": ["X"], "arcs": ["AX"]}).approve()
    assert "differs" not in change.visit("revisions/1/rollout/")
    announce(team, Announcement(ANYCAST, "X"), Announcement(ANYCAST, "Y"))
    assert "differs" in change.visit("revisions/1/rollout/")


def test_a_plans_document_holds_the_prefixes(team):
    change = team.plan("Exit", BY_E)
    document = team.api("GET", f"{change.path}revisions/1/")
    assert document["network"]["prefixes"] == plan_to_document(Plan(two_exits()))["network"]["prefixes"]
