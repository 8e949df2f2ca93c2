"""Each plan has an end, and a maintenance may have a window."""

from datetime import timedelta

import pytest
from django.utils import timezone

from ospfweb.networks import services as networks
from tests.web.team import FAN, place, settle


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
@pytest.mark.parametrize(("kind", "imported"), [("drain", True), ("drain", False), ("maintenance", False)])
def test_plans_that_end_in_either_order_leave_the_first_days_costs(team, order, kind, imported):
    changes = [team.plan(link, place(kind, link)).deploy(push=imported) for link in ("AD", "AB")]
    first, last = (changes[number] for number in order)
    first.end().deploy(push=imported)
    team.push()
    assert (first.status, last.status) == ("ended", "holds")
    last.end().deploy()
    assert team.costs == FAN.costs
    assert not any("drifted" in text for text in team.alerts())
    assert team.plan("Later", place("drain", "BD")).check.in_force == []


def test_a_router_and_one_of_its_links_share_a_cost(team):
    link, router = (team.plan(where, place("maintenance", where)).deploy() for where in ("BC", "B"))
    assert router.end().changes == {"BA": 10, "BD": 10}
    router.deploy()
    assert link.end().changes == {"BC": 30, "CB": 30}


def test_an_ended_plan_keeps_its_history_and_can_be_used_again(team):
    work = team.plan("Work", place("maintenance", "AD")).deploy().end().deploy()
    assert "This plan has ended" in work.page
    assert team.author.api("POST", f"{work.path}end/", {}).status_code == 409
    for page in ("revisions/", "revisions/1/", "diff/", "monitoring/", "runs/", "revisions/2/export/"):
        assert "Work" in work.visit(page)
    team.author.browser.post(f"/{work.path}revisions/1/restore/", {"parent": 2})
    settle()
    assert work.deploy().status == "holds"
    work.end().deploy()
    assert team.costs == FAN.costs


def test_asking_twice_for_the_end_keeps_its_review(team):
    work = team.plan("Work", place("maintenance", "AD")).deploy().end().approve()
    assert work.end().plan.newest.review.state == "approved"


@pytest.mark.parametrize(("choice", "changes"), [("keep", {"DA": 10}), ("restore", {"AD": 10, "DA": 10})])
def test_a_cost_that_somebody_changed_by_hand_is_asked_about(team, choice, changes):
    work = team.plan("Work", place("maintenance", "AD")).deploy()
    team.push(AD=5000)
    assert team.author.api("POST", f"{work.path}end/", {}).status_code == 409
    assert "Somebody has changed" in team.author.browser.post(f"/{work.path}end/").text
    team.author.browser.post(f"/{work.path}end/", {"changed_by_hand": choice})
    settle()
    assert work.changes == changes


def test_the_way_back_starts_where_the_live_costs_stand_and_ends_the_plan(team):
    work = team.plan("Work", place("maintenance", "AD")).approve().review("deploy")
    team.costs |= work.changes
    team.push()
    count = len(work.rollout().json()["steps"])
    back = work.visit(f"revisions/1/rollout/?back={count}")
    assert f"Step 1 of {count}" in back
    assert 'aria-label="Done"' not in back
    rollout = work.rollout().json()["run"]
    for done in reversed(range(count)):
        team.author.browser.post(f"/rollouts/{rollout}/ticks/?back={count}", {"done": done})
    team.push(**FAN.costs)
    assert work.status == "ended"
    assert not any("drifted" in text for text in team.alerts())


def test_after_the_last_step_both_pages_say_what_comes_next(team):
    work = team.plan("Work", place("maintenance", "AD")).approve().tick()
    for page in (work.page, work.visit("revisions/1/rollout/")):
        assert "Mark revision 1 as deployed" in page
        assert "Start the rollout" not in page
    assert "Put it back" in work.review("deploy").page


def window(start, end):
    times = (timezone.now() + timedelta(hours=hours) for hours in (start, end))
    return dict(zip(("start", "end"), (moment.isoformat() for moment in times), strict=True))


def test_windows_that_overlap_are_shown_and_listed_on_the_first_page(team):
    hours = {"AD": (1, 3), "BC": (2, 4), "CD": (3, 5)}
    first, *_ = (team.plan(f"Work on {at}", place("maintenance", at), window=window(*hours[at])) for at in hours)
    assert "Work on BC" in first.page
    assert "Work on CD" not in first.page
    assert "Upcoming windows" in team.author.browser.get("/").text


def test_a_reminder_comes_once_and_only_while_the_plan_is_in_force(team):
    work = team.plan("Work", place("maintenance", "AD"), window=window(-3, -1))
    assert not any("window" in text for text in team.alerts())
    work.deploy()
    settle()
    assert sum("window" in text for text in team.alerts()) == 1
    assert "The window has passed" in work.page
    assert "Past its window" in team.author.browser.get("/").text


@pytest.mark.parametrize(
    ("start", "end", "zone", "error"),
    [
        ("2027-03-28T02:30", "2027-03-28T05:00", "Europe/Stockholm", "skip 02:30"),
        ("2027-03-01T05:00", "2027-03-01T04:00", "UTC", "must end after"),
        ("2027-03-01T05:00", "", "UTC", "needs a start and an end"),
        ("2027-03-01T05:00", "2027-03-01T06:00", "Mars/Olympus", "Mars/Olympus"),
    ],
)
def test_a_bad_window_is_refused_and_what_was_typed_is_kept(team, start, end, zone, error):
    work = team.plan("Work", place("maintenance", "AD"))
    answer = team.author.browser.post(f"/{work.path}window/", {"start": start, "end": end, "timezone": zone})
    assert (answer.status_code, error in answer.text, start in answer.text) == (400, True, True)


def test_a_window_is_on_the_clocks_of_its_zone(team):
    work = team.plan("Work", place("maintenance", "AD"))
    typed = {"start": "2027-07-01T02:00", "end": "2027-07-01T04:00", "timezone": "Europe/Stockholm"}
    team.author.browser.post(f"/{work.path}window/", typed)
    assert team.api("GET", f"{work.path}window/")["start"] == "2027-07-01T00:00:00Z"
    assert "Thu 01 Jul 2027 02:00 to 04:00 (Europe/Stockholm)" in work.page


def test_an_import_from_before_the_work_does_not_show_its_end(team):
    """The live costs are the first day's, but only because nobody has imported since the routers were changed."""
    work = team.plan("Work", place("maintenance", "AD")).deploy(push=False).end().approve()
    assert "Start the rollout" in work.page
    assert "The earlier costs are back" not in work.page
    assert networks.stored_costs(team.network.current)["AD"] == 65534
    assert work.rollout().json()["done"] == 0
    work.tick().review("deploy")
    assert team.costs == FAN.costs
