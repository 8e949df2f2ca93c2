from dataclasses import replace

from hypothesis import given

from checker import Plan, route
from checker.moving import missing_from, moved
from tests.plans import deploy, network, random_costs, random_plan, randoms, towards


def test_only_entries_that_lost_their_way_follow_todays_routing():
    plan = Plan(network("A-B B-C C-D D-A A-C"), (towards("C", "AB BC DA", locked=("A", "D")),))
    later = network("A-B=1 C-D=1 D-A=1 A-C=1 C-E=1")
    assert missing_from(plan, later).arcs == ("BC",)
    (graph,) = moved(plan, later)[0].sp_graphs
    assert (set(graph.arcs), graph.locked) == ({"AC", "BA", "DC", "EC"}, False)
    later = network("A-B=1 B-C=1 C-D=1 A-C=1")
    (graph,) = moved(plan, later)[0].sp_graphs
    assert (set(graph.arcs), graph.locked) == ({"AB", "BC", "DC"}, ("A",))


@given(randoms)
def test_a_moved_plan_is_valid_and_keeps_every_untouched_sp_graph(random):
    plan = random_plan(random, 6, 4)
    net, lost = plan.network, random.choice([None, *plan.network.routers])
    cut = random.choice(net.arcs).link
    arcs = tuple(arc for arc in net.arcs if arc.link != cut and lost not in (arc.tail, arc.head))
    later = replace(net, nodes=tuple(node for node in net.nodes if node.id != lost), arcs=arcs)
    later = deploy(later, random_costs(random, later, 5)) if random.random() < 0.7 else later
    result, _ = moved(plan, later)
    assert missing_from(result, later) is None
    kept = {graph.name: set(graph.arcs) for graph in result.sp_graphs}
    for graph in plan.sp_graphs:
        if missing_from(Plan(net, (graph,)), later) is None:
            assert kept[graph.name] >= set(graph.arcs)


def test_a_new_link_is_not_missing():
    net = network("A-B=1 B-C=1")
    assert missing_from(Plan(net, tuple(route(net))), network("A-B=1 B-C=1 A-C=9")) is None
