"""A team's plans hold together."""

from datetime import timedelta

import pytest
from django.db.models import F

from checker import Intent, Plan, plan_to_document, route
from ospfweb.analysis import queue, runner
from ospfweb.analysis.models import Transition
from ospfweb.networks.models import NetworkRevision
from tests import forwarding
from tests.web.team import FAN, Change, place, settle, via

NOT_BY_B = via("B") | {"name": "not B", "kind": "avoid"}


def carries(costs, link):
    return bool(forwarding.broken_pairs(FAN, costs, Intent("x", "drain", arcs=(link, link[::-1]))))


@pytest.mark.parametrize("imported", [True, False])
def test_a_second_drain_keeps_the_first_whether_or_not_an_import_has_shown_it(team, imported):
    first = team.plan("First", place("drain", "AD")).deploy(push=imported)
    assert ("No import has shown" in team.page) != imported
    second = team.plan("Second", place("drain", "AB"))
    costs = team.costs | second.changes
    assert not carries(costs, "AD")
    assert not carries(costs, "AB")
    assert team.api("GET", f"runs/{second.check.pk}/")["in_force"] == [
        {"plan": first.pk, "revision": 1, "name": "First"}
    ]
    assert "Kept in force: “First”" in second.page
    second.deploy()
    assert (first.status, second.status, team.network.expected_number) == ("holds", "holds", None)


@pytest.mark.parametrize("release", ["watch only", "archived"])
def test_a_plan_that_is_only_watched_or_archived_binds_nobody(team, release):
    first = team.plan("First", place("drain", "AD")).deploy()
    if release == "archived":
        team.author.browser.post(f"/{first.path}settings/", {"archive": ""})
    else:
        team.author.browser.post(f"/{first.path}watch-only/", {"watch_only": ""})
    assert carries(team.costs | team.plan("Second", place("drain", "AB")).changes, "AD")


def test_a_plan_that_freezes_every_route_is_only_watched(alice):
    assert alice.save(Plan(FAN, route(FAN))).plan.watch_only
    assert not alice.save(Plan(FAN, route(FAN, roots=["D"]))).plan.watch_only


def test_an_override_is_shown_tells_the_author_raises_no_alarm_and_ends_with_its_plan(team):
    theirs = team.plan("Theirs", via("B")).deploy()
    team.author, team.reviewer = team.reviewer, team.author
    mine = team.plan("Mine", NOT_BY_B)
    assert f'It clashes with <a href="/{theirs.path}">Theirs</a>' in mine.page
    assert "The paths, hop by hop" in mine.page
    assert "Theirs" in mine.visit(f"conflicts/{mine.check.answer.conflicts[0].fingerprint}/")

    mine.apply_fix(lambda fix: fix.overrides)
    assert "While it is in force, it overrides" in mine.page
    assert 'data-check="in_force" data-state="failed"' in mine.page
    mine.deploy()
    assert (theirs.status, mine.status) == ("overridden", "holds")
    assert any("overrides a wish of your plan Theirs" in text for text in team.alerts(team.reviewer))

    mine.end().deploy()
    assert (theirs.status, mine.status) == ("holds", "ended")
    assert not any("drifted" in text for text in team.alerts(team.reviewer))


def test_a_clash_with_exact_paths_has_its_pages_and_its_history(team):
    document = plan_to_document(Plan(FAN, route(FAN, roots=["D"]), name="Paths"))
    paths = team.plan("Paths", routing=False)
    team.api("POST", f"{paths.path}revisions/?parent=1", document)
    settle()
    paths.deploy()
    mine = team.plan("Mine", routing=False)
    other_way = FAN.costs | {"AD": 99, "AB": 99}
    for parent in (1, 2):
        wanted = Plan(FAN, route(FAN, other_way | {"BD": 10 * parent}, roots=["D"]), name="Mine")
        team.api("POST", f"{mine.path}revisions/?parent={parent}", plan_to_document(wanted))
        settle()
        assert [wish.plan for wish in mine.check.answer.clashes] == ["Paths"]
    for page in ("", "conflicts/", "collisions/", f"conflicts/{mine.check.answer.conflicts[0].fingerprint}/"):
        assert "Mine" in mine.visit(page)
    assert mine.apply_fix(lambda fix: fix.overrides).check.verdict == "compatible"


def test_what_ifs_and_sweeps_name_the_plans_that_they_break(team):
    team.plan("First", place("drain", "AD")).deploy()
    browser = team.author.browser
    assert "This breaks the plan “First”" in browser.get(f"/networks/{team.id}/impact/?cost=AD=1").text
    browser.post(f"/networks/{team.id}/")
    settle()
    assert "Breaks the plan First." in team.author.sees(f"/networks/{team.id}/failures/?show=intents")


def test_a_repair_keeps_the_other_plans(team):
    first = team.plan("First", place("drain", "AD")).deploy()
    second = team.plan("Second", place("drain", "AB")).deploy()
    team.push(AB=1, BA=1)
    assert (first.status, second.status) == ("holds", "drifted")
    repair = second.plan.watch.last_run.answer.weights
    assert not carries(repair, "AD")
    assert not carries(repair, "AB")


def test_an_approval_that_still_holds_is_checked_again_and_stands(team):
    first, second = (team.plan(link, place("maintenance", link)).approve() for link in ("AD", "BC"))
    earlier = second.check
    first.tick()
    assert second.check != earlier
    assert second.check.in_force[0]["name"] == "AD"
    assert "Start the rollout" in second.page
    second.tick()


def test_an_approval_whose_costs_no_longer_do_must_be_decided_again(team):
    first, second = (team.plan(link, place("drain", link)).approve() for link in ("AD", "AB"))
    old = second.check
    first.tick()
    assert "The approval no longer stands" in second.page
    assert "To be decided again" in team.reviewer.browser.get("/").text
    refused = team.author.api("PUT", f"runs/{old.pk}/rollout/ticks/", {"done": 1})
    assert refused.status_code == 409
    second.review("approve").tick()
    assert not carries(team.costs, "AD")


def test_two_approved_plans_that_clash_both_say_so(team):
    one, other = team.plan("One", via("B")).approve(), team.plan("Other", NOT_BY_B).approve()
    assert "It clashes with the approved Other, revision 1" in one.page
    assert "It clashes with the approved One, revision 1" in other.page


def test_one_rollout_at_a_time_until_it_is_abandoned(team):
    first, second = (team.plan(link, place("maintenance", link)).approve() for link in ("AD", "BC"))
    assert first.rollout("POST", "start/").status_code == 200
    settle()
    assert "has to wait" in second.rollout("POST", "start/").text
    assert 'id="commands"' not in second.visit("revisions/1/rollout/")
    team.author.browser.post(f"/networks/{team.id}/abandon/")
    settle()
    assert (first.plan.in_force_number, team.network.expected_number) == (None, None)
    assert second.rollout("POST", "start/").status_code == 200


def test_a_rollout_that_is_left_for_a_day_frees_the_network_and_stays_in_force(team):
    first, second = (team.plan(link, place("maintenance", link)).approve() for link in ("AD", "BC"))
    first.tick(1)
    NetworkRevision.objects.update(created_at=F("created_at") - timedelta(hours=26))
    Transition.objects.update(moved_at=F("moved_at") - timedelta(hours=25))
    settle()
    assert "was left halfway" in first.page
    assert first.plan.binds
    assert not Transition.objects.filter(state="moving").exists()
    assert "has to wait" not in second.page


def test_on_the_page_approving_against_a_failed_or_unfinished_check_needs_a_note(team):
    change = team.plan("Work", place("maintenance", "AD"), place("maintenance", "AB")).review("propose")
    assert 'data-check="failures" data-state="failed"' in change.page
    assert "headline tag-good" not in change.page
    address = f"/{change.path}revisions/1/review/"
    assert "say why in the note" in team.reviewer.browser.post(address, {"action": "approve"}).text
    stale = {"action": "approve", "note": "Fine", "run": change.check.pk + 1000}
    assert "has been checked again" in team.reviewer.browser.post(address, stale).text
    assert team.reviewer.browser.post(address, {"action": "approve", "note": "A is a spare"}).status_code == 302


def test_the_banner_is_green_only_once_every_check_has_passed(team):
    saved = team.api("POST", f"networks/{team.id}/plans/", {"name": "Drain", "intents": [place("drain", "AD")]})
    runner.execute(queue.claim("test"))
    change = Change(team, saved["id"])
    assert (change.check.verdict, "headline tag-busy" in change.page) == ("compatible", True)
    assert not team.api("GET", f"runs/{change.check.pk}/checks/")["passed"]
    settle()
    assert "headline tag-good" in change.page
    assert "Not considered: peak afterwards" in change.page
