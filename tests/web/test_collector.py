"""The collector, from imitations of routers behind SSH to the network's pages."""

import json
import re
import shutil
from contextlib import ExitStack
from html import unescape

import pytest

from benchmarks import ssh_routers
from ospfweb.collector import commands, passes, web
from ospfweb.collector.config import read_config
from ospfweb.networks import services
from ospfweb.networks.models import Network

pytestmark = pytest.mark.skipif(not shutil.which("ssh"), reason="the collector needs OpenSSH's client")
DATABASE = "show ip ospf database router"


class Site:
    """The network has cost 10 everywhere, and its routers now have 20."""

    def __init__(self, person, folder, monkeypatch):
        self.person, self.folder, self.pushes = person, folder, []
        self.pk = person.api("POST", "networks/", ssh_routers.ring_of(4)[0].answers[DATABASE]).json()["id"]
        self.routers = ssh_routers.ring_of(4, cost=20)
        page = person.browser.post(f"/networks/{self.pk}/push-token/").text
        monkeypatch.setenv("OSPFWEB_TOKEN", re.search(r'id="secret">(.*?)<', page)[1])
        monkeypatch.setenv("ROUTER_PASSWORD", ssh_routers.PASSWORD)
        monkeypatch.delenv("SSH_AUTH_SOCK", raising=False)
        monkeypatch.setattr(web, "post", self.post)

    def post(self, url, _who, *, token, json, **_):
        self.pushes.append(json)
        answer = self.person.browser.post(url, json, "application/json", headers={"Authorization": f"Bearer {token}"})
        return answer.status_code, answer.json()

    def collect(self, more="", patience=30):
        config = read_config(ssh_routers.config_for(self.routers, "http://testserver", self.pk, more), self.folder)
        errors = passes.collect(config, patience).errors
        return {router.name: errors.get(f"127.0.0.1:{router.port}") for router in self.routers}

    @property
    def network(self):
        return services.load(Network.objects.get(pk=self.pk).live)


@pytest.fixture
def site(alice, tmp_path, monkeypatch):
    site = Site(alice, tmp_path, monkeypatch)
    with ExitStack() as stack:
        for router in site.routers:
            stack.enter_context(ssh_routers.listening(router, tmp_path))
        yield site


def test_one_pass_gives_costs_names_and_capacities_and_the_next_changes_nothing(site, alice):
    by_hand = next(iter(site.network.arc))
    alice.api("PATCH", f"networks/{site.pk}/capacities/", {"capacities": {by_hand: 300}})
    assert not any(site.collect().values())
    network = site.network
    assert [node.label for node in network.nodes] == ["r1", "r2", "r3", "r4"]
    assert {(arc.address[-1], arc.interface[-1], arc.cost) for arc in network.arcs} == {("1", "1", 20), ("2", "2", 20)}
    assert {arc.id: arc.capacity for arc in network.arcs} == dict.fromkeys(network.arc, 1000) | {by_hand: 300}
    router = read_config(ssh_routers.config_for(site.routers, "http://x", 1), site.folder).routers[0]
    entered = [command for command in site.routers[0].entered if not command.startswith("terminal ")]
    assert entered == list(commands.all_for(router, "ospfv2"))
    events = alice.team.events.count()
    assert not any(site.collect().values())
    assert alice.team.events.count() == events
    assert ssh_routers.PASSWORD not in json.dumps(site.pushes)


def test_bad_routers_delay_no_other_and_are_shown(site, alice):
    good, cut, slow, changed = site.routers
    cut.cut_in, slow.delay, changed.key = DATABASE, 60, good.key
    errors = site.collect('timeout = "6s"', patience=1)
    assert errors == {
        "r1": None,
        "r2": "The connection broke before the output was whole.",
        "r3": "It did not finish within 6 s.",
        "r4": "Its host key has changed. If that is as it should be, renew it in known_hosts.",
    }
    assert changed.entered == []
    with_a_database = [push for push in site.pushes if any(one.get("database") for one in push["sources"])]
    assert f"127.0.0.1:{slow.port}" not in json.dumps(with_a_database[0])
    assert set(site.network.costs.values()) == {20}
    assert "The collector cannot read" in alice.browser.get(f"/networks/{site.pk}/").text
    assert "It did not finish within 6 s." in alice.browser.get(f"/networks/{site.pk}/settings/").text


def test_nothing_doubtful_changes_the_network(site, monkeypatch):
    short, refusing, unknown, _ = site.routers
    del site.routers[3]
    short.answers = {**short.answers, DATABASE: short.answers[DATABASE].rpartition("LS age")[0]}
    refusing.answers = {**refusing.answers, "show ip ospf database network": "% Invalid input detected at '^' marker."}
    known = site.folder / "known_hosts"
    known.write_text(re.sub(rf".*:{unknown.port} .*\n", "", known.read_text()))
    errors = site.collect()
    assert "The output looks cut" in errors["r1"]
    assert errors["r2"].startswith('The router did not carry out "show ip ospf database network": % Invalid')
    assert errors["r3"].startswith("Its host key is unknown")
    monkeypatch.setenv("ROUTER_PASSWORD", "wrong-password")
    assert site.collect()["r1"] == "The login failed. Check the user, the keys and the password."
    assert set(site.network.costs.values()) == {10}


def test_a_router_that_is_cut_off_does_not_become_the_network(alice):
    large, island = (ssh_routers.ring_of(size)[0].answers[DATABASE] for size in (9, 3))
    pk = alice.api("POST", "networks/", large).json()["id"]
    answer = alice.api("POST", f"networks/{pk}/sources/", {"sources": [{"name": "r1", "database": island}]}).json()
    assert "reaches 3 routers, where 9 are live" in answer["errors"]["r1"]
    assert Network.objects.get(pk=pk).live_number == 1


def test_the_pages_configuration_can_be_read_whatever_the_names(alice, tmp_path, settings):
    settings.OSPFWEB_URL = "https://ospf.example.net"
    pk = alice.api("POST", "networks/", 'from,to,cost\nOslo,"a ""b"" <c>",1\nOslo,-x,1').json()["id"]
    page = alice.browser.get(f"/networks/{pk}/settings/").text
    config = read_config(unescape(re.search(r'(?s)id="config".*?>(.*?)</pre>', page)[1]), tmp_path)
    assert (config.network, {router.id for router in config.routers}) == (pk, {"Oslo", 'a "b" <c>', "-x"})
