"""The features that were there before areas, each used on a domain."""

import re

import pytest

from ospfweb.networks import services as networks
from ospfweb.plans.models import Plan
from tests.checker.formats.loading import load
from tests.checker.formats.test_domains import R1, R5, RECORDED
from tests.web.team import Team, settle

DOMAINS = {"ospfv2": (R1, R5), "isis": (RECORDED["isis-r3"],)}


@pytest.fixture(params=DOMAINS)
def team(request, alice, bob):
    return Team(alice, bob, load(*DOMAINS[request.param], area="all").plan.network)


def link_between(team, one, other):
    net = team.first_day
    return next(arc for arc in net.between[net.routers[one - 1], net.routers[other - 1]] if not arc.virtual)


def test_a_maintenance_has_every_page_and_ends_on_the_first_days_costs(team):
    arc = link_between(team, 3, 4)
    place = [arc.id, team.first_day.opposite[arc.id]]
    change = team.plan("Work", {"name": "out", "kind": "maintenance", "arcs": place, "anyway": True}).deploy()
    assert change.status == "holds"
    pages = re.findall(r'href="(/(?:plans|networks|runs)/[^"#]*)', change.page + team.page)
    for page in {address.replace("&amp;", "&") for address in pages}:
        assert team.author.browser.get(page, follow=True).status_code == 200, page
    change.end().deploy()
    assert team.costs == team.first_day.costs


def test_load_to_a_prefix_is_shown_and_lowered(team):
    net, path = team.first_day, f"networks/{team.id}/"
    team.api("PATCH", f"{path}capacities/", {"capacities": {arc.id: 100 for arc in net.arcs if not arc.virtual}})
    team.api("POST", f"{path}traffic/", f"from,to,rate\n{net.routers[0]},192.0.2.4/32,120\n")
    assert "120%" in team.author.sees(f"/{path}?layer=load")
    run = team.api("POST", f"{path}optimise/", {"time_limit": 1})
    settle()
    assert team.api("GET", f"runs/{run['id']}/")["result"]["max_utilisation"] == pytest.approx(0.6)


def test_the_editor_removes_a_border_router_and_keeps_the_rest(team):
    net = team.first_day
    router = net.routers[2]
    cells = [[["node", router], None], *([["arc", arc], None] for arc in net.arcs_at(router))]
    answer = team.author.browser.post(
        f"/networks/{team.id}/edit/save/", {"base": 1, "cells": cells}, "application/json"
    )
    assert "saved" in answer.json(), answer.text
    left = networks.load(team.network.live)
    assert ("192.0.2.3/32" in left.prefixes, "192.0.2.4/32" in left.prefixes, len(left.areas)) == (
        False,
        True,
        len(net.areas),
    )
    assert "192.0.2.3/32" in team.author.browser.get(f"/networks/{team.id}/diff/?from=1&to=2").text


def test_a_link_drawn_in_the_editor_lies_in_the_area_of_its_ends(team):
    net = team.first_day
    one, other = (net.routers[number - 1] for number in ((2, 3) if net.protocol == "isis" else (3, 8)))
    arc = {"id": "new", "from": one, "to": other, "cost": 5}
    cells = [[["arc", "new"], arc]]
    answer = team.author.browser.post(
        f"/networks/{team.id}/edit/save/", {"base": 1, "cells": cells}, "application/json"
    )
    assert "saved" in answer.json(), answer.text
    assert networks.load(team.network.live).arc["new"].area == net.areas[-1].id


def test_todays_routing_can_be_frozen(team):
    page = team.author.browser.post(f"/networks/{team.id}/plan/", {"name": "Frozen", "routing": "on"}, follow=True)
    settle()
    assert Plan.objects.count() == 1, page.context["form"].errors
    assert Plan.objects.get().newest.runs.own_checks().get().verdict == "compatible"


def test_an_exact_path_across_areas_is_typed_on_the_map(team):
    net = team.first_day
    stops = (1, 2, 4, 5) if net.protocol == "isis" else (1, 3, 4, 5)
    answer = team.author.panel(f"/networks/{team.id}/", edit="path", path=" > ".join(net.routers[n - 1] for n in stops))
    (intent,) = [cell for key, cell in answer["cells"] if key[0] == "intent"]
    assert team.plan("Exact", intent).check.verdict == "compatible"
