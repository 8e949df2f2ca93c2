import os
import re
import subprocess
import sys
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from checker.examples import paper_section_7
from ospfweb.networks.models import Network
from ospfweb.plans.models import PlanRevision
from ospfweb.teams.models import Attempt, Invitation, Token, User

PASSWORD = "a long walk to Umeå"
ACCOUNT = {"username": "cleo", "password": PASSWORD, "again": PASSWORD}


def invite(alice, **fields):
    return alice.api("POST", f"teams/{alice.team.pk}/invitations/", {"role": "viewer"} | fields).json()


def test_an_invitation_is_mailed_and_works_once(alice, mail, client):
    invited = invite(alice, email="cleo@example.net")
    assert invited["mailed"]
    assert invited["link"] in mail[0].body
    assert client.post(invited["link"], ACCOUNT | {"username": "ALICE"}).status_code == 400
    assert client.post(invited["link"], ACCOUNT).url == "/"
    assert User.objects.get(username="cleo").memberships.values_list("team", "role").get() == (alice.team.pk, "viewer")
    assert Client().post(invited["link"], ACCOUNT | {"username": "eve"}).status_code == 404


def test_an_invitation_expires_and_a_user_may_be_in_several_teams(alice, outsider):
    stale = invite(alice)
    Invitation.objects.update(expires_at=timezone.now())
    assert outsider.api("POST", "invitations/accept/", {"link": stale["link"]}).status_code == 409
    assert (
        outsider.api("POST", "invitations/accept/", {"link": invite(alice, role="editor")["link"]}).status_code == 200
    )
    assert [team["role"] for team in outsider.api("GET", "teams/").json()["results"]] == ["editor", "owner"]
    assert "several teams" in outsider.api("POST", "examples/paper/").json()["error"]["message"]


def test_a_team_cannot_lose_its_last_owner(alice, bob):
    me, other = (f"teams/{alice.team.pk}/members/{person.user.pk}/" for person in (alice, bob))
    invite(alice, role="owner")
    assert [alice.api("PUT", me, {"role": "editor"}).status_code, alice.api("DELETE", me).status_code] == [409, 409]
    assert alice.api("PUT", other, {"role": "owner"}).status_code == 200
    assert alice.api("DELETE", me).status_code == 204
    assert alice.api("GET", f"teams/{alice.team.pk}/").status_code == 404
    assert not Invitation.objects.exists()


@pytest.fixture
def cleo():
    return User.objects.create_user("cleo", "cleo@example.net", PASSWORD)


def test_logins_are_throttled_for_a_while_and_not_for_everybody(cleo, client):
    def login(password, address="127.0.0.1"):
        return client.post("/login/", {"username": "cleo", "password": password}, REMOTE_ADDR=address).status_code

    assert [login("guess") for _ in range(6)] == [400] * 5 + [429]
    assert (login(PASSWORD), login(PASSWORD, "127.0.0.2")) == (429, 302)
    Attempt.objects.update(at=timezone.now() - timedelta(minutes=16))
    assert login(PASSWORD) == 302


def test_password_reset_and_change(cleo, client, mail):
    for address in ("nobody@example.net", "cleo@example.net"):
        assert client.post("/password/reset/", {"email": address}).url == "/password/reset/sent/"
    (message,) = mail
    form = client.get(re.search(r"http://\S+", message.body)[0]).url
    client.post(form, dict.fromkeys(("new_password1", "new_password2"), "north of Kiruna"))
    assert client.login(username="cleo", password="north of Kiruna")
    change = dict.fromkeys(("new_password1", "new_password2"), PASSWORD) | {"old_password": "north of Kiruna"}
    assert client.post("/password/", change).url == "/password/changed/"


def test_tokens_are_shown_once_expire_and_can_be_revoked(alice):
    page = alice.browser.post("/account/tokens/", {"name": "cron", "access": "write", "days": 1})
    alice.secret = page.context["secret"]
    assert alice.secret not in alice.browser.get("/account/tokens/").text
    child = alice.api("POST", "me/tokens/", {"name": "child"}).json()
    assert child["token"]["expires_at"] is not None
    alice.api("DELETE", f"me/tokens/{child['token']['id']}/")
    Token.objects.filter(name="cron").update(expires_at=timezone.now())
    for alice.secret in (alice.secret, child["secret"]):  # noqa: B020
        assert alice.api("GET", "me/").status_code == 401


def test_paging_rate_limits_and_one_error_shape(alice, settings):
    for _ in range(3):
        alice.post_plan(paper_section_7())
    page = alice.api("GET", "plans/?page_size=2").json()
    assert (len(page["results"]), page["count"], "page=2" in page["next"]) == (2, 3, True)
    answers = [
        alice.api("GET", "plans/?page=x"),
        alice.api("GET", "nowhere/"),
        alice.api("PUT", "plans/"),
        Client().get("/api/v1/me/"),
    ]
    settings.OSPFWEB_API_RATE = 1
    answers.append(alice.api("GET", "plans/"))
    assert [answer.status_code for answer in answers] == [400, 404, 405, 401, 429]
    assert all(answer.json()["error"].keys() == {"code", "message", "place"} for answer in answers)
    assert int(answers[-1]["Retry-After"]) > 0


def test_archive_restore_and_delete(alice):
    run = alice.save(paper_section_7())
    alice.save(paper_section_7(), run.plan)
    plan, network = f"plans/{run.plan_id}/", f"networks/{run.plan.network_id}/"
    assert alice.api("PATCH", network, {"archived": True}).status_code == 409
    alice.api("PATCH", plan, {"archived": True})
    assert [alice.api("GET", f"plans/?archived={flag}").json()["count"] for flag in ("false", "true")] == [0, 1]
    assert alice.api("POST", f"{plan}revisions/1/restore/?parent=2").status_code == 409
    alice.api("PATCH", plan, {"archived": False})
    assert alice.api("POST", f"{plan}revisions/1/restore/?parent=2").status_code == 201

    assert alice.api("DELETE", f"{plan}?confirm=yes").status_code == 400
    assert alice.api("DELETE", f"{network}?confirm=Six routers").status_code == 409
    alice.browser.post(f"/{plan}delete/", {"confirm": "The paper's example"})
    assert alice.api("DELETE", f"{network}?confirm=Six routers").status_code == 204
    assert not PlanRevision.objects.exists()
    assert not Network.objects.exists()
    log = alice.api("GET", f"teams/{alice.team.pk}/activity/?plan={run.plan_id}").json()["results"]
    assert [event["action"].partition(".")[2] for event in log] == [
        "deleted",
        "revised",
        "restored",
        "archived",
        "revised",
        "revised",
    ]
    assert {event["actor"] for event in log} == {"alice"}


def test_the_production_settings_pass_the_deployment_check():
    variables = os.environ | {"DJANGO_SETTINGS_MODULE": "ospfweb.settings", "OSPFWEB_URL": "https://ospf.example.net"}
    command = [sys.executable, "-m", "ospfweb", "manage", "check", "--deploy", "--fail-level", "INFO"]
    assert subprocess.run(command, env=variables, capture_output=True, text=True).stdout.endswith(
        "no issues (0 silenced).\n"
    )
