"""Intents and what-ifs as a user meets them. The first test follows the tutorial, and takes its pictures."""

import re
from pathlib import Path

from playwright.sync_api import expect

from benchmarks.installation import until
from tests.system.conftest import assert_accessible, button, drawn, look, propose_and_approve, tap, wait_for_the_map

TUTORIAL = (Path(__file__).parents[2] / "docs/tutorial.md").read_text()
LINKS = re.search(r"```csv\n(.*?)```", TUTORIAL, re.DOTALL)[1]


def link(page, name):
    return page.get_by_role("link", name=name, exact=True)


def pick(page, source, destination):
    page.wait_for_selector("[data-map][data-ready]")
    page.get_by_label("From", exact=True).fill(source)
    page.get_by_label("To", exact=True).fill(destination)


def choose_link(page, tail, head):
    page.get_by_role("button", name=f"The link from {tail} to {head},").first.click()


def stored_network(site, name, text=LINKS):
    site.api("POST", f"networks/?name={name}", text.encode())
    return next(row["id"] for row in site.api("GET", "networks/")["results"] if row["name"] == name)


def test_the_tutorial(site, page):
    page.goto("/networks/import/")
    page.get_by_label("Paste a link-state").fill(LINKS)
    expect(page.get_by_text("8 routers, 11 links")).to_be_visible()
    page.get_by_label("Name of the network").fill("Nordic")
    look(page, "import")
    button(page, "Save").click()
    page.wait_for_url(re.compile(r"networks/\d+/$"))
    tap(page, "Oslo")
    network = re.search(r"networks/(\d+)", page.url)[1]
    expect(page.get_by_role("table", name="Its links")).to_contain_text("Stockholm")
    look(page, "map")
    button(page, "Paths from here").click()
    tap(page, "Helsinki")
    choose_link(page, "Oslo", "Stockholm")
    button(page, "Avoid").click()
    expect(page.locator("#wishes")).to_contain_text("Not met by the routing shown")
    assert drawn(page, ".first") == {"Oslo>Stockholm", "Stockholm>Helsinki"}
    page.evaluate("scrollTo(0, 0)")
    look(page, "intent")
    button(page, "Make this a plan").click()

    expect(page.get_by_text("These costs give the plan")).to_be_visible()
    expect(page.locator("progress")).to_have_count(0)
    expect(page.get_by_role("region", name="Impact")).to_contain_text("routes move")
    plan = page.url.split("?")[0]
    look(page, "result")
    link(page, "Before and after").click()
    expect(page.get_by_text("After:").first).to_be_visible()
    page.wait_for_load_state()
    page.get_by_label("Filter by router").fill("Bergen")
    expect(page.locator("#route-rows")).not_to_contain_text("Oslo to Helsinki")
    assert_accessible(page)

    link(page, "Back to the result").click()
    propose_and_approve(page)
    button(page, "Mark as deployed").click()
    expect(page.get_by_text("Deployed: revision 1")).to_be_visible()
    link(page, "Roll out").click()
    page.get_by_label("Kind of router").select_option("junos")
    expect(page.locator("pre").first).to_contain_text("metric")
    look(page, "rollout")

    number = re.search(r"plans/(\d+)", plan)[1]
    run = site.api("GET", f"plans/{number}/runs/")["results"][-1]["id"]
    weights = site.api("GET", f"runs/{run}/")["result"]["weights"]
    live = site.api("GET", f"networks/{network}/revisions/1/")
    for arc in live["arcs"]:
        arc["cost"] = weights[arc["id"]]
    site.api("POST", f"networks/{network}/revisions/", live)
    until(lambda: site.api("GET", f"plans/{number}/schedule/")["status"] == "holds")
    next(arc for arc in live["arcs"] if (arc["from"], arc["to"]) == ("Oslo", "Gothenburg"))["cost"] = 50
    site.api("POST", f"networks/{network}/revisions/", live)
    until(lambda: site.api("GET", f"plans/{number}/schedule/")["status"] == "drifted")
    page.goto(plan)
    expect(page.get_by_text("Oslo et-0/0/2: cost 10 → 50").first).to_be_visible()
    look(page, "drift")


def test_a_what_if_stores_nothing_until_it_is_made_a_plan(site, page):
    network = stored_network(site, "Trial")
    plans = site.api("GET", "plans/")["count"]
    page.goto(f"/networks/{network}/")
    pick(page, "Oslo", "Helsinki")
    choose_link(page, "Stockholm", "Helsinki")
    button(page, "What if it fails?").click()
    expect(page.locator("#trial")).to_contain_text("After: Cost 70, split over 2 equal paths")
    assert_accessible(page)
    page.reload()
    expect(page.locator("#wishes")).to_contain_text("is down?")
    page.get_by_role("button", name="Remove:").click()

    choose_link(page, "Oslo", "Stockholm")
    page.get_by_label("New cost").fill("5000")
    button(page, "Set its cost").click()
    expect(page.locator("#trial")).to_contain_text("After: Cost 40")
    assert site.api("GET", "plans/")["count"] == plans
    button(page, "Make this a plan").click()
    expect(page.get_by_role("list", name="Changes").get_by_role("listitem")).to_have_count(2)


def test_the_sweep_names_single_points_of_failure(site, page):
    page.goto(f"/networks/{stored_network(site, 'Swept')}/")
    wait_for_the_map(page)
    button(page, "Worst case").click()
    button(page, "Try every failure").click()
    expect(page.get_by_text("2 of 19 are single points of failure")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("table", name="Failures, the worst first").get_by_role("button", name="Oslo", exact=True).click()
    expect(page.locator("#trial")).to_contain_text("12 are lost")


def test_intents_that_collide_and_their_fix(site, page):
    page.goto(f"/networks/{stored_network(site, 'Colliding')}/")
    pick(page, "Oslo", "Helsinki")
    choose_link(page, "Oslo", "Stockholm")
    button(page, "Avoid").click()
    button(page, "Go through").click()
    expect(page.locator("#wishes li")).to_have_count(2)
    button(page, "Make this a plan").click()
    expect(page.get_by_text("No costs give this plan")).to_be_visible()
    expect(button(page, "Apply this fix")).to_have_count(2)
    assert "SP-graph" not in page.locator("body").inner_text()
    assert_accessible(page)
    button(page, "Apply this fix").first.click()
    expect(page.get_by_text("These costs give the plan")).to_be_visible()

    link(page, "Edit").click()
    expect(page.locator("#wishes li")).to_have_count(1)
    tap(page, "Gothenburg")
    button(page, "Drain").click()
    button(page, "Save and check").click()
    expect(page.get_by_role("region", name="Intents").get_by_role("listitem")).to_have_count(2)


def test_a_backup_path(site, page):
    network = stored_network(site, "Backup")
    saved = site.api(
        "POST", f"networks/{network}/plans/", {"name": "Backup", "routing": False, "paths": "Oslo > Bergen"}
    )
    page.goto(f"/plans/{saved['id']}/edit/")
    wait_for_the_map(page)
    page.get_by_label("Router of the new paths").fill("Helsinki")
    page.get_by_label("The link or router that is down").fill("Oslo-Stockholm")
    page.get_by_label("as routed today").uncheck()
    button(page, "Add").click()
    expect(page.get_by_label("Destination")).to_have_value("to Helsinki")
    page.get_by_label("Path", exact=True).fill("Oslo > Trondheim > Umeå > Helsinki")
    button(page, "Set path").click()
    expect(page.locator("#wishes")).to_contain_text("Oslo via Trondheim")
    button(page, "Save and check").click()
    expect(page.get_by_text("These costs give the plan")).to_be_visible()
    link(page, "Loads, failures and what-ifs").click()
    page.wait_for_selector("[data-map][data-ready]")
    page.goto(f"{page.url}&down=Oslo-Stockholm&from=Oslo&to=Helsinki")
    expect(page.get_by_role("button", name="The link from Trondheim to Umeå,")).to_be_visible()
