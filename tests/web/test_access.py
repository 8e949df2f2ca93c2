"""Every route, as everybody. A route that is not in RULES fails the walk."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver

from checker import Demand, plan_to_document
from checker.examples import paper_section_7
from ospfweb.analysis import queue
from ospfweb.monitoring import collecting
from ospfweb.networks import traffic
from ospfweb.networks.models import Network
from ospfweb.plans.models import Plan
from ospfweb.reviews import workflow
from ospfweb.teams import membership, tokens
from ospfweb.teams.models import Event
from tests.web.conftest import Person

PUBLIC, USER, ONESELF, VIEWER, EDITOR, OWNER = "public", "user", "oneself", "viewer", "editor", "owner"
SECRET_NAME = "Confidential"
RANKS = ["anonymous", "outsider", VIEWER, EDITOR, OWNER]


def rules(text, **methods):
    return dict.fromkeys(text.split(), methods)


RULES = {
    **rules("healthz api-schema api-unknown sso sso-callback password_reset_done password_reset_complete", GET=PUBLIC),
    **rules("setup login join password_reset password_reset_confirm", GET=PUBLIC, POST=PUBLIC),
    **rules("logout", POST=PUBLIC),
    **rules("home networks api-docs password_change_done", GET=USER),
    **rules("account tokens notifications teams password_change", GET=USER, POST=USER),
    **rules("upload-plan import new-network", GET="adds", POST="adds"),
    **rules("add-example create-network", POST="adds"),
    **rules("revoke-token", POST=ONESELF),
    **rules("plan revision history diff conflict collisions export", GET=VIEWER),
    **rules("network-revisions network-diff team-activity", GET=VIEWER),
    **rules("run-progress run-fixes map routing sp-graph", GET=VIEWER),
    **rules("comment", POST=VIEWER),
    **rules("names", GET=VIEWER, POST=EDITOR),
    **rules("fill-costs", POST=EDITOR),
    **rules("edit-network", GET=EDITOR),
    **rules("upload-revision copy import-again start-plan", GET=EDITOR, POST=EDITOR),
    **rules("save-plan save-network restore review cancel run-again apply-fix positions", POST=EDITOR),
    **rules("team", GET=VIEWER, POST=OWNER),
    **rules("rename-team member withdraw delete-plan delete-network", POST=OWNER),
    **rules("manage-plan manage-network network network-revision plan-map", GET=VIEWER, POST=EDITOR),
    **rules("schedule revalidate move stale-after make-live", POST=EDITOR),
    **rules("alerts", GET=OWNER, POST=OWNER),
    **rules("channel", POST=OWNER),
    **rules("network-impact plan-impact sweep", GET=VIEWER),
    **rules("network-panel plan-panel network-trial plan-trial", POST=VIEWER),
    **rules("moved", GET=USER),
    **rules("save-new-plan choose-alternative", POST=EDITOR),
    **rules("rollout", GET=VIEWER, POST=EDITOR),
    **rules("tick", POST=EDITOR),
    **rules("traffic-data", GET=VIEWER, POST=EDITOR),
    **rules("optimisation", GET=VIEWER),
    **rules("matrix limit pick", POST=EDITOR),
    **rules("end-plan watch-only window withdraw-overrides start-rollout abandon", POST=EDITOR),
    **rules("change-prefixes correct-area join-areas", POST=EDITOR),
    **rules("run-checks", GET=VIEWER, POST=EDITOR),
    **rules("push-token", POST=EDITOR),
    **rules("follow-network", GET=VIEWER),
    # The API
    **rules("NetworkCounters", POST=EDITOR),
    **rules("Sources", GET=VIEWER, POST=EDITOR),
    **rules("RolloutLoads", GET=VIEWER),
    **rules("NetworkPrefixes", GET=VIEWER, PATCH=EDITOR),
    **rules("NetworkRoutes PlanRoutes", POST=VIEWER),
    **rules("JoinAreas", POST=EDITOR),
    **rules("EndPlan StartRollout", POST=EDITOR),
    **rules("PlanWatchOnly", PUT=EDITOR),
    **rules("PlanWindow", GET=VIEWER, PUT=EDITOR),
    **rules("Overrides", DELETE=EDITOR),
    **rules("RunChecks", GET=VIEWER, POST=EDITOR),
    **rules("MaxMetric", GET=VIEWER),
    **rules("UnseenRollouts", GET=VIEWER, DELETE=EDITOR),
    **rules("Matrices", GET=VIEWER, POST=EDITOR),
    **rules("MatrixDetail", GET=VIEWER, DELETE=EDITOR),
    **rules("MatrixDemands", GET=VIEWER),
    **rules("Capacities", GET=VIEWER, PATCH=EDITOR, POST=EDITOR),
    **rules("NetworkLinkDemands PlanLinkDemands", GET=VIEWER),
    **rules("FillCosts", POST=EDITOR),
    **rules("Estimate MatrixDefault OptimiseNetwork OptimisePlan PickPoint", POST=EDITOR),
    **rules("RunRollout", GET=VIEWER, POST=EDITOR),
    **rules("Runbook", GET=VIEWER),
    **rules("RolloutTicks", PUT=EDITOR),
    **rules("SimulateNetwork SimulatePlan", POST=VIEWER),
    **rules("NetworkFailures PlanFailures ChooseAlternative", POST=EDITOR),
    **rules("RunImpact", GET=VIEWER),
    **rules("PlanSchedule", GET=VIEWER, PUT=EDITOR),
    **rules("StatusTimeline", GET=VIEWER),
    **rules("Revalidate Move MakeLive", POST=EDITOR),
    **rules("StaleAfter", PUT=EDITOR),
    **rules("Channels", GET=OWNER, POST=OWNER),
    **rules("Deliveries", GET=OWNER),
    **rules("ChannelDetail", DELETE=OWNER),
    **rules("ChannelTest", POST=OWNER),
    **rules("Me Notifications", GET=USER),
    **rules("Tokens Teams", GET=USER, POST=USER),
    **rules("MarkRead Accept Imports", POST=USER),
    **rules("TokenDetail", DELETE=ONESELF),
    **rules("Plans Networks", GET=USER, POST="adds"),
    **rules("Example", POST="adds"),
    **rules("Members Activity RevisionDetail NetworkRevisionDetail PlanDiff NetworkDiff", GET=VIEWER),
    **rules("Conflicts Collisions RunDetail RunExport", GET=VIEWER),
    **rules("Comments", GET=VIEWER, POST=VIEWER),
    **rules("Revisions NetworkRevisions PlanRuns RevisionReview", GET=VIEWER, POST=EDITOR),
    **rules("NetworkPlans CopyPlan Restore Cancel ApplyFix", POST=EDITOR),
    **rules("NetworkNames", GET=VIEWER, PATCH=EDITOR),
    **rules("Positions", GET=VIEWER, PUT=EDITOR),
    **rules("PlanDetail NetworkDetail", GET=VIEWER, PATCH=EDITOR, DELETE=OWNER),
    **rules("TeamDetail", GET=VIEWER, PATCH=OWNER),
    **rules("Member", PUT=OWNER, DELETE=OWNER),
    **rules("Invitations", GET=OWNER, POST=OWNER),
    **rules("InvitationDetail", DELETE=OWNER),
}


def routes(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield pattern.name, prefix + str(pattern.pattern).lstrip("^"), pattern.callback


ROUTES = list(routes(get_resolver().url_patterns))


@pytest.fixture
def world(alice, outsider):
    run = alice.save(replace(paper_section_7(), name=SECRET_NAME))
    Network.objects.update(name=SECRET_NAME)
    revision, bystander = run.revision, Person("bystander", alice.team, VIEWER)
    workflow.act(revision=revision, action="propose", actor=alice.user)
    invitation = membership.invite(team=alice.team, role=VIEWER, email="", actor=alice.user).invitation
    demands, _ = traffic.store(
        network=run.plan.network, name=SECRET_NAME, demands=[Demand("1", "6", 1)], author=alice.user
    )
    ids = {
        "plans": run.plan_id,
        "networks": run.plan.network_id,
        "runs": run.pk,
        "sweeps": queue.request(kind="failures", on=run.network_revision, user=alice.user, inputs={"run": None}).pk,
        "rollouts": queue.request(
            kind="rollout", on=run.network_revision, user=alice.user, inputs={"run": run.pk}, revision=revision
        ).pk,
        "searches": queue.request(kind="optimise", on=run.network_revision, user=alice.user, inputs={}).pk,
        "matrices": demands.matrix_id,
        "maps": revision.network_revision_id,
        "sp-graphs": revision.sp_graphs[0],
        "teams": alice.team.pk,
        "channels": alice.team.channels.create(kind="mail", target="noc@example.net").pk,
        "invitations": invitation.pk,
        "tokens": tokens.issue(user=alice.user, name="spare", can_write=False)[0].pk,
    }
    words = {"number": 1, "member": bystander.user.pk, "name": "paper", "fix": run.result["fixes"][0]["id"]}
    words["fingerprint"] = run.result["conflicts"][0]["fingerprint"]
    people = {role: Person(role, alice.team, role) for role in (VIEWER, EDITOR)} | {"outsider": outsider, OWNER: alice}
    return SimpleNamespace(ids=ids, words=words, people=people)


def status(world, who, method, route, secret=None):
    path = re.sub(r"([\w-]+)/<id:pk>", lambda found: f"{found[1]}/{world.ids[found[1]]}", route)
    path = "/" + re.sub(r"<\w+:(\w+)>", lambda found: str(world.words.get(found[1], "x")), path) + "?from=1&to=1"
    person, api = world.people.get(who), path.startswith("/api/v1/")
    headers = {"Authorization": f"Bearer {secret or person.secret}"} if person and api else {}
    client = person.browser if person and not api else Client()
    with transaction.atomic():
        events = Event.objects.count()
        response = client.generic(method, path, headers=headers)
        assert method != "GET" or Event.objects.count() == events
        transaction.set_rollback(True)
    assert who != "outsider" or not any(name in response.content for name in (SECRET_NAME.encode(), b"alice"))
    return "login" if response.get("Location", "").startswith("/login/?next") else response.status_code


def test_the_rules_name_exactly_the_routes():
    assert {name for name, _, _ in ROUTES} == set(RULES)
    for name, route, view in ROUTES:
        if route.startswith("api/v1/") and name[0].isupper():
            assert {method for method in view.cls().allowed_methods if method != "OPTIONS"} == set(RULES[name]), name


def test_every_route_as_anonymous_outsider_viewer_editor_and_owner(world):
    for name, route, _ in sorted(ROUTES, key=lambda route: route[0] == "logout"):
        for method, rule in RULES[name].items():
            for who in RANKS:
                found, where = status(world, who, method, route), (name, method, who)
                if rule == PUBLIC:
                    assert found not in (401, 403, 500), where
                elif who == "anonymous":
                    assert found in ("login", 401), where
                elif (rule == ONESELF and who != OWNER) or (rule in RANKS and who == "outsider"):
                    assert found == 404, where
                elif (rule in RANKS and RANKS.index(who) < RANKS.index(rule)) or (rule, who) == ("adds", VIEWER):
                    assert found == 403, where
                else:
                    assert found in (200, 201, 204, 302, 400, 409), where


def test_a_read_only_token_writes_nowhere(world):
    secret = tokens.issue(user=world.people[OWNER].user, name="reader", can_write=False)[1]
    for name, route, _ in ROUTES:
        for method in RULES[name] if name[0].isupper() else ():
            only_asks = name in ("Imports", "SimulateNetwork", "SimulatePlan", "NetworkRoutes", "PlanRoutes")
            writes = method != "GET" and not only_asks
            assert (status(world, OWNER, method, route, secret) == 403) == writes, name


def test_a_token_for_pushes_can_only_push_to_its_network(world):
    owner, own = world.people[OWNER], Network.objects.get(pk=world.ids["networks"])
    other = Network.objects.create(team=own.team, name="Other")
    secret, stranger = (collecting.issue_token(network=one, user=owner.user)[1] for one in (own, other))
    for name, route, _ in ROUTES:
        for method in RULES[name] if name[0].isupper() else ():
            pushes = method == "POST" and name in ("NetworkRevisions", "NetworkCounters", "Sources")
            assert (status(world, OWNER, method, route, secret) != 403) == pushes, name
            assert not pushes or status(world, OWNER, method, route, stranger) == 403, name


def test_another_teams_ids_inside_a_request_are_not_found(world, outsider):
    ids, document = world.ids, plan_to_document(paper_section_7())
    own = outsider.save(paper_section_7())
    draft = {"base": 0, "cells": [[["node", "A"], {"id": "A"}]], "team": ids["teams"]}
    answers = [
        outsider.api("POST", f"plans/?team={ids['teams']}", document),
        outsider.api("POST", f"plans/?network={ids['networks']}", document),
        outsider.api("POST", f"networks/?team={ids['teams']}", "from,to\nA,B"),
        outsider.api("POST", f"examples/paper/?team={ids['teams']}"),
        outsider.api("DELETE", f"teams/{outsider.team.pk}/members/{world.words['member']}/"),
        outsider.browser.post("/plans/upload/", {"team": ids["teams"]}),
        outsider.browser.post("/networks/import/", {"team": ids["teams"]}),
        outsider.browser.post("/examples/paper/", {"team": ids["teams"]}),
        outsider.browser.post("/networks/new/save/", draft, content_type="application/json"),
        outsider.browser.get(f"/maps/{own.network_revision_id}.json?also={ids['maps']}"),
        outsider.browser.get(f"/plans/{own.plan_id}/?run={ids['runs']}"),
        outsider.browser.get(f"/plans/{own.plan_id}/revisions/1/export/?run={ids['runs']}&download=json"),
    ]
    assert [answer.status_code for answer in answers] == [404] * len(answers)
    assert outsider.api("GET", f"teams/{outsider.team.pk}/activity/?plan={ids['plans']}").json()["results"] == []
    assert Plan.objects.count() == 2
