import itertools
import math
from dataclasses import replace

import pytest

from checker.examples import geant
from ospfweb.networks.layout import CLOSEST, lay_out
from tests.plans import network


def test_coordinates_put_north_up_and_a_router_without_them_by_its_neighbours():
    net = geant()
    nodes = tuple(replace(node, lat=None, lon=None) if node.id == "LU" else node for node in net.nodes)
    at = lay_out(replace(net, nodes=nodes))
    assert at["NO"][1] < at["IT"][1]
    assert at["PT"][0] < at["FR"][0] < at["LU"][0] < at["PL"][0]


@pytest.mark.parametrize("text", ["A-B", "A-B C-D E-F F-G", "A-B A-C A-D A-E A-F A-G A-H A-I"])
@pytest.mark.parametrize("site", [None, 58.0])
def test_no_two_nodes_cover_each_other(text, site):
    net = network(text)
    at = lay_out(replace(net, nodes=tuple(replace(node, lat=site, lon=site) for node in net.nodes)))
    assert all(math.dist(*pair) > 0.8 * CLOSEST for pair in itertools.combinations(at.values(), 2))
