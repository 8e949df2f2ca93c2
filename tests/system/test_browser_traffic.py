"""From a network and a file of demands to a reviewed relief of the hottest link."""

from playwright.sync_api import expect

from tests.system.conftest import (
    assert_accessible,
    button,
    drawn,
    look,
    on_screen,
    propose_and_approve,
    wait_for_the_map,
)
from tests.system.test_browser_intents import link, stored_network

DEMANDS = b"from,to,rate\nOslo,Helsinki,7G\nBergen,Stockholm,4G\nOslo,Stockholm,1G\nCopenhagen,Oslo,2G\n"


def test_the_tutorial_of_traffic(site, page):
    page.goto(f"/networks/{stored_network(site, 'Nordic')}/")
    wait_for_the_map(page)
    button(page, "Load").click()
    link(page, "Demands and capacities").click()
    assert_accessible(page)
    page.get_by_label("Capacity", exact=True).fill("10G")
    button(page, "Set the capacities").click()
    link(page, "Demands and capacities").click()
    page.get_by_label("Or paste them").fill("from,to,rate\nOslo,Helsingfors,1G")
    button(page, "Save the demands").click()
    expect(page.get_by_role("alert")).to_contain_text('line 2: unknown router "Helsingfors"')
    page.get_by_label("A file of demands").set_input_files({"name": "d.csv", "mimeType": "text/csv", "buffer": DEMANDS})
    button(page, "Save the demands").click()

    expect(page.get_by_text("The fullest link is at 120%")).to_be_visible()
    assert drawn(page, ".load-4") == {"Oslo>Stockholm"}
    ends = on_screen(page, "Oslo"), on_screen(page, "Stockholm")
    page.mouse.click(*((one + other) / 2 for one, other in zip(*ends, strict=True)))
    expect(page.get_by_role("region", name="The chosen link")).to_contain_text("from 3 demands")
    look(page, "traffic")
    button(page, "Move this one away").first.click()
    expect(page.locator("#wishes")).to_contain_text("Helsinki")
    button(page, "Discard").click()

    button(page, "Lower the peak").click()
    expect(button(page, "Pick").first).to_be_visible(timeout=180_000)
    expect(page.get_by_text("No routing gets below")).to_be_visible()
    assert_accessible(page)
    button(page, "Pick").first.click()
    expect(page.get_by_role("region", name="Impact")).to_contain_text("Peak utilisation: 120% → 70%")
    propose_and_approve(page)
    expect(button(page, "Mark as deployed")).to_be_visible()
