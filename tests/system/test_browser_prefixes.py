"""Exits and areas on the map. The first test follows the tutorial's last part, and takes its picture."""

import re

from playwright.sync_api import expect

from tests.checker.formats.test_domains import R1, R5, RECORDED
from tests.system.conftest import assert_accessible, button, look, tap, wait_for_the_map
from tests.system.test_browser_intents import TUTORIAL, link, pick, stored_network

PREFIXES = re.findall(r"```csv\n(.*?)```", TUTORIAL, re.DOTALL)[1]


def routers_shown(page):
    return page.evaluate("""() => document.querySelector("[data-map]").map.cy.nodes(":visible").length""")


def test_the_tutorial_moves_an_exit(site, page):
    page.goto(f"/networks/{stored_network(site, 'Norden')}/")
    link(page, "Import again").click()
    page.get_by_label("Paste a link-state").fill(PREFIXES)
    expect(page.get_by_text("11 links, 1 prefix")).to_be_visible()
    button(page, "Save").click()
    page.wait_for_url(re.compile(r"networks/\d+/$"))
    pick(page, "", "8.8.8.8")
    expect(page.get_by_text("0.0.0.0/0: 2 exits")).to_be_visible()
    tap(page, "Umeå")
    expect(page.get_by_text("Umeå leaves here")).to_be_visible()
    look(page, "exits")
    button(page, "Leave by this exit: Copenhagen").click()
    button(page, "Make this a plan").click()
    impact = page.get_by_role("region", name="Impact")
    expect(impact).to_contain_text("2 routers leave by Copenhagen instead of Helsinki")


def test_a_domain_from_two_routers_shows_its_areas_and_folds_one(page):
    texts = {"r1.txt": R1, "r5.txt": R5, "table.txt": RECORDED["table-r1"]}
    files = [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in texts.items()]
    page.goto("/networks/import/")
    page.locator("input[type=file]").first.set_input_files(files)
    expect(page.get_by_text("5 areas")).to_be_visible()
    button(page, "Save").click()
    expect(page.get_by_text("we agree on all 18 routes")).to_be_visible()
    wait_for_the_map(page)
    unfolded = routers_shown(page)
    button(page, "Area 0.0.0.4").click()
    assert routers_shown(page) == unfolded - 2
    button(page, "Area 0.0.0.4").click()
    pick(page, "192.0.2.6", "192.0.2.9")
    expect(page.get_by_text("At 192.0.2.5 it goes from area 0.0.0.2 into area 0.0.0.1.")).to_be_visible()
    assert_accessible(page)
