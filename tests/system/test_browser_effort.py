"""From a pasted database of 591 routers to one link's maintenance, counting every click and every press of Tab."""

import re
from functools import partial
from pathlib import Path

import networkx as nx
import pytest
from playwright.sync_api import expect

from benchmarks import instances
from checker.formats import import_files
from tests.system.conftest import button, drawn, wait_for_the_checks, wait_for_the_map

NYC_MESH = Path(__file__).parents[3] / "shared/acceptance/inputs/lsdb/bird_nycmesh_2023-04-29.txt"
PASTE = '(field, text) => { field.value = text; field.dispatchEvent(new Event("input", { bubbles: true })); }'
HAS_FOCUS = "control => control === document.activeElement"


class Mouse:
    """A field that has the keyboard already needs no click."""

    def __init__(self, page):
        self.page, self.count = page, 0

    def press(self, control):
        self.count += 1
        control.click()

    def enter(self, field):
        if not field.evaluate(HAS_FOCUS):
            self.press(field)


class Keyboard(Mouse):
    def press(self, control):
        expect(control).to_be_enabled()
        self.enter(control)
        self.page.keyboard.press("Enter")

    def enter(self, field):
        while not field.evaluate(HAS_FOCUS):
            self.count += 1
            assert self.count < 40, f"too many presses of Tab before {field}"
            self.page.keyboard.press("Tab")


def large_mesh():
    """NYC Mesh where its database is at hand, and otherwise as many routers of our own."""
    return NYC_MESH.read_text() if NYC_MESH.exists() else own_mesh(591)


def own_mesh(size):
    arcs = instances.gabriel_network(size).arcs
    return "from,to,cost\n" + "".join(f"{arc.tail},{arc.head},10\n" for arc in arcs if arc.tail < arc.head)


def a_hub_and_a_neighbour(network):
    """Their link is not the only way between them."""
    graph = nx.Graph([(arc.tail, arc.head) for arc in network.arcs])
    graph.remove_edges_from(list(nx.bridges(graph)))
    hub = max(network.routers, key=graph.degree)
    return hub, max((one for one in graph[hub] if one in network.routers), key=graph.degree)


def name_the_interfaces(page, hand):
    fields = page.get_by_role("form", name="Name the interfaces").get_by_role("textbox")
    expect(fields.first).to_be_focused()
    for number in range(fields.count()):
        if number:
            page.keyboard.press("Tab")
            hand.count += isinstance(hand, Keyboard)
        page.keyboard.type(f"eth{number}")
    page.keyboard.press("Enter")
    expect(page.locator("#commands")).to_contain_text("eth0")
    expect(page.locator("#commands")).not_to_contain_text("TODO")


def plan_a_maintenance(page, hand, text):
    hub, neighbour = a_hub_and_a_neighbour(import_files([("mesh", text)]).plan.network)
    page.goto("/networks/import/")
    hand.enter(page.get_by_label("Paste a link-state"))
    page.get_by_label("Paste a link-state").evaluate(PASTE, text)
    hand.press(button(page, "Save"))
    page.wait_for_url(re.compile(r"/networks/\d+/"))
    wait_for_the_map(page)
    hand.enter(page.get_by_label("Find a router"))
    if isinstance(hand, Keyboard):
        page.keyboard.insert_text(f"{hub} - {neighbour}")
        page.keyboard.press("Enter")
        expect(page.locator("#selected")).to_be_focused()
    else:
        page.keyboard.insert_text(hub)
        hand.press(page.get_by_role("table", name="Its links").get_by_role("button", name=neighbour, exact=True))
        expect(page.locator("#selected")).to_contain_text("Link")
    hand.press(button(page, "Maintenance"))
    expect(page.get_by_label("Message")).to_be_focused()
    hand.press(button(page, "Make this a plan"))
    expect(page.get_by_text("These costs give the plan")).to_be_visible()
    return {f"{hub}>{neighbour}", f"{neighbour}>{hub}"}


def test_real_commands_in_eight_clicks(site, page):
    hand = Mouse(page)
    plan_a_maintenance(page, hand, large_mesh())
    hand.press(page.get_by_role("link", name="Roll out", exact=True))
    name_the_interfaces(page, hand)
    assert hand.count <= 8


@pytest.mark.parametrize(("kind", "mesh"), [(Mouse, partial(own_mesh, 40)), (Keyboard, large_mesh)])
def test_deployed_in_twelve_clicks_and_one_a_step_or_under_forty_tabs(site, page, kind, mesh):
    """A hub's many links add presses of Tab, but no clicks."""
    hand = kind(page)
    link = plan_a_maintenance(page, hand, mesh())
    wait_for_the_checks(page)
    hand.press(button(page, "Propose for review"))
    expect(button(page, "Approve")).to_be_visible()
    wait_for_the_checks(page)
    expect(page.locator("#rollout li").first).to_be_visible()
    if "needs a note" in page.locator("#headline").inner_text():
        hand.enter(page.get_by_label("Note", exact=True))
        page.keyboard.insert_text("The spur can wait")
    hand.press(button(page, "Approve"))
    hand.press(button(page, "Start the rollout"))
    name_the_interfaces(page, hand)
    steps = page.locator(".steps-list li").count()
    for number in range(1, steps + 1):
        expect(page.locator("#step")).to_have_text(f"Step {number} of {steps}")
        hand.press(button(page, "Done, and converged"))
    hand.press(button(page, "Mark revision 1 as deployed"))
    expect(page.get_by_text("Deployed: revision 1")).to_be_visible()
    assert hand.count <= (12 + steps if kind is Mouse else 39)

    page.locator(".page-head .muted a").first.click()
    page.wait_for_url(re.compile(r"/networks/\d+/"))
    assert len(drawn(page, ".held") & link) == 1
