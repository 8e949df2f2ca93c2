from checker.examples import paper_section_7
from ospfweb.teams import accounts
from ospfweb.teams.models import Token, User

PASSWORD = "a long walk to Umeå"


def test_the_setup_link_works_once(client):
    accounts.ensure_user(username="robot")
    link, fields = f"/setup/{accounts.setup_key()}/", {"password": PASSWORD, "again": PASSWORD}
    assert client.post("/setup/guess/", {"username": "eve", **fields}).url == "/login/"
    assert client.post(link, {"username": "ann", "password": "short", "again": "short"}).status_code == 400
    assert client.post(link, {"username": "ann", **fields}).url == "/"
    assert client.post(link, {"username": "eve", **fields}).url == "/login/"
    assert list(User.objects.order_by("pk").values_list("username", "memberships__role")) == [
        ("robot", "owner"),
        ("ann", "owner"),
    ]


def test_tokens_are_stored_as_hashes(alice):
    assert alice.secret not in str(list(Token.objects.values()))
    assert not alice.user.has_usable_password()


def test_everything_needs_a_login_and_the_team(alice, outsider, client):
    run = alice.save(paper_section_7())
    assert client.get(f"/api/v1/runs/{run.pk}/").status_code == 401
    assert outsider.api("GET", f"runs/{run.pk}/").status_code == 404
    assert client.get(run.plan.get_absolute_url()).url.startswith("/login/")
    assert outsider.browser.get(run.plan.get_absolute_url()).status_code == 404
    assert run.plan.get_absolute_url() not in outsider.browser.get("/").text


def test_health_without_a_broker(client):
    answer = client.get("/healthz")
    assert (answer.status_code, answer.json()) == (503, {"database": True, "broker": False, "worker": False})
