"""Answers whose right value can be seen by hand, on the networks of tests/domains.py."""

from dataclasses import replace

import pytest

from checker import (
    Announcement,
    Arc,
    Area,
    Border,
    Demand,
    InputError,
    Intent,
    Plan,
    Prefixes,
    Range,
    analyse,
    plan_from_document,
    plan_to_document,
    verify,
)
from checker.prose.prefixes import shared_prefixes
from checker.rollouts import rollout
from checker.rollouts.report import report_lines
from checker.traffic import optimise
from checker.what_if import failures, simulate
from tests.domains import BACKBONE, DEFAULT, OUTSIDE, both_ways, of_arcs, two_areas, two_exits
from tests.plans import deploy


def leaving_by(router, *sources):
    return Intent(f"by {router}", "via", sources, (DEFAULT,), (router,))


def test_moving_an_exit_changes_one_cost_and_says_who_follows():
    result = analyse(Plan(two_exits(), intents=(leaving_by("E", "B"),)), alternatives=True)
    (shift,) = result.impact.prefixes.shifts
    assert (len(result.changes), result.impact.routes_moved) == (1, 0)
    assert (shift.prefix, shift.routers, shift.leaving, shift.joining) == (DEFAULT, 1, ("W",), ("E",))
    offered = {(offer.changes[0].router, offer.changes[0].new) for offer in result.exit_alternatives}
    assert offered == {("E", 9), ("W", 11)}


def test_exits_that_cross_are_refuted_and_each_can_be_dropped():
    line = of_arcs(both_ways("WA=10 AB=10 BE=10"), two_exits().prefixes.of(DEFAULT))
    result = analyse(Plan(line, intents=(leaving_by("E", "A"), leaving_by("W", "B"))))
    assert result.verdict == "conflict"
    assert set(result.conflicts[0].intents) == {"by E", "by W"}


def test_the_next_type_2_metric_takes_over_only_when_the_lowest_fails():
    exits = [Announcement(DEFAULT, "W", "external2", 20), Announcement(DEFAULT, "E", "external2", 10)]
    plan = Plan(two_exits().announcing(Prefixes(exits)))
    assert simulate(plan).paths("A", "8.8.8.8")["there"]["after"].exits == ("E",)
    assert simulate(plan, down=["E"]).paths("A", "8.8.8.8")["there"]["after"].exits == ("W",)


def test_a_failure_names_the_prefixes_that_it_loses():
    lost = simulate(Plan(two_exits()), down=["B"]).impact.prefixes
    assert (lost.prefixes_lost, lost.lost) == (1, ("10.9.0.0/24",))


def test_optimisation_moves_load_to_the_other_exit():
    net = two_exits()
    net = replace(net, arcs=tuple(replace(arc, capacity=100) for arc in net.arcs))
    plan = Plan(net, demands=(Demand("A", DEFAULT, 60), Demand("B", DEFAULT, 60)))
    assert simulate(plan).loads[1].peak == pytest.approx(1.2)
    assert simulate(plan, weights=optimise(plan, time_limit=1).weights).loads[1].peak == pytest.approx(0.6)


def test_a_path_says_why_it_is_not_the_cheapest():
    path = simulate(Plan(two_areas())).paths("A", "B")["there"]["after"]
    assert path.remarks == ("At A, intra-area beats a cheaper inter-area path (40 against 100).",)


def test_a_wish_that_no_cost_can_grant_gets_the_reason():
    result = analyse(Plan(two_areas(), intents=(Intent("round", "via", ("A",), ("B",), ("C",)),)))
    assert result.verdict == "conflict"
    assert "intra-area beats any inter-area path" in result.conflicts[0].explanation


def test_a_cost_in_one_area_moves_traffic_in_another():
    net = two_areas()
    pinned = tuple(replace(arc, min=arc.cost, max=arc.cost) if arc.area == BACKBONE else arc for arc in net.arcs)
    plan = Plan(replace(net, arcs=pinned), intents=(Intent("by Y", "via", ("C",), ("A",), ("Y",)),))
    result = analyse(plan)
    assert verify(plan, result.weights)
    assert [net.arc[change.arc].area for change in result.changes] == ["0.0.0.1"]


def faults(net, name):
    return next(one.area_faults for one in failures(Plan(net)).scenarios if one.name == name)


def test_the_sweep_finds_a_split_backbone_and_a_range_that_cannot_deliver():
    assert "The backbone is split" in faults(two_areas(), "C-X")[0]
    ranged = two_areas(*(Border(router, ranges=(Range("10.1.0.0/16"),)) for router in "XY"))
    assert "The range 10.1.0.0/16 draws traffic to X, which can no longer deliver" in " ".join(faults(ranged, "A-B"))


def test_a_transit_area_gives_no_shortcut_to_a_router_that_has_no_route_of_the_backbone():
    """Z's part of the backbone is cut off. It hears of C in the transit area, and must ignore that (RFC 2328, 16.3)."""
    virtual = [Arc(f"v{a}", a, b, 1, virtual=True, area=BACKBONE, through="0.0.0.1") for a, b in ("XY", "YX")]
    arcs = [*both_ways("CX=1 ZD=1", BACKBONE), *both_ways("XA=1 AY=1 AZ=1", "0.0.0.1"), *virtual]
    net = of_arcs(arcs, [Announcement("10.0.0.1/32", "C", area=BACKBONE)], [Area(BACKBONE), Area("0.0.0.1")])
    assert {route.router for route in simulate(Plan(net)).tables()} == set("ACXY")


def with_a_standby():
    standby = Announcement(DEFAULT, "A", "external2", 500, forward="10.9.0.1")
    return two_exits().announcing(Prefixes([*two_exits().prefixes.announcements, standby]))


def test_one_change_is_proven_fewest_where_no_model_is_exact():
    result = analyse(Plan(with_a_standby(), intents=(leaving_by("E", "B"),)))
    assert (len(result.changes), result.optimal) == (1, True)


def test_draining_an_exit_clashes_with_a_plan_in_force_that_leaves_by_it():
    net = with_a_standby()
    theirs = Plan(net, intents=(leaving_by("E", "C"),), name="Theirs")
    ours = Plan(net, intents=(Intent("off E", "drain", destinations=(DEFAULT,), nodes=("E",)),))
    assert analyse(ours).verdict == "compatible"
    result = analyse(ours, in_force=[theirs])
    assert (result.verdict, [clash.plan for clash in result.clashes]) == ("conflict", ["Theirs"])


def test_a_program_that_knows_no_prefixes_can_still_take_parts_out():
    subnet = Announcement("172.16.0.0/30", "A", metric=None, arc="AC")
    net = two_exits().announcing(Prefixes([*two_exits().prefixes.announcements, subnet]))
    kept = tuple(arc for arc in net.arcs if "C" not in arc.id)
    smaller = replace(net, nodes=tuple(node for node in net.nodes if node.id not in "CE"), arcs=kept)
    assert [(one.prefix, one.router) for one in smaller.prefixes.announcements] == [
        (DEFAULT, "W"),
        ("10.9.0.0/24", "B"),
    ]

    document = plan_to_document(Plan(net))
    document["network"]["arcs"] = [arc for arc in document["network"]["arcs"] if arc["id"] != "AC"]
    assert plan_from_document(document).network.prefixes == two_exits().prefixes


def test_a_prefix_at_an_unknown_router_is_refused_with_its_place():
    document = plan_to_document(Plan(two_exits()))
    document["network"]["prefixes"][1]["router"] = "Z"
    with pytest.raises(InputError, match=r"prefixes\[1\].router: the prefix is at the unknown router"):
        plan_from_document(document)


def test_a_path_by_a_range_says_why_its_cost_is_not_the_sum_of_its_hops():
    ranged = two_areas(*(Border(router, ranges=(Range("10.1.0.0/16", 500),)) for router in "XY"))
    path = simulate(Plan(ranged)).paths("C", "A")["there"]["after"]
    assert path.cost == 510
    assert "C knows only a wider prefix, so the cost is that of its route to that." in path.remarks


def test_a_virtual_link_hides_no_route_from_a_proof():
    inner = "0.0.0.1"
    virtual = [Arc(f"v{a}", a, b, 1, virtual=True, area=BACKBONE, through=inner) for a, b in ("XY", "YX")]
    arcs = [*both_ways("CX=10 CY=20", BACKBONE), *both_ways("XA=10 AY=10", inner), *virtual]
    network = of_arcs(arcs, [Announcement("10.0.0.1/32", "C", area=BACKBONE)], [Area(BACKBONE), Area(inner)])
    plan = Plan(network, intents=(Intent("by Y", "via", ("A",), ("10.0.0.1/32",), ("Y",)),))
    assert verify(plan, analyse(plan).weights)


def test_a_drain_across_areas_also_moves_what_follows_no_router():
    """A reaches X's address by Y, and X as an ASBR inside its own area."""
    inner = "0.0.0.1"
    arcs = [*both_ways("XC=1 CY=1", BACKBONE), *both_ways("AX=10 AY=5 AB=10 BX=10", inner)]
    own = [Announcement(f"10.0.0.{n}/32", router, area=BACKBONE) for n, router in enumerate("CXY", 1)]
    network = of_arcs(arcs, [*own, Announcement(DEFAULT, "X", "external2", 10)], [Area(BACKBONE), Area(inner)])
    drain = Intent("drain", "drain", arcs=("AX", "XA"))
    plan = Plan(network, intents=(drain,), demands=(Demand("A", DEFAULT, 100),))
    assert simulate(plan).to_document()["loads"]["AX"] == 100
    assert simulate(plan, weights=analyse(plan).weights).to_document()["loads"]["AX"] == 0


def on_a_line(prefixes, west=5):
    exits = [
        Announcement(one, router, "external2", metric)
        for one in prefixes
        for router, metric in (("W", west), ("E", 10))
    ]
    return of_arcs(both_ways("WA=10 AB=10 BE=10"), exits)


def test_a_drain_in_one_area_names_the_prefixes_that_stay():
    result = analyse(Plan(on_a_line([DEFAULT]), intents=(Intent("drain", "drain", arcs=("WA", "AW")),)))
    assert [warning.prefixes for warning in result.warnings if warning.kind == "prefix_stays"] == [(DEFAULT,)]
    result = analyse(Plan(on_a_line([DEFAULT]), intents=(Intent("drain", "drain", arcs=("BE", "EB")),)))
    assert "prefix_stays" not in [warning.kind for warning in result.warnings or ()]


@pytest.mark.parametrize("prefixes", [[DEFAULT], [DEFAULT, OUTSIDE]])
def test_no_metric_is_offered_that_draws_traffic_over_a_maintenance(prefixes):
    network, work = on_a_line(prefixes), Intent("work", "maintenance", arcs=("BE", "EB"))
    wish = Intent("by E", "via", ("A",), (prefixes[-1],), ("E",))
    assert analyse(Plan(network, intents=(wish,)), alternatives=True).exit_alternatives
    network = deploy(network, analyse(Plan(network, intents=(work,))).weights)
    theirs = Plan(network, intents=(work,), name="Work")
    assert not analyse(Plan(network, intents=(wish,)), alternatives=True, in_force=[theirs]).exit_alternatives


def test_a_standby_exit_is_moved_to_by_the_metric_of_every_shared_prefix():
    prefixes = [DEFAULT, *(f"10.{number}.0.0/16" for number in range(5))]
    network = on_a_line(prefixes)
    away = Intent("away", "drain", destinations=shared_prefixes(network, "W"), nodes=("W",))
    result = analyse(Plan(network, intents=(away,)), alternatives=True)
    assert "the lowest type 2 metric wins" in result.reason
    assert [sorted(change.prefix for change in offer.changes) for offer in result.exit_alternatives] == [prefixes] * 2


def test_a_step_that_can_loop_is_not_promised_safe():
    plan = Plan(two_areas())
    found = rollout(plan, plan.network.costs | {"CX": 11})
    unsafe = replace(found, steps=(replace(found.steps[0], loop="Packets can circle."),))
    for steps, is_safe in ((found, True), (unsafe, False)):
        text = "\n".join(report_lines(plan.network, steps))
        assert ("No packet loops" in text, "Packets can loop in step 1" in text) == (is_safe, not is_safe)
