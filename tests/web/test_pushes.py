"""What the dashboard believes of a collector's push, and what a token for pushes may store."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest
from django.utils import timezone

from benchmarks import ssh_routers
from checker import Demand, Plan, plan_to_document
from ospfweb.monitoring import collecting
from ospfweb.networks import services
from ospfweb.networks.models import Network

DOMAINS = Path(__file__).parents[1] / "recorded" / "domains"
OLD, NEW = (ssh_routers.ring_of(6, cost=cost)[0].answers["show ip ospf database router"] for cost in (10, 20))
INVENTORY = {"hostname": "r1", "interfaces": [{"name": "Gi0/1", "addresses": ["10.0.1.1/30"], "speed": 10_000}]}


class Pushed:
    def __init__(self, person, text=OLD, query=""):
        self.person, self.pk = person, person.api("POST", f"networks/{query}", text).json()["id"]

    @property
    def stored(self):
        return Network.objects.get(pk=self.pk)

    @property
    def network(self):
        return services.load(self.stored.live)

    def errors(self, **sources):
        listed = [
            {"name": name, **({"database": one} if isinstance(one, str) else one)} for name, one in sources.items()
        ]
        return self.person.api("POST", f"networks/{self.pk}/sources/", {"sources": listed}).json()["errors"]

    def with_its_token(self, body, kind="application/json", query=""):
        _, secret = collecting.issue_token(network=self.stored, user=self.person.user)
        url = f"/api/v1/networks/{self.pk}/revisions/{query}"
        return self.person.browser.post(url, body, kind, headers={"Authorization": f"Bearer {secret}"})


@pytest.fixture
def ring(alice):
    return Pushed(alice)


def test_a_router_that_is_cut_off_does_not_count_the_lsas_that_it_still_holds(ring):
    head, own, *others = OLD.split("LS age: 5\n")
    stub = "Link connected to: a Stub Network\n(Link ID) Network/subnet number: 192.0.2.1\n"
    stub += "(Link Data) Network Mask: 255.255.255.255\nTOS 0 Metrics: 1\n"
    alone = own.partition("Number of Links")[0].replace("8000000A", "80000030") + f"Number of Links: 1\n{stub}"
    cut_off = "LS age: 5\n".join([head, alone, *others])
    for beside in ({}, {"r3": NEW}):
        assert "reaches 1 router, where 6 are live" in ring.errors(r1=cut_off, **beside)["r1"]
        assert len(ring.network.arcs) == 12
    assert set(ring.network.costs.values()) == {20}


def test_an_older_database_is_refused_for_an_hour(ring, monkeypatch):
    assert ring.errors(r1=NEW, r2=OLD) == {}
    assert "older" in ring.errors(r2=OLD)["r2"]
    assert set(ring.network.costs.values()) == {20}
    later = timezone.now() + timedelta(minutes=61)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert ring.errors(r2=OLD) == {}


def test_a_cut_dump_is_refused_beside_a_whole_one(alice):
    first, second = ((DOMAINS / f"ospfv2-{router}.txt").read_text() for router in ("r1", "r5"))
    domain = Pushed(alice, f"{first}\n{second}", "?area=all")
    before = domain.network.prefixes.digest
    assert list(domain.errors(r1=first, r5=second[: len(second) // 3])) == ["r5"]
    assert domain.network.prefixes.digest == before


def test_a_router_of_another_area_is_a_fault_only_if_none_is_of_ours(ring):
    outside = OLD.replace("(Area 0)", "(Area 1)")
    assert ring.errors(r1=NEW, r9=outside) == {}
    assert list(ring.errors(r9=outside)) == ["r9"]


def test_one_bad_source_loses_no_other(ring):
    two_lines = {"database": f"{NEW}\0\n", "inventory": INVENTORY | {"hostname": "r2\nnoc@r2"}}
    errors = ring.errors(r1={"inventory": INVENTORY}, r2=two_lines, r3={"error": "a\0"}, p={"counters": "\0"})
    assert errors.keys() == {"r2", "r3", "p"}
    assert "hostname: Expected one line" in errors["r2"]
    assert (set(ring.network.costs.values()), ring.network.nodes[0].name) == ({20}, "r1")


def test_a_capacity_from_a_file_outlasts_the_speed(alice, ring):
    arcs = tuple(replace(arc, capacity=200) if arc.address == "10.0.1.1" else arc for arc in ring.network.arcs)
    filed = Pushed(alice, plan_to_document(Plan(replace(ring.network, arcs=arcs))))
    assert filed.errors(r1={"database": NEW, "inventory": INVENTORY}) == {}
    assert {arc.address: arc.capacity for arc in filed.network.arcs if arc.capacity} == {
        "10.0.1.1": 200,
        "10.0.1.2": 1e4,
    }


def test_a_token_for_pushes_stores_only_the_state(ring):
    name, (first, second, third, *_) = ring.stored.name, ring.network.routers
    changed = replace(ring.network, name="Other", arcs=tuple(replace(arc, cost=7) for arc in ring.network.arcs))
    document = plan_to_document(Plan(changed, demands=(Demand(first, second, 1),)))
    assert ring.with_its_token(document, query="?force=true").status_code == 403
    assert ring.with_its_token(f"{first} > {second} > {third}\n", "text/plain").status_code == 403
    assert "are left out" in ring.with_its_token(document).json()["notices"][0]
    assert set(ring.network.costs.values()) == {7}
    assert (ring.stored.name, ring.stored.plans.count(), ring.stored.matrices.count()) == (name, 0, 0)
