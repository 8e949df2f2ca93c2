"""Whole domains, from what the routers of tests/lab/test_domains.py printed."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from checker import InputError, Plan, read_plan, write_plan
from checker.exports import export
from checker.formats.domains.stored_areas import join_areas
from checker.formats.links import Notices
from checker.what_if import simulate
from tests.checker.formats.loading import load

RECORDED = {path.stem: path.read_text() for path in (Path(__file__).parents[2] / "recorded/domains").iterdir()}
R1, R5 = RECORDED["ospfv2-r1"], RECORDED["ospfv2-r5"]
# In area 0.0.0.2, which only router 5 sees.
DEARER_AT_6 = re.sub(r"(Interface address: 198.51.100.102\n.*\n.*Metric: )19", r"\g<1>99", R5)


def domain(*texts, **options):
    return load(*texts, area="all", **options)


def routes(network, router=None):
    return {
        (one.router, one.prefix): (one.kind, one.cost, one.next_routers)
        for one in simulate(Plan(network)).tables(router)
    }


def test_order_overlap_and_json_make_no_difference():
    network = domain(R1, R5).plan.network
    assert domain(R5, R1, R5).plan.network == network
    assert domain(RECORDED["ospfv2-json-r1"], RECORDED["ospfv2-json-r5"]).plan.network == network


def test_it_says_what_it_inferred_and_what_stays_a_fact():
    notices = " ".join(domain(R1, R5).notices)
    assert "area 0.0.0.3 (not-so-stubby) and area 0.0.0.4 (stub)" in notices
    assert "192.0.2.3 has the range 192.0.2.8/31, at the highest cost inside it" in notices
    assert "192.0.2.9/32 from 192.0.2.3 into area 0.0.0.1 (which we would not send)" in notices
    # A border router sends nothing back along its virtual link, and that is no filter.
    assert "Inferred for area 0.0.0.1" not in notices


@pytest.mark.parametrize(("dump", "router"), [(R1, "192.0.2.1"), (R5, "192.0.2.5")], ids=["r1", "r5"])
def test_one_routers_database_gives_its_own_table_and_names_what_is_unseen(dump, router):
    partial = domain(dump)
    assert routes(partial.plan.network, router) == routes(domain(R1, R5).plan.network, router)
    assert any("Some areas are unseen" in notice for notice in partial.notices)


def test_a_summary_that_goes_back_the_way_it_came_is_no_unseen_area():
    """FRR can leave one behind once its virtual link is up."""
    stray = """
                Summary Link States (Area 0.0.0.1)

  LS age: 9
  LS Type: summary-LSA
  Link State ID: 192.0.2.8 (summary Network Number)
  Advertising Router: 192.0.2.5
  LS Seq Number: 80000001
  Network Mask: /31
        TOS: 0  Metric: 119
"""
    assert routes(domain(R1, R5 + stray).plan.network) == routes(domain(R1, R5).plan.network)


def test_the_commands_default_stays_one_area():
    network = load(R1).plan.network
    assert (network.area, network.areas) == ("0.0.0.0", ())


def test_a_push_renews_only_the_areas_that_it_sees():
    earlier = domain(R1, R5).plan.network
    assert load(R1, like=earlier).plan.network == earlier
    renewed = load(DEARER_AT_6, like=earlier)
    assert renewed.areas == ("0.0.0.0", "0.0.0.1", "0.0.0.2")
    assert [arc.tail for arc in renewed.plan.network.arcs if arc.cost != earlier.costs[arc.id]] == ["192.0.2.6"]
    assert load(R1, like=renewed.plan.network).plan.network == renewed.plan.network


def test_areas_that_were_stored_apart_join_into_the_same_routes():
    parts = [load(R1, R5, area=f"0.0.0.{number}").plan.network for number in range(5)]
    assert routes(join_areas(parts, Notices()).network) == routes(domain(R1, R5).plan.network)


@pytest.mark.parametrize("table", ["table-r1", "table-json-r1"])
def test_a_routers_own_table_is_compared_route_by_route(table):
    (audit,) = domain(R1, R5, RECORDED[table]).tables
    assert (audit.router, audit.agreeing, audit.differing) == ("192.0.2.1", 18, 0)


def test_a_route_that_differs_is_listed():
    (audit,) = domain(R1, R5, RECORDED["table-r1"].replace("[70]", "[71]", 1)).tables
    (route,) = audit.differences
    assert (route.theirs, route.ours) == ("inter-area, 71, via 192.0.2.2", "inter-area, 70, via 192.0.2.2")


def test_the_tables_of_cisco_and_junos():
    cisco = """      192.0.2.0/32 is subnetted, 9 subnets
O        192.0.2.2 [110/10] via 198.51.100.2, 00:01:02, Ethernet0
O IA     192.0.2.6 [110/70] via 198.51.100.2, 00:01:02, Ethernet0
"""
    junos = """Topology default Route Table:
192.0.2.2/32       Intra Network    IP           10 ge-0/0/0.0    198.51.100.2
192.0.2.6/32       Inter Network    IP           70 ge-0/0/0.0    198.51.100.2
"""
    for table in (cisco, junos):
        assert domain(R1, R5, table).tables[0].agreeing == 2


def test_a_table_of_another_network_is_refused():
    with pytest.raises(InputError, match="do not tell which router"):
        domain(R1, RECORDED["table-r1"].replace("198.51.100.", "10.9.9."))


def test_ospfv3():
    network = domain(RECORDED["ospfv3-r1"], RECORDED["ospfv3-r2"]).plan.network
    assert routes(network)["192.0.2.6", "::/0"][::2] == ("inter_area", ("192.0.2.1",))


def commands(network, arc, vendor):
    named = replace(network, arcs=tuple(replace(one, interface="eth1") if one == arc else one for one in network.arcs))
    return export(Plan(named), network.costs | {arc.id: 44}, vendor).text


def test_isis_has_a_metric_for_each_level_and_exports_the_right_one():
    network = load(RECORDED["isis-r3"], level="all").plan.network
    by_cost = {arc.cost: arc for arc in network.between["0000.0000.0003", "0000.0000.0004"]}
    assert "isis metric level-1 44" in commands(network, by_cost[90], "frr")
    assert "isis metric level-2 44" in commands(network, by_cost[5], "frr")
    assert "parallel" not in commands(network, by_cost[5], "frr")


def test_an_export_names_each_interfaces_own_area():
    network = domain(R1, R5).plan.network
    assert "area 0.0.0.4 interface" in commands(network, network.between["192.0.2.1", "192.0.2.8"][0], "junos")


@pytest.mark.parametrize("name", ["ospfv2-r1", "isis-r3"])
def test_a_domain_survives_its_document_and_graphml(name):
    plan = domain(RECORDED[name]).plan
    assert read_plan(write_plan(plan)) == plan
    assert load(export(plan, None, "graphml").text).plan.network == plan.network


LINKS = "from,to,cost\nA,B,1\nB,C,1\n"


def test_a_table_adds_prefixes_to_a_list_of_links():
    table = "Subnet;Device;Type;Cost\n10.0.0.0/8;A;E1;5,0\n2001:DB8::/32;C;;\n"
    found = [one[:4] for one in load(LINKS, table).plan.network.prefixes.announcements]
    assert found == [("10.0.0.0/8", "A", "external1", 5), ("2001:db8::/32", "C", "internal", 0)]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("10.0.0.0/33,A,,", "10.0.0.0/33"),
        ("10.0.0.256,A,,", "10.0.0.256"),
        ("10.0.0.0/8,Z,,", "Z"),
        ("10.0.0.0/8,A,bgp,", "no kind of prefix"),
        ("10.0.0.0/8,A,,-1", "metric"),
        ("10.0.0.0/8,A,,1.5", "whole number"),
        ("10.0.0.0/8,A,e2,", "needs its metric"),
    ],
)
def test_a_bad_row_is_refused_with_its_place(row, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        load(LINKS, f"prefix,router,kind,metric\n10.1.0.0/16,A,,\n{row}\n")
    assert " 3" in str(refusal.value)
