"""What becomes of plans and traffic when stored areas are joined."""

import pytest

from checker import Plan, SPGraph
from ospfweb.analysis import submissions
from ospfweb.analysis.held_costs import held_costs
from ospfweb.networks import services as networks
from ospfweb.networks.models import Network
from tests.domains import BACKBONE, both_ways, of_arcs
from tests.web.team import Change, Team, place, settle, via


@pytest.fixture
def backbone(alice, bob):
    return Team(alice, bob, of_arcs(both_ways("AX=10 XY=10 YA=10"), area=BACKBONE))


@pytest.fixture
def area(alice, bob):
    return Team(alice, bob, of_arcs(both_ways("AD=10 AB=10 BD=10 AC=20 CD=20"), area="0.0.0.1"))


def join(backbone, area):
    return backbone.author.api("POST", f"networks/{backbone.id}/join/", {"networks": [area.id]})


def move_to_the_domain(backbone, area):
    """From here on, the backbone's team works on the domain. Returns its plans."""
    domain = Network.objects.get(pk=join(backbone, area).json()["id"])
    settle()
    backbone.id, backbone.first_day = domain.pk, networks.load(domain.live)
    return [Change(backbone, plan.pk) for plan in domain.plans.order_by("pk")]


def test_a_deployed_maintenance_stays_in_force_and_can_be_put_back(backbone, area):
    area.plan("Work", place("maintenance", "AD")).deploy()
    (copy,) = move_to_the_domain(backbone, area)
    assert (copy.plan.binds, copy.status) == (True, "holds")
    assert "Put it back" in copy.page
    assert copy.end().changes == {"AD": 10, "DA": 10}


def test_costs_keep_their_holders_in_order(backbone, area):
    first = area.plan("Drain", place("drain", "AD")).deploy()
    second = area.plan("Work", place("maintenance", "AD")).deploy()
    before = held_costs(area.id)["AD"]
    assert list(before.set_by) == [first.pk, second.pk]
    copies = move_to_the_domain(backbone, area)
    after = held_costs(backbone.id)["AD"]
    assert (after.original, after.cost) == (10, 65534)
    assert list(after.set_by.items()) == list(zip((copy.pk for copy in copies), before.set_by.values(), strict=True))


def test_a_change_that_is_not_over_has_to_be_first(backbone, area):
    change = area.plan("By C", via("C")).approve().tick()
    assert "No import of" in join(backbone, area).text
    assert "cannot be joined into a domain yet" in backbone.page
    area.push()
    assert "not marked as deployed" in join(backbone, area).text
    assert Network.objects.count() == 2
    change.review("deploy")
    assert join(backbone, area).status_code == 201


def test_what_is_left_behind_is_said_before_and_after(alice, backbone, area):
    area.api("POST", f"networks/{area.id}/traffic/", "from,to,rate\nA,D,5\n")
    value = Plan(area.first_day, (SPGraph("loose", ("AB", "BD", "AC")),), name="Paths")
    submissions.submit_plan(team=alice.team, network=area.network, author=alice.user, value=value)
    page, answer = backbone.page, join(backbone, area).json()
    for caveat in ("loses 1 SP-graph with no root", "none becomes the default"):
        assert caveat in page
        assert caveat in " ".join(answer["notices"])
    (matrix,) = Network.objects.get(pk=answer["id"]).matrices.all()
    assert (matrix.newest.demands, matrix.is_default) == ([["A", "D", 5]], False)
