"""A domain in the dashboard: partial pushes, corrections, and areas that were stored apart."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone

from ospfweb.networks import services as networks
from ospfweb.networks.models import Network
from tests.checker.formats.loading import load
from tests.checker.formats.test_domains import DEARER_AT_6, R1, R5, RECORDED
from tests.checker.formats.test_lacking_kinds import without
from tests.web.team import Team, settle

BY_1 = {"name": "by 1", "kind": "via", "from": ["192.0.2.6"], "to": ["192.0.2.7"], "nodes": ["192.0.2.1"]}


@pytest.fixture
def team(alice, bob):
    return Team(alice, bob, load(R1, R5, area="all").plan.network)


def push(team, text):
    team.api("POST", f"networks/{team.id}/revisions/", text)
    settle()
    return team.network.live_number


def test_pushes_from_two_routers_neither_undo_each_other_nor_alarm(team):
    change = team.plan("As it is", BY_1 | {"nodes": ["192.0.2.2"]}).deploy(push=False)
    assert [push(team, text) for text in (R1, R5, R1, DEARER_AT_6, R1, DEARER_AT_6)] == [1, 1, 1, 2, 2, 2]
    assert change.status == "holds"
    assert not any("drifted" in alert for alert in team.alerts())


def test_a_list_of_links_does_not_flatten_a_domain_unless_forced(team):
    pairs = {(arc.tail, arc.head) for arc in team.first_day.arcs if arc.tail < arc.head}
    links = "from,to,cost\n" + "".join(f"{tail},{head},10\n" for tail, head in sorted(pairs))
    answer = team.author.api("POST", f"networks/{team.id}/revisions/", links)
    assert (answer.status_code, team.network.live_number) == (409, 1)
    assert "one flat network of a domain of 5" in answer.text
    team.api("POST", f"networks/{team.id}/revisions/?force=true", links)
    assert team.network.live_number == 2


@pytest.mark.parametrize("relief", [R1, R5], ids=["the summary is as before", "the area is read"])
def test_an_area_that_is_known_to_be_out_of_date_is_named_on_the_page(team, relief):
    push(team, re.sub(r"(Link State ID: 192.0.2.6 \(summary Net(?:.*\n){4,7}?.*Metric: )\d+", r"\g<1>500", R1))
    assert "The summaries show changes in area 0.0.0.2" in team.page
    push(team, relief)
    assert "The summaries show changes" not in " ".join(team.network.doubts)


def test_a_push_without_externals_keeps_them_and_the_page_says_so(team):
    assert push(team, without(R1, "externals")) == 1
    assert networks.load(team.network.live) == team.first_day
    assert "The output has no externals" in team.page
    push(team, R1)
    assert team.network.doubts == []


def test_an_area_goes_stale_by_itself(team):
    push(team, R5)
    long_ago = (timezone.now() - timedelta(days=9)).isoformat()
    Network.objects.update(areas_seen=dict.fromkeys(team.network.areas_seen, long_ago))
    push(team, R1)
    rows = team.author.browser.get(f"/networks/{team.id}/").context["areas"]
    assert [row["area"].id for row in rows if row["is_stale"]] == ["0.0.0.1", "0.0.0.2"]


def test_a_table_by_itself_is_compared_and_changes_nothing(team):
    assert push(team, RECORDED["table-r1"]) == 1
    assert "we agree on all 18 routes" in team.page


def test_a_plan_across_areas_is_rolled_out_and_ended(team):
    change = team.plan("Round", BY_1).deploy()
    assert change.status == "holds"
    change.end().deploy()
    assert team.costs == team.first_day.costs


@pytest.mark.parametrize(("ranges", "revision"), [("192.0.2.8/31 7", 2), ("192.0.2.8/33", 1), ("192.0.2.8/31 some", 1)])
def test_a_correction_makes_a_revision_unless_it_is_refused(team, ranges, revision):
    border = {"router": "192.0.2.1", "summaries": "every", "exceptions": "", "default_cost": 1, "ranges": ranges}
    fields = {"area": "0.0.0.4", "kind": "stub", **border}
    page = team.author.browser.post(f"/networks/{team.id}/areas/", fields, follow=True).text
    assert team.network.live_number == revision
    assert ("Corrected area 0.0.0.4" in page) == (revision == 2)


def test_stored_areas_are_joined_with_their_plans(alice):
    backbone, stub = (Team(alice, net=load(R1, area=area).plan.network) for area in ("0", "4"))
    stub.plan(
        "Round", {"name": "by 8", "kind": "via", "from": ["192.0.2.1"], "to": ["192.0.2.9"], "nodes": ["192.0.2.8"]}
    )
    assert "Join them into a domain" in backbone.page
    alice.browser.post(f"/networks/{backbone.id}/join/")
    settle()
    (plan,) = Network.objects.latest("pk").plans.all()
    assert (plan.name, plan.newest.runs.own_checks().get().verdict) == ("Round", "compatible")
    assert stub.network.plans.count() == 1
