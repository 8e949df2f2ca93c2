import itertools
from dataclasses import replace

from hypothesis import assume, given, settings

from benchmarks import instances
from checker import Arc, InputError, Network, Node, Options, Plan, analyse, apply_fix, examples, route
from checker.fixes import suggest_fixes
from checker.fixes.drafts import as_routed_by
from tests import oracle
from tests.plans import edited, network, random_plan, randoms, restricted, towards, with_arcs


def fixed(plan, **options):
    *_, final = suggest_fixes(plan, analyse(plan), **options)
    return final


def assert_complete(plan, fix):
    after, changed = apply_fix(plan, fix), 0
    assert oracle.gives(after, fix.weights)
    assert analyse(after).verdict == "compatible"
    assert not any(plan.sp_graph[name].locked for name in fix.drop)
    for graph in after.sp_graphs:
        old, new = (
            {node: set(arcs) for node, arcs in g.entries(plan.network).items()}
            for g in (plan.sp_graph[graph.name], graph)
        )
        touched = [node for node in old | new if old.get(node) != new.get(node)]
        assert not any(map(graph.is_locked, touched))
        assert graph.root is None or old.keys() <= new.keys()
        changed += len(touched)
    assert fix.drop or fix.lower_bound <= changed == fix.size


@given(randoms)
@settings(max_examples=7)
def test_every_fix_of_a_broken_plan_rechecks_as_compatible(random):
    plan = edited(
        random, random_plan(random, random.randint(4, 8), random.randint(2, 7), edits=2), lock=random.random() < 0.5
    )
    plan = restricted(random, plan, 9) if random.random() < 0.4 else plan
    assume(analyse(plan).verdict == "conflict")
    result = fixed(plan)
    assert result.fixes or result.lock_conflicts
    ranks = [(bool(fix.drop), fix.size, fix.costs_changed or 0) for fix in result.fixes]
    assert ranks == sorted(ranks)
    assert len({fix.id for fix in result.fixes}) == len(ranks) <= 5
    for fix in result.fixes:
        assert_complete(plan, fix)


def one_entry_edits(plan):
    for number, graph in enumerate(plan.sp_graphs):
        for node, entry in graph.entries(plan.network).items():
            choices = [arc for arc in plan.network.arc if oracle.ends(plan, arc, graph.direction)[0] == node]
            for arcs in (c for size in range(len(choices)) for c in itertools.combinations(choices, size + 1)):
                changed = replace(graph, arcs=(*(arc for arc in graph.arcs if arc not in entry), *arcs))
                try:
                    yield replace(plan, sp_graphs=(*plan.sp_graphs[:number], changed, *plan.sp_graphs[number + 1 :]))
                except InputError:
                    continue


@given(randoms)
@settings(max_examples=12)
def test_the_lower_bound_and_one_entry_fixes_against_brute_force(random):
    plan = random_plan(random, 5, 2, plain=True, edits=3)
    assume(analyse(plan).verdict == "conflict")
    best = fixed(plan).fixes[0]
    assert (best.size == 1) == any(map(oracle.has_fractional_costs, one_entry_edits(plan)))
    assert best.size > 1 or best.smallest


def test_the_papers_example_offers_a_replacement_and_the_split():
    best, *_, split, drop = fixed(examples.paper_section_7()).fixes
    assert (best.kind, best.size, best.smallest) == ("replace", 1, True)
    assert {edit.sp_graph: (edit.add, edit.remove) for edit in split.edits} == {
        "A1": (("2>4", "3>5"), ()),
        "A2": (("2>5", "3>4"), ()),
    }
    assert len(drop.drop) == 1


def test_other_destinations_follow_a_locked_reroute():
    best = fixed(examples.geant_conflict()).fixes[0]
    assert best.sentences == ("Towards CH, GR and MT, UK goes via NL instead of FR.",)
    assert best.costs_changed <= 2


def test_planted_edits_are_all_undone_together_and_the_same_way_twice():
    plan = instances.planted(instances.every_destination(30), 4)
    result = fixed(plan)
    assert result.fixes[0].size <= 4
    assert fixed(plan) == result


def test_locks_that_contradict_each_other_are_shown():
    graphs = towards("D", "AB BC CD", ("A", "B")), towards("E", "AC CE", ("A",)), towards("C", "AC BC")
    plan = Plan(network("AB BC AC CD CE"), graphs)
    result = fixed(plan)
    (conflict,) = result.lock_conflicts
    assert (result.fixes, {conflict.backward_graph, conflict.forward_graph}) == ((), {"to D", "to E"})
    assert oracle.is_valid_cycle(plan, conflict)


def test_a_pin_against_a_lock_is_named():
    net = with_arcs(network("AB BC AC CD"), AC={"min": 2, "max": 2})
    plan = Plan(net, (towards("D", "AB BC CD", ("A", "B")),))
    result = fixed(plan)
    assert oracle.is_certificate(plan, result.lock_conflicts[0])
    assert [one.sentence for one in result.relaxations] == [
        "Move the pin of A-C to 3, and there are costs for the locked routes."
    ]


def test_symmetry_is_named_as_the_obstacle():
    plan = Plan(network("A-B B-C A-C"), (towards("C", "AB BC"), towards("A", "CA BA")), Options(symmetric=True))
    assert fixed(plan).relaxations[0].sentence.startswith("Turn symmetry off")


def test_the_best_so_far_is_kept_when_time_runs_out(monkeypatch):
    plan = examples.paper_section_7()
    results = suggest_fixes(plan, analyse(plan))
    first = next(results)
    monkeypatch.setattr("checker.core.budget.Budget.remaining", -1)
    (final,) = results
    assert final.fixes == first.fixes != ()
    assert "time limit" in final.fixes_note


def test_a_lock_holds_against_hundreds_of_destinations():
    beyond = [Node(f"n{number}") for number in range(450)]
    net = network("AB=1 BC=1 AC=1")
    net = Network((*net.nodes, *beyond), (*net.arcs, *(Arc(node.id, "C", node.id, 1) for node in beyond)))
    others = route(net, roots=[node.id for node in beyond])
    best = fixed(Plan(net, (towards("C", "AB BC", ("A",)), *others))).fixes[0]
    assert (best.size, best.costs_changed, best.drop) == (450, 1, ())
    assert best.sentences[0].endswith("n7 and 442 more, A goes via B instead of C.")


def test_locks_are_kept_when_the_search_may_move_too_few_costs(monkeypatch):
    monkeypatch.setattr("checker.fixes.elastic.WHOLE_NETWORK", 0)
    monkeypatch.setattr("checker.fixes.elastic.REACH", 0)
    plan = instances.every_destination(15)
    (rerouted,) = route(plan.network, instances.random_costs(plan.network, 20, 1), roots=[plan.sp_graphs[0].root])
    plan = replace(plan, sp_graphs=(replace(rerouted, locked=True), *plan.sp_graphs[1:]))
    best = fixed(plan).fixes[0]
    assert not best.drop
    assert_complete(plan, best)


def test_a_partial_sp_graph_follows_the_costs_through_a_router_that_it_left_free():
    plan = Plan(network("AB BC AC DC"), (towards("C", "AC"),))
    weights = plan.network.arrays.vector({"AB": 1, "BC": 1, "AC": 5, "DC": 1})
    draft = as_routed_by(plan.arrays, weights)
    assert draft.size == 2
    assert set(draft.plan(plan).sp_graphs[0].arcs) == {"AB", "BC"}
