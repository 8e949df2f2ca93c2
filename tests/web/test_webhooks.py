import hashlib
import hmac
import json
import socket
from dataclasses import replace
from ipaddress import ip_network
from types import SimpleNamespace

import pytest
from django.utils import timezone

from ospfweb.monitoring import deliveries, webhooks
from ospfweb.monitoring.models import Delivery
from tests.loopback import serving
from tests.web.test_monitoring import DRIFTED, PLAN, Watched


@pytest.fixture
def receiver(monkeypatch, settings):
    """A server on loopback, known to a fake resolver. No socket can go anywhere else, even if the guard fails."""
    seen = SimpleNamespace(calls=[], answers=[], dialled=[], names={"hook.test": ["127.0.0.1"]})
    settings.OSPFWEB_WEBHOOK_ALLOW = [ip_network("127.0.0.1")]
    connect = socket.create_connection

    def answer(path, headers, body):
        seen.calls.append(SimpleNamespace(path=path, headers=headers, body=body))
        return (*(seen.answers.pop(0) if seen.answers else (200, {})), {})

    with serving(answer) as port:

        def dial(address, *more):
            seen.dialled.append(address[0])
            assert address == ("127.0.0.1", port)
            return connect(address, *more)

        monkeypatch.setattr(socket, "create_connection", dial)
        monkeypatch.setattr(webhooks, "resolve", lambda host, _: seen.names[host])
        seen.url = f"http://hook.test:{port}/in?key=1"
        yield seen


def add_channel(person, url, kind="webhook"):
    return person.api("POST", f"teams/{person.team.pk}/channels/", {"kind": kind, "target": url}).json()


def try_channel(person, url):
    person.api("POST", f"channels/{add_channel(person, url)['id']}/test/")
    assert deliveries.send_next()
    return person.api("GET", f"teams/{person.team.pk}/deliveries/").json()["results"][0]


def test_an_alert_is_signed(alice, receiver):
    secret, ring = add_channel(alice, receiver.url)["secret"], Watched(alice)
    ring.push(DRIFTED)
    assert [deliveries.send_next(), deliveries.send_next()] == [True, False]
    (call,) = receiver.calls
    fields = dict(part.split("=") for part in call.headers["X-Ospfweb-Signature"].split(","))
    assert fields["v1"] == hmac.new(secret.encode(), f"{fields['t']}.".encode() + call.body, hashlib.sha256).hexdigest()
    payload = json.loads(call.body)
    assert (payload["status"], payload["previous"], payload["plan"]["id"]) == ("drifted", "holds", ring.plan.pk)
    assert call.path == "/in?key=1"
    for listing in (
        alice.api("GET", f"teams/{alice.team.pk}/channels/"),
        alice.api("GET", f"teams/{alice.team.pk}/deliveries/"),
    ):
        assert secret not in listing.text
        assert "key=1" not in listing.text


def test_a_name_stays_text_in_slack(alice, receiver):
    add_channel(alice, receiver.url, "slack")
    Watched(alice, plan=replace(PLAN, name="<!channel> & co")).push(DRIFTED)
    deliveries.send_next()
    assert json.loads(receiver.calls[0].body)["text"].startswith("*&lt;!channel&gt; &amp; co has drifted*\n")


@pytest.mark.parametrize(("failures", "state", "attempts"), [(2, "sent", 3), (9, "failed", 6)])
def test_a_delivery_is_retried_later_and_not_for_ever(alice, receiver, failures, state, attempts):
    add_channel(alice, receiver.url)
    receiver.answers = [(503, {})] * failures
    Watched(alice).push(DRIFTED)
    while deliveries.send_next():
        assert not deliveries.send_next()
        Delivery.objects.exclude(next_attempt_at=None).update(next_attempt_at=timezone.now())
    assert Delivery.objects.values_list("state", "attempts").get() == (state, attempts)
    assert len({call.headers["X-Ospfweb-Delivery"] for call in receiver.calls}) == 1


def test_loopback_needs_the_administrators_word(alice, receiver, settings):
    assert try_channel(alice, receiver.url)["state"] == "sent"
    settings.OSPFWEB_WEBHOOK_ALLOW = []
    refused = try_channel(alice, receiver.url)
    assert (refused["state"], refused["outcome"][:8], len(receiver.dialled)) == ("failed", "Refused:", 1)


def test_every_answer_of_the_resolver_and_every_redirect_is_checked(alice, receiver):
    receiver.names |= {"inner.test": ["127.0.0.2"], "mixed.test": ["127.0.0.1", "127.0.0.2"]}
    assert try_channel(alice, receiver.url.replace("hook", "mixed"))["outcome"].startswith("Refused")
    receiver.answers = [(307, {"Location": "/moved"}), (307, {"Location": receiver.url.replace("hook", "inner")})]
    assert try_channel(alice, receiver.url)["outcome"].startswith("Refused: inner.test")
    assert receiver.dialled == ["127.0.0.1"] * 2
    receiver.answers = [(307, {"Location": "/again"})] * 4 + [(302, {"Location": "file:///x"})]
    assert try_channel(alice, receiver.url)["outcome"] == "Too many redirects"
    assert "expected an http or https address" in try_channel(alice, receiver.url)["outcome"]


def test_which_addresses_are_public(settings):
    settings.OSPFWEB_WEBHOOK_ALLOW = []
    inner = "0.0.0.0 10.1.2.3 100.64.0.1 127.8.8.8 169.254.7.7 172.16.0.1 192.168.0.1 224.0.0.5 255.255.255.255 :: ::1"
    inner += " fe80::1%eth0 fc00::1 fec0::1 ff02::5 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1::"
    assert list(filter(webhooks.is_allowed, inner.split())) == []
    assert all(map(webhooks.is_allowed, ["11.1.1.1", "2a00::1", "::ffff:11.1.1.1"]))


@pytest.mark.parametrize(
    "url", ["ftp://a.test/", "http://", "http://u:p@a.test/", "http://a.test/\r\nX: 1", "http://a.test:x"]
)
def test_a_malformed_address_is_refused_when_added(alice, url):
    assert "expected an http" in add_channel(alice, url)["error"]["message"]
