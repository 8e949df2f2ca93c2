from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings

from benchmarks import paper_vc, table1
from checker import Options, Plan, analyse
from checker.conflicts.certificates import proves
from tests import oracle
from tests.plans import network, random_plan, randoms, restricted, towards, with_arcs

DETOUR = (towards("C", "AB BC"),)


def only(plan, names):
    return replace(plan, sp_graphs=tuple(graph for graph in plan.sp_graphs if graph.name in names))


def assert_minimal(plan, conflict):
    assert conflict.minimal
    assert {term.sp_graph for term in conflict.terms} == set(conflict.sp_graphs)
    assert all(oracle.has_fractional_costs(only(plan, set(conflict.sp_graphs) - {name})) for name in conflict.sp_graphs)


def pinned(net, **costs):
    return with_arcs(net, **{arc: {"min": cost, "max": cost} for arc, cost in costs.items()})


@given(randoms)
@settings(max_examples=40)
def test_certificates_are_minimal_and_name_every_restriction_they_need(random):
    plan = restricted(random, random_plan(random, random.randint(4, 7), random.randint(2, 7), top=6, edits=0), 4)
    result = analyse(plan)
    oracle.assert_sound(plan, result)
    for conflict in result.conflicts or ():
        if conflict.kind != "certificate":
            continue
        assert_minimal(plan, conflict)
        kinds = {restriction.kind for restriction in conflict.restrictions}
        named = {arc for part in conflict.restrictions if part.kind in ("pin", "min", "max") for arc in part.arcs}
        net = with_arcs(plan.network, **{arc: {"min": None, "max": None} for arc in plan.network.arc.keys() - named})
        options = Options(None, "symmetric" in kinds, 4 if "max_cost" in kinds else 65535)
        assert oracle.is_certificate(replace(plan, network=net, options=options), conflict)


def test_a_plan_with_neither_cycle_nor_costs_nor_bounds():
    # Each tie holds alone, and each pair of them; together they contradict the fourth SP-graph.
    graphs = (
        towards("B", "DA AB DC CB"),
        towards("C", "AB BC AD DC"),
        towards("D", "BA AD BC CD"),
        towards("A", "CB BA"),
    )
    plan = Plan(network("A-B B-C C-D D-A"), graphs)
    (conflict,) = analyse(plan).conflicts
    assert (conflict.kind, len(conflict.comparisons), conflict.restrictions) == ("certificate", 4, ())
    assert oracle.is_certificate(plan, conflict)
    assert_minimal(plan, conflict)


def test_a_pin_is_named():
    (conflict,) = analyse(Plan(pinned(network("AB BC AC"), AC=2), DETOUR)).conflicts
    assert conflict.explanation.startswith(
        "These cannot all hold. Towards C, A-B-C must cost less than A-C. A-C is pinned at 2."
    )


def test_ospfs_own_ceiling_can_be_the_obstacle():
    net = with_arcs(network("AB BC AC"), AB={"min": 40_000}, BC={"min": 25_535})
    assert "65535 (OSPF's limit)" in analyse(Plan(net, DETOUR)).conflicts[0].explanation
    assert analyse(Plan(with_arcs(net, BC={"min": 25_534}), DETOUR)).weights["AC"] == 65535


def test_integrality_is_narrowed_to_the_graphs_that_cause_it():
    graphs = towards("C", "AB BC AC"), towards("D", "AD"), towards("A", "BC CA BA"), towards("B", "CA AB CB")
    net = network("A-B B-C A-C AD")
    (conflict,) = analyse(Plan(pinned(net, AC=5, BA=5, CB=5), graphs)).conflicts
    assert (conflict.kind, conflict.sp_graphs) == ("integrality", ("to C", "to A", "to B"))
    assert analyse(Plan(pinned(net, AC=6, BA=6, CB=6), graphs)).weights["AB"] == 3


@pytest.mark.parametrize(
    ("terms", "holds"),
    [
        ({(0, 0): -1, (0, 1): -1, (0, 2): 1}, True),
        ({(0, 0): 1, (0, 1): 1, (0, 2): -1}, False),
        ({(0, 0): -2, (0, 1): -1, (0, 2): 1}, False),
        ({}, False),
    ],
)
def test_the_exact_check_of_a_certificate(terms, holds):
    assert proves(Plan(pinned(network("AB BC AC"), AC=2), DETOUR).arrays, terms) is holds
    assert not proves(Plan(pinned(network("AB BC AC"), AC=3), DETOUR).arrays, terms)


def test_the_papers_generator_gives_sound_answers_of_both_kinds():
    random = Random(0)
    net = table1.ring_with_chords(15, random)
    plans = [table1.instance(net, random, 1 + number % 2) for number in range(30)]
    results = [analyse(plan) for plan in plans]
    for plan, result in zip(plans, results, strict=True):
        oracle.assert_sound(plan, result)
        assert bool(paper_vc.find_valid_cycle(plan)) == any(c.kind == "valid_cycle" for c in result.conflicts or ())
    assert {result.verdict for result in results} == {"compatible", "conflict"}
