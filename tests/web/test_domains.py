"""A domain in the dashboard: partial pushes, corrections, and areas that were stored apart."""

from datetime import timedelta

import pytest
from django.utils import timezone

from ospfweb.networks.models import Network
from tests.checker.formats.loading import load
from tests.checker.formats.test_domains import DEARER_AT_6, R1, R5, RECORDED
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
