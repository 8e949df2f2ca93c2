"""Single sign-on against an OpenID Connect provider on loopback."""

import base64
import hashlib
import time
from urllib.parse import parse_qsl, urlsplit

import pytest
from joserfc import jwt
from joserfc.jwk import RSAKey

from ospfweb.teams.models import User
from tests.loopback import serving

KEY, FORGED = (RSAKey.generate_key(2048, {"kid": "one"}) for _ in range(2))


class Provider:
    def __init__(self):
        self.claims, self.key = {"sub": "42", "preferred_username": "alice", "email": "a@example.net"}, KEY

    def answer(self, path, headers, body):
        if path == "/.well-known/openid-configuration":
            endpoints = {"authorization_endpoint": "auth", "token_endpoint": "token", "jwks_uri": "keys"}
            return 200, {}, {"issuer": self.url} | {key: f"{self.url}/{path}" for key, path in endpoints.items()}
        if path == "/keys":
            return 200, {}, {"keys": [KEY.as_dict(private=False)]}
        challenge = base64.urlsafe_b64encode(hashlib.sha256(dict(parse_qsl(body))[b"code_verifier"]).digest()).rstrip(
            b"="
        )
        if challenge.decode() != self.asked["code_challenge"] or headers["Authorization"] != "Basic b3NwZjpodXNo":
            return 400, {}, {"error": "invalid_grant"}
        now = int(time.time())
        claims = {
            "iss": self.url,
            "aud": "ospf",
            "iat": now,
            "exp": now + 60,
            "nonce": self.asked["nonce"],
        } | self.claims
        return (
            200,
            {},
            {
                "access_token": "x",
                "token_type": "Bearer",
                "id_token": jwt.encode({"alg": "RS256", "kid": "one"}, claims, self.key),
            },
        )

    def log_in(self, client, onward="/networks/", state=None):
        self.asked = dict(parse_qsl(urlsplit(client.get(f"/sso/?next={onward}").url).query))
        return client.get(f"/sso/callback/?code=c&state={state or self.asked['state']}").url


@pytest.fixture
def provider(settings):
    made = Provider()
    with serving(made.answer) as port:
        made.url = f"http://127.0.0.1:{port}"
        settings.OSPFWEB_OIDC = {"issuer": made.url, "client_id": "ospf", "client_secret": "hush", "name": "Corp"}
        yield made


def test_it_is_off_by_default(client):
    assert client.get("/sso/").status_code == 404
    assert "Log in with" not in client.get("/login/").text


def test_a_matching_name_opens_no_existing_account(provider, alice, client):
    for _ in range(2):
        assert provider.log_in(client) == "/networks/"
        user = client.get("/").context["user"]
        assert (user.username, user.email, user.memberships.count()) == ("alice2", "", 0)
        client.logout()
    assert provider.log_in(client, "//elsewhere.example") == "/"


def test_a_logged_in_user_connects_their_identity(provider, alice, client):
    provider.log_in(alice.browser)
    provider.log_in(client)
    assert client.get("/").context["user"] == alice.user


@pytest.mark.parametrize(
    "fault", [{"nonce": "old"}, {"aud": "other"}, {"iss": "http://other"}, {"exp": 1}, "key", "state"]
)
def test_a_bad_answer_logs_nobody_in(provider, client, fault):
    provider.claims |= fault if isinstance(fault, dict) else {}
    provider.key = FORGED if fault == "key" else KEY
    assert provider.log_in(client, state="forged" if fault == "state" else None) == "/login/"
    assert not User.objects.exists()
