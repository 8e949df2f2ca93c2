"""Which changes of prefixes can change a plan's answer."""

import pytest

from checker import Announcement, Border, Intent, Prefixes, Range
from checker.editing.reliance import PrefixChange, Reliance
from tests.domains import ANYCAST, DEFAULT, two_areas, two_exits

AREA = "0.0.0.1"
EMPTIES = Reliance(empties_a_place=True)


def changed(network, *added, gone=()):
    kept = (one for one in network.prefixes.announcements if one.prefix not in gone)
    return network.announcing(Prefixes([*kept, *added]))


def bears_on(reliance, earlier, later):
    there, back = PrefixChange(earlier, later).bears_on(reliance), PrefixChange(later, earlier).bears_on(reliance)
    assert there == back
    return there


@pytest.mark.parametrize("prefix", ["10.9.9.9/32", "10.1.0.0/32", "10.9.9.0/24"])
def test_a_prefix_that_routes_as_its_router_does_concerns_nobody(prefix):
    assert not bears_on(EMPTIES, two_areas(), changed(two_areas(), Announcement(prefix, "B", area=AREA)))
    assert not bears_on(EMPTIES, two_exits(), changed(two_exits(), Announcement(prefix, "B")))


def test_a_routers_own_address_in_another_area_concerns_everybody():
    moved = changed(two_areas(), Announcement("10.0.0.2/32", "X", area=AREA), gone=["10.0.0.2/32"])
    assert bears_on(Reliance(), two_areas(), moved)


def test_so_does_a_prefix_that_raises_the_cost_of_a_range():
    domain = two_areas(Border("X", ranges=(Range("10.1.0.0/16", "highest"),)))
    assert bears_on(Reliance(), domain, changed(domain, Announcement("10.1.9.0/24", "B", metric=500, area=AREA)))
    assert not bears_on(Reliance(), domain, changed(domain, Announcement("10.1.9.9/32", "B", area=AREA)))


def test_a_new_choice_of_exits_concerns_only_an_emptied_place():
    anycast = changed(two_exits(), Announcement(ANYCAST, "A"), Announcement(ANYCAST, "C"))
    assert bears_on(EMPTIES, two_exits(), anycast)
    assert not bears_on(Reliance(named=frozenset([DEFAULT])), two_exits(), anycast)


def test_one_more_prefix_behind_the_same_exits_is_no_news():
    earlier = changed(two_exits(), Announcement("172.16.1.0/24", "A", "summary", 5))
    assert not bears_on(EMPTIES, earlier, changed(earlier, Announcement("172.16.0.0/24", "A", "summary", 9)))


@pytest.mark.parametrize(("prefix", "matters"), [("8.8.0.0/16", True), ("9.9.0.0/16", False)])
def test_a_demand_goes_by_the_longest_match(prefix, matters):
    reliance = Reliance.of((), ["B", "8.8.8.0/24"], has_areas=False)
    assert bears_on(reliance, two_exits(), changed(two_exits(), Announcement(prefix, "B"))) == matters


@pytest.mark.parametrize("has_areas", [True, False])
def test_a_drain_is_for_every_prefix_only_across_areas(has_areas):
    drain = Intent("off", "drain", arcs=("AB", "BA"))
    assert Reliance.of([drain], has_areas=has_areas).empties_a_place == has_areas
