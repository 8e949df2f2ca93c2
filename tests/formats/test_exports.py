import csv
import io
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checker import InputError, Plan, read_plan
from checker.exports import export
from checker.exports.vendors import VENDORS
from checker.formats import import_files
from tests.formats.dumps import cisco
from tests.plans import network, towards, with_arcs

WEIGHTS = {"AB": 1, "BC": 1, "AC": 3}


def plan(name=None, **fields):
    net = with_arcs(network("AB=1 BC=1 AC=2"), AC={"interface": "eth1", "address": "10.1.0.1"} | fields)
    nodes = tuple(replace(node, name=name and name + node.id) for node in net.nodes)
    return Plan(replace(net, nodes=nodes, area="0.0.0.7", process="core vrf red"), (towards("C", "AB BC"),))


def commands(exported):
    return [line for line in exported.text.split("\n") if line and line[0] not in "!#"]


@pytest.mark.parametrize(
    ("vendor", "lines"),
    [
        ("ios", ["interface eth1", " ip ospf cost 3", "exit"]),
        ("frr", ["interface eth1", " ip ospf cost 3", "exit"]),
        (
            "iosxr",
            ["router ospf core", " vrf red", "  area 0.0.0.7", "   interface eth1", "    cost 3", "   exit", "root"],
        ),
        ("junos", ["set routing-instances red protocols ospf area 0.0.0.7 interface eth1 metric 3"]),
        ("bird", ["area 0.0.0.7 {", '  interface "eth1" { cost 3; };', "};"]),
    ],
)
def test_only_changed_interfaces_are_configured_and_rolled_back(vendor, lines):
    assert commands(export(plan(), WEIGHTS, vendor)) == lines
    assert commands(export(plan(), WEIGHTS, vendor, rollback=True)) == [line.replace(" 3", " 2") for line in lines]


@pytest.mark.parametrize("vendor", VENDORS)
def test_an_unknown_name_is_never_invented(vendor):
    exported = export(plan(interface=None), WEIGHTS, vendor)
    assert exported.problems == (
        "A: set cost 3 on the interface with address 10.1.0.1 towards C; its name is unknown.",
    )
    assert "INCOMPLETE" in exported.text
    assert not commands(exported)


def test_what_else_cannot_be_written():
    assert "earlier cost" in export(plan(cost=None), WEIGHTS, "ios", rollback=True).problems[0]
    nameless = replace(plan(), network=replace(plan().network, process=None))
    assert "OSPF process is unknown" in export(nameless, WEIGHTS, "iosxr").problems[0]
    shared = replace(plan(), network=with_arcs(plan().network, AB={"interface": "eth1"}))
    assert "1 to B and 3 to C" in export(shared, WEIGHTS, "ios").problems[0]


@pytest.mark.parametrize("format", ["ios", "csv", "graphml"])
def test_costs_that_do_not_give_the_plan_are_refused(format):
    with pytest.raises(InputError, match="do not give"):
        export(plan(), WEIGHTS | {"AC": 2}, format)


hostile = st.text('\n\r\x1a\x85\u2028 ?;"{}*=+@\\,\tx1', min_size=1, max_size=6)


@given(hostile, hostile, st.sampled_from(list(VENDORS)))
def test_a_name_cannot_leave_its_line(name, interface, vendor):
    exported = export(plan(name, interface=interface, address=name), WEIGHTS, vendor)
    assert all(line.isprintable() and "?" not in line for line in exported.text.split("\n"))
    if commands(exported):
        assert set(interface) <= set("x1@ ")
        assert commands(exported) == [
            line.replace("eth1", interface) for line in commands(export(plan(), WEIGHTS, vendor))
        ]


@given(hostile)
def test_a_name_cannot_become_a_formula(name):
    text = export(plan(name, interface=name), WEIGHTS, "csv").text
    rows = list(csv.reader(io.StringIO(text, newline="")))
    assert [row[4] for row in rows] == ["cost", "1", "1", "3"]
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in rows for cell in row)


def test_json_and_graphml_read_back():
    original = import_files([("dump", cisco())], routing=True).plan
    assert read_plan(export(original, None, "json").text) == original
    assert import_files([("graph", export(original, None, "graphml").text)]).plan.network == original.network
