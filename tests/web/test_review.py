from checker.examples import geant_compatible, paper_section_7
from tests.web.conftest import Person, work


def act(person, run, action, **more):
    answer = person.api(
        "POST", f"plans/{run.plan_id}/revisions/{run.revision.number}/review/", {"action": action} | more
    )
    return answer.json().get("state") or answer.json()["error"]["message"]


def inbox(person):
    return [note["text"] for note in person.api("GET", "me/notifications/").json()["results"]]


def test_proposed_sent_back_approved_and_deployed(alice, bob):
    run = alice.save(geant_compatible())
    assert "not proposed yet" in act(bob, run, "approve")
    assert act(alice, run, "propose") == "proposed"
    assert "Somebody else" in act(alice, run, "approve")
    assert "it is proposed" in act(alice, run, "deploy")
    assert act(bob, run, "send_back", note="Why?") == "sent_back"
    assert [act(alice, run, "propose"), act(bob, run, "approve"), act(alice, run, "deploy")] == [
        "proposed",
        "approved",
        "deployed",
    ]
    alice.save(geant_compatible(), run.plan)
    plan = alice.api("GET", f"plans/{run.plan_id}/").json()
    assert (plan["revision"], plan["approved_revision"], plan["deployed_revision"]) == (2, 1, 1)
    assert inbox(alice)[0].startswith("bob approved")
    assert alice.api("DELETE", f"plans/{run.plan_id}/?confirm={plan['name']}").status_code == 204


def test_an_author_cannot_approve_by_having_a_colleague_propose(alice, bob):
    run = alice.save(geant_compatible())
    act(bob, run, "propose")
    assert "Somebody else" in act(alice, run, "approve")
    third = Person("cleo", alice.team, "editor")
    assert "Somebody else" in act(bob, run, "approve")
    assert act(third, run, "approve") == "approved"


def test_a_team_of_one_approves_its_own_but_never_a_conflict(alice):
    good, bad = alice.save(geant_compatible()), alice.save(paper_section_7())
    for run in (good, bad):
        act(alice, run, "propose")
    assert [act(alice, run, "approve") for run in (good, bad)] == [
        "approved",
        "Only a compatible revision can be approved.",
    ]


def test_the_approved_costs_are_the_ones_exported_after_another_run(alice):
    run = alice.save(geant_compatible())
    for action in ("propose", "approve"):
        act(alice, run, action)
    alice.api("POST", f"plans/{run.plan_id}/runs/")
    work()
    assert alice.browser.get(f"/plans/{run.plan_id}/revisions/1/export/").context["run"] == run


def test_comments_and_mentions(alice, bob, outsider, mail, django_capture_on_commit_callbacks):
    bob.user.email = "bob@example.net"
    bob.user.save()
    run = alice.save(paper_section_7())
    path, conflict = f"plans/{run.plan_id}/comments/", run.result["conflicts"][0]["fingerprint"]
    with django_capture_on_commit_callbacks(execute=True):
        alice.api("POST", path, {"body": "<i>See</i> this, @Bob. And @outsider", "conflict": conflict})
    assert (
        alice.api("POST", path, {"body": "me@bob", "fix": run.result["fixes"][0]["id"]})
        .json()["about"]
        .startswith(("Towards", "From"))
    )
    assert alice.api("POST", path, {"body": "x", "fix": "nothing"}).status_code == 400
    assert (len(inbox(bob)), inbox(outsider), [message.to for message in mail]) == (1, [], [["bob@example.net"]])
    page = bob.browser.get(f"/plans/{run.plan_id}/conflicts/{conflict}/").text
    assert "&lt;i&gt;See&lt;/i&gt; this, <strong>@Bob</strong>." in page
    refused = bob.browser.post(f"/plans/{run.plan_id}/revisions/1/comment/", {"body": "my words", "on": "fix gone"})
    assert (refused.status_code, "my words" in refused.text) == (400, True)
